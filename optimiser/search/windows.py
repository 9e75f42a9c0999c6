"""Improving a large layout without sections window by window, which costs the same at any size and suits threads."""

import numpy as np

from plotplan.optimiser.search.encoding.parts import Room, envelopes
from plotplan.optimiser.search.incumbent import Incumbent
from plotplan.optimiser.search.kernel.problem import FLOOR, Problem
from plotplan.optimiser.search.local_search import LocalSearch, Steps
from plotplan.optimiser.search.parameters import WINDOWS
from plotplan.optimiser.search.part_search import PartSearch


def improve_window(
    problem: Problem, local: LocalSearch, parts: PartSearch, incumbent: Incumbent, random: np.random.Generator
) -> Steps:
    """Solve the items around a random one again, and put them into whatever is the best layout by then."""
    if (best := incumbent.best) is None:
        local.count_work(WINDOWS.effort)
        return
    count = int(problem["equipment_count"])
    at, leaders = best.places["at"][:count], problem["item"]["leader"][:count]
    distances = np.abs(at[:, :FLOOR] - at[random.integers(count), :FLOOR]).max(axis=1)
    free = np.flatnonzero(np.isin(leaders, leaders[np.argsort(distances)[: random.integers(*WINDOWS.items)]]))
    (low, high), border = envelopes(problem, best.places), problem["margin"] + WINDOWS.border * problem["typical_side"]
    room = Room((low[free].min(axis=0) - border).clip(0), (high[free].max(axis=0) + border).clip(max=best.land))
    floors = int(at[:, FLOOR].max()) + 1
    places = yield from parts.solve(best, free, room, floors, WINDOWS.effort * len(free), random.choice(WINDOWS.cooled))
    if places is not None:
        local.merge(incumbent.best or best, best, free, places)
