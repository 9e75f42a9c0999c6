"""A whole search: it starts the workers, and the caller's thread watches them, reports and stops them."""

import math
import time
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from threading import Event

from plotplan.optimiser.engine import Outcome, Request
from plotplan.optimiser.model.layout import Progress
from plotplan.optimiser.model.plant import Plant
from plotplan.optimiser.presolve.first_layout import first_layout
from plotplan.optimiser.search.branch_and_bound import BranchAndBound
from plotplan.optimiser.search.encoding.problem import encode
from plotplan.optimiser.search.encoding.solutions import decode
from plotplan.optimiser.search.incumbent import Incumbent
from plotplan.optimiser.search.kernel.problem import Problem
from plotplan.optimiser.search.lands import Lands
from plotplan.optimiser.search.loading import wait_for_kernel
from plotplan.optimiser.search.parameters import SHARING
from plotplan.optimiser.search.population import Population
from plotplan.optimiser.search.starting import as_solution
from plotplan.optimiser.search.variants import Variants
from plotplan.optimiser.search.worker import Shared, Worker


def run(plant: Plant, request: Request) -> Outcome:
    if not wait_for_kernel(request):
        return Outcome(request.start, 0.0, 0.0)
    began = time.perf_counter()
    problem = encode(plant, request.lands or None)
    if problem is None or not len((lands := Lands(problem)).candidates):
        return Outcome(None, math.inf, time.perf_counter() - began)
    return Search(plant, problem, lands, request, began).run()


class Search:
    def __init__(self, plant: Plant, problem: Problem, lands: Lands, request: Request, began: float) -> None:
        self._plant, self._problem, self._lands, self._request, self._began = plant, problem, lands, request, began
        self._news, self._over = Event(), Event()
        self._incumbent = Incumbent(problem, lambda: math.inf, self._news.set)
        self._proof = BranchAndBound(problem, lands, self._incumbent)
        if request.open_nodes is not None:
            self._proof.resume(request.open_nodes)
        self._proof.raise_bounds(total=request.bound)
        known = self._incumbent, self._proof, Variants(), Population()
        shared = Shared(plant, problem, lands, request, *known, self._seconds, self._is_over, self._prepare)
        self._workers = [Worker(shared, number) for number in range(request.threads)]
        self._reported: Progress | None = None
        self._bound, self._is_prepared = 0.0, False

    def _seconds(self) -> float:
        return time.perf_counter() - self._began

    def run(self) -> Outcome:
        with ThreadPoolExecutor(len(self._workers), "plotplan-search") as pool:
            workers: list[Future[None]] = []
            try:
                self._begin()
                workers = [pool.submit(worker.work) for worker in self._workers]
                for worker in workers:
                    worker.add_done_callback(lambda _: self._news.set())
                self._watch(workers)
            except KeyboardInterrupt:
                self._request.stop.set()
            finally:
                self._over.set()
                for each in self._workers:
                    each.halt()
        for worker in workers:
            worker.result()
        if not self._is_settled():
            self._prepare()
        self._report(final=True)
        best = self._incumbent.best
        found = decode(self._plant, best.places, best.land) if best else None
        left = self._proof.open_nodes if self._request.stop.is_set() else None
        return Outcome(found, self._bound, self._seconds(), left)

    def _begin(self) -> None:
        start = self._request.start
        if start and self._lands.allows(start.land.length, start.land.width):
            self._incumbent.offer(as_solution(self._problem, start))
        if len(self._plant.equipment) > SHARING.provable:
            self._prepare()

    def _prepare(self) -> None:
        """Once: a first layout, and the least rent. A small plant is often proven in the time that they take."""
        if not self._is_prepared:
            self._is_prepared = True
            if self._incumbent.best is None and (first := first_layout(self._plant, self._request.lands)):
                self._incumbent.offer(as_solution(self._problem, first))
            self._proof.raise_bounds(rent=self._lands.least_rent)

    def _watch(self, workers: list[Future[None]]) -> None:
        request, adopted = self._request, None
        while not request.stop.is_set() and (left := request.time_limit - self._seconds()) > 0:
            self._news.wait(min(left, 0.1))
            self._news.clear()
            if (rival := request.rival()) and rival is not adopted:
                self._incumbent.offer(as_solution(self._problem, adopted := rival))
            self._report()
            failed = any(worker.done() and worker.exception() for worker in workers)
            if failed or self._is_settled() or all(worker.done() for worker in workers):
                return

    def _is_over(self) -> bool:
        return self._over.is_set() or self._is_settled()

    def _is_settled(self) -> bool:
        return self._proof.bound >= self._incumbent.cutoff or (
            self._request.any_layout and self._incumbent.best is not None
        )

    def _report(self, final: bool = False) -> None:
        """Tell of each better cost, though less often as time passes, and of the bound once a second."""
        self._bound = max(self._bound, self._proof.bound)
        best, last, seconds = self._incumbent.best, self._reported, self._seconds()
        cost = best.cost if best else None
        if math.isinf(self._bound):
            return
        pause = 1.0 if last and cost == last.cost else min(0.01 * seconds, 1.0)
        if final or last is None or (best and last.cost is None) or seconds - last.seconds > pause:
            self._reported = Progress(
                seconds=round(seconds, 4), cost=cost, bound=min(self._bound, self._incumbent.cost)
            )
            self._request.on_progress(self._reported)
            if best and (last is None or cost != last.cost):
                self._request.on_better(partial(decode, self._plant, best.places, best.land))
