"""How the back end says that the hardware cannot do something."""

import inspect
import warnings

from .._errors import Error


class HardwareLimitError(Error, NotImplementedError):
    """The script asks for something that the chips cannot do."""

    __module__ = "vwafer.pynn"


class HardwareWarning(UserWarning):
    """The chips do something a little different from what the script asks for."""

    __module__ = "vwafer.pynn"


def warn(text: str) -> None:
    """Points at the line of the user's script."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith(("vwafer.", "pyNN.", "contextlib")):
        level, frame = level + 1, frame.f_back
    warnings.warn(text, HardwareWarning, stacklevel=level)
