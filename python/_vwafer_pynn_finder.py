"""Lets `import pyNN.vwafer` work where PyNN and vwafer are installed in different folders.

Python looks for a part of PyNN only in PyNN's own folder. `vwafer_pynn.pth` installs this finder when the
interpreter starts, so this module imports nothing that would slow the start down.
"""

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from importlib.machinery import ModuleSpec


class Finder:
    """Python asks this finder only after its usual ones have found nothing."""

    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> "ModuleSpec | None":
        if name != "pyNN.vwafer":
            return None
        from importlib.util import spec_from_file_location

        file = os.path.join(os.path.dirname(__file__), "pyNN", "vwafer", "__init__.py")
        return spec_from_file_location(name, file) if os.path.exists(file) else None


def install() -> None:
    if Finder not in sys.meta_path:
        sys.meta_path.append(Finder)
