"""One thread's part in the proof: branch and bound, and on the first thread the bounds that stand in until it ends."""

import math

import numpy as np

from plotplan.optimiser.model.layout import relative_gap
from plotplan.optimiser.model.plant import Plant
from plotplan.optimiser.search.branch_and_bound import BranchAndBound
from plotplan.optimiser.search.deepening import deepen
from plotplan.optimiser.search.encoding.solutions import seed_solution
from plotplan.optimiser.search.incumbent import Incumbent
from plotplan.optimiser.search.kernel.neighbourhoods import NeighbourhoodSearch
from plotplan.optimiser.search.kernel.problem import Problem
from plotplan.optimiser.search.lands import Lands
from plotplan.optimiser.search.parameters import SHARING, WORK_PER_SECOND
from plotplan.optimiser.search.subplant_bounds import SubplantBounds

TREE, SUBPLANTS, DEEPENING = range(3)


class Prover:
    """Each job has a tree of its own, as a tree remembers which conflicts have closed its nodes."""

    def __init__(
        self, plant: Plant, problem: Problem, lands: Lands, incumbent: Incumbent, proof: BranchAndBound, bounds: bool
    ) -> None:
        self._count, self._incumbent, self._proof, self._bounds = len(plant.equipment), incumbent, proof, bounds
        self._searches = [NeighbourhoodSearch.zeros() for _ in range(3 if bounds else 1)]
        for lns in self._searches:
            seed_solution(problem, lns["tree"]["lp"]["reference"])
        self._networks = [lns["tree"]["lp"]["net"] for lns in self._searches]
        self._improved = math.inf, 0.0  # the best cost, and the work by which it was known
        self._has_subplants = bounds and self._count >= SHARING.fewest_for_subplants
        if bounds:
            self._subplants = SubplantBounds(plant, problem, lands, self._searches[SUBPLANTS], proof)
            self._steps = self._subplants.steps(), deepen(problem, lands, self._searches[DEEPENING], proof, incumbent)

    @property
    def work(self) -> float:
        return float(sum(net["work"] for net in self._networks))

    def halt(self) -> None:
        for net in self._networks:
            net["halted"] = True

    def do(self, job: int, spent: float) -> bool:
        """One slice of a job. False if it had nothing to do."""
        if job == TREE:
            work = min(SHARING.proof_slice, SHARING.first_proof_slice + spent / SHARING.proof_slice_growth)
            return self._proof.advance(self._searches[TREE], int(work))
        goes_on = next(self._steps[job - 1], "done") is None
        self._has_subplants &= goes_on
        return goes_on

    def shares(self, spent: float, threads: int) -> np.ndarray:
        """Of a thread's work, by job. The heuristics get the rest."""
        cutoff = self._incumbent.cutoff
        gap = relative_gap(cutoff, self._proof.bound) if math.isfinite(cutoff) else math.inf
        provable, early = self._count <= SHARING.provable, spent * threads < WORK_PER_SECOND
        tree = self._tree_share(gap, spent, early)
        if not self._bounds or math.isinf(gap) or (provable and spent < SHARING.bounds_from):
            return np.array([tree, 0.0, 0.0])
        if self._has_subplants and self._subplants.is_urgent and provable:
            return np.array([tree * (1 - SHARING.urgent), tree * SHARING.urgent, 0.0])
        is_wide = gap > SHARING.small_gap
        subplants = SHARING.subplants[not is_wide] * self._has_subplants
        deepening = SHARING.deepening[not is_wide] * provable
        return np.array([min(tree, SHARING.most_proof - subplants - deepening), subplants, deepening])

    def _tree_share(self, gap: float, spent: float, early: bool) -> float:
        count, cutoff = self._count, self._incumbent.cutoff
        provable, has_chance = count <= SHARING.provable, count <= 2 * SHARING.provable
        gained = provable * SHARING.proof_gained * min(1.0, spent / SHARING.patience)
        if gap < SHARING.small_gap and has_chance:
            share = SHARING.proof_at_small_gap
        elif provable and spent < SHARING.bounds_from and math.isfinite(gap):
            share = SHARING.proof_at_first
        elif provable and (gap < SHARING.fair_gap or early):
            share = max(SHARING.proof_at_fair_gap[count > SHARING.small and not early], gained)
        elif math.isinf(gap):
            share = SHARING.proof_without_layout[not has_chance]
        else:
            share = max(SHARING.proof_at_wide_gap[(not provable) + (count > SHARING.large)], gained)
        if cutoff < self._improved[0]:
            self._improved = cutoff, spent
        if gap > SHARING.hopeless_gap:
            return share
        staleness = (spent - self._improved[1]) / (spent + 1)
        return max(share, SHARING.most_proof * staleness * (count <= SHARING.small))
