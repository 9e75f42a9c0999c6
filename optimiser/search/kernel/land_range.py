"""A range of lands in one network.

The far walls are nodes. Past the least sides L0 and W0, the area L·W is at least L0·W0 + W0·(L − L0) + L0·(W − W0)
(McCormick, 1976), so each metre of a wall has a price.
"""

import math

from plotplan.optimiser.jit.compiling import compiled
from plotplan.optimiser.search.kernel.network import add_arc
from plotplan.optimiser.search.kernel.problem import FLOOR, SLACK, Problem, X, Y
from plotplan.optimiser.search.kernel.relaxation_state import Relaxation
from plotplan.optimiser.search.kernel.solutions import first_at_least


@compiled
def least_side(problem: Problem, lp: Relaxation, axis: int) -> float:
    return problem.land_sides[axis, lp.land_low[axis]]


@compiled
def area_rate(problem: Problem, floors: float) -> float:
    """The price of a square metre of land, with that of its floors unless sections pay for those."""
    return problem.land_price + problem.floor_area_price * floors * (problem.section_count == 0)


@compiled
def least_rent(problem: Problem, lp: Relaxation) -> float:
    area = least_side(problem, lp, X) * least_side(problem, lp, Y)
    return area_rate(problem, lp.fewest_floors) * area + problem.floor_price * lp.fewest_floors


@compiled
def _price_wall(problem: Problem, lp: Relaxation, axis: int, breadth: float) -> None:
    price = area_rate(problem, lp.fewest_floors) * breadth
    if lp.wall_node[axis] != axis:
        add_arc(lp.net, lp.wall_node[axis], axis, -least_side(problem, lp, axis), price, 0.0)


@compiled
def open_walls(problem: Problem, lp: Relaxation) -> None:
    if lp.exact:
        add_arc(lp.net, FLOOR, lp.top_node, lp.fewest_floors - 1.0, math.inf, 0.0)
    for axis in range(2):
        if lp.wall_node[axis] != axis:
            add_arc(lp.net, axis, lp.wall_node[axis], least_side(problem, lp, axis), math.inf, 0.0)
            add_arc(lp.net, lp.wall_node[axis], axis, -lp.wall[axis], math.inf, 0.0)
            _price_wall(problem, lp, axis, least_side(problem, lp, 1 - axis))


@compiled
def _raise_least_side(problem: Problem, lp: Relaxation, axis: int, side: int) -> None:
    if side > lp.land_high[axis]:
        lp.net.cost = math.inf
    elif side > lp.land_low[axis]:
        longer = problem.land_sides[axis, side] - least_side(problem, lp, axis)
        lp.land_low[axis] = side
        add_arc(lp.net, axis, lp.wall_node[axis], least_side(problem, lp, axis), math.inf, 0.0)
        _price_wall(problem, lp, 1 - axis, longer)
        if problem.section_count == 0:
            price = problem.floor_area_price * longer * least_side(problem, lp, 1 - axis)
            add_arc(lp.net, lp.top_node, FLOOR, 1.0 - lp.fewest_floors, price, 0.0)


@compiled
def split_land(problem: Problem, lp: Relaxation, side: int, disjunct: int) -> None:
    """Pay for a side, or stay under it. What is short one way may then have to be longer the other."""
    axis = disjunct >> 1
    if disjunct & 1:
        _raise_least_side(problem, lp, axis, side)
        return
    lp.land_high[axis], lp.wall[axis] = side - 1, problem.land_sides[axis, side - 1]
    add_arc(lp.net, lp.wall_node[axis], axis, -lp.wall[axis], math.inf, 0.0)
    length = lp.land_low[X] + 0
    while length <= lp.land_high[X] and problem.least_width[length] > lp.wall[Y]:
        length += 1
    _raise_least_side(problem, lp, X, length)
    needed = problem.least_width[lp.land_high[X]]
    width = first_at_least(problem.land_sides[Y, :], lp.land_low[Y], lp.land_high[Y] + 1, needed)
    _raise_least_side(problem, lp, Y, width)


@compiled
def wall_position(lp: Relaxation, axis: int) -> float:
    return lp.net.node[lp.wall_node[axis]].at - lp.net.node[axis].at


@compiled
def side_reaching(problem: Problem, lp: Relaxation, axis: int, length: float) -> int:
    """The least side of the range that covers a length, or the one after the range."""
    return first_at_least(problem.land_sides[axis, :], lp.land_low[axis], lp.land_high[axis] + 1, length - SLACK)
