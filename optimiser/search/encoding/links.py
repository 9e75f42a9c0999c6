"""All that is priced between two items, or between an item and the ground, as links."""

import math
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from plotplan.optimiser.model.geometry import TOLERANCE, Rectangle
from plotplan.optimiser.model.plant import Plant
from plotplan.optimiser.model.primitives import Above, Climb, Fall, Run
from plotplan.optimiser.search.encoding.runs import runs_of
from plotplan.optimiser.search.kernel.problem import FAR, Problem, X, Y

Interval = tuple[float, float]


@dataclass
class _Link:
    price: float = 0.0
    hinges: dict[float, np.ndarray] = field(default_factory=lambda: defaultdict(lambda: np.zeros(2)))  # by knee
    detours: dict[tuple[int, float, float], float] = field(default_factory=lambda: defaultdict(float))
    least_up: float = -FAR
    most_up: float = FAR
    stacked: int = 0


def _interval(rectangle: Rectangle, axis: int) -> Interval:
    return rectangle.bounds[axis], rectangle.bounds[axis + 2]


class _Links:
    def __init__(self, problem: Problem, plant: Plant) -> None:
        self._ground = int(problem["all_count"]) - 1
        self._number: dict[str | None, int] = {tag: index for index, tag in enumerate(plant.by_tag)}
        self._number[None] = self._ground
        self._storey = None if problem["uneven"] else float(problem["floor_height"])
        self.by_ends: dict[tuple[int, int], _Link] = defaultdict(_Link)
        self.fixed_cost = 0.0

    def _link(self, source: str | None, target: str | None) -> tuple[_Link, bool]:
        """Also whether it runs from the source to the target."""
        one, other = self._number[source], self._number[target]
        return self.by_ends[min(one, other), max(one, other)], one < other

    def _tie(self, tag: str, axis: int, interval: Interval, price: float) -> None:
        self._link(tag, None)[0].detours[axis, *interval] += price

    def add_run(self, run: Run) -> None:
        if isinstance(run.other, Rectangle):
            for axis in (X, Y):
                (low, high), (first, last) = _interval(run.via or run.other, axis), _interval(run.other, axis)
                self._tie(run.one, axis, (min(max(first, low), high), min(max(last, low), high)), run.price)
                self.fixed_cost += run.price * max(0.0, first - high, low - last)
        elif run.via:
            for axis in (X, Y):
                low, high = _interval(run.via, axis)
                if low == high or run.one == run.other:
                    self._tie(run.one, axis, (low, high), run.price)
                    self._tie(run.other, axis, (low, high), run.price)
                else:
                    self._link(run.one, run.other)[0].detours[axis, low, high] += run.price
        elif run.one != run.other:
            self._link(run.one, run.other)[0].price += run.price

    def add_climb(self, climb: Climb) -> None:
        """With equal storeys, a hinge at a fractional floor is split over the whole floors around it."""
        knee = climb.source.metres - climb.target.metres
        if climb.source.tag == climb.target.tag:
            self.fixed_cost += max(climb.down * knee, -climb.up * knee)
            return
        link, forward = self._link(climb.source.tag, climb.target.tag)
        knee, prices = (knee, (climb.down, climb.up)) if forward else (-knee, (climb.up, climb.down))
        if self._storey is None:
            link.hinges[knee] += prices
        else:
            floor, share = divmod(knee / self._storey, 1)
            link.hinges[floor] += (1 - share) * (self._storey * np.array(prices))
            link.hinges[floor + 1] += share * (self._storey * np.array(prices))

    def add_fall(self, fall: Fall) -> None:
        """One to or from a fixed height is already in the item's start floors."""
        if None not in (fall.source.tag, fall.target.tag) and fall.source.tag != fall.target.tag:
            link, forward = self._link(fall.source.tag, fall.target.tag)
            least = fall.least + fall.target.metres - fall.source.metres - TOLERANCE
            least = least if self._storey is None else math.ceil(least / self._storey)
            if forward:
                link.most_up = min(link.most_up, -least)
            else:
                link.least_up = max(link.least_up, least)

    def add_stack(self, step: Above) -> None:
        """With equal storeys, the two share a node."""
        if self._storey is None:
            link, forward = self._link(step.lower, step.upper)
            link.stacked = 1 if forward else -1

    def settle_rises(self, problem: Problem) -> None:
        """Between two items that each have one floor to start on, the rise is a fixed cost."""
        items = problem["item"][: problem["all_count"]]
        is_settled = (items["lowest"] == items["highest"]).tolist()
        levels = (problem["level"][items["lowest"]] if self._storey is None else items["lowest"]).tolist()
        for (one, other), link in self.by_ends.items():
            while is_settled[one] and is_settled[other] and link.hinges:
                knee, (below, above) = link.hinges.popitem()
                past = levels[other] - levels[one] - knee
                self.fixed_cost += max(above * past, -below * past)


def encode_links(problem: Problem, plant: Plant) -> None:
    links = _Links(problem, plant)
    for run in plant.primitives[Run]:
        links.add_run(run)
    for climb in plant.primitives[Climb]:
        links.add_climb(climb)
    for fall in plant.primitives[Fall]:
        links.add_fall(fall)
    for step in plant.primitives[Above]:
        links.add_stack(step)
    links.settle_rises(problem)
    rows, hinges, detours = list[tuple](), list[tuple](), list[tuple]()
    for ends, link in links.by_ends.items():
        first_hinge, first_detour = len(hinges), len(detours)
        hinges += [(knee, *prices) for knee, prices in link.hinges.items() if prices.any()]
        detours += [(*where, price) for where, price in link.detours.items() if price]
        runs, pull = (first_hinge, len(hinges), first_detour, len(detours)), link.price + sum(link.detours.values()) / 2
        rows.append((*ends, *runs, link.price, pull, link.least_up, link.most_up, link.stacked))
    problem["link_count"], problem["link"][: len(rows)] = len(rows), rows
    problem["hinge"][: len(hinges)], problem["detour"][: len(detours)] = hinges, detours
    problem["has_falls"], problem["fixed_cost"] = bool(plant.primitives[Fall]), links.fixed_cost
    list_neighbours(problem)


def list_neighbours(problem: Problem) -> None:
    links, items = problem["link"][: problem["link_count"]], problem["item"][: problem["all_count"]]
    owners, others = np.concatenate([links["one"], links["other"]]), np.concatenate([links["other"], links["one"]])
    order = np.lexsort((others, owners))
    neighbours = problem["neighbour"][: len(order)]
    neighbours["item"], neighbours["link"] = others[order], np.tile(np.arange(len(links)), 2)[order]
    items["first_neighbour"], items["end_neighbour"] = runs_of(owners[order], np.arange(len(items)))
    items["pull"] = np.bincount(owners, np.tile(links["pull"], 2), len(items))
