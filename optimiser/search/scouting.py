"""The plan by which one thread looks for good layouts.

Each round lays the plant out afresh on a few sites, then works on the best layout so far. The next round spends
more on the best of those sites and on others like them. What is left at the end goes into one long run.
"""

import math
from collections.abc import Callable

import numpy as np

from plotplan.optimiser.search.incumbent import Found, Incumbent
from plotplan.optimiser.search.kernel.records import FLOOR, Problem
from plotplan.optimiser.search.lands import Lands
from plotplan.optimiser.search.walker import FIRM_WALLS, HARD_WALLS, Schedule, Site, Steps, Walker

FIRST_SITES = ((1.6, 1.3), (2.2, 1.0), (1.25, 1.3), (1.8, 0.45), (1.0, 1.3))  # times the least area, and aspect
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
        self._sizes, self._logs = lands.candidates, np.log(lands.candidates)
        self._count, self._has_sections = int(problem["item_count"]), bool(problem["section_count"])
        self._fewest_floors = int(problem["item"]["lowest"][: self._count].max()) + 1
        self._most_floors = int(problem["item"]["highest"][: self._count].max()) + 1
        self._longest_run = 4e5 * self._count**1.5  # past this, several runs beat one longer one
        self._tried: set[Site] = set()  # with enough effort to judge them
        self._poor: set[Site] = set()
        self._is_packed = lands.fullness > 0.9

    def repair(self, places: np.ndarray, land: tuple[float, float]) -> Steps:
        """Mend and polish a start, staying close to it."""
        site = Site(*land, self._most_floors)
        self._walker.places = places.copy()
        if self._walker.mend(site, few_overlaps=True):
            work = min(4e5 * self._count, self._work_left() / 2)
            yield from self._walker.improve(site, work, heat=0.05, walls=FIRM_WALLS)

    def search(self) -> Steps:
        """It never ends."""
        least = float(self._sizes[0].prod())
        if self._incumbent.best is None:
            yield from self._afresh(self._nearest_site(5 * least, 1.3, self._most_floors), 1e4 * self._count)
        sites = [self._nearest_site(least * more, aspect, self._most_floors) for more, aspect in FIRST_SITES]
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
            sites = self._next_sites(costs, work)
            work = min(GROWTH * work, self._longest_run)
            if self._work_left() < min(2.2 * len(set(sites)) * work, 3 * self._longest_run) and not self._is_packed:
                yield from self._afresh(sites[0], 0.8 * self._work_left())
                yield from self._rework(0.95 * self._work_left(), heat=0.4)

    def _nearest_site(self, area: float, aspect: float, floors: int, besides: tuple[Site, ...] = ()) -> Site:
        """Each mention in `besides` counts against a land, so that new ones get their turn."""
        logs = self._logs
        miss = 6 * np.abs(logs.sum(axis=1) - math.log(area)) + np.abs(logs[:, 0] - logs[:, 1] - math.log(aspect))
        for site in besides:
            miss += 0.6 * (self._sizes == site[:FLOOR]).all(axis=1)
        length, width = self._sizes[np.argmin(miss)].tolist()
        return Site(length, width, min(max(floors, self._fewest_floors), self._most_floors))

    def _site_of(self, found: Found) -> Site:
        """With sections, the annealer prices each one's floors itself and needs no ceiling."""
        floors = int(found.places["at"][: self._count, FLOOR].max()) + 1
        return Site(*found.land, self._most_floors if self._has_sections else floors)

    def _next_sites(self, costs: dict[Site, float], work: float) -> list[Site]:
        """The most promising comes first."""
        sites, best = sorted(costs, key=costs.__getitem__)[:2], self._incumbent.best
        if best is None or costs[sites[0]] > 1.2 * best.cost:
            largest = max(site.area for site in costs)
            roomier = [self._nearest_site(more * largest, 1, self._most_floors) for more in (1.5, 2.5)]
            if best is None or math.prod(best.land) > largest:
                return [*roomier, sites[0]]
        settled = work > self._longest_run / 5
        if best.cost < costs[sites[0]] * (1 if settled else 0.98):
            sites.insert(0, self._site_of(best))
        self._tried |= costs.keys() if settled else set()
        self._poor |= {site for site, cost in costs.items() if settled and cost > 1.05 * costs.get(sites[0], best.cost)}
        first, spread = sites[0], 0.5 / math.sqrt(self._count) + 0.01
        # Where the smallest or the largest land won, the best may lie much further that way.
        areas = [site.area for site in costs]
        bold = [-2.5] if first.area <= min(areas) else [1.5] if first.area >= max(areas) else []
        for growth in (-1.2, *bold, -0.5, 0.0):
            grow, stretch = np.exp(self._random.normal((growth * spread, 0), (spread / 2, 0.4 if growth else 0.75)))
            area, aspect = first.area * grow, (first.length / first.width) ** 0.9 * stretch
            sites.append(self._nearest_site(area, aspect, first.floors + (growth < -1), (*sites, *sites, *self._tried)))
        if not self._has_sections:
            floors = first.floors + (1 if self._random.random() < 0.4 else -1)
            sites.append(first._replace(floors=min(max(floors, self._fewest_floors), self._most_floors)))
        return [first, *(site for site in sites if site not in self._poor or self._random.random() < 0.05)]

    def _afresh(self, site: Site, work: float) -> Steps:
        walker, share = self._walker, 0.6 if self._has_sections or self._count < 60 else 0.75
        walker.scatter(site)
        schedule = melting(self._count, self._has_sections, math.exp(self._random.uniform(-0.3, 0.5)))
        yield from walker.anneal(site, work * share, schedule)
        if walker.mend(site):
            yield from walker.improve(site, work * (1 - share), heat=1.0)

    def _rework(self, work: float, heat: float) -> Steps:
        if best := self._incumbent.best:
            self._walker.places, site = best.places.copy(), self._site_of(best)
            if self._is_packed:
                yield from self._walker.improve(site, work, heat, HARD_WALLS)
            else:
                yield from self._walker.improve(site, work, heat)

    def _shuffle(self, work: float) -> Steps:
        """On a plot that is all but full, items can only trade places. Anneal the best layout with no overlaps."""
        if best := self._incumbent.best:
            self._walker.places, site = best.places.copy(), self._site_of(best)
            hot = RIGID.hot * math.exp(self._random.uniform(-1.5, 1.5))
            yield from self._walker.anneal(site, work, RIGID._replace(hot=hot))
            self._walker.mend(site, HARD_WALLS)
