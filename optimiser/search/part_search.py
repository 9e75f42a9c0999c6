"""Local search on a part of a plant, while the rest stands still."""

import math
from collections.abc import Generator
from functools import cached_property

import numpy as np

from plotplan.optimiser.search.encoding.parts import Room, cut_in_place
from plotplan.optimiser.search.incumbent import Incumbent, Snapshot
from plotplan.optimiser.search.kernel.neighbourhoods import NeighbourhoodSearch
from plotplan.optimiser.search.kernel.problem import FLOOR, Problem, X, Y
from plotplan.optimiser.search.local_search import LocalSearch, Outline
from plotplan.optimiser.search.parameters import PARTS, WALLS


class PartSearch:
    """It holds one part at a time, as a problem takes much memory."""

    def __init__(self, whole: Problem, lns: NeighbourhoodSearch, random: np.random.Generator) -> None:
        self._whole, self._lns, self._random = whole, lns, random

    @property
    def work(self) -> float:
        return float(self._lns["tree"]["lp"]["net"]["work"])

    @cached_property
    def part(self) -> Problem:
        return Problem.zeros()

    def local_search(self) -> LocalSearch:
        """Of the part that was cut last."""
        self.part["floor_price"] = self._whole["floor_price"] / max(self._whole["section_count"], 1)
        local = LocalSearch(self.part, self._lns, Incumbent(self.part, lambda: math.inf, lambda: None), self._random)
        local.count_work(PARTS.cutting_work)
        return local

    def solve(
        self,
        layout: Snapshot,
        free: np.ndarray,
        room: Room,
        floors: int,
        work: float,
        cooled: float,
        crowded: bool = True,
    ) -> Generator[None, None, np.ndarray | None]:
        """New places for the free items, or None if it finds none that fit.

        The annealing skips the share `cooled` of its schedule: at 0 it starts afresh, and at 1 there is none.
        """
        cut_in_place(self._whole, self.part, free, layout.places, room, np.array(layout.land), crowded)
        local, outline = self.local_search(), Outline(room.size[X], room.size[Y], floors)
        local.places[: len(free)] = layout.places[free]
        local.places["at"][: len(free), :FLOOR] -= room.low
        if cooled < 1:
            yield from local.restart(outline, work, cooled)
        elif local.legalise(outline, few_overlaps=True):
            yield from local.improve(outline, work, self._random.uniform(*PARTS.heat), WALLS.firm)
        if local.best is None:
            return None
        places = local.best.places[: len(free)].copy()
        places["at"][:, :FLOOR] += room.low
        return places
