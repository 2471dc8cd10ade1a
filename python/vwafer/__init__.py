"""A cycle-accurate virtual FACETS/BrainScaleS wafer.

Load an `Experiment`, and run it as a `Simulation`. `vwafer.pynn` is a back end for PyNN.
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
