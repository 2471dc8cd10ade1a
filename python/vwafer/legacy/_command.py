"""Reads the command line, puts the old modules in place, and runs the script."""

import argparse
import sys
import traceback
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType

import numpy as np

from .._errors import Error

BAD_INPUT = 2
# Names that NumPy has dropped since these scripts were written.
OLD_NUMPY = {"float": float, "int": int, "object": object, "float_": np.float64, "product": np.prod}
OLD_NUMPY |= {"NaN": np.nan, "NAN": np.nan, "Inf": np.inf, "infty": np.inf}


def _seed(text: str) -> int:
    if not (text.isdecimal() and int(text) < 2**32):
        raise argparse.ArgumentTypeError(f"{text!r} is no whole number from 0 to {2**32 - 1}")
    return int(text)


def _assignment(text: str) -> tuple[str, str]:
    path, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form PATH=VALUE")
    return path, value


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m vwafer.legacy",
        description="Runs a script for pyNN.hardware.spikey, or for pyhmf and pymarocco, on virtual chips.",
        epilog="Options stand before the script. All that follows the script is handed to it.",
    )
    add = parser.add_argument
    add(
        "--preset",
        choices=["Ideal", "Realistic"],
        default="Realistic",
        help="Whether the chips have the imperfections of real silicon. The default is Realistic.",
    )
    add(
        "--chip-seed",
        type=_seed,
        default=1,
        metavar="N",
        help="Chooses the mismatch between the circuits, and so the piece of silicon. The default is 1.",
    )
    add(
        "--seed",
        type=_seed,
        default=1,
        metavar="N",
        help="Seeds NumPy's generator, the spike trains and the noise. The default is 1.",
    )
    add("--spikey", type=int, choices=[4, 5], default=4, help="The version of a Spikey. The default is 4.")
    add(
        "--python",
        type=int,
        choices=[2, 3],
        help="The script's version of Python. By default its text decides.",
    )
    add(
        "--set",
        type=_assignment,
        action="append",
        default=[],
        metavar="PATH=VALUE",
        help="Sets a field of the experiment, such as hardware.trace_noise=false.",
    )
    add("script", type=Path, metavar="SCRIPT.py")
    add("arguments", nargs=argparse.REMAINDER, metavar="ARGUMENTS")
    return parser


@contextmanager
def _replaced(owner: dict[str, object], members: Mapping[str, object]) -> Iterator[None]:
    before = {name: owner[name] for name in members if name in owner}
    owner.update(members)
    try:
        yield
    finally:
        for name in members:
            owner.pop(name, None)
        owner.update(before)


def _report(error: BaseException, script: Path) -> None:
    """Names the last line of the user's files that led to the error."""
    folder = script.absolute().parent
    frames = traceback.extract_tb(error.__traceback__)
    own = [one for one in frames if Path(one.filename).absolute().is_relative_to(folder)]
    own = [one for one in own if not Path(one.filename).is_relative_to(Path(__file__).parents[1])]
    place = f"{own[-1].filename}:{own[-1].lineno}: " if own else ""
    print(f"error: {place}{error}", file=sys.stderr)


def _run(arguments: argparse.Namespace) -> None:
    import pyNN.random

    import pyNN

    from . import _loading, _logging, _notices, _random, _spikey, _wafer
    from ._options import Options

    options = Options(
        arguments.preset, arguments.chip_seed, arguments.seed, arguments.spikey, dict(arguments.set)
    )
    modules = _spikey.modules(options) | _wafer.modules(options) | _logging.modules()
    main = modules["__main__"] = ModuleType("__main__")
    _notices.forget()
    np.random.seed(options.seed)
    with (
        _replaced(sys.modules, modules),  # type: ignore[arg-type]
        _replaced(vars(pyNN), {"hardware": modules["pyNN.hardware"]}),
        _replaced(vars(pyNN.random), {"RandomDistribution": _random.RandomDistribution}),
        _replaced(vars(np), {name: value for name, value in OLD_NUMPY.items() if name not in vars(np)}),
        _replaced(vars(sys), {"argv": [str(arguments.script), *arguments.arguments]}),
        _replaced(vars(warnings), {"formatwarning": _notices.one_line}),
    ):
        _loading.run(arguments.script, main, arguments.python)


def main(words: Sequence[str]) -> int:
    """Returns the exit status, unless the script exits or raises."""
    arguments = _parser().parse_args(words)
    try:
        import fissix  # noqa: F401

        from .. import pynn  # noqa: F401
    except ImportError:
        print("error: vwafer.legacy needs PyNN and fissix: pip install 'vwafer[legacy]'", file=sys.stderr)
        return BAD_INPUT
    try:
        _run(arguments)
    except Error as error:
        _report(error, arguments.script)
        return BAD_INPUT
    return 0
