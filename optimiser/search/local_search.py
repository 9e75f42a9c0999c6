"""Annealing, legalising and neighbourhood search. The long ones are generators that pause every few milliseconds."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from plotplan.optimiser.search.encoding.solutions import seed_solution
from plotplan.optimiser.search.incumbent import Incumbent, Snapshot, snapshot_of
from plotplan.optimiser.search.kernel.annealer_state import Annealer
from plotplan.optimiser.search.kernel.annealing import anneal
from plotplan.optimiser.search.kernel.jobs import IMPROVE, LEGALISE, do_job
from plotplan.optimiser.search.kernel.neighbourhoods import NeighbourhoodSearch
from plotplan.optimiser.search.kernel.picking import SECTION
from plotplan.optimiser.search.kernel.problem import FLOOR, TOWER, Problem
from plotplan.optimiser.search.parameters import (
    DRAWING,
    DRAWN,
    PLAIN,
    ROUNDS,
    WALKING,
    WALLS,
    CoolingSchedule,
    sectioned,
)

Steps = Iterator[None]


class Outline(NamedTuple):
    """The land and the number of floors that a local search aims for. Its walls are soft."""

    length: float
    width: float
    floors: int

    @property
    def area(self) -> float:
        return self.length * self.width


class LocalSearch:
    """Holds one solution, `places`. Since legalising, `best` is the best layout that it has passed.

    Its `cost` is the least since then too, but also counts those that overhang, at a fair price.
    """

    def __init__(
        self, problem: Problem, lns: NeighbourhoodSearch, incumbent: Incumbent, random: np.random.Generator
    ) -> None:
        self._problem, self._lns, self._incumbent, self._random = problem, lns, incumbent, random
        self._net = lns["tree"]["lp"]["net"]
        self.annealer = annealer = Annealer.zeros()
        self._count, self._all = int(problem["item_count"]), int(problem["all_count"])
        annealer["random"]["state"], lns["random"]["state"] = random.integers(2**62, size=2)
        seed_solution(problem, annealer["solution"])
        self.places: np.ndarray = annealer["solution"]["place"][: self._all].copy()
        self.best: Snapshot | None = None
        self.cost = math.inf
        self._side = float(problem["typical_side"])
        pulls, own, bodies = problem["item"]["pull"], int(problem["own_bodies"]), int(problem["body_count"])
        rent = float(problem["land_price"] + problem["floor_area_price"]) * self._side
        self._pull = float(pulls[: self._count].mean()) or rent or 1.0
        self._unit = self._pull * self._side
        shapes = bodies + int(problem["section_count"])
        annealer["presence"][:shapes] = 1
        annealer["depth_price"][:own] = (
            pulls[problem["body"]["item"][:own]] / WALKING.own_pull_divisor + self._pull / WALKING.mean_pull_divisor
        )
        annealer["depth_price"][:own][problem["body"]["role"][:own] == TOWER] = self._pull
        annealer["depth_price"][own:bodies] = annealer["depth_price"][:own].max()
        annealer["depth_price"][bodies:shapes] = self._pull / WALKING.section_pull_divisor
        annealer["offset_price"] = self._pull

    @property
    def work(self) -> float:
        return float(self._net["work"])

    def count_work(self, work: float) -> None:
        self._net["work"] += int(work)

    def restart(
        self, outline: Outline, work: float, cooled: float = 0.0, schedule: CoolingSchedule | None = None
    ) -> Steps:
        """One whole run. Past the share `cooled` of its schedule, the annealing goes on from the present places."""
        schedule = schedule or (sectioned(self._count) if self._problem["section_count"] else PLAIN)
        if not cooled:
            self.scatter(outline)
        luck = math.exp(self._random.uniform(*ROUNDS.luck))
        yield from self._run_through(outline, work, replace(schedule, hot=luck * schedule.hot), cooled)

    def _run_through(self, outline: Outline, work: float, schedule: CoolingSchedule, cooled: float = 0.0) -> Steps:
        yield from self.anneal(outline, work * schedule.annealing_share, schedule, cooled)
        if self.legalise(outline):
            yield from self.improve(
                outline, work * (1 - schedule.annealing_share), schedule.search_heat, schedule.walls
            )

    def restart_from(self, centres: np.ndarray, outline: Outline, work: float) -> Steps:
        """One whole run from a drawing, which is mirrored at random and fitted to the outline."""
        self.scatter(outline)
        room, items = np.array(outline[:FLOOR]), self._problem["item"][: self._count]
        spots = centres[:, :: 1 if outline.length >= outline.width else -1] * self._random.choice((-1, 1), 2)
        spots = spots - (spots.min(axis=0) + spots.max(axis=0)) / 2
        stretch = (room - self._side).clip(0) / np.ptp(spots, axis=0).clip(self._side)
        spots = room / 2 + spots * stretch.clip(max=DRAWING.most_stretch)
        self.places["at"][: self._count, :FLOOR] = np.where(items["fixed"], items["fixed_at"], spots[items["leader"]])
        yield from self._run_through(outline, work, DRAWN)

    def merge(self, layout: Snapshot, earlier: Snapshot, free: np.ndarray, places: np.ndarray) -> Snapshot | None:
        """A layout with other places for some items, which were found in an earlier one. The rest stands still."""
        self.places = layout.places.copy()
        self.places[free] = places
        self.places["at"][free, :FLOOR] += np.median((layout.places["at"] - earlier.places["at"])[free, :FLOOR], axis=0)
        pinned = self._lns["pinned"][: self._all]
        pinned[:], pinned[free] = True, False
        self.best, self._lns["tree"]["watch"]["lenient"] = None, False
        self._lns["tree"]["lp"]["reference"]["place"][: self._all] = self.places
        self._run(
            LEGALISE, Outline(*layout.land, self._problem["floors"]), WALLS.hard, WALKING.merging_work * len(free)
        )
        pinned[:] = False
        return self.best

    def scatter(self, outline: Outline) -> None:
        items = self._problem["item"][: self._count]
        spots = (self._random.random((self._count, 2)) * outline[:FLOOR])[items["leader"]]
        self.places["at"][: self._count, :FLOOR] = np.where(items["fixed"], items["fixed_at"], spots)
        self.places["at"][: self._count, FLOOR] = items["lowest"]
        towers = slice(int(self._problem["equipment_count"]), self._count)
        self.places["at"][towers, FLOOR] = items["highest" if outline.floors > 1 else "lowest"][towers]

    def anneal(self, outline: Outline, work: float, schedule: CoolingSchedule, cooled: float = 0.0) -> Steps:
        annealer, odds = self.annealer, np.array(schedule.odds, dtype=float)
        odds[SECTION:] *= self._problem["section_count"] > 0
        annealer["move_odds"], annealer["wall"] = np.cumsum(odds) / odds.sum() + 1e-9, outline
        annealer["area_price"] = self._area_price(outline)
        annealer["wall_weight"] = schedule.wall_weight
        annealer["offset_price"] = self._pull + annealer["area_price"] * self._side
        annealer["solution"]["place"][: self._all] = self.places
        steps = max(WALKING.fewest_cooling_steps, int(work / WALKING.slice))
        for step in range(steps):
            share = cooled + (1 - cooled) * step / (steps - 1)
            annealer["temperature"] = self._unit * schedule.hot * (schedule.cold / schedule.hot) ** share
            rise = (schedule.last_weight / schedule.first_weight) ** (share**WALKING.weight_delay)
            annealer["penalty_weight"] = schedule.first_weight * rise
            anneal(self._problem.base, annealer.base, int(work / steps) + 1)
            self.count_work(annealer["work"])
            annealer["work"] = 0
            yield
        self.places = annealer["solution"]["place"][: self._all].copy()

    def legalise(self, outline: Outline, walls: float = WALLS.firm, few_overlaps: bool = False) -> bool:
        """Separate what overlaps: by branching if there is little of it, or else each pair on its nearest side."""
        tree, current, (per_item, per_pair) = self._lns["tree"], self._lns["current"], WALKING.legalising_work
        self.best, self.cost = None, math.inf
        many = self._count > WALKING.most_to_legalise_by_branching and not few_overlaps
        for lenient in many, not many:
            tree["lp"]["reference"]["place"][: self._all], tree["watch"]["lenient"] = self.places, lenient
            if (
                self._run(LEGALISE, outline, walls, per_item * self._count + per_pair * self._count**2)
                and tree["found"]
            ):
                self.places, self.cost = current["place"][: self._all].copy(), float(current["cost"])
                return True
        return False

    def improve(self, outline: Outline, work: float, heat: float, walls: float = WALLS.soft) -> Steps:
        """Search neighbourhoods of a solution that has no overlaps. The walls harden while it overhangs them."""
        lns, softest = self._lns, walls / 2
        lns["current"]["place"][: self._all] = self.places
        steps = max(WALKING.fewest_search_steps, int(work / WALKING.slice))
        change, hot = WALLS.most_hardening ** (1 / steps), WALKING.search_temperature * heat * self._unit
        for step in range(steps):
            lns["temperature"] = hot * WALKING.search_cooling ** (step / (steps - 1))
            self._run(IMPROVE, outline, walls, work / steps)
            soft_cost = float(lns["current"]["cost"] - lns["excess"] * (1 - WALLS.fair / walls))
            walls = walls * change if lns["excess"] > 1e-6 * self._unit else max(softest, walls / change)
            self.cost = min(self.best.cost if self.best else math.inf, soft_cost)
            yield
        self.places = lns["current"]["place"][: self._all].copy()

    def _area_price(self, outline: Outline) -> float:
        """What a square metre more room would cost."""
        rate = self._problem["land_price"] + self._problem["floor_area_price"] * outline.floors
        return float(rate) + WALLS.room_in_pull * self._pull / self._side

    def _run(self, job: int, outline: Outline, walls: float, work: float) -> bool:
        """The proof uses the same tree between two calls, so the walls are set each time."""
        tree, lp, area_price = self._lns["tree"], self._lns["tree"]["lp"], walls * self._area_price(outline)
        price = area_price * self._side + WALLS.overhang_in_pull * walls * self._pull
        lp["wall"], lp["area_price"] = outline, area_price
        lp["wall_price"] = price, price, WALLS.floor_in_sides * price * self._side
        tree["best"]["cost"] = least = self.best.cost if self.best else math.inf
        do_job(self._problem.base, self._lns.base, job, int(work), 0, 0.0, 0.0)
        if lp["net"]["halted"]:
            return False
        if tree["best"]["cost"] < least:
            self.best = snapshot_of(tree["best"], self._all)
            self._incumbent.offer(tree["best"])
        return True
