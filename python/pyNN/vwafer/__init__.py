"""The name under which PyNN's `get_simulator()` looks for the back end `vwafer.pynn`."""

import sys

import vwafer.pynn

sys.modules[__name__] = vwafer.pynn
