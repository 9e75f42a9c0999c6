"""One thread's tools for finding good layouts. The long ones are generators that pause every few milliseconds.

Temperatures and prices are multiples of the plant's own scale: what it costs to move a typical item by its own size.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from plotplan.optimiser.search.encoding import seed_placing
from plotplan.optimiser.search.incumbent import Incumbent
from plotplan.optimiser.search.kernel import records
from plotplan.optimiser.search.kernel.annealing import SECTION, anneal
from plotplan.optimiser.search.kernel.jobs import IMPROVE, MEND, do_job
from plotplan.optimiser.search.kernel.records import FLOOR, Problem, Tree

SLICE = 1_500_000  # work between pauses
SOFT_WALLS, FAIR_WALLS, FIRM_WALLS, HARD_WALLS = 3.0, 8.0, 12.0, 1e4  # multiples of what more room would cost
Steps = Iterator[None]


class Site(NamedTuple):
    """The soft walls of a walk."""

    length: float
    width: float
    floors: int

    @property
    def area(self) -> float:
        return self.length * self.width


class Schedule(NamedTuple):
    """An anneal's first and last temperature and stiffness, and the odds of each kind of move."""

    hot: float
    cold: float
    soft: float
    stiff: float
    odds: tuple[float, ...]


class Walker:
    """Holds one placing, `places`. Its `cost` is the best since it was mended, with any overhang at a fair price."""

    def __init__(self, problem: Problem, tree: Tree, incumbent: Incumbent, random: np.random.Generator) -> None:
        self._problem, self._tree, self._incumbent, self._random = problem, tree, incumbent, random
        self._annealer = annealer = records.blank(records.ANNEALER)
        self._count, self._all = int(problem["item_count"]), int(problem["all_count"])
        annealer["dice"]["state"], tree["dice"]["state"] = random.integers(2**62, size=2)
        seed_placing(problem, annealer["placing"])
        self.places: np.ndarray = annealer["placing"]["place"][: self._all].copy()
        self.cost = self._true_cost = math.inf
        self._side = float(problem["typical_side"])
        pulls, own, bodies = problem["item"]["pull"], int(problem["own_bodies"]), int(problem["body_count"])
        rent = float(problem["land_price"] + problem["floor_area_price"]) * self._side
        self._pull = float(pulls[: self._count].mean()) or rent or 1.0
        self._unit = self._pull * self._side
        shapes = bodies + int(problem["section_count"])
        annealer["presence"][:shapes] = 1
        annealer["strength"][:own] = pulls[problem["body"]["item"][:own]] / 2 + self._pull / 10
        annealer["strength"][own:bodies] = annealer["strength"][:own].max()
        annealer["strength"][bodies:shapes] = self._pull / 5

    @property
    def work(self) -> int:
        return int(self._annealer["work"])

    def scatter(self, site: Site) -> None:
        items = self._problem["item"][: self._count]
        spots = (self._random.random((self._count, 2)) * site[:FLOOR])[items["leader"]]
        self.places["at"][: self._count, :FLOOR] = np.where(items["fixed"], items["fixed_at"], spots)
        self.places["at"][: self._count, FLOOR] = items["lowest"]

    def anneal(self, site: Site, work: float, schedule: Schedule) -> Steps:
        annealer, odds = self._annealer, np.array(schedule.odds, dtype=float)
        odds[SECTION:] *= self._problem["section_count"] > 0
        annealer["odds"], annealer["wall"] = np.cumsum(odds) / odds.sum() + 1e-9, site
        annealer["pressure"] = self._pressure(site)
        annealer["placing"]["place"][: self._all] = self.places
        steps = max(20, int(work / SLICE))
        for step in range(steps):
            share = step / (steps - 1)
            annealer["temperature"] = self._unit * schedule.hot * (schedule.cold / schedule.hot) ** share
            annealer["stiffness"] = schedule.soft * (schedule.stiff / schedule.soft) ** (share**1.8)
            anneal(self._problem.base, annealer.base, int(work / steps) + 1)
            yield
        self.places = annealer["placing"]["place"][: self._all].copy()

    def mend(self, site: Site, walls: float = FIRM_WALLS, few_overlaps: bool = False) -> bool:
        """Part what overlaps: by branching if there is little of it, or else each pair on its nearest side."""
        tree = self._tree
        self.cost = self._true_cost = math.inf
        for lenient in (True, False) if self._count > 40 and not few_overlaps else (False, True):
            tree["reference"]["place"][: self._all], tree["lenient"] = self.places, lenient
            if self._run(MEND, site, walls, 2e5 * self._count + 500 * self._count**2) and tree["found"]:
                self.places, self.cost = tree["current"]["place"][: self._all].copy(), float(tree["current"]["cost"])
                return True
        return False

    def improve(self, site: Site, work: float, heat: float, walls: float = SOFT_WALLS) -> Steps:
        """Search neighbourhoods of a placing that has no overlaps. The walls harden while it overhangs them."""
        tree, softest = self._tree, walls / 2
        tree["current"]["place"][: self._all] = self.places
        steps = max(8, int(work / SLICE))
        change = 100 ** (1 / steps)
        for step in range(steps):
            tree["temperature"] = 0.22 * heat * self._unit * 0.05 ** (step / (steps - 1))
            self._run(IMPROVE, site, walls, work / steps)
            soft_cost = float(tree["current"]["cost"] - tree["excess"] * (1 - FAIR_WALLS / walls))
            walls = walls * change if tree["excess"] > 1e-6 * self._unit else max(softest, walls / change)
            self.cost = min(self._true_cost, soft_cost)
            yield
        self.places = tree["current"]["place"][: self._all].copy()

    def _pressure(self, site: Site) -> float:
        """What a square metre more room would cost."""
        rate = self._problem["land_price"] + self._problem["floor_area_price"] * site.floors
        return float(rate) + 0.2 * self._pull / self._side

    def _run(self, job: int, site: Site, walls: float, work: float) -> bool:
        """The proof uses the same tree between two calls, so the walls are set each time."""
        tree, pressure = self._tree, walls * self._pressure(site)
        price = pressure * self._side + 0.4 * walls * self._pull
        tree["wall"], tree["area_price"] = site, pressure
        tree["wall_price"] = price, price, 3 * price * self._side
        tree["best"]["cost"] = self._true_cost
        do_job(self._problem.base, tree.base, job, int(work), 0, 0.0, 0.0)
        if tree["net"]["halted"]:
            return False
        if tree["best"]["cost"] < self._true_cost:
            self._true_cost = float(tree["best"]["cost"])
            self._incumbent.offer(tree["best"])
        return True
