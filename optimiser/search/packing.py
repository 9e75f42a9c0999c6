"""Which lands cannot hold a plant, by the items' sides, areas and gaps alone.

Each footprint is padded by its share of the gaps, so that padded footprints on one floor do not overlap. Their areas
must then fit. They still must after each side is replaced by a conservative scale (Fekete and Schepers, 2004), which
rounds away room that no item can use.
"""

import math
from typing import NamedTuple

import numpy as np

from plotplan.optimiser.search.encoding.gaps import FIRST_ITEM_CLASS, gap_table
from plotplan.optimiser.search.kernel.problem import SLACK, TOWER, Problem, X, Y
from plotplan.optimiser.search.parameters import PACKING

ROUNDING = 1e-9


class Load(NamedTuple):
    """The distinct footprints that are sure to be on a run of floors."""

    sides: np.ndarray  # along x and y
    rotates: np.ndarray
    padding: np.ndarray  # on each side
    copies: np.ndarray  # per floor, on average over the run
    border: float  # how far past the land the padding counts


class Packing:
    """`floors` is always the most on which items may start."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._margins = problem, 2 * float(problem["margin"])
        items = problem["item"][: problem["item_count"]]
        self._items = items[(np.arange(len(items)) < problem["equipment_count"]) | (items["lowest"] > 0)]
        self.floors = range(int(items["lowest"].max()) + 1, int(items["highest"].max()) + 2)
        self._loads: dict[int, list[Load]] = {}

    def may_hold(self, length: float, width: float, floors: int) -> bool:
        """Scales take time, and seldom rule out a land that is far from full."""
        fullness = self.fullness(length, width, floors)
        return fullness < PACKING.roomy or (fullness <= 1 and self.fullness(length, width, floors, scales=True) <= 1)

    def fullness(self, length: float, width: float, floors: int, scales: bool = False) -> float:
        """Above 1, the land does not hold the plant."""
        return float(self._fullness(np.array([length]), np.array([width]), floors, scales)[0])

    def least_widths(self, lengths: np.ndarray, widths: np.ndarray, floors: int, scales: bool) -> np.ndarray:
        """For each length, a width below which none of these widths holds the plant."""
        work = len(lengths) * sum(len(load.copies) * _scale_count(load, scales) ** 2 for load in self._loads_on(floors))
        step = math.ceil(work / PACKING.most_work) or 1
        tried = lengths[::-step]
        low, high = np.zeros(len(tried), int), np.full(len(tried), len(widths))
        while len(left := np.flatnonzero(low < high)):
            middle = (low[left] + high[left]) // 2
            is_over = self._fullness(tried[left], widths[middle], floors, scales) > 1
            low[left[is_over]], high[left[~is_over]] = middle[is_over] + 1, middle[~is_over]
        # What is too narrow for one length is so for all shorter ones.
        needed = np.append(widths, math.inf)[np.maximum.accumulate(low)].repeat(step)[: len(lengths)][::-1]
        return np.maximum(needed, self._width_by_items(lengths) - 2 * SLACK)

    def _fullness(self, lengths: np.ndarray, widths: np.ndarray, floors: int, scales: bool) -> np.ndarray:
        inside = [(sides + 4 * SLACK - self._margins).clip(SLACK) for sides in (lengths, widths)]
        fills = (_fill(load, inside[X], inside[Y], scales) for load in self._loads_on(floors))
        return np.max([np.zeros(len(lengths)), *fills], axis=0) * (1 - ROUNDING)

    def _width_by_items(self, lengths: np.ndarray) -> np.ndarray:
        items, inside = self._items, lengths + 2 * SLACK - self._margins
        sizes = np.column_stack([_as_placed(2 * items["half"], items), items["rotations"] > 1])
        length, width, rotates = np.unique(sizes, axis=0).T[:, :, None]
        straight = np.where(length <= inside, width, np.inf)
        needed = np.minimum(straight, np.where((width <= inside) & (rotates > 0), length, np.inf)).max(axis=0)
        needed = np.maximum(needed + self._margins, self._area_of_sections() * (1 - 1e-4) / (lengths + 2 * SLACK))
        ends = items["fixed_at"] + items["half"].min(axis=1)[:, None] + self._margins / 2
        reach = np.where(items["fixed"], ends, 0).max(axis=0)
        return np.where(lengths + 2 * SLACK >= reach[X], np.maximum(needed, reach[Y]), np.inf)

    def _area_of_sections(self) -> float:
        """Each section covers its largest item; where charged sizes are limited, it counts at those."""
        problem = self._problem
        sides = problem["sides"][: problem["side_count"]]
        sizes, areas = 2 * self._items["half"] + self._margins, np.zeros(problem["section_count"] + 1)
        if problem["charge_limited"]:
            sizes = sides[np.searchsorted(sides, sizes - SLACK).clip(max=len(sides) - 1)]
        np.maximum.at(areas, self._items["section"], sizes.prod(axis=1))
        return float(areas.sum())

    def _loads_on(self, floors: int) -> list[Load]:
        """That of the fullest run of floors, and that of the ground."""
        if floors not in self._loads:
            problem = self._problem
            bodies = problem["body"][: problem["own_bodies"]]
            bodies = bodies[(bodies["role"] <= TOWER) & (bodies["span"] > 0)]
            items, top = problem["item"][bodies["item"]], floors + PACKING.floors_above
            starts = np.stack([items["lowest"], items["highest"].clip(max=floors - 1)]) + bodies["level"]
            runs = [(0, high) for high in range(1, top + 1)] + [(low, floors) for low in range(1, floors)]
            low, high = np.array(runs + [(low, low + 1) for low in range(1, floors)]).T[:, :, None, None]
            # The floors that a body shares with a run are fewest at one end of its range of starts.
            shared = (np.minimum(starts + bodies["span"], high) - np.maximum(starts, low)).min(axis=1).clip(0)
            shares, gap = (
                shared / (high - low)[:, 0],
                np.median(gap_table(problem)[bodies["gap_class"][0], FIRST_ITEM_CLASS:]),
            )
            fullest = int((shares @ (2 * bodies["half"] + gap).prod(axis=1)).argmax())
            self._loads[floors] = [self._load(bodies, shares[run]) for run in {0, fullest} if shares[run].any()]
        return self._loads[floors]

    def _load(self, bodies: np.ndarray, shares: np.ndarray) -> Load:
        bodies, shares = bodies[shares > 0], shares[shares > 0]
        items = self._problem["item"][bodies["item"]]
        classes, of_body, counts = np.unique(bodies["gap_class"], return_inverse=True, return_counts=True)
        gaps = gap_table(self._problem)[classes][:, classes]
        gaps[counts == 1, counts == 1] = math.inf
        padding = _paddings(gaps)[of_body]
        rows = np.column_stack([_as_placed(2 * bodies["half"], items) - 2 * SLACK, items["rotations"] > 1, padding])
        rows, inverse = np.unique(rows, axis=0, return_inverse=True)
        return Load(rows[:, :2], rows[:, 2] > 0, rows[:, 3], np.bincount(inverse, shares), float(np.median(padding)))


def _as_placed(sizes: np.ndarray, items: np.ndarray) -> np.ndarray:
    return np.where(items["first_rotation"][:, None] % 2, sizes[:, ::-1], sizes)


def _paddings(gaps: np.ndarray) -> np.ndarray:
    """By class. All grow alike, and each stops once it and another have used up the gap between them."""
    padding, grows = np.zeros(len(gaps)), np.isfinite(gaps).any(axis=1)
    for _ in range(PACKING.padding_rounds):
        if grows.any():
            room = ((gaps[grows] - padding[grows, None] - padding) / (1 + grows)).min(axis=1)
            padding[grows] += room.min()
            grows[grows] = room > room.min() + ROUNDING
    return padding


def _scale_count(load: Load, scales: bool) -> int:
    rounds = scales and len(load.copies) <= PACKING.most_scaled
    return 1 + rounds * (len(PACKING.parts) + len(PACKING.thresholds))


def _scaled(load: Load, sides: np.ndarray, room: np.ndarray, scales: bool) -> np.ndarray:
    """By land, scale and footprint: its share of the land's side. Padding is cut off at the border."""
    room = room[:, None]
    padded = sides + np.minimum(load.padding, load.border) + np.minimum(load.padding, load.border + room - sides)
    share = (padded / (room + 2 * load.border)).clip(0, 1)[:, None]
    if _scale_count(load, scales) == 1:
        return share
    parts, thresholds = np.array(PACKING.parts)[:, None], np.array(PACKING.thresholds)[:, None]
    rounded = np.floor((parts + 1) * share - ROUNDING).clip(0) / parts
    lumped = np.where(share > 1 - thresholds + ROUNDING, 1.0, share * (share >= thresholds))
    return np.concatenate([share, rounded, lumped], axis=1)


def _fill(load: Load, lengths: np.ndarray, widths: np.ndarray, scales: bool) -> np.ndarray:
    """For each land, the greatest share of it that the load takes under any pair of scales."""
    areas = []
    for (along, across), allowed in ((load.sides.T, True), (load.sides.T[::-1], load.rotates)):
        fits = allowed & (along <= lengths[:, None]) & (across <= widths[:, None])
        area = _scaled(load, along, lengths, scales)[:, :, None] * _scaled(load, across, widths, scales)[:, None]
        areas.append(area + np.where(fits, 0.0, math.inf)[:, None, None])
    return (np.minimum(*areas) @ load.copies).max(axis=(1, 2))
