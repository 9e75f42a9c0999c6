"""One thread's work: slices of the primal heuristics and of the proof."""

import math
from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

import numpy as np

from plotplan.optimiser.engine import Request
from plotplan.optimiser.model.plant import Plant
from plotplan.optimiser.search.branch_and_bound import BranchAndBound
from plotplan.optimiser.search.encoding.solutions import seed_solution
from plotplan.optimiser.search.heuristics import PrimalHeuristics
from plotplan.optimiser.search.incumbent import Incumbent
from plotplan.optimiser.search.kernel.neighbourhoods import NeighbourhoodSearch
from plotplan.optimiser.search.kernel.problem import Problem
from plotplan.optimiser.search.lands import Lands
from plotplan.optimiser.search.local_search import LocalSearch, Steps
from plotplan.optimiser.search.parameters import SHARING, WORK_PER_SECOND
from plotplan.optimiser.search.part_search import PartSearch
from plotplan.optimiser.search.population import Population
from plotplan.optimiser.search.proving import Prover
from plotplan.optimiser.search.starting import completed_places
from plotplan.optimiser.search.variants import Variants

HEURISTICS = 0


class Shared(NamedTuple):
    plant: Plant
    problem: Problem
    lands: Lands
    request: Request
    incumbent: Incumbent
    proof: BranchAndBound
    variants: Variants
    population: Population
    seconds: Callable[[], float]
    is_over: Callable[[], bool]
    prepare: Callable[[], None]


class Worker:
    """Slices are shared out by counted work and not by the clock, so one thread repeats itself exactly."""

    def __init__(self, shared: Shared, number: int) -> None:
        self._shared, self._number = shared, number
        self._random = np.random.default_rng([shared.request.seed, number])
        self._searches = [NeighbourhoodSearch.zeros() for _ in range(2)]  # of the whole, and of its parts
        self._networks = [lns["tree"]["lp"]["net"] for lns in self._searches]
        self._lns = self._searches[0]
        seed_solution(shared.problem, self._lns["tree"]["lp"]["reference"])
        self._local = LocalSearch(shared.problem, self._lns, shared.incumbent, self._random)
        bounds = number == 0 and not shared.request.any_layout
        self._prover = Prover(shared.plant, shared.problem, shared.lands, shared.incumbent, shared.proof, bounds)
        self._began = 0.0  # a large plant takes seconds to set up, which say nothing of the speed
        self._limit = shared.request.work_limit * WORK_PER_SECOND / shared.request.threads

    def halt(self) -> None:
        self._prover.halt()
        for net in self._networks:
            net["halted"] = True

    def work(self) -> None:
        shared, self._began = self._shared, self._shared.seconds()
        heuristics = self._heuristics()
        owed = np.zeros(4)
        while not shared.is_over() and (before := self._spent()) < self._limit:
            if self._number == 0 and before > SHARING.prepare_from[shared.incumbent.best is not None]:
                shared.prepare()
            shares = self._shares()
            job = int(np.where(shares > 0, owed, -math.inf).argmax())
            if job == HEURISTICS or not self._prover.do(job - 1, before):
                job = HEURISTICS
                for _ in islice(heuristics, SHARING.most_steps):
                    if self._spent() - before > SHARING.least_slice:
                        break
            done = self._spent() - before + SHARING.slice_overhead
            owed = np.minimum(owed + done * shares, 2 * SHARING.proof_slice)
            owed[job] -= done

    def _spent(self) -> float:
        return self._prover.work + float(sum(net["work"] for net in self._networks))

    def _shares(self) -> np.ndarray:
        """Of the heuristics, and then of the prover's jobs."""
        proving = self._prover.shares(self._spent(), self._shared.request.threads)
        return np.array([1 - proving.sum(), *proving])

    def _heuristics_left(self) -> float:
        """The work that the heuristics can still expect."""
        left = self._limit - self._spent()
        if math.isinf(left):
            seconds, (first_work, first_seconds) = self._shared.seconds(), SHARING.assumed_start
            speed = (self._spent() + first_work) / (seconds - self._began + first_seconds)
            left = (self._shared.request.time_limit - seconds) * speed
        return max(left * float(self._shares()[HEURISTICS]), SHARING.least_left)

    def _heuristics(self) -> Steps:
        plant, problem, lands, request, incumbent, *_ = self._shared
        parts = PartSearch(problem, self._searches[1], self._random)
        heuristics = PrimalHeuristics(
            problem, lands, self._local, parts, incumbent, self._random, self._heuristics_left
        )
        if self._number == 0 and (partial_start := request.partial_start):
            yield from heuristics.repair(
                completed_places(problem, plant, partial_start), (partial_start.land.length, partial_start.land.width)
            )
        elif self._number == 0 and request.start and incumbent.best:
            yield from heuristics.repair(incumbent.best.places, incumbent.best.land)
        yield from heuristics.search(self._shared.variants, self._shared.population)
