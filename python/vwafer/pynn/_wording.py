"""Puts the library's messages into the names and units of a PyNN script."""

import re

from ._cells import FIELDS

# For each field: PyNN's name, and the factor from PyNN's unit to the field's.
PYNN_FIELDS = {path: (name, factor) for name, (path, factor) in FIELDS.items()} | {
    "c_m_pF / g_leak_nS": ("tau_m", 1.0),
    "weight_nS": ("weight", 1e3),
    "step_nS": ("weight", 1e3),
    "max_nS": ("weight", 1e3),
    "stp.utilisation": ("U", 1.0),
}
NUMBER = r"-?\d+(?:\.\d+)?(?:e-?\d+)?"
# The numbers of a message that are values of its field, and not counts.
VALUE = re.compile(
    rf"{NUMBER}(?= became {NUMBER}| is out of range)|(?<=\d became ){NUMBER}"
    rf"|(?<=values from ){NUMBER}|(?<=\d to ){NUMBER}"
)


def pynn_name(field: str) -> str:
    return PYNN_FIELDS.get(field, (field, 1.0))[0]


def in_pynn_units(field: str, text: str) -> str:
    factor = PYNN_FIELDS.get(field, (field, 1.0))[1]
    return text if factor == 1 else VALUE.sub(lambda number: f"{float(number[0]) / factor:.5g}", text)


def in_microsiemens(text: str) -> str:
    """For a message that names its conductances in nS."""
    return re.sub(rf"({NUMBER}) nS\b", lambda found: f"{float(found[1]) / 1e3:.5g} µS", text)
