"""The makers' coordinates. Their numbers are those that vwafer uses too."""

import operator
from collections.abc import Iterator
from typing import Any, ClassVar, Self

from ..._errors import Error
from .._notices import Strict, unsupported

WIDTHS = (12, 12, 20, 20, 28, 28, 36, 36, 36, 36, 28, 28, 20, 20, 12, 12)
COLUMNS = 256


class Number(int):
    """A whole number of one kind, from `FIRST` to below `END`."""

    FIRST, END = 0, 2**63

    def __new__(cls, value: Any = None) -> Self:
        number = cls.FIRST if value is None else operator.index(value)
        if not cls.FIRST <= number < cls.END:
            raise Error(f"a {cls.__name__} is {cls.FIRST} to {cls.END - 1}, not {number}")
        return super().__new__(cls, number)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({int(self)})"

    def value(self) -> int:
        return int(self)

    def toEnum(self) -> "Enum":
        return Enum(self)


class Enum(Number):
    pass


class X(Number):
    pass


class Y(Number):
    pass


class Wafer(Number):
    pass


class SynapseDriverOnHICANN(Number):
    END = 224


class RowOnSynapseDriver(Number):
    END = 2


class SynapseRowOnHICANN(Number):
    END = 448

    def toSynapseDriverOnHICANN(self) -> SynapseDriverOnHICANN:
        return SynapseDriverOnHICANN(self // 2)

    def toRowOnSynapseDriver(self) -> RowOnSynapseDriver:
        return RowOnSynapseDriver(self % 2)


SIDES: dict[str, Any] = {"top": Y(0), "bottom": Y(1), "left": X(0), "right": X(1)}


class Coordinate(Strict):
    """Those of one kind are equal if their numbers are."""

    _numbers: tuple[int, ...]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self._numbers == other._numbers

    def __lt__(self, other: Self) -> bool:
        return self._numbers < other._numbers

    def __hash__(self) -> int:
        return hash(self._numbers)


class Grid(Coordinate):
    """It is made from an Enum, or from an X and a Y."""

    # The x and y of each.
    _PLACES: ClassVar[list[tuple[int, int]]]

    def __init__(self, *given: Any) -> None:
        name = type(self).__name__
        place = tuple(map(int, sorted(given, key=lambda one: isinstance(one, Y))))
        if len(given) < 2:
            self._number = place[0] if place else 0
            if not 0 <= self._number < len(self._PLACES):
                raise Error(f"a {name} is Enum(0) to Enum({len(self._PLACES) - 1}), not {self._number}")
        elif place in self._PLACES:
            self._number = self._PLACES.index(place)
        else:
            raise Error(f"there is no {name} at {given}")
        self._numbers = (self._number,)

    def __int__(self) -> int:
        return self._number

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.x()!r}, {self.y()!r})"

    def x(self) -> X:
        return X(self._PLACES[self._number][0])

    def y(self) -> Y:
        return Y(self._PLACES[self._number][1])

    def toEnum(self) -> Enum:
        return Enum(self._number)

    id = toEnum


class HICANNOnWafer(Grid):
    _PLACES: ClassVar = [((36 - width) // 2 + x, y) for y, width in enumerate(WIDTHS) for x in range(width)]

    def toHICANNOnWafer(self) -> "HICANNOnWafer":
        return HICANNOnWafer(self._number)


class HICANNGlobal(HICANNOnWafer):
    def __init__(self, hicann: HICANNOnWafer, wafer: Wafer | None = None) -> None:
        super().__init__(hicann)
        self._wafer = Wafer(wafer)

    def toWafer(self) -> Wafer:
        return self._wafer


class FGBlockOnHICANN(Grid):
    _PLACES: ClassVar = [(x, y) for y in range(2) for x in range(2)]


class NeuronOnHICANN(Grid):
    _PLACES: ClassVar = [(x, y) for y in range(2) for x in range(COLUMNS)]

    def __repr__(self) -> str:
        return f"NeuronOnHICANN({self.x()!r}, {('top', 'bottom')[self.y()]})"

    def toNeuronOnHICANN(self) -> "NeuronOnHICANN":
        return NeuronOnHICANN(self._number)


class NeuronOnWafer(NeuronOnHICANN):
    def __init__(self, neuron: NeuronOnHICANN, hicann: HICANNOnWafer) -> None:
        super().__init__(neuron)
        self._chip, self._numbers = hicann, (int(hicann), int(neuron))

    def __repr__(self) -> str:
        return f"NeuronOnWafer({super().__repr__()}, {self._chip})"

    def toHICANNOnWafer(self) -> HICANNOnWafer:
        return self._chip


class SynapseOnHICANN(Coordinate):
    def __init__(self, row: int, column: int) -> None:
        self._row, self._column = SynapseRowOnHICANN(row), int(NeuronOnHICANN(X(column), Y(0)))
        self._numbers = (self._row, self._column)

    def __repr__(self) -> str:
        return f"SynapseOnHICANN({self._row!r}, {self.x()!r})"

    def x(self) -> X:
        return X(self._column)

    def toSynapseRowOnHICANN(self) -> SynapseRowOnHICANN:
        return self._row

    def toSynapseDriverOnHICANN(self) -> SynapseDriverOnHICANN:
        return self._row.toSynapseDriverOnHICANN()

    def toRowOnSynapseDriver(self) -> RowOnSynapseDriver:
        return self._row.toRowOnSynapseDriver()

    def toSynapseOnHICANN(self) -> "SynapseOnHICANN":
        return SynapseOnHICANN(self._row, self._column)


class SynapseOnWafer(SynapseOnHICANN):
    def __init__(self, synapse: SynapseOnHICANN, hicann: HICANNOnWafer) -> None:
        super().__init__(synapse._row, synapse._column)
        self._chip, self._numbers = hicann, (int(hicann), *self._numbers)

    def __repr__(self) -> str:
        return f"SynapseOnWafer({super().__repr__()}, {self._chip})"

    def toHICANNOnWafer(self) -> HICANNOnWafer:
        return self._chip


COUNTED = (HICANNOnWafer, FGBlockOnHICANN, NeuronOnHICANN)
RANGED = (SynapseDriverOnHICANN, RowOnSynapseDriver, SynapseRowOnHICANN)
KINDS = (*COUNTED, *RANGED, Wafer, HICANNGlobal, NeuronOnWafer, SynapseOnHICANN, SynapseOnWafer)


def iter_all(kind: Any) -> Iterator[Any]:
    if kind not in (*COUNTED, *RANGED):
        raise unsupported(f"iter_all({getattr(kind, '__name__', kind)})")
    return map(kind, range(kind.END if kind in RANGED else len(kind._PLACES)))
