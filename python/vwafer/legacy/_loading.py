"""Runs a script, and the modules beside it, in whichever Python they are written."""

import sys
import tokenize
import warnings
from collections.abc import Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType

from .._errors import Error
from . import _python2

# Folders of installed packages, which may lie below the script's.
INSTALLED = {"site-packages", "dist-packages"}


def _read(path: Path) -> str:
    try:
        with tokenize.open(path) as file:
            return file.read()
    except (SyntaxError, UnicodeDecodeError):
        raise Error(f"{path}: this is not UTF-8, and names no other `coding`", file=str(path)) from None
    except OSError as error:
        raise Error(f"{path}: {error.strerror}", file=str(path)) from None


class Script(MetaPathFinder, Loader):
    """Loads the modules below a script's folder. Those that show no language have the script's."""

    def __init__(self, path: Path, language: int | None) -> None:
        self._folder, self._given = path.absolute().parent, language
        self._usual = language or self._language(_read(path)) or 3
        self.loaded: list[str] = []

    @staticmethod
    def _language(text: str) -> int | None:
        with warnings.catch_warnings(action="ignore"):
            return _python2.language(text)

    def execute(self, path: Path, module: ModuleType) -> None:
        text = _read(path)
        is_old = (self._given or self._language(text) or self._usual) == 2
        # Old scripts are full of escapes such as "\m", which later Pythons warn of.
        with warnings.catch_warnings(action="ignore"):
            code = compile(_python2.translate(text, str(path)) if is_old else text, path, "exec")
            vars(module).update(_python2.namespace(text) if is_old else {}, __file__=str(path))
        exec(code, vars(module))  # noqa: S102

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        is_own = path is None or name.partition(".")[0] in self.loaded
        if not is_own or name in sys.builtin_module_names:
            return None
        spec = PathFinder.find_spec(name, path)
        if not (spec and spec.origin and spec.origin.endswith(".py")):
            return None
        file = Path(spec.origin).absolute()
        is_standard = name in sys.stdlib_module_names and file.parent != self._folder
        if not file.is_relative_to(self._folder) or INSTALLED & set(file.parts) or is_standard:
            return None
        spec.loader = self
        self.loaded.append(name)
        return spec

    def exec_module(self, module: ModuleType) -> None:
        self.execute(Path(str(module.__file__)), module)


def run(path: Path, main: ModuleType, language: int | None) -> None:
    script, folder = Script(path, language), str(path.absolute().parent)
    sys.path.insert(0, folder)
    sys.meta_path.insert(0, script)
    try:
        script.execute(path, main)
    finally:
        sys.meta_path.remove(script)
        if folder in sys.path:
            sys.path.remove(folder)
        for name in script.loaded:
            sys.modules.pop(name, None)
