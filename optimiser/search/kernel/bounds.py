"""What a node's network cost leaves out, and can be added to it."""

import math

from plotplan.optimiser.jit.compiling import compiled
from plotplan.optimiser.search.kernel.choices import separating_axes, shortfall
from plotplan.optimiser.search.kernel.costs import room_on_floor
from plotplan.optimiser.search.kernel.distances import open_disjuncts
from plotplan.optimiser.search.kernel.land_range import least_rent
from plotplan.optimiser.search.kernel.network import reduced_cost
from plotplan.optimiser.search.kernel.nodes import floor_range
from plotplan.optimiser.search.kernel.problem import FLOOR, SLACK, SOLID, Problem, X, Y
from plotplan.optimiser.search.kernel.relaxation_state import Relaxation
from plotplan.optimiser.search.kernel.solutions import gap_between


@compiled
def link_shapes(problem: Problem, index: int) -> tuple[int, int, float, int]:
    """The two shapes that keep a link's items apart, the gap that those keep, and along how many axes they may."""
    one, other = problem.item[problem.link[index].one], problem.item[problem.link[index].other]
    if one.section != other.section:
        first, second = problem.body_count + one.section, problem.body_count + other.section
        return first, second, gap_between(problem, first, second) + 2.0 * problem.margin, 2
    first, second = one.main_body + 0, other.main_body + 0
    return first, second, gap_between(problem, first, second), separating_axes(problem, first, second)


@compiled
def note_open_disjuncts(problem: Problem, lp: Relaxation) -> None:
    """For each link, the disjuncts that can still separate its items. Children on trial use their parent's."""
    for each in range(lp.live_link_count):
        index = lp.live_link[each]
        first, second, _, axes = link_shapes(problem, index)
        gap = gap_between(problem, first, second)
        lp.link_disjuncts[index] = open_disjuncts(lp, lp.shape[first], lp.shape[second], gap, axes)


@compiled
def separation_cost(problem: Problem, lp: Relaxation, index: int) -> float:
    """The least reduced cost of a link's own arcs over the disjuncts that separate its items; 0 if they are apart."""
    link, disjuncts = problem.link[index], lp.link_disjuncts[index]
    one, other = lp.shape[problem.item[link.one].main_body], lp.shape[problem.item[link.other].main_body]
    _, _, gap, axes = link_shapes(problem, index)
    up, down = shortfall(lp, one, other, FLOOR), shortfall(lp, other, one, FLOOR)
    if axes == 3 and min(up, down) < 0.5:
        return 0.0
    least = math.inf
    for disjunct in range(4):
        if disjuncts >> disjunct & 1:
            need = gap + (
                shortfall(lp, other, one, disjunct >> 1) if disjunct & 1 else shortfall(lp, one, other, disjunct >> 1)
            )
            if need <= SLACK:
                return 0.0
            edge = lp.link_edge[index, disjunct >> 1]
            least = min(least, reduced_cost(lp.net, edge + 1 - (disjunct & 1), need) if edge >= 0 else math.inf)
    for disjunct in range(4, 6):
        if disjuncts >> disjunct & 1:
            cost = 0.0
            for edge in range(lp.hull[index].first_edge, lp.hull[index].end_edge, 2):
                cost += reduced_cost(lp.net, edge + 1 - (disjunct & 1), down if disjunct & 1 else up)
            least = min(least, cost)
    return least


@compiled
def is_bound_to_floor(problem: Problem, lp: Relaxation, index: int, floor: int) -> bool:
    """Whether a body is on a floor wherever its item may still start."""
    body, shape = problem.body[index], lp.shape[index]
    lowest, highest = floor_range(problem, lp, body.item)
    return highest + body.level <= floor < lowest + body.level + shape.high[FLOOR] - shape.low[FLOOR]


@compiled
def area_excess(problem: Problem, lp: Relaxation) -> float:
    """By how much the charged area, and the area that is sure to be taken on each floor, pass their limits."""
    excess = 0.0
    if problem.charge_limited and lp.charged > lp.wall[X] * lp.wall[Y] + SLACK:
        excess = lp.charged - lp.wall[X] * lp.wall[Y]
    for rule in range(problem.free_area_count):
        over = -room_on_floor(problem, rule, lp.wall[X], lp.wall[Y])
        for index in range(problem.body_count):
            body = problem.body[index]
            if body.role == SOLID and is_bound_to_floor(problem, lp, index, problem.free_area[rule].floor):
                over += 4.0 * body.half[X] * body.half[Y]
        if over > SLACK:
            excess += over
    return excess


@compiled
def lower_bound(problem: Problem, lp: Relaxation) -> float:
    """No layout below this node costs less. Links share no arc, so their separation costs add up."""
    bound = lp.net.cost
    if bound >= lp.net.cutoff:
        return bound
    if lp.exact and least_rent(problem, lp) + lp.beyond_rent >= lp.net.cutoff:
        return math.inf
    excess = area_excess(problem, lp)
    if excess > 0.0:
        bound += lp.area_price * excess
    for each in range(lp.live_link_count):
        bound += separation_cost(problem, lp, lp.live_link[each])
    for index in range(problem.exposure_count if lp.exact else 0):
        bound += 0.0 if lp.exposure_priced[index] else lp.least_exposure[index]
    lp.net.work += (
        problem.exposure_count * lp.exact // 2 + 4 * lp.live_link_count + problem.free_area_count * problem.body_count
    )
    return bound
