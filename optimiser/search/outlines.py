"""Which lands and numbers of floors to try next, from how the last ones did.

An outline is drawn by what it would save if the lines cost no more than they have, and by the chance that the plant
fits it. That chance falls with the room that it has less than the best layout, and with each failure on one like it.
"""

import math
from collections import Counter, deque
from typing import NamedTuple

import numpy as np

from plotplan.optimiser.search.incumbent import Snapshot
from plotplan.optimiser.search.kernel.problem import FLOOR, Problem, X, Y
from plotplan.optimiser.search.lands import Lands
from plotplan.optimiser.search.local_search import Outline
from plotplan.optimiser.search.parameters import RACING

GOLDEN = (math.sqrt(5) - 1) / 2
TINY = 1e-9


class Run(NamedTuple):
    area: float  # a logarithm, as is the aspect
    aspect: float
    floors: int
    work: float
    cost: float


class OutlineRace:
    def __init__(self, problem: Problem, lands: Lands, random: np.random.Generator) -> None:
        self._sizes, self._sides, self._random = lands.candidates, lands.sides, random
        self._areas, self._aspects = np.log(self._sizes).sum(axis=1), -np.diff(np.log(self._sizes))[:, 0]  # logarithms
        self._shapes, self._offset = 0, random.random()
        self._count, self._has_sections = int(problem["item_count"]), bool(problem["section_count"])
        fewest, self.most_floors = (int(problem["item"][end][: self._count].max()) + 1 for end in ("lowest", "highest"))
        # A ceiling can save the rent of floors, or a stair tower. With sections, the annealer prices those itself.
        is_priced = problem["floor_price"] or problem["floor_area_price"] or self._count > problem["equipment_count"]
        has_ceiling = is_priced and not self._has_sections
        self._floors = np.arange(fewest if has_ceiling else self.most_floors, self.most_floors + 1)
        self._least_area, self._rent = float(self._sizes[0].prod()), lands.rent_of_area
        self._first = list(RACING.first)
        self._best: Snapshot | None = None
        self._least_lines = math.inf  # of what any run has cost beyond its rent
        self._costs: dict[Outline, float] = {}
        self._layouts: dict[Outline, Snapshot] = {}
        self._turns: Counter[Outline] = Counter()  # that each has had as a leader
        self._runs: deque[Run] = deque(maxlen=RACING.remembered)

    def roomy(self) -> Outline:
        more, aspect = RACING.roomy
        return Outline(*self.nearest_land(more * self._least_area, aspect), self.most_floors)

    def outline_of(self, found: Snapshot) -> Outline:
        return Outline(*found.land, max(int(found.places["at"][: self._count, FLOOR].max()) + 1, int(self._floors[0])))

    def note(self, outline: Outline, work: float, cost: float, found: Snapshot | None) -> None:
        """A run's soft cost, and the layout that it found."""
        length, width, floors = outline
        self._runs.append(Run(math.log(length * width), math.log(length / width), floors, work, cost))
        self._costs[outline] = min(cost, self._costs.get(outline, math.inf))
        self.note_layout(found)

    def note_layout(self, found: Snapshot | None) -> None:
        if found:
            outline = self.outline_of(found)
            self._least_lines = min(self._least_lines, found.cost - float(self._rent(outline.area, outline.floors)))
            self._costs[outline] = min(found.cost, self._costs.get(outline, math.inf))
            self._layouts[outline] = min(found, self._layouts.get(outline, found), key=lambda each: each.cost)
            self._best = self._best if self._best and self._best.cost <= found.cost else found

    def leading(self, optimism: float = 0.0) -> tuple[Outline, Snapshot | None]:
        """The one that promises most, with its best layout. One that has had few turns may be a little behind."""
        if not self._costs:
            return self.untried(), None

        def promise(outline: Outline) -> float:
            return self._costs[outline] * (1 - optimism * RACING.behind / math.sqrt(1 + self._turns[outline]))

        outline = min(self._costs, key=promise)
        self._turns[outline] += 1
        return outline, self._layouts.get(outline)

    def untried(self) -> Outline:
        """One that may beat the best layout, and has not been tried enough to tell."""
        if self._first or self._best is None:
            return self._guess()
        best, cost = self.outline_of(self._best), self._best.cost
        floors = self._floors[np.abs(self._floors - best.floors) <= RACING.floor_reach, None]
        room = self._areas - math.log(best.area) + RACING.floor_power * np.log(floors / best.floors)
        fits = room.clip(max=0) / RACING.spread(self._count, len(self._runs)) - room.clip(0) / RACING.wide
        fits -= np.abs(np.abs(self._aspects) - abs(math.log(best.length / best.width))) * RACING.aspect_weight
        saving = cost - self._least_lines * (1 - RACING.hope) - self._rent(np.exp(self._areas), floors)
        # The largest of logarithms plus Gumbel's noise is a draw by those odds.
        odds = (np.log(saving.clip(TINY * (cost + 1))) + fits + self._random.gumbel(size=fits.shape)).ravel()
        drawn = np.argpartition(-odds, min(RACING.drawn, len(odds)) - 1)[: RACING.drawn]
        rows, lands = np.divmod(drawn, len(self._areas))
        chosen = (odds[drawn] - self._failures(lands, floors[rows, 0], cost)).argmax()
        length, width = self._sizes[lands[chosen]].tolist()
        return Outline(length, width, int(floors[rows[chosen], 0]))

    def _guess(self) -> Outline:
        """One of the first few; and after those, while there is no layout, ever larger ones."""
        larger = RACING.larger ** len(self._runs), 1, 1
        more, aspect, share = self._first.pop(0) if self._first else larger
        floors = int(self._floors[round(share * (len(self._floors) - 1))])
        area = self._least_area * more * (self.most_floors / floors) ** RACING.floor_power
        return Outline(*self.nearest_land(min(area, self._sizes[-1].prod()), aspect), floors)

    def _failures(self, lands: np.ndarray, floors: np.ndarray, best: float) -> np.ndarray:
        """For each outline, how much the runs on those like it, or with a little more room, tell against it."""
        area, aspect, run_floors, work, cost = np.array(self._runs).T[:, :, None]
        miss = ((cost - best) / (RACING.poor * best + TINY)).clip(*RACING.misses) * np.sqrt(work / work.max())
        more = self._areas[lands] - area + RACING.floor_power * np.log(floors / run_floors)
        apart = (more / np.where(more > 0, *RACING.room_reach) / RACING.spread(self._count, math.inf)) ** 2
        apart += ((self._aspects[lands] - aspect) / RACING.aspect_reach) ** 2 / miss.clip(1)
        apart += (floors != run_floors) * RACING.other_floors
        weight = np.exp(-apart) + (apart < TINY) * RACING.own_weight
        return RACING.deterrence * np.log1p((miss * weight).sum(axis=0))

    def nearest_land(self, area: float, aspect: float) -> tuple[float, float]:
        miss = RACING.area_weight * np.abs(self._areas - math.log(area)) + np.abs(self._aspects - math.log(aspect))
        length, width = self._sizes[np.argmin(miss)].tolist()
        return length, width

    def other_shape(self, area: float) -> tuple[float, float]:
        """A land of about this area. Call by call, the aspects spread over all that there are, extremes first."""
        aspects = self._aspects[self._areas <= max(math.log(area), self._areas[0]) + RACING.shape_tolerance]
        self._shapes += 1
        share = (1.0, 0.0)[self._shapes - 1] if self._shapes <= 2 else (self._offset + self._shapes * GOLDEN) % 1
        return self.nearest_land(area, math.exp(aspects.min() + share * np.ptp(aspects)))

    def shortened(self, land: tuple[float, float], axis: int) -> tuple[float, float] | None:
        """With one side an allowed step shorter; where the steps are fine, several."""
        sides = self._sides[axis][self._sides[axis] < land[axis] * (1 - RACING.shortening * self._random.random())]
        return ((float(sides[-1]), land[Y]), (land[X], float(sides[-1])))[axis] if len(sides) else None

    def covering_land(self, size: np.ndarray, area: float) -> tuple[float, float] | None:
        covers = (self._sizes >= size - 1e-3).all(axis=1) & (self._areas >= math.log(max(area - 1e-3, 1e-9)))
        return tuple(self._sizes[covers.argmax()].tolist()) if covers.any() else None
