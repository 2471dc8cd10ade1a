"""A cycle-accurate emulator of the neuromorphic chips of FACETS and BrainScaleS, and of their wafer.

An `Experiment` describes a run, and a `Simulation` runs it. `Results` opens the folder that the `vwafer`
command has written. To run a PyNN script on the virtual chips, import `vwafer.pynn` as its back end.
"""

from . import sonata
from ._core import VERSION as __version__
from ._core import Experiment, ProcessorBench, Recording, Simulation, Trace, Trial, check_program, replay
from ._errors import Error
from ._jobs import check, explain, sweep
from ._results import Results

__all__ = [
    "Error",
    "Experiment",
    "ProcessorBench",
    "Recording",
    "Results",
    "Simulation",
    "Trace",
    "Trial",
    "__version__",
    "check",
    "check_program",
    "explain",
    "replay",
    "sonata",
    "sweep",
]
