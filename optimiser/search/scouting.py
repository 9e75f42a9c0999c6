"""The plan by which one thread looks for good layouts: race sites with little effort, and the best with more."""

import math
from collections.abc import Callable

import numpy as np

from plotplan.optimiser.search import tuning
from plotplan.optimiser.search.incumbent import Found, Incumbent
from plotplan.optimiser.search.kernel.records import FLOOR, Problem
from plotplan.optimiser.search.lands import Lands
from plotplan.optimiser.search.walker import Site, Steps, Walker


class Scout:
    def __init__(
        self,
        problem: Problem,
        lands: Lands,
        walker: Walker,
        incumbent: Incumbent,
        random: np.random.Generator,
        work_left: Callable[[], float],
    ) -> None:
        self._problem, self._walker, self._incumbent = problem, walker, incumbent
        self._random, self._work_left = random, work_left
        self._sizes = lands.candidates()
        self._count = int(problem["item_count"])
        self._fewest_floors = int(problem["item"]["lowest"][: self._count].max()) + 1
        self._most_floors = int(problem["item"]["highest"][: self._count].max()) + 1

    def nearest_site(self, area: float, aspect: float, floors: int) -> Site:
        logs = np.log(self._sizes)
        miss = 4 * np.abs(logs.sum(axis=1) - math.log(area)) + np.abs(logs[:, 0] - logs[:, 1] - math.log(aspect))
        length, width = self._sizes[np.argmin(miss)].tolist()
        return Site(length, width, min(max(floors, self._fewest_floors), self._most_floors))

    def _site_of(self, found: Found) -> Site:
        return Site(*found.land, int(found.places["at"][: self._count, FLOOR].max()) + 1)

    def _vary(self, site: Site, spread: float) -> Site:
        grow, stretch = self._random.normal(size=2) * (spread, 0.6)
        floors = site.floors + int(self._random.choice([-1, 0, 0, 0, 1]))
        return self.nearest_site(
            site.length * site.width * math.exp(grow), site.length / site.width * math.exp(stretch), floors
        )

    def _fresh(self, site: Site, work: float) -> Steps:
        walker = self._walker
        walker.scatter(site)
        yield from walker.anneal(site, work * tuning.O.share, tuning.MELT)
        if walker.mend(site):
            yield from walker.improve(site, work * (1 - tuning.O.share), tuning.O.lt0)

    def _again(self, found: Found, work: float, rigid: bool) -> Steps:
        walker, site = self._walker, self._site_of(found)
        walker.places = found.places.copy()
        if rigid:
            yield from walker.anneal(site, work * 0.8, tuning.RIGID)
        if walker.mend(site):
            yield from walker.improve(site, work * (0.2 if rigid else 1), tuning.O.lt0)

    def repair(self, places: np.ndarray, site: Site) -> Steps:
        self._walker.places = places.copy()
        if self._walker.mend(site):
            yield from self._walker.improve(site, 3e4 * self._count, tuning.O.lt0 / 10)

    def search(self) -> Steps:
        """It never ends."""
        least = float(self._sizes[0].prod())
        sites = [self.nearest_site(least * more, 1.3, self._most_floors) for more in (2.5, 1.7, 1.3, 1.0)]
        work = 2e4 * self._count
        while True:
            costs = {}
            for site in dict.fromkeys(sites):
                yield from self._fresh(site, min(work, self._work_left()))
                costs[site] = self._walker.cost
            for rigid in (False, True):
                if self._incumbent.best:
                    yield from self._again(self._incumbent.best, min(work, self._work_left()), rigid)
            best = sorted(costs, key=costs.__getitem__)[:2]
            if self._incumbent.best:
                best.append(self._site_of(self._incumbent.best))
            sites = best + [self._vary(site, 0.15) for site in best]
            work = min(2 * work, 3e5 * self._count**2)
