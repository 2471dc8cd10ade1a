"""How the old interfaces say that a call has no meaning here, or is not supported."""

import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from types import ModuleType
from typing import Any, ClassVar

from .._errors import Error
from ..pynn._limits import HardwareWarning, warn

_said: set[str] = set()


class UnsupportedName(Error, AttributeError):
    """It is an AttributeError, so that `hasattr` and `import` work."""


def unsupported(name: str, remedy: str = "") -> Error:
    return Error(f"`{name}` is not supported" + (f"; {remedy}" if remedy else ""))


def forget() -> None:
    _said.clear()


def warn_once(text: str, key: str | None = None) -> None:
    """Warnings with one `key` count as the same."""
    if (key or text) not in _said:
        _said.add(key or text)
        warn(text)


def no_effect(name: str, cause: str) -> None:
    warn_once(f"`{name}` has no effect here, since {cause}")


def one_line(message: Any, category: type[Warning], filename: str, lineno: int, line: Any = None) -> str:
    return f"warning: {filename}:{lineno}: {message}\n"


@contextmanager
def relayed(*left_out: str) -> Iterator[None]:
    """The back end warns anew at each run. This passes on one warning about each subject, unless it
    has one of these phrases, which name what the script cannot set."""
    caught: list[warnings.WarningMessage] = []
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", HardwareWarning)
            yield
    finally:
        for one in caught:
            text = str(one.message)
            if one.category is not HardwareWarning:
                warnings.warn_explicit(one.message, one.category, one.filename, one.lineno)
            elif not any(word in text for word in left_out):
                subject, colon, rest = text.partition(": ")
                figures_left_out = re.sub(r"[\d.-]", "", rest if colon else text)
                warn_once(text, f"relayed {subject if colon else ''} {figures_left_out}")


class Strict:
    """Refuses by name what it does not have. Only attributes that its class declares can be set."""

    # For each attribute that can be set but means nothing here: the cause.
    _IDLE: ClassVar[Mapping[str, str]] = {}

    def _refusal(self, name: str) -> UnsupportedName:
        return UnsupportedName(f"`{type(self).__name__}.{name}` is not supported")

    def __getattr__(self, name: str) -> Any:
        raise self._refusal(name)

    def __setattr__(self, name: str, value: Any) -> None:
        if name in self._IDLE:
            no_effect(name, self._IDLE[name])
        elif not name.startswith("_") and not any(
            name in getattr(kind, "__annotations__", {}) for kind in type(self).__mro__
        ):
            raise self._refusal(name)
        object.__setattr__(self, name, value)


class Module(ModuleType):
    """Stands in for one of the makers' modules, and refuses by name what it does not have."""

    def __init__(self, name: str, /, *named: Any, **members: Any) -> None:
        super().__init__(name)
        members |= {member.__name__.rpartition(".")[2]: member for member in named}
        vars(self).update(members, __all__=list(members), __path__=[])

    def __getattr__(self, name: str) -> Any:
        raise UnsupportedName(f"`{self.__name__}.{name}` is not supported")

    def __setattr__(self, name: str, value: Any) -> None:
        raise unsupported(f"{self.__name__}.{name} = ...")


def by_name(*modules: ModuleType) -> dict[str, ModuleType]:
    return {module.__name__: module for module in modules}
