"""The plan for a large plant with sections: solve each alone, arrange them as blocks, and solve each in place."""

import math
from collections import Counter
from collections.abc import Callable, Generator

import numpy as np

from plotplan.optimiser.search.block_search import BlockPlan, BlockSearch
from plotplan.optimiser.search.encoding.blocks import members_of, section_gaps
from plotplan.optimiser.search.encoding.parts import cut_alone
from plotplan.optimiser.search.incumbent import Incumbent, Snapshot
from plotplan.optimiser.search.kernel.blocks import MOST_BLOCKS
from plotplan.optimiser.search.kernel.problem import FLOOR, Problem, X, Y
from plotplan.optimiser.search.lands import Lands
from plotplan.optimiser.search.local_search import LocalSearch, Outline, Steps
from plotplan.optimiser.search.outlines import OutlineRace
from plotplan.optimiser.search.parameters import POPULATION, SECTIONS, WALLS
from plotplan.optimiser.search.part_search import PartSearch
from plotplan.optimiser.search.population import Member, Population
from plotplan.optimiser.search.rooms import Rooms
from plotplan.optimiser.search.variants import Variants

ALONE, ARRANGE, SQUEEZE, IMPROVE = range(4)


def splits_into_sections(problem: Problem) -> bool:
    items = problem["item"][: problem["item_count"]]
    is_fixed = np.bincount(items["section"].clip(0), items["fixed"].any(axis=1)) > 0
    return bool(
        2 <= problem["section_count"] <= MOST_BLOCKS
        and problem["equipment_count"] >= max(SECTIONS.fewest_items, SECTIONS.least_size * problem["section_count"])
        and (items["section"] == items["section"][items["leader"]]).all()
        and not is_fixed.all()
    )


def _shape(land: tuple[float, float]) -> int:
    return round(abs(math.log(land[X] / land[Y])) / SECTIONS.aspect_step)


