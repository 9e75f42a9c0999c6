"""Which lands and numbers of floors to try next, from how the last ones did."""

import math

import numpy as np

from plotplan.optimiser.search.incumbent import Found
from plotplan.optimiser.search.kernel.records import FLOOR, Problem
from plotplan.optimiser.search.lands import Lands
from plotplan.optimiser.search.walker import Site

FIRST_SITES = ((1.6, 1.3), (2.2, 1.0), (1.25, 1.3), (1.8, 0.45), (1.0, 1.3))  # times the least area, and aspect


class SiteRace:
    def __init__(self, problem: Problem, lands: Lands, random: np.random.Generator) -> None:
        self._sizes, self._logs, self._random = lands.candidates, np.log(lands.candidates), random
        self._count, self._has_sections = int(problem["item_count"]), bool(problem["section_count"])
        self._fewest_floors = int(problem["item"]["lowest"][: self._count].max()) + 1
        self.most_floors = int(problem["item"]["highest"][: self._count].max()) + 1
        self._least_area = float(self._sizes[0].prod())
        self._tried: set[Site] = set()  # with enough effort to judge them
        self._poor: set[Site] = set()
        self._curiosity = 1.0  # the chance that a new site gets a run; it falls while they all turn out poor

    def roomy(self) -> Site:
        return self._nearest(5 * self._least_area, 1.3, self.most_floors)

    def first_round(self) -> list[Site]:
        return [self._nearest(self._least_area * more, aspect, self.most_floors) for more, aspect in FIRST_SITES]

    def site_of(self, found: Found) -> Site:
        """With sections, the annealer prices each one's floors itself and needs no ceiling."""
        floors = int(found.places["at"][: self._count, FLOOR].max()) + 1
        return Site(*found.land, self.most_floors if self._has_sections else floors)

    def next_round(self, costs: dict[Site, float], best: Found | None, settled: bool) -> list[Site]:
        """The most promising comes first. A round is `settled` if its runs were long enough to judge a site."""
        sites, areas = sorted(costs, key=costs.__getitem__)[:2], [site.area for site in costs]
        if best is None or (costs[sites[0]] > 1.2 * best.cost and math.prod(best.land) > max(areas)):
            return [*(self._nearest(more * max(areas), 1, self.most_floors) for more in (1.5, 2.5)), sites[0]]
        if best.cost < costs[sites[0]] * (1 if settled else 0.98):
            sites.insert(0, self.site_of(best))
        if settled:
            self._judge(costs, costs.get(sites[0], best.cost))
        # Where the smallest or the largest land won, the best may lie much further that way.
        bold = [-2.5] if sites[0].area <= min(areas) else [1.5] if sites[0].area >= max(areas) else []
        for growth in (-1.2, *bold, -0.5, 0.0):
            sites.append(self._varied(sites, growth))
        if not self._has_sections:
            floors = sites[0].floors + (1 if self._random.random() < 0.4 else -1)
            sites.append(sites[0]._replace(floors=self._allowed(floors)))
        return [sites[0], *(site for site in sites if self._random.random() < self._chance(site))]

    def _judge(self, costs: dict[Site, float], standard: float) -> None:
        self._poor |= {site for site, cost in costs.items() if cost > 1.05 * standard}
        if new := costs.keys() - self._tried:
            self._curiosity = self._curiosity / 2 if new <= self._poor else 1.0
        self._tried |= new

    def _chance(self, site: Site) -> float:
        return 0.03 if site in self._poor else 1.0 if site in self._tried else self._curiosity

    def _varied(self, sites: list[Site], growth: float) -> Site:
        """A site like the first of these. The more items, the less one of them matters to the area."""
        first, spread = sites[0], 0.5 / math.sqrt(self._count) + 0.01
        grow, stretch = np.exp(self._random.normal((growth * spread, 0), (spread / 2, 0.4 if growth else 0.75)))
        aspect = (first.length / first.width) ** 0.9 * stretch
        return self._nearest(first.area * grow, aspect, first.floors + (growth < -1), (*sites, *sites, *self._tried))

    def _allowed(self, floors: int) -> int:
        return min(max(floors, self._fewest_floors), self.most_floors)

    def _nearest(self, area: float, aspect: float, floors: int, besides: tuple[Site, ...] = ()) -> Site:
        """Each mention in `besides` counts against a land, so that new ones get their turn."""
        logs = self._logs
        miss = 6 * np.abs(logs.sum(axis=1) - math.log(area)) + np.abs(logs[:, 0] - logs[:, 1] - math.log(aspect))
        for site in besides:
            miss += 0.6 * (self._sizes == site[:FLOOR]).all(axis=1)
        length, width = self._sizes[np.argmin(miss)].tolist()
        return Site(length, width, self._allowed(floors))
