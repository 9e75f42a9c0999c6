"""Which land sizes are worth a look."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from plotplan.optimiser.search.kernel.problem import Problem, X, Y
from plotplan.optimiser.search.packing import Packing

Sides = tuple[int, int]  # a land, by the indices of its length and its width
MOST_CANDIDATE_SIDES = 200
MOST_FLOOR_COUNTS = 8  # that are priced one by one


def _covers(sides: Sides, other: Sides) -> bool:
    return sides[X] >= other[X] and sides[Y] >= other[Y]


class Lands:
    """The allowed land sizes, as a grid of sides, with what can be told of them without a search."""

    def __init__(self, problem: Problem) -> None:
        self.sides = [problem["land_sides"][axis, : problem["land_side_count"][axis]] for axis in (X, Y)]
        self._rows, self._widths = problem["land_row"][: len(self.sides[X])], problem["land_width"]
        self.hull = float(self.sides[X][-1]), float(self.sides[Y][-1])  # a land that covers them all
        rows, count = self._rows, len(self.sides[Y])
        # On a grid, each length has a run of the widths, and the largest land is allowed.
        is_full = (rows["end"] - rows["first"] == count).all()
        self.is_grid = bool(is_full or (rows["end"].max() == count and self.allows(*self.hull) and self._is_banded()))
        self._prices = problem["land_price"], problem["floor_area_price"] * (problem["section_count"] == 0)
        self._floor_price, self._packing = problem["floor_price"], Packing(problem)
        symmetric = self.is_grid and np.array_equal(self.sides[X], self.sides[Y])
        self._transposes = bool(problem["transposes"]) and symmetric
        # A strip runs along the length, so of two transposed lands the shorter has more room.
        self._prefers_short = bool(problem["free_area"]["strip"][: problem["free_area_count"]].any())
        self.least_floors, most_floors = self._packing.floors[0], self._packing.floors[-1]
        self._fewest_floors: dict[Sides, int | None] = {}
        self._needed = self._packing.least_widths(self.sides[X], self.sides[Y], most_floors, scales=True)
        problem["least_width"][: len(self._needed)] = self._needed
        self.fullness = self._packing.fullness(*self.hull, most_floors)
        self.candidates = self._worth_a_look()

    def rent(self, sides: Sides, floors: int) -> float:
        """What a land and its floors cost, less the floor areas of sections."""
        return float(self.rent_of_area(math.prod(self.size(sides)), floors))

    def rent_of_area(self, area: ArrayLike, floors: ArrayLike) -> np.ndarray:
        return np.multiply(self._prices[0] + self._prices[1] * floors, area) + self._floor_price * floors

    @cached_property
    def least_rent(self) -> float:
        """Of all lands and numbers of floors that may hold the plant."""
        floors, rents = self._packing.floors, []
        for first in floors[:: (step := math.ceil(len(floors) / MOST_FLOOR_COUNTS))]:
            needed, last = self._needed, min(first + step - 1, floors[-1])
            if last < floors[-1]:
                needed = np.maximum(needed, self._packing.least_widths(self.sides[X], self.sides[Y], last, False))
            areas = [length * widths[0] for length, widths in self._roomy(needed) if len(widths)]
            rents.append(float(self.rent_of_area(min(areas), first)) if areas else math.inf)
        return min(rents)

    def fewest_floors(self, sides: Sides) -> int | None:
        """With which this land, or any smaller, may hold the plant."""
        if sides not in self._fewest_floors:
            size, floors = self.size(sides), self._packing.floors
            larger = (known for other, known in list(self._fewest_floors.items()) if _covers(other, sides))
            least = max((known or floors.stop for known in larger), default=floors.start)
            holding = (each for each in range(least, floors.stop) if self._packing.may_hold(*size, each))
            self._fewest_floors[sides] = next(holding, None)
        return self._fewest_floors[sides]

    def tightened(self, low: Sides, high: Sides) -> Sides:
        """The least sides of a range, past those that are too short even with the other side at its longest."""
        too_short = int((self._needed > self.sides[Y][high[Y]]).sum())
        return max(low[X], too_short), max(low[Y], int(np.searchsorted(self.sides[Y], self._needed[high[X]])))

    def _is_banded(self) -> bool:
        """Whether the rows are those of an aspect, and not of a list."""
        return bool((self._rows["first"][1:] < self._rows["end"][:-1]).any())

    def size(self, sides: Sides) -> tuple[float, float]:
        return float(self.sides[X][sides[X]]), float(self.sides[Y][sides[Y]])

    def _allowed_widths(self, length: int) -> np.ndarray:
        return self._widths[self._rows["first"][length] : self._rows["end"][length]]

    def allows(self, length: float, width: float) -> bool:
        return any(width in self._allowed_widths(index) for index in np.flatnonzero(self.sides[X] == length).tolist())

    def listed(self) -> Iterator[Sides]:
        """Every allowed land."""
        for length in range(len(self._rows)):
            yield from ((length, int(width)) for width in np.searchsorted(self.sides[Y], self._allowed_widths(length)))

    def is_worth_a_look(self, low: Sides, high: Sides) -> bool:
        """False if no land of a range is allowed and may hold the plant, or if each has a transposed one as good."""
        shortest, longest = self.size(low), self.size(high)
        if longest[Y] < self._needed[high[X]] or self._is_twin(shortest, longest):
            return False
        narrowest, widest = self._widths[self._rows["first"][low[X]]], self._widths[self._rows["end"][high[X]] - 1]
        return bool(narrowest <= longest[Y] and widest >= shortest[Y])

    def _is_twin(self, shortest: tuple[float, float], longest: tuple[float, float]) -> bool:
        return self._transposes and (shortest[X] > longest[Y] if self._prefers_short else longest[X] < shortest[Y])

    def _roomy(self, needed: np.ndarray) -> Iterator[tuple[float, np.ndarray]]:
        """Each length, with the allowed widths that may hold the plant."""
        for index, length in enumerate(self.sides[X].tolist()):
            widths = self._allowed_widths(index)
            yield length, widths[np.searchsorted(widths, needed[index]) :]

    def _worth_a_look(self) -> np.ndarray:
        """The lands that may hold the plant, less transposed twins, smallest first. Of very many sides, a spread."""
        step = math.ceil(max(map(len, self.sides)) / MOST_CANDIDATE_SIDES)
        sizes = [
            (length, width)
            for length, widths in list(self._roomy(self._needed))[::-step]
            for width in dict.fromkeys([*widths[::step].tolist(), *widths[-1:].tolist()])
            if not self._is_twin((length, width), (length, width))
        ]
        return np.array(sorted(sizes, key=lambda land: (land[X] * land[Y], max(land), -land[X]))).reshape(-1, 2)