class SectionSearch:
    def __init__(
        self,
        problem: Problem,
        race: OutlineRace,
        local: LocalSearch,
        parts: PartSearch,
        variants: Variants,
        population: Population,
        incumbent: Incumbent,
        random: np.random.Generator,
    ) -> None:
        self._problem, self._race, self._local, self._parts = problem, race, local, parts
        self._population, self._incumbent, self._random = population, incumbent, random
        self._blocks = BlockSearch(problem, race, local, variants, random)
        self._members = [members_of(problem, section) for section in range(problem["section_count"])]
        self._count, self._sides = int(problem["item_count"]), problem["sides"][: problem["side_count"]]
        self._give = (
            np.array([len(each) - 1.0 for each in self._members]) ** 0.5 * self._blocks.is_loose
        )  # to a squeeze
        self._alone: dict[int, OutlineRace] = {}
        self._squeezes: Counter[tuple[float, float]] = Counter()  # by land
        self._shapes: Counter[int] = Counter()  # block plans that were taken up
        self._unfinished: dict[tuple[float, float], Snapshot] = {}  # by land; the cost is that of a plan, if any
        self._effort = 0.0  # the work of one run, for each item

    def search(self, work_left: Callable[[], float]) -> Steps:
        """It needs a first layout, and never ends."""
        first = self._effort = min(SECTIONS.first_effort, work_left() / self._count / SECTIONS.runs_to_start)
        most = min(SECTIONS.most_effort, work_left() / self._count / SECTIONS.runs_in_all)
        spent, known = np.zeros(4), None
        while True:
            if known is not self._best:
                self._add(known := self._best, 1)
            passes_left = SECTIONS.best_share * work_left() / self._count / self._effort
            optimism = self._random.exponential(POPULATION.optimism)
            members, before = self._population.ranked(passes_left, optimism), self._local.work + self._parts.work
            shares = np.array(SECTIONS.shares[bool(spent.sum() > SECTIONS.early_runs * self._count * most)])
            shares[ARRANGE] *= min(len(self._members), SECTIONS.many) / SECTIONS.many
            job = IMPROVE if spent.all() and passes_left < SECTIONS.last_passes else int((spent / shares).argmin())
            if job == ALONE:
                yield from self._solve_alone()
            elif job == ARRANGE:
                yield from self._arrange(members[0], afresh=True)
            elif job == SQUEEZE:
                yield from self._squeeze(members)
            else:
                yield from self._improve(members[0])
            yield
            spent[job] += self._local.work + self._parts.work - before or self._effort * self._count  # it had no task
            self._effort = max(first, min(spent.sum() / self._count / SECTIONS.runs_so_far, most))

    @property
    def _best(self) -> Snapshot:
        assert self._incumbent.best
        return self._incumbent.best

    def _centres(self, places: np.ndarray, land: tuple[float, float]) -> np.ndarray:
        rooms = Rooms(self._problem, places, land)
        return (rooms.low + rooms.high - land) / 2

    def _add(self, layout: Snapshot | None, passes: float) -> None:
        if layout:
            self._population.add(layout, self._centres(layout.places, layout.land), passes)

    def _run_work(self, section: int) -> float:
        count = len(self._members[section])
        return self._effort * count * min(count / SECTIONS.typical_items, math.sqrt(count / SECTIONS.typical_items))

    def _solve_alone(self) -> Steps:
        """Service spaces may reach into the gap on the sides that a section is sure to share with another."""
        part, gaps = self._parts.part, section_gaps(self._problem)
        for section in np.flatnonzero(self._blocks.is_loose).tolist():
            members, room = self._members[section], np.zeros((2, 2))
            room[len(gaps) < 4 :, 1] = gaps[section].min() + self._problem["margin"]
            cut_alone(self._problem, part, members, room)
            local = self._parts.local_search()
            if section not in self._alone:
                if not len((lands := Lands(part)).candidates):
                    continue
                self._alone[section] = OutlineRace(part, lands, self._random)
            race = self._alone[section]
            for _ in range(SECTIONS.runs_alone):
                yield from local.restart(outline := race.untried(), work := self._run_work(section))
                race.note(outline, work, local.cost, local.best)
                if local.best:
                    self._blocks.note(section, local.best.places[: len(members)])

    def _arrange(self, start: Member, afresh: bool) -> Steps:
        """Take up a good block plan that is new, or that beats the member which it is like."""
        work = SECTIONS.arranging_work[afresh] * len(self._members) ** 2
        work = self._effort * min(work, SECTIONS.most_arranging * self._count)
        plans = yield from self._blocks.arrange(start.layout, work, afresh)
        for plan in sorted(plans, key=self._promise) if afresh else plans[:1]:
            alike = self._population.like(plan.land, self._centres(plan.places, plan.land))
            is_new = alike is None or plan.cost < alike.layout.cost * (1 - SECTIONS.least_gain)
            if is_new and plan.cost < SECTIONS.hopeless * self._incumbent.cost:
                self._shapes[_shape(plan.land)] += 1
                layout, waiting = Snapshot(plan.cost, plan.land, plan.places.copy()), np.ones(len(self._members), bool)
                yield from self._share_out(layout, waiting, must_fit=False)
                found = yield from self._polish(layout)
                self._add(found, 1 if afresh else 1 + start.passes * SECTIONS.passes_kept)
                if not found or math.prod(found.land) > math.prod(plan.land):
                    self._unfinished[plan.land] = layout
                return

    def _promise(self, plan: BlockPlan) -> float:
        """The variants suit the shapes of land that have had work, so a plan on another is better than it looks."""
        return plan.cost * (1 - SECTIONS.novelty / math.sqrt(1 + self._shapes[_shape(plan.land)]))

    def _squeeze(self, members: list[Member]) -> Steps:
        """Work a good member into the next smaller land, or go on with a layout that does not fit its own yet."""
        starts = [
            (rank, land, member.layout)
            for rank, member in enumerate(members)
            for axis in (X, Y)
            if (land := self._race.shortened(member.layout.land, axis))
        ]
        for land, each in self._unfinished.items():
            starts.append((sum(member.layout.cost < each.cost for member in members), land, each))
        if not starts:
            return
        tries = [self._squeezes[land] + self._random.random() for _, land, _ in starts]
        ranks = np.array([rank for rank, _, _ in starts]) + SECTIONS.ranks_per_squeeze * np.array(tries)
        _, land, start = starts[int(ranks.argmin())]
        self._squeezes[land] += 1
        layout = self._unfinished.pop(land, None)
        if layout is None or (start is not layout and self._random.random() > SECTIONS.resume):
            layout = Snapshot(math.inf, land, (yield from self._blocks.squeeze(start, land)).places)
        waiting = np.ones(len(self._members), dtype=bool)
        for _ in range(SECTIONS.squeezing_steps):
            if not ((yield from self._share_out(layout, waiting, must_fit=True)) and waiting.any()):
                break
        if waiting.any():
            self._unfinished[land] = layout
        else:
            self._add((yield from self._polish(layout)), 1)

    def _share_out(self, layout: Snapshot, waiting: np.ndarray, must_fit: bool) -> Generator[None, None, int]:
        """Share out the land among the sections, as they lie, and solve those in their rooms that wait or must shrink.

        One that does not fit stays as it was, and waits. Returns how many have shrunk.
        """
        rooms, homes = Rooms(self._problem, layout.places, layout.land), self._problem["item"]["section"][: self._count]
        centres, sizes = (rooms.low + rooms.high) / 2, rooms.high - rooms.low
        for axis in (X, Y):
            give = self._give * self._random.random(len(sizes)) ** SECTIONS.uneven_give
            if not rooms.squeeze(axis, layout.land[axis], give) and must_fit:
                return 0
        scales, middles = (rooms.high - rooms.low) / sizes, (rooms.low + rooms.high) / 2
        at, is_loose = layout.places["at"][: self._count, :FLOOR], self._blocks.is_loose[homes, None]
        moved, shrunk, misfits = np.where(is_loose, at + (middles - centres)[homes], at), 0, 0
        at[:] = np.where(is_loose, middles[homes] + (at - centres[homes]) * scales[homes], at)
        waiting |= (scale := scales.min(axis=1)) < 1 - 1e-6
        for section in (each for each in np.argsort(scale).tolist() if waiting[each]):
            if not (must_fit and misfits > SECTIONS.most_misfits + shrunk):
                waiting[section] = not (yield from self._fit(layout, section, rooms, scale[section]))
                self._give[section] *= SECTIONS.give_kept if waiting[section] else 1
                shrunk += not waiting[section] and scale[section] < 1 - 1e-6
                misfits += waiting[section]
        if must_fit:
            at[waiting[homes]] = moved[waiting[homes]]
        return shrunk

    def _fit(self, layout: Snapshot, section: int, rooms: Rooms, scale: float) -> Generator[None, None, bool]:
        members, floors = self._members[section], self._floors(layout, section)
        tries = [(1, SECTIONS.fitting_share)] * int(scale > SECTIONS.slight_squeeze)
        for cooled, share in tries + [(each, 1 - each) for each in SECTIONS.cooled_to_fit]:
            room, work = rooms.around(section, None, self._random)[0], share * self._run_work(section)
            if (found := (yield from self._parts.solve(layout, members, room, floors, work, cooled))) is not None:
                layout.places[members] = found
                self._blocks.note(section, found)
                rooms.update(section, layout.places)
                return True
        return False

    def _polish(self, layout: Snapshot) -> Generator[None, None, Snapshot | None]:
        local, outline = self._local, Outline(*layout.land, self._race.most_floors)
        local.places = layout.places.copy()
        if local.legalise(outline):
            work = SECTIONS.polishing_share * self._effort * self._count
            yield from local.improve(outline, work, self._random.uniform(*SECTIONS.polishing_heat), WALLS.firm)
        if local.best:
            for section, members in enumerate(self._members):
                self._blocks.note(section, local.best.places[members])
        return local.best

    def _improve(self, member: Member) -> Steps:
        """One pass: solve each section again in its place. Now and then, polish or rearrange the whole."""
        first = member.layout
        for section in self._random.permutation(len(self._members)).tolist():
            before, members = member.layout, self._members[section]
            rooms = Rooms(self._problem, before.places, before.land)
            if self._random.random() < SECTIONS.reshape:
                (size, floors), cooled = self._other_shape(before, section, rooms), 0.0
            else:
                size, floors, cooled = None, self._floors(before, section), self._random.choice(SECTIONS.cooled)
            (room, fits), work = rooms.around(section, size, self._random), (1 - cooled) * self._run_work(section)
            places = yield from self._parts.solve(before, members, room, floors, work, cooled, fits)
            if places is not None:
                self._blocks.note(section, places)
                member.improve(self._local.merge(member.layout, before, members, places) if fits else None)
        if member.layout is not first or self._random.random() < SECTIONS.polish_anyway:
            member.improve((yield from self._polish(member.layout)))
        member.centres = self._centres(member.layout.places, member.layout.land)
        self._population.note_pass(member, 1 - member.layout.cost / first.cost)
        if self._random.random() < SECTIONS.rearrange:
            yield from self._arrange(member, afresh=False)

    def _floors(self, layout: Snapshot, section: int) -> int:
        equipment = self._members[section][self._members[section] < self._problem["equipment_count"]]
        return int(layout.places["at"][equipment, FLOOR].max()) + 1

    def _other_shape(self, layout: Snapshot, section: int, rooms: Rooms) -> tuple[np.ndarray, int]:
        floors, items = self._floors(layout, section), self._problem["item"][self._members[section]]
        other = floors + self._random.choice((-1, 1)) * (self._random.random() < SECTIONS.other_floors)
        other = min(max(other, items["lowest"].max() + 1), items["highest"].max() + 1)
        grow, stretch = self._random.normal((SECTIONS.growth + 0.5 * math.log(floors / other), 0), SECTIONS.spread)
        wanted = (rooms.high[section] - rooms.low[section]) * np.exp(np.array([grow + stretch, grow - stretch]) / 2)
        paid = self._sides[np.abs(self._sides[:, None] - wanted).argmin(axis=0)]
        return np.where(self._random.random(2) < SECTIONS.paid_side, paid, wanted), int(other)
