"""The makers' `pylogging`, on Python's own logging. It carries a script's own messages."""

import enum
import logging
import sys
from collections.abc import Iterable
from types import ModuleType

from ._notices import Module, Strict, by_name, no_effect

ROOT = logging.getLogger("pylogging")
FORMAT = logging.Formatter("%(levelname)s %(name)s %(message)s")


class LogLevel(enum.IntEnum):
    ALL = 1
    TRACE = 5
    DEBUG = logging.DEBUG
    INFO = logging.INFO
    WARN = logging.WARNING
    ERROR = logging.ERROR
    FATAL = logging.FATAL


class Logger(Strict):
    """Has a method for each level, in small or in capital letters."""

    def __init__(self, name: str) -> None:
        self._own = ROOT.getChild(name) if name else ROOT

    def __getattr__(self, name: str) -> object:
        if name.upper() not in LogLevel.__members__:
            raise self._refusal(name)
        return lambda *parts: self._own.log(LogLevel[name.upper()], "".join(map(str, parts)))


def get(name: str) -> Logger:
    return Logger(name)


def get_root() -> Logger:
    return Logger("")


def set_loglevel(logger: Logger, level: int) -> None:
    logger._own.setLevel(level)


def _add(handler: logging.Handler) -> None:
    handler.setFormatter(FORMAT)
    ROOT.addHandler(handler)


def reset() -> None:
    for handler in list(ROOT.handlers):
        ROOT.removeHandler(handler)
        handler.close()
    ROOT.setLevel(LogLevel.WARN)


def default_config(level: int = LogLevel.WARN, fname: str = "", dual: bool = False, **layout: object) -> None:
    reset()
    ROOT.setLevel(level)
    if fname:
        _add(logging.FileHandler(fname, delay=True))
    if dual or not fname:
        _add(logging.StreamHandler(sys.stdout))
    for name in layout:
        no_effect(name, "log lines have one form")


def init_logger(level: str, levels: Iterable[tuple[str, str]] = (), logfile: str = "") -> None:
    default_config(LogLevel[level], logfile, dual=True)
    for name, own in levels:
        set_loglevel(get(name), LogLevel[own])


def modules() -> dict[str, ModuleType]:
    ROOT.propagate = False
    default_config()
    return by_name(Module("pylogging", LogLevel, get, get_root, set_loglevel, reset, default_config))
