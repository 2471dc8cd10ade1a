"""Python's side of the logs: which levels are wanted, and where each line goes."""

import logging

_ROOT = logging.getLogger("vwafer")
_UNCHANGED = object()


def changed_levels() -> list[tuple[str, int]] | None:
    """The least level that each target must have, or None if no level has changed since the last call."""
    # `logging` empties this cache whenever any level changes. Should it lack one, each call looks anew.
    cache = getattr(_ROOT, "_cache", {})
    if _UNCHANGED in cache:
        return None
    cache[_UNCHANGED] = True
    return [
        (name.replace(".", "::"), max(logger.getEffectiveLevel(), _ROOT.manager.disable + 1))
        for name, logger in _ROOT.manager.loggerDict.copy().items()
        if isinstance(logger, logging.Logger) and name.partition(".")[0] == _ROOT.name
    ]


def log(target: str, level: int, text: str) -> None:
    logging.getLogger(target.replace("::", ".")).log(level, "%s", text)


def report_left_out(lines: int) -> None:
    _ROOT.warning(
        "%d lines were left out, since they came faster than the handlers took them; "
        "raise the level of the busiest logger",
        lines,
    )
