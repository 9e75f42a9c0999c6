"""Depth-first branch and bound, with an explicit stack so that it can stop at any node."""

import math

from plotplan.optimiser.jit.compiling import compiled
from plotplan.optimiser.model.limits import MAX_ITEMS
from plotplan.optimiser.search.kernel.bounds import lower_bound, note_open_disjuncts
from plotplan.optimiser.search.kernel.branching import choose_children
from plotplan.optimiser.search.kernel.choices import STAY, decide, rewind, set_choice
from plotplan.optimiser.search.kernel.conflicts import shortlist_land, shortlist_the_rest
from plotplan.optimiser.search.kernel.costs import evaluate
from plotplan.optimiser.search.kernel.distances import update_distances
from plotplan.optimiser.search.kernel.exposures import note_least_exposures
from plotplan.optimiser.search.kernel.land_range import least_rent, least_side
from plotplan.optimiser.search.kernel.network import is_full
from plotplan.optimiser.search.kernel.nodes import create_nodes, read_solution
from plotplan.optimiser.search.kernel.overlaps import scan, watch_movers, watch_neighbours
from plotplan.optimiser.search.kernel.parameters import BRANCHING, NEIGHBOURHOOD
from plotplan.optimiser.search.kernel.problem import FLOOR, Problem, X, Y
from plotplan.optimiser.search.kernel.relaxation import build
from plotplan.optimiser.search.kernel.relaxation_state import REPLACED
from plotplan.optimiser.search.kernel.solutions import copy_solution, settle_towers
from plotplan.optimiser.search.kernel.tree_state import DEPTH, Branching, Tree

TIE = 1e-8  # costs that differ by less than this share are equal


@compiled
def _take_leaf(problem: Problem, tree: Tree, bound: float) -> None:
    """Nothing is in conflict. A proof keeps the layout at its true cost; a neighbourhood, at its soft cost."""
    lp = tree.lp
    if not lp.exact and abs(bound - tree.tabu_cost) <= TIE * bound:
        return
    read_solution(problem, lp, tree.leaf)
    settle_towers(problem, tree.leaf)
    tree.leaf.cost = bound
    if lp.exact:
        evaluate(problem, tree.leaf)
        if tree.leaf.cost >= lp.net.cutoff:
            return
        copy_solution(problem, tree.leaf, tree.best)
    tree.found = True
    lp.net.cutoff = tree.leaf.cost * (1.0 - TIE)


@compiled
def _push_children(tree: Tree, inherited: float) -> None:
    """The child with the least bound goes on top."""
    branching = tree.branching
    for _ in range(branching.chosen.count):
        worst = branching.chosen.branch[0]
        for index in range(1, branching.chosen.count):
            if branching.chosen.branch[index].bound >= worst.bound:
                worst = branching.chosen.branch[index]
        branch, choice = tree.open[tree.open_count], worst.choice
        tree.open_count += 1
        set_choice(branch.choice, choice.kind, choice.one, choice.other, choice.disjunct)
        branch.depth, branch.bound, worst.bound = tree.depth, max(worst.bound, inherited), -math.inf


@compiled
def _expand(problem: Problem, tree: Tree, inherited: float) -> None:
    lp, branching = tree.lp, tree.branching
    tree.nodes += 1
    if lp.net.cost < lp.net.cutoff:
        update_distances(lp)
        note_open_disjuncts(problem, lp)
        note_least_exposures(problem, lp)
    while lp.net.cost < lp.net.cutoff and not lp.net.halted:
        if scan(problem, tree, False):
            continue
        own = lower_bound(problem, lp)
        bound = max(own, inherited)
        if bound >= lp.net.cutoff:
            return
        is_free = shortlist_the_rest(problem, tree)
        is_leaf = branching.by_price.count + branching.by_size.count + branching.others.count == 0
        if is_leaf:
            if watch_neighbours(problem, tree, 0.0):
                continue
            _take_leaf(problem, tree, own)
        if bound < lp.net.cutoff:
            if lp.exact and is_free:
                room = lp.net.cutoff - max(own, least_rent(problem, lp) + lp.beyond_rent)
                shortlist_land(problem, tree, room, is_leaf)
            choose_children(problem, tree, own)
            _push_children(tree, bound)
        return


@compiled
def set_breadth(branching: Branching, breadth: tuple[int, int, int]) -> None:
    """How many conflicts of each sort strong branching tries."""
    branching.by_price.capacity, branching.by_size.capacity, branching.by_history.capacity = breadth
    branching.others.capacity = branching.by_size.capacity + 1


@compiled
def descend(problem: Problem, tree: Tree, bound: float, work: int) -> None:
    """Search below the present node until the network has done this much work. What is left stays open."""
    lp = tree.lp
    root, end = tree.open[0], lp.net.work + work
    set_choice(root.choice, STAY, 0, 0, 0)
    root.depth, root.bound, tree.open_count = tree.depth, bound, 1
    while tree.open_count > 0 and lp.net.work < end and tree.depth < DEPTH - 2 and not is_full(lp.net):
        if lp.net.halted or lp.replaced_count > REPLACED - 2 * MAX_ITEMS - 2:
            return
        if tree.found and not lp.exact:
            end = min(end, lp.net.work + work // NEIGHBOURHOOD.polish_divisor)
        tree.open_count -= 1
        branch = tree.open[tree.open_count]
        if branch.bound < lp.net.cutoff:
            rewind(problem, tree, branch.depth)
            decide(problem, tree, branch.choice)
            _expand(problem, tree, branch.bound)


@compiled
def explore(problem: Problem, tree: Tree, depth: int, bound: float, cutoff: float, work: int) -> None:
    """Go to the node that the first `depth` choices in `tree.decision` name, and search exactly below it."""
    lp = tree.lp
    lp.exact, tree.found, lp.legalising, lp.area_price = True, False, False, math.inf
    for index in range(problem.all_count):
        state = lp.item[index]
        state.moves, state.loose, state.climbs, state.group = index < problem.item_count, True, True, -1
    for index in range(problem.section_count):
        lp.section[index].loose, lp.section[index].group = True, -1
    for axis in range(2):
        tree.mirrors[axis], lp.wall_price[axis] = problem.mirrors[axis], math.inf
        lp.wall[axis] = problem.land_sides[axis, lp.land_high[axis]]
    lp.wall[FLOOR] = problem.floors
    is_square = problem.land_sides[X, lp.land_low[X]] == problem.land_sides[Y, lp.land_low[Y]]
    strips_agree = problem.free_area_count == 0 or lp.land_low[X] == lp.land_high[X]
    tree.transposes = problem.transposes and is_square and lp.wall[X] == lp.wall[Y] and strips_agree
    tree.depth = tree.ordering.depth = tree.ordering.count = 0
    create_nodes(problem, lp)
    build(problem, lp, least_side(problem, lp, X) * least_side(problem, lp, Y))
    watch_movers(problem, tree)
    watch_neighbours(problem, tree, 1e6)
    lp.net.cutoff = cutoff * (1.0 - TIE)
    for level in range(depth):
        decide(problem, tree, tree.decision[level].choice)
        lp.net.moves = lp.net.pushes = lp.replaced_count = 0  # the path to the node is never undone
    set_breadth(tree.branching, BRANCHING.proof_breadth)
    descend(problem, tree, bound, work)
