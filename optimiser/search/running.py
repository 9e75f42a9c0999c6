"""A whole search: threads that take turns at scouting and proving, and the caller's thread that watches them."""

import itertools
import math
import time
from concurrent.futures import Future, ThreadPoolExecutor
from threading import Event

import numpy as np

from plotplan.optimiser.engine import Outcome, Request
from plotplan.optimiser.layout import Progress, relative_gap
from plotplan.optimiser.plant import Plant
from plotplan.optimiser.search import tuning
from plotplan.optimiser.search.encoding import decode, encode, seed_placing
from plotplan.optimiser.search.incumbent import Incumbent
from plotplan.optimiser.search.kernel import records
from plotplan.optimiser.search.kernel.records import Problem, Tree
from plotplan.optimiser.search.lands import Lands
from plotplan.optimiser.search.loading import wait_for_kernel
from plotplan.optimiser.search.proof import Proof
from plotplan.optimiser.search.scouting import Scout
from plotplan.optimiser.search.starting import as_placing, shelved_placings, sketched_places
from plotplan.optimiser.search.walker import SLICE, Steps, Walker

WORK_PER_SECOND = 1e8  # about what one core does; also the unit of a work limit


def run(plant: Plant, request: Request) -> Outcome:
    if not wait_for_kernel(request):
        return Outcome(request.start, 0.0, 0.0)
    began = time.perf_counter()
    problem = encode(plant, request.lands or plant.land_sizes())
    if problem is None or not len((lands := Lands(problem)).candidates()):
        return Outcome(None, math.inf, time.perf_counter() - began)
    return Search(plant, problem, lands, request, began).run()


class Search:
    def __init__(self, plant: Plant, problem: Problem, lands: Lands, request: Request, began: float) -> None:
        self._plant, self._problem, self._lands, self._request, self._began = plant, problem, lands, request, began
        self._news, self._over = Event(), Event()
        self._incumbent = Incumbent(problem, request.rival_cost, self._news.set)
        self._proof = Proof(problem, lands, self._incumbent)
        self._trees = [records.blank(records.TREE) for _ in range(request.threads)]
        self._reported = None
        self._bound = 0.0

    def _seconds(self) -> float:
        return time.perf_counter() - self._began

    def run(self) -> Outcome:
        with ThreadPoolExecutor(len(self._trees), "plotplan-search") as pool:
            workers: list[Future[None]] = []
            try:
                self._begin()
                workers = [pool.submit(self._work, tree, number) for number, tree in enumerate(self._trees)]
                for worker in workers:
                    worker.add_done_callback(lambda _: self._news.set())
                self._watch(workers)
            except KeyboardInterrupt:
                self._request.stop.set()
            finally:
                self._over.set()
                for tree in self._trees:
                    tree["net"]["halted"] = True
        for worker in workers:
            worker.result()
        self._report(final=True)
        best = self._incumbent.best
        return Outcome(decode(self._plant, best.places, best.land) if best else None, self._bound, self._seconds())

    def _begin(self) -> None:
        request = self._request
        if request.start and (request.start.land.length, request.start.land.width) in map(
            tuple, self._lands.sizes.tolist()
        ):
            self._incumbent.offer(as_placing(self._problem, request.start))
        else:
            for placing in itertools.islice(shelved_placings(self._problem, self._plant, self._lands), 1):
                self._incumbent.offer(placing)

    def _watch(self, workers: list[Future[None]]) -> None:
        request = self._request
        while not request.stop.is_set() and (left := request.time_limit - self._seconds()) > 0:
            self._news.wait(min(left, 0.1))
            self._news.clear()
            self._report()
            failed = any(worker.done() and worker.exception() for worker in workers)
            if failed or self._is_settled() or all(worker.done() for worker in workers):
                return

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
        pause = 1.0 if last and cost == last.cost else 0.01 * seconds
        if final or last is None or (best and last.cost is None) or seconds - last.seconds > pause:
            self._reported = Progress(
                seconds=round(seconds, 4), cost=cost, bound=min(self._bound, self._incumbent.cost)
            )
            self._request.on_progress(self._reported)

    def _proof_share(self, work: float) -> float:
        """The share of the work that the proof gets: much where it may finish, and little where it cannot."""
        count, cutoff = int(self._problem["item_count"]), self._incumbent.cutoff
        if math.isinf(cutoff):
            return 0.5 if count <= 60 else 0.1
        gap = relative_gap(cutoff, self._proof.bound)
        if gap < 0.04 and count <= 60:
            return 0.85
        if count <= 30 and (gap < 0.1 or work < WORK_PER_SECOND):
            return 0.6
        return 0.12 if count <= 60 else 0.02

    def _scouting(self, scout: Scout, number: int) -> Steps:
        sketch, best = self._request.sketch, self._incumbent.best
        if sketch and number == 0:
            site = scout.nearest_site(sketch.land.area, sketch.land.length / sketch.land.width, self._plant.site.floors)
            yield from scout.repair(
                sketched_places(self._problem, self._plant, sketch),
                site._replace(length=sketch.land.length, width=sketch.land.width),
            )
        elif self._request.start and best and number == 0:
            yield from scout.repair(best.places, scout._site_of(best))
        yield from scout.search()

    def _work(self, tree: Tree, number: int) -> None:
        request, random = self._request, np.random.default_rng([self._request.seed, number])
        for key, value in tuning.K.items():
            tree["knob"][key] = value
        seed_placing(self._problem, tree["reference"])
        walker = Walker(self._problem, tree, self._incumbent, random)
        limit = request.work_limit * WORK_PER_SECOND / request.threads

        def spent() -> float:
            return float(tree["net"]["work"] + walker.work)

        def work_left() -> float:
            if math.isfinite(limit):
                return max(limit - spent(), 1e5)
            rate = (spent() + 1e7) / (self._seconds() + 0.1)
            return max((request.time_limit - self._seconds()) * rate, 1e5)

        scouting = self._scouting(Scout(self._problem, self._lands, walker, self._incumbent, random, work_left), number)
        owed = 0.0
        while not self._over.is_set() and spent() < limit and not self._is_settled():
            before, share = spent(), self._proof_share(spent())
            if owed > 0 and self._proof.advance(tree, int(min(SLICE, 2e4 + before / 20))):
                owed -= (spent() - before + 1e4) * (1 - share)
            else:
                next(scouting)
                owed = min(owed, SLICE) + (spent() - before + 1e3) * share
