"""How the back end says that the hardware cannot do something."""

import inspect
import warnings

from .._errors import Error


class HardwareLimitError(Error, NotImplementedError):
    """Raised if a script asks for something that the chips cannot do. The text names the cause."""

    __module__ = "vwafer.pynn"


class HardwareWarning(UserWarning):
    """Given if the chips do something differently from what a script asks for. The text says how."""

    __module__ = "vwafer.pynn"


def warn(text: str) -> None:
    """Points at the line of the user's script."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith(("vwafer.", "pyNN.", "contextlib")):
        level, frame = level + 1, frame.f_back
    warnings.warn(text, HardwareWarning, stacklevel=level)
