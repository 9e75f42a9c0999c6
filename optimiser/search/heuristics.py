"""The primal heuristics: the plan by which one thread looks for good layouts.

Each round lays the plant out afresh, in short runs on untried outlines and in longer ones on the best, and then works
on the best layout so far. The runs grow from round to round. A large plant spends what is left at the end on one long
run. A large plant with sections has a plan of its own, in sections.py.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from plotplan.optimiser.search.drawing import draw_graph
from plotplan.optimiser.search.incumbent import Incumbent
from plotplan.optimiser.search.kernel.problem import Problem
from plotplan.optimiser.search.lands import Lands
from plotplan.optimiser.search.local_search import LocalSearch, Outline, Steps
from plotplan.optimiser.search.outlines import OutlineRace
from plotplan.optimiser.search.parameters import DRAWING, RIGID, ROUNDS, WALLS, WINDOWS, YIELDING
from plotplan.optimiser.search.part_search import PartSearch
from plotplan.optimiser.search.population import Population
from plotplan.optimiser.search.sections import SectionSearch, splits_into_sections
from plotplan.optimiser.search.variants import Variants
from plotplan.optimiser.search.windows import improve_window


class PrimalHeuristics:
    def __init__(
        self,
        problem: Problem,
        lands: Lands,
        local: LocalSearch,
        parts: PartSearch,
        incumbent: Incumbent,
        random: np.random.Generator,
        work_left: Callable[[], float],
    ) -> None:
        self._local, self._incumbent, self._random, self._work_left = local, incumbent, random, work_left
        self._problem, self._count = problem, int(problem["item_count"])
        self._longest_run = ROUNDS.longest_run * self._count**1.5
        self._race = OutlineRace(problem, lands, random)
        self._is_packed = lands.fullness > ROUNDS.packed
        self._parts, self._splits = parts, splits_into_sections(problem) and not self._is_packed
        self._has_windows = self._count >= WINDOWS.fewest_items and not (problem["section_count"] or self._is_packed)
        self._shuffle_heat = 1.0
        self._drawing: np.ndarray | None = None

    def repair(self, places: np.ndarray, land: tuple[float, float]) -> Steps:
        """Legalise and polish a start, staying close to it."""
        outline = Outline(*land, self._race.most_floors)
        self._local.places = places.copy()
        if self._local.legalise(outline, few_overlaps=True):
            work = min(ROUNDS.repair_work * self._count, self._work_left() / 2)
            yield from self._local.improve(outline, work, ROUNDS.repair_heat, WALLS.firm)

    def search(self, variants: Variants, population: Population) -> Steps:
        """It never ends."""
        if self._incumbent.best is None:
            yield from self._run(self._race.roomy(), ROUNDS.first_layout_work * self._count)
        work = min(
            ROUNDS.first_work * self._count * max(1, self._count / ROUNDS.many_items),
            ROUNDS.first_share * self._work_left(),
        )
        if self._count >= DRAWING.fewest_items and not self._problem["section_count"]:
            yield from self._draw(work / 2)
        while not (self._incumbent.best and self._splits):
            yield from self._packed_round(ROUNDS.packed_runs * work) if self._is_packed else self._round(work)
            work = min(ROUNDS.growth * work, self._longest_run)
            if self._work_left() < ROUNDS.runs_left * work and work < self._longest_run and not self._is_packed:
                yield from self._run(self._race.leading()[0], ROUNDS.last_run_share * self._work_left())
                while self._incumbent.best and not self._splits:
                    yield from self._rework(ROUNDS.rework_share * work)
        sections = SectionSearch(
            self._problem, self._race, self._local, self._parts, variants, population, self._incumbent, self._random
        )
        yield from sections.search(self._work_left)

    def _round(self, work: float) -> Steps:
        last = None
        for _ in range(ROUNDS.untried):
            if last and self._work_left() < ROUNDS.fewest_runs_left * work:
                return
            if (outline := self._race.untried()) != last:
                yield from self._run(last := outline, ROUNDS.untried_share * work)
        for _ in range(ROUNDS.leading):
            if self._work_left() > ROUNDS.fewest_runs_left * work:
                yield from self._follow_up(work)
        yield from self._rework(min(ROUNDS.rework_share * work, self._work_left() / 3))

    def _follow_up(self, work: float) -> Steps:
        """On an outline that has done well: start afresh, reheat its layout, or work that into a smaller land."""
        (outline, layout), draw = self._race.leading(self._random.exponential()), self._random.random()
        if layout is None or draw < ROUNDS.afresh:
            yield from self._run(outline, work)
            return
        if draw < ROUNDS.afresh + ROUNDS.shrink:
            land = self._race.shortened(layout.land, int(self._random.integers(2))) or layout.land
            outline = Outline(*land, outline.floors)
        self._local.places = layout.places.copy()
        yield from self._reheat(outline, work := ROUNDS.rework_share * work)
        self._race.note(outline, work, self._local.cost, self._local.best)

    def _packed_round(self, work: float) -> Steps:
        yield from self._run(self._race.untried(), min(work, self._work_left()))
        for _ in range(ROUNDS.shuffles):
            yield from self._shuffle(min(work, self._work_left()))
        yield from self._rework(min(ROUNDS.rework_share * work, self._work_left() / 3))

    def _draw(self, work: float) -> Steps:
        """Later runs start from a drawing of the graph. It knows no site, so there it must beat a random start."""
        is_tied = not self._problem["slides"].all() or self._problem["offset_count"] > 0
        if is_tied and self._work_left() < DRAWING.runs_to_compare * work:
            return
        self._drawing = yield from draw_graph(self._problem, self._random, self._local.count_work)
        if is_tied:
            yield from self._run(outline := self._race.untried(), work)
            drawn = self._local.cost
            yield from self._local.restart(outline, work)
            self._drawing = self._drawing if drawn < self._local.cost else None

    def _run(self, outline: Outline, work: float) -> Steps:
        if self._drawing is None:
            is_yielding = self._is_packed and not self._problem["section_count"] and self._incumbent.best is not None
            yield from self._local.restart(outline, work, schedule=YIELDING if is_yielding else None)
        else:
            yield from self._local.restart_from(self._drawing, outline, work)
        self._race.note(outline, work, self._local.cost, self._local.best)
        self._race.note_layout(self._incumbent.best)

    def _rework(self, work: float) -> Steps:
        if self._has_windows:
            end = self._local.work + self._parts.work + work
            while self._local.work + self._parts.work < end:
                yield from improve_window(self._problem, self._local, self._parts, self._incumbent, self._random)
        elif best := self._incumbent.best:
            self._local.places = best.places.copy()
            yield from self._reheat(self._race.outline_of(best), work)
        yield

    def _reheat(self, outline: Outline, work: float) -> Steps:
        if not self._is_packed and self._random.random() < ROUNDS.reheat[bool(self._problem["section_count"])]:
            yield from self._local.restart(outline, work, self._random.uniform(*ROUNDS.cooled))
        elif self._local.legalise(outline):
            heat = self._random.uniform(*ROUNDS.rework_heat)
            yield from self._local.improve(outline, work, heat, WALLS.hard if self._is_packed else WALLS.soft)

    def _shuffle(self, work: float) -> Steps:
        """On a plot that is all but full, items can only trade places. Anneal the best layout with no overlaps.

        The heat follows that at which the layout just melts: it rises if the same one comes back, and falls otherwise.
        """
        if best := self._incumbent.best:
            self._local.places, outline = best.places.copy(), self._race.outline_of(best)
            heat, luck = self._shuffle_heat, math.exp(ROUNDS.shuffle_luck * self._random.random() ** 2)
            schedule = replace(RIGID, hot=luck * heat * RIGID.hot, cold=math.sqrt(luck) * heat * RIGID.cold)
            yield from self._local.anneal(outline, work, schedule)
            self._local.legalise(outline, WALLS.hard)
            is_same = math.isclose(self._local.cost, best.cost, rel_tol=ROUNDS.same_cost)
            self._shuffle_heat = np.clip(self._shuffle_heat * ROUNDS.shuffle_steps[is_same], *ROUNDS.shuffle_heats)
