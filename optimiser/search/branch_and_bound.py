"""The open nodes of the exact search, which the threads share.

A thread searches below one node for up to a tenth of a second and hands back what it left open. So the work is shared,
and the least bound of all open nodes is a lower bound at any moment.

A thread stays in its own subtree for a while, because the conflict that closed one node tends to close its neighbours.
Then it takes the node of least bound, or else the shallowest of another thread's.
"""

import heapq
import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from threading import Lock
from typing import NamedTuple

import numpy as np

from plotplan.optimiser.search.incumbent import Incumbent
from plotplan.optimiser.search.kernel.choices import STAY
from plotplan.optimiser.search.kernel.jobs import EXPLORE, do_job
from plotplan.optimiser.search.kernel.neighbourhoods import NeighbourhoodSearch
from plotplan.optimiser.search.kernel.problem import Problem, X, Y
from plotplan.optimiser.search.kernel.tree import TIE
from plotplan.optimiser.search.kernel.tree_state import Choice, Tree
from plotplan.optimiser.search.lands import Lands, Sides
from plotplan.optimiser.search.parameters import PROVING

_NO_PATH = np.zeros(0, Choice.dtype)


class Node(NamedTuple):
    """A range of lands, and the choices made on it: the first `depth` of `path`, then `last`."""

    bound: float
    order: int
    low: Sides
    high: Sides
    floors: int  # at least
    path: np.ndarray = _NO_PATH
    depth: int = 0
    last: tuple[int, int, int, int] = (STAY, 0, 0, 0)


