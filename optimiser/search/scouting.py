"""The plan by which one thread looks for good layouts.

Each round lays the plant out afresh on a few sites, then works on the best layout so far. The next round spends
more on the best of those sites and on others like them. What is left at the end goes into one long run.
"""

import math
from collections.abc import Callable

import numpy as np

from plotplan.optimiser.search.incumbent import Incumbent
from plotplan.optimiser.search.kernel.records import Problem
from plotplan.optimiser.search.lands import Lands
from plotplan.optimiser.search.sites import SiteRace
from plotplan.optimiser.search.walker import FIRM_WALLS, HARD_WALLS, SOFT_WALLS, Schedule, Site, Steps, Walker

GROWTH = 2.2  # of the work, from round to round
MELTING_ODDS = (4, 3, 1, 0.35, 0.3, 0, 0)
SECTION_ODDS = (4, 2.6, 0.4, 0.7, 0.6, 1, 0.2)
RIGID = Schedule(hot=0.7, cold=0.02, soft=1e3, stiff=1e3, odds=(0.3, 1, 4, 0.1, 1, 1, 1))


def melting(items: int, has_sections: bool, luck: float) -> Schedule:
    """Tuned on the published plants and on random ones. More items, and sections, need more heat to sort themselves."""
    if has_sections:
        return Schedule(hot=luck * min(2 + items / 18, 8), cold=0.06, soft=0.17, stiff=100, odds=SECTION_ODDS)
    hot = luck * min(0.3 * max(items / 25, 1) ** 1.6, 8)
    return Schedule(hot=hot, cold=0.04 * hot**0.2, soft=0.16 * hot**0.6, stiff=28, odds=MELTING_ODDS)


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
        self._walker, self._incumbent, self._random, self._work_left = walker, incumbent, random, work_left
        self._count, self._has_sections = int(problem["item_count"]), bool(problem["section_count"])
        self._longest_run = 4e5 * self._count**1.5  # past this, several runs beat one longer one
        self._race = SiteRace(problem, lands, random)
        self._is_packed = lands.fullness > 0.9

    def repair(self, places: np.ndarray, land: tuple[float, float]) -> Steps:
        """Mend and polish a start, staying close to it."""
        site = Site(*land, self._race.most_floors)
        self._walker.places = places.copy()
        if self._walker.mend(site, few_overlaps=True):
            work = min(4e5 * self._count, self._work_left() / 2)
            yield from self._walker.improve(site, work, heat=0.05, walls=FIRM_WALLS)

    def search(self) -> Steps:
        """It never ends."""
        if self._incumbent.best is None:
            yield from self._afresh(self._race.roomy(), 1e4 * self._count)
        sites = self._race.first_round()
        work = min(2e4 * self._count * max(1, self._count / 60), self._work_left() / 8)
        while True:
            costs: dict[Site, float] = {}
            for site in dict.fromkeys(sites):
                if costs and self._work_left() < 5 * work:
                    break
                yield from self._afresh(site, min(work, 0.8 * self._work_left()))
                costs[site] = self._walker.cost
            for _ in range(4 if self._is_packed else 0):
                yield from self._shuffle(min(work, self._work_left()))
            yield from self._rework(min(work / 3, 0.3 * self._work_left()), heat=self._random.uniform(0.3, 1.5))
            sites = self._race.next_round(costs, self._incumbent.best, settled=work > self._longest_run / 5)
            work = min(GROWTH * work, self._longest_run)
            if self._work_left() < min(2.2 * len(set(sites)) * work, 3 * self._longest_run) and not self._is_packed:
                yield from self._afresh(sites[0], 0.8 * self._work_left())
                yield from self._rework(0.95 * self._work_left(), heat=0.4)

    def _afresh(self, site: Site, work: float) -> Steps:
        walker, share = self._walker, 0.6 if self._has_sections or self._count < 60 else 0.75
        walker.scatter(site)
        schedule = melting(self._count, self._has_sections, math.exp(self._random.uniform(-0.3, 0.5)))
        yield from walker.anneal(site, work * share, schedule)
        if walker.mend(site):
            yield from walker.improve(site, work * (1 - share), heat=1.0)

    def _rework(self, work: float, heat: float) -> Steps:
        if best := self._incumbent.best:
            self._walker.places, site = best.places.copy(), self._race.site_of(best)
            yield from self._walker.improve(site, work, heat, HARD_WALLS if self._is_packed else SOFT_WALLS)

    def _shuffle(self, work: float) -> Steps:
        """On a plot that is all but full, items can only trade places. Anneal the best layout with no overlaps."""
        if best := self._incumbent.best:
            self._walker.places, site = best.places.copy(), self._race.site_of(best)
            hot = RIGID.hot * math.exp(self._random.uniform(-1.5, 1.5))
            yield from self._walker.anneal(site, work, RIGID._replace(hot=hot))
            self._walker.mend(site, HARD_WALLS)
