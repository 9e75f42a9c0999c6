"""One thread's tools for finding good layouts. Each is a generator that pauses every few milliseconds."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from plotplan.optimiser.search import tuning
from plotplan.optimiser.search.encoding import seed_placing
from plotplan.optimiser.search.incumbent import Incumbent
from plotplan.optimiser.search.kernel import records
from plotplan.optimiser.search.kernel.annealing import SECTION, anneal
from plotplan.optimiser.search.kernel.jobs import IMPROVE, MEND, do_job
from plotplan.optimiser.search.kernel.records import FLOOR, Problem, Tree

SLICE = 1_500_000  # work between pauses
Steps = Iterator[None]


class Site(NamedTuple):
    """The soft walls of a walk."""

    length: float
    width: float
    floors: int


class Walker:
    """Holds one placing, `places`, and its soft cost on the site where it was last improved."""

    def __init__(self, problem: Problem, tree: Tree, incumbent: Incumbent, random: np.random.Generator) -> None:
        self._problem, self._tree, self._incumbent, self._random = problem, tree, incumbent, random
        self._annealer = annealer = records.blank(records.ANNEALER)
        self._count, self._all = int(problem["item_count"]), int(problem["all_count"])
        annealer["dice"]["state"], tree["dice"]["state"] = random.integers(2**62, size=2)
        seed_placing(problem, annealer["placing"])
        self.places: np.ndarray = annealer["placing"]["place"][: self._all].copy()
        self.cost = math.inf
        self.true_cost = math.inf
        self._side = float(problem["typical_side"])
        pulls, bodies = problem["item"]["pull"][: self._all], int(problem["body_count"])
        rent = float(problem["land_price"] + problem["floor_area_price"]) * self._side
        self._pull = float(pulls[: self._count].mean()) or rent or 1.0
        self._unit = self._pull * self._side  # what moving a typical item by its own size costs
        shapes = bodies + int(problem["section_count"])
        annealer["presence"][:shapes] = 1
        annealer["strength"][:bodies] = (
            tuning.O.st * (pulls[problem["body"]["item"][:bodies]] + tuning.O.sb * self._pull) / 2
        )
        annealer["strength"][problem["item"]["end_body"][self._count - 1] : bodies] = 1e30
        annealer["strength"][bodies:shapes] = tuning.O.ss * self._pull / 2
        annealer["knob"][:2] = tuning.O.c, tuning.O.step

    @property
    def work(self) -> int:
        return int(self._annealer["work"])

    def _pressure(self, site: Site) -> float:
        """A fair price for a square metre more room."""
        rate = self._problem["land_price"] + self._problem["floor_area_price"] * site.floors
        return float(rate) + 0.2 * self._pull / self._side

    def scatter(self, site: Site) -> None:
        items = self._problem["item"][: self._count]
        spots = (self._random.random((self._count, 2)) * site[:FLOOR])[items["leader"]]
        self.places["at"][: self._count, :FLOOR] = np.where(items["fixed"], items["fixed_at"], spots)
        self.places["at"][: self._count, FLOOR] = items["lowest"]

    def anneal(self, site: Site, work: float, schedule: tuning.Schedule) -> Steps:
        annealer, odds = self._annealer, np.array(schedule.odds, dtype=float)
        odds[SECTION:] *= self._problem["section_count"] > 0
        annealer["odds"], annealer["wall"] = np.cumsum(odds) / odds.sum() + 1e-9, site
        annealer["pressure"] = tuning.O.pr * self._pressure(site)
        annealer["placing"]["place"][: self._all] = self.places
        steps = max(20, int(work / SLICE))
        for share in np.linspace(0, 1, steps).tolist():
            annealer["temperature"] = self._unit * schedule.hot * (schedule.cold / schedule.hot) ** share
            annealer["stiffness"] = schedule.soft * (schedule.stiff / schedule.soft) ** (share**tuning.O.sp)
            anneal(self._problem.base, annealer.base, int(work / steps) + 1)
            yield
        self.places = annealer["placing"]["place"][: self._all].copy()

    def _run(self, job: int, site: Site, hardness: float, work: float) -> bool:
        """The proof uses the same tree between two calls, so the walls are set each time."""
        tree, pressure = self._tree, hardness * self._pressure(site)
        price = pressure * self._side + 0.4 * hardness * self._pull
        tree["wall"], tree["area_price"] = site, pressure
        tree["wall_price"] = price, price, 3 * price * self._side
        tree["best"]["cost"] = self.true_cost
        do_job(self._problem.base, tree.base, job, int(work), 0, 0.0, 0.0)
        if tree["net"]["halted"]:
            return False
        if tree["best"]["cost"] < self.true_cost:
            self.true_cost = float(tree["best"]["cost"])
            self._incumbent.offer(tree["best"])
        return True

    def mend(self, site: Site) -> bool:
        """Part what overlaps. False if no way was found."""
        tree = self._tree
        self.cost = self.true_cost = math.inf
        for lenient in (True, False) if self._count > tuning.O.len else (False, True):
            tree["reference"]["place"][: self._all], tree["lenient"] = self.places, lenient
            if self._run(MEND, site, tuning.O.wp, 2e5 * self._count + 2e3 * self._count**2) and tree["found"]:
                self.places, self.cost = tree["current"]["place"][: self._all].copy(), float(tree["current"]["cost"])
                return True
        return False

    def _fits(self, site: Site) -> bool:
        return bool(self._tree["excess"] <= 1e-6 * self._unit)

    def improve(self, site: Site, work: float, hot: float) -> Steps:
        """Search neighbourhoods of a placing that has no overlaps. The walls harden while it overhangs them."""
        tree, hardness = self._tree, tuning.O.wp
        tree["current"]["place"][: self._all] = self.places
        steps = max(8, int(work / SLICE))
        for share in np.linspace(0, 1, steps).tolist():
            tree["temperature"] = self._unit * hot * tuning.O.lt1**share
            self._run(IMPROVE, site, hardness, work / steps)
            change = tuning.O.grow ** (1 / steps)
            hardness = max(tuning.O.wp / 2, hardness / change) if self._fits(site) else hardness * change
            yield
        self.places = tree["current"]["place"][: self._all].copy()
        self.cost = min(
            self.true_cost, float(tree["current"]["cost"] - tree["excess"] * (1 - tuning.O.fair / hardness))
        )