class BranchAndBound:
    """Until a layout is known it asks only whether the largest land takes one, as then no smaller land does."""

    def __init__(self, problem: Problem, lands: Lands, incumbent: Incumbent, threshold: float = math.inf) -> None:
        """With a threshold, it looks only for what costs less."""
        self._problem, self._lands, self._incumbent, self._threshold = problem, lands, incumbent, threshold
        self._lock, self._order = Lock(), itertools.count(0, -1)
        self._open: list[Node] = []  # a heap
        self._stacks: dict[int, list[Node]] = defaultdict(list)  # by thread
        self._dive_starts: dict[int, int] = {}  # by thread, in its work
        self._taken: dict[int, Node] = {}
        self._any_land = lands.is_grid and max(map(len, lands.sides)) > 1
        self._floor = self._least_rent = lands.rent((0, 0), lands.least_floors)
        self._beyond_rent = 0.0
        self._largest = len(lands.sides[X]) - 1, len(lands.sides[Y]) - 1
        for sides in [self._largest] if lands.is_grid else lands.listed():
            self._add_lands(sides, sides)

    def resume(self, nodes: Iterable[Node]) -> None:
        """Look below these nodes alone."""
        self._any_land, self._open = False, sorted(node._replace(order=next(self._order)) for node in nodes)

    @property
    def open_nodes(self) -> list[Node] | None:
        """None until there is a cost to beat."""
        with self._lock:
            self._widen()
            cutoff, nodes = self._cutoff, (*self._in_hand(), *self._open)
            return [node for node in nodes if node.bound < cutoff * (1 - TIE)] if cutoff < math.inf else None

    def raise_bounds(self, *, total: float = 0.0, rent: float = 0.0, beyond_rent: float = 0.0) -> None:
        """Every layout costs at least `total`: at least `rent` for its land and floors, and `beyond_rent` more."""
        self._least_rent, self._beyond_rent = max(self._least_rent, rent), max(self._beyond_rent, beyond_rent)
        self._floor = max(self._floor, total, self._least_rent + self._beyond_rent)

    @property
    def bound(self) -> float:
        """No layout costs less. It is infinite once it is proven that there is none."""
        with self._lock:
            self._widen()
            least = min((node.bound for node in (*self._in_hand(), *self._open[:1])), default=math.inf)
            least = self._floor if self._any_land and least < math.inf else max(least, self._floor)
            cutoff = self._cutoff
            return cutoff if least >= cutoff * (1 - TIE) else least

    def advance(self, lns: NeighbourhoodSearch, work: int) -> bool:
        """Search on until this much work is done. False if there was no node to take."""
        tree, lp = lns["tree"], lns["tree"]["lp"]
        net, choices, took = lp["net"], tree["decision"]["choice"], False
        end = net["work"] + work
        while (left := int(end - net["work"])) > work // 2:
            with self._lock:
                self._widen()
                if (node := self._take(self._stacks[id(lns)])) is None:
                    break
                self._taken[node.order] = node
            lp["land_low"], lp["land_high"], lp["fewest_floors"] = node.low, node.high, node.floors
            lp["beyond_rent"] = self._beyond_rent
            choices[: node.depth], choices[node.depth] = node.path[: node.depth], node.last
            do_job(self._problem.base, lns.base, EXPLORE, left, node.depth + 1, node.bound, self._cutoff)
            if net["halted"]:
                return False
            if tree["found"]:
                self._incumbent.offer(tree["best"])
            below, took = list(self._left_open(tree, node)) if tree["open_count"] else [], True
            with self._lock:
                if self._taken.pop(node.order, None):
                    self._stacks[id(lns)] += below
        with self._lock:
            self._end_long_dive(id(lns), int(net["work"]))
        return took

    def _end_long_dive(self, thread: int, work: int) -> None:
        """With a poor cost to beat, a dive may never end, while cheaper layouts wait below other nodes."""
        is_long = work - self._dive_starts.setdefault(thread, work) > PROVING.dive
        if is_long and len(self._open) < PROVING.most_open and not self._any_land and math.isinf(self._threshold):
            for node in self._stacks.pop(thread, ()):
                heapq.heappush(self._open, node)
        if not self._stacks[thread]:
            self._dive_starts[thread] = work

    @property
    def _cutoff(self) -> float:
        return min(self._incumbent.cutoff, self._threshold)

    def _in_hand(self) -> Iterator[Node]:
        return itertools.chain(self._taken.values(), *self._stacks.values())

    def _add_lands(self, low: Sides, high: Sides) -> None:
        if self._lands.is_worth_a_look(low, high):
            low, floors = self._lands.tightened(low, high), self._lands.least_floors
            bound = self._lands.rent(low, floors) + self._beyond_rent
            heapq.heappush(self._open, Node(bound, next(self._order), low, high, floors))

    def _widen(self) -> None:
        """Once there is a cost to beat, start again on all lands."""
        if self._any_land and self._cutoff < math.inf:
            self._any_land, self._open, self._taken = False, [], {}
            self._stacks.clear()
            self._add_lands((0, 0), self._largest)

    def _take(self, stack: list[Node]) -> Node | None:
        cutoff = self._cutoff
        while node := self._next(stack):
            if max(node.bound, self._lands.rent(node.low, node.floors) + self._beyond_rent) >= cutoff * (1 - TIE):
                continue
            if node.depth > 0:
                return node
            low, high, floors = node.low, node.high, node.floors
            ratios = [longest / shortest for shortest, longest in zip(*map(self._lands.size, (low, high)), strict=True)]
            step = max(ratios[axis] ** (1 / max(high[axis] - low[axis], 1)) for axis in (X, Y))
            is_narrow = max(ratios) <= PROVING.side_ratio and step <= PROVING.side_step
            if (
                is_narrow
                or self._lands.rent(high, floors) - self._lands.rent(low, floors) <= PROVING.land_share * cutoff
            ):
                if fewest := self._lands.fewest_floors(high):
                    return node._replace(floors=fewest)
                continue
            axis = X if ratios[X] >= ratios[Y] else Y
            middle = (low[axis] + high[axis]) // 2
            self._add_lands(low, (middle, high[Y]) if axis == X else (high[X], middle))
            self._add_lands((middle + 1, low[Y]) if axis == X else (low[X], middle + 1), high)
        return None

    def _next(self, stack: list[Node]) -> Node | None:
        if stack or self._open:
            return stack.pop() if stack else heapq.heappop(self._open)
        tallest = max(self._stacks.values(), key=len)
        return tallest.pop(0) if tallest else None

    def _left_open(self, tree: Tree, node: Node) -> Iterator[Node]:
        path = tree["decision"]["choice"][: tree["depth"]]
        made = path["kind"] != STAY
        # Choices that change nothing are dropped, or each hand-over would lengthen the path.
        made[:1] = True
        depths, path = np.concatenate([[0], np.cumsum(made)]).tolist(), path[made]
        for choice, depth, bound in tree["open"][: tree["open_count"]].tolist():
            yield Node(bound, next(self._order), node.low, node.high, node.floors, path, depths[depth], choice)
