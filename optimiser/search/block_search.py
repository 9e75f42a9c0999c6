"""Arranging the sections as rigid blocks, each in one of its variants, on lands that race each other."""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from plotplan.optimiser.search.encoding.blocks import encode_blocks, members_of, section_gaps
from plotplan.optimiser.search.incumbent import Snapshot
from plotplan.optimiser.search.kernel.block_annealing import ALL_BLOCKS, anneal_blocks
from plotplan.optimiser.search.kernel.problem import FLOOR, Problem
from plotplan.optimiser.search.local_search import LocalSearch
from plotplan.optimiser.search.outlines import OutlineRace
from plotplan.optimiser.search.parameters import BLOCK_RUNS, WALKING
from plotplan.optimiser.search.variants import SectionLayout, Variants


class BlockPlan(NamedTuple):
    """Its `cost` counts what overlaps at a fair price."""

    cost: float
    land: tuple[float, float]
    poses: np.ndarray
    places: np.ndarray


class BlockSearch:
    def __init__(
        self, problem: Problem, race: OutlineRace, local: LocalSearch, variants: Variants, random: np.random.Generator
    ) -> None:
        self._problem, self._race, self._local, self._variants, self._random = problem, race, local, variants, random
        self._count, self._bodies = int(problem["section_count"]), int(problem["body_count"])
        self._members = [members_of(problem, section) for section in range(self._count)]
        self._layout = encode_blocks(problem)
        self._annealer, self._poses = self._layout["annealer"], self._layout["pose"][: self._count]
        self._annealer["random"]["state"] = random.integers(2**62)
        for name in ("presence", "depth_price", "solution"):
            self._annealer[name] = local.annealer[name]
        self._places = self._annealer["solution"]["place"][: problem["all_count"]]
        self._gaps = np.sort(section_gaps(problem) + np.diag(np.full(self._count, np.inf)))[:, (self._count - 2) // 3]
        self.is_loose = self._layout["block"]["motions"][: self._count] > 0

    def note(self, section: int, places: np.ndarray) -> None:
        """Keep a layout of a section's items, which breaks none of their own rules, as a variant."""
        self._variants.add(section, self._measured(section, places)[0])

    def _measured(self, section: int, places: np.ndarray) -> tuple[SectionLayout, np.ndarray]:
        """Also where its centre is."""
        self._places[self._members[section]] = places
        anneal_blocks(self._problem.base, self._layout.base, section, 0)
        variant, centre = self._layout["variant"][section, 0].copy(), self._annealer["pivot"].copy()
        places = places.copy()
        places["at"][:, :FLOOR] = (places["at"][:, :FLOOR] - centre).clip(-variant["half"], variant["half"])
        rent = self._problem["land_price"] * (2 * variant["half"] + self._gaps[section]).prod()
        return SectionLayout(float(variant["cost"] + rent), variant, places), centre

    def arrange(self, start: Snapshot, work: float, afresh: bool) -> Generator[None, None, list[BlockPlan]]:
        """The plans that it finds, the best first: from `start`, or `afresh` with only its fixed sections in place."""
        plan = self._load(start)
        plans = [] if afresh else [plan]
        run = min(BLOCK_RUNS.run_work * self._count**1.5, work / BLOCK_RUNS.fewest_runs)
        for _ in range(round(work / run)):
            parent = plans[int(self._random.random() ** 3 * min(len(plans), BLOCK_RUNS.parents))] if plans else None
            is_warm = parent is not None and self._random.random() < BLOCK_RUNS.warm[afresh]
            land = self._next_land(parent, is_warm)
            self._take_poses(parent if parent and is_warm else plan, land)
            yield from self._anneal(land, run, self._random.uniform(*BLOCK_RUNS.warm_start) if is_warm else 0.0)
            plans = sorted([*plans, self._plan(land)], key=lambda each: each.cost)[: BLOCK_RUNS.plans_kept]
        return plans

    def squeeze(self, start: Snapshot, land: tuple[float, float]) -> Generator[None, None, BlockPlan]:
        """The start on a smaller land, with the variants that overlap least there."""
        origin, plans = self._load(start), []
        for _ in range(BLOCK_RUNS.squeezing_runs):
            self._take_poses(origin, land)
            yield from self._anneal(land, BLOCK_RUNS.run_work * self._count**1.5, BLOCK_RUNS.squeezing_start)
            plans.append(self._plan(land))
        return min(plans, key=lambda plan: plan.cost)

    def _take_poses(self, plan: BlockPlan, land: tuple[float, float]) -> None:
        self._poses[:] = plan.poses
        self._poses["at"][self.is_loose] *= np.divide(land, plan.land)

    def _load(self, start: Snapshot) -> BlockPlan:
        """Take up the variants that are known now. The last of each section is that of the start."""
        first, areas, layout = 0, [], self._layout
        for section, members in enumerate(self._members):
            own, centre = self._measured(section, start.places[members])
            known = [*(self._variants.of(section) if self.is_loose[section] else ()), own]
            for number, each in enumerate(known):
                layout["variant"][section, number] = each.variant
                layout["variant"]["first_place"][section, number] = first
                layout["place"][first : (first := first + len(members))] = each.places
            layout["block"]["variant_count"][section], self._poses[section] = len(known), (len(known) - 1, 0, centre)
            areas.append((2 * known[0].variant["half"] + self._gaps[section]).prod())
        self._area = float(sum(areas))
        pulls, side = layout["block"]["pull"][: self._count], math.sqrt(self._area / self._count)
        self._annealer["area_price"] = area_price = self._problem["land_price"] + (pulls.mean() or 1.0) / side
        self._annealer["offset_price"] = self._local.annealer["offset_price"]
        self._annealer["depth_price"][self._bodies : self._bodies + self._count] = (
            pulls + BLOCK_RUNS.depth * area_price * side
        )
        self._unit = BLOCK_RUNS.land_heat * area_price * side**2 + float(pulls.mean()) * side
        self._annealer["wall"][:FLOOR] = start.land
        anneal_blocks(self._problem.base, layout.base, ALL_BLOCKS, 0)
        return self._plan(start.land)

    def _next_land(self, parent: BlockPlan | None, is_near: bool) -> tuple[float, float]:
        if parent is None:
            return self._race.nearest_land(BLOCK_RUNS.first_room * self._area, 1.3)
        if not is_near and self._random.random() < BLOCK_RUNS.any_shape:
            return self._race.other_shape(math.prod(parent.land) * self._random.uniform(*BLOCK_RUNS.other_area))
        grow, stretch = np.exp(self._random.normal((BLOCK_RUNS.growth, 0), BLOCK_RUNS.spread[is_near]))
        return self._race.nearest_land(math.prod(parent.land) * grow, parent.land[0] / parent.land[1] * stretch)

    def _anneal(self, land: tuple[float, float], work: float, begin: float) -> Generator[None, None, None]:
        """It skips the share `begin` of the cooling."""
        annealer, schedule, before = self._annealer, BLOCK_RUNS, int(self._annealer["work"])
        annealer["wall"][:FLOOR] = land
        steps = max(schedule.steps, int(work / WALKING.slice))
        for share in np.linspace(begin, 1, steps).tolist():
            annealer["temperature"] = self._unit * schedule.hot * (schedule.cold / schedule.hot) ** share
            annealer["penalty_weight"] = schedule.first_weight * (schedule.last_weight / schedule.first_weight) ** share
            anneal_blocks(self._problem.base, self._layout.base, ALL_BLOCKS, int(work * (1 - begin) / steps) + 1)
            if annealer["work"] - before > WALKING.slice / 2 or share == 1:
                self._local.count_work(annealer["work"] - before)
                before = int(annealer["work"])
                yield

    def _plan(self, outline: tuple[float, float]) -> BlockPlan:
        """The present poses, on the least land that takes what is within the outline."""
        annealer, shapes = self._annealer, slice(self._bodies, self._bodies + self._count)
        low = annealer["low"][:FLOOR, shapes].min(axis=1).clip(0) * self._problem["slides"]
        size = annealer["high"][:FLOOR, shapes].max(axis=1).clip(max=outline) - low
        land = self._race.covering_land(size, annealer["charged"] * self._problem["charge_limited"]) or outline
        poses, places = self._poses.copy(), self._places.copy()
        if math.prod(land) < math.prod(outline):
            poses["at"] -= low
            places["at"][: self._problem["item_count"], :FLOOR] -= low
        else:
            land = outline
        cost = self._layout["cost"] + BLOCK_RUNS.fair_weight * self._layout["penalty"]
        return BlockPlan(float(cost + self._problem["land_price"] * math.prod(land)), land, poses, places)
