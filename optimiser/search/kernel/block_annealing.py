"""Simulated annealing of a block layout."""

import math

from plotplan.optimiser.jit.compiling import compiled, entry_point
from plotplan.optimiser.search.kernel.block_moves import GROUP, move_blocks, pick_block, pick_blocks
from plotplan.optimiser.search.kernel.blocks import (
    BlockLayout,
    Pose,
    keep_clashes,
    measure,
    place_members,
    place_terminals,
    price_picked,
    try_clashes,
)
from plotplan.optimiser.search.kernel.boxes import update_stack_boxes
from plotplan.optimiser.search.kernel.generator import uniform
from plotplan.optimiser.search.kernel.parameters import BLOCKS
from plotplan.optimiser.search.kernel.problem import Problem, X, Y
from plotplan.optimiser.search.kernel.records import Array

ALL_BLOCKS = -1


@compiled
def _copy_picked(layout: BlockLayout, source: Array[Pose], target: Array[Pose]) -> None:
    for each in range(layout.annealer.section_count):
        one, other = source[layout.annealer.section[each]], target[layout.annealer.section[each]]
        other.variant, other.motion, other.at[X], other.at[Y] = one.variant, one.motion, one.at[X], one.at[Y]


@compiled
def _place_picked(problem: Problem, layout: BlockLayout, whole: bool) -> None:
    for each in range(layout.annealer.section_count):
        place_terminals(problem, layout, layout.annealer.section[each])
        if whole:
            place_members(problem, layout, layout.annealer.section[each])


@compiled
def _unpick(layout: BlockLayout) -> None:
    for each in range(layout.annealer.section_count):
        layout.annealer.section_picked[layout.annealer.section[each]] = 0
    layout.annealer.section_count = 0


@compiled
def _try_moves(problem: Problem, layout: BlockLayout, kind: int) -> None:
    """The blocks' bodies are placed only for a move that their clashes could still let pass."""
    annealer, has_wide = layout.annealer, layout.block[problem.section_count].end_wide > 0
    pick_blocks(layout, kind)
    _copy_picked(layout, layout.pose, layout.saved)
    cost, penalty = price_picked(problem, layout)
    energy = cost + annealer.penalty_weight * penalty
    for _ in range(BLOCKS.tries):
        move_blocks(problem, layout, kind)
        _place_picked(problem, layout, False)
        cost, penalty = price_picked(problem, layout)
        limit = energy - cost - annealer.penalty_weight * penalty
        limit -= annealer.temperature * math.log(uniform(annealer.random))
        tested = has_wide and limit + _picked_clashes(problem, layout) > 0.0
        if tested:
            _place_picked(problem, layout, True)
            limit -= try_clashes(problem, layout)
        if limit > 0.0:
            energy = cost + annealer.penalty_weight * penalty
            _copy_picked(layout, layout.pose, layout.saved)
            keep_clashes(problem, layout)
        else:
            _copy_picked(layout, layout.saved, layout.pose)
            _place_picked(problem, layout, tested)
        annealer.work += 8
    _unpick(layout)


@compiled
def _picked_clashes(problem: Problem, layout: BlockLayout) -> float:
    annealer, total = layout.annealer, 0.0
    for each in range(annealer.section_count):
        for other in range(problem.section_count + 1):
            shared = other < problem.section_count and annealer.section_picked[other] != 0
            total += layout.clash[annealer.section[each], other] * (0.5 if shared else 1.0)
    return BLOCKS.clash_weight * total


@compiled
def _price_all(problem: Problem, layout: BlockLayout) -> None:
    for section in range(problem.section_count):
        pick_block(layout, section)
    _place_picked(problem, layout, True)
    try_clashes(problem, layout)
    keep_clashes(problem, layout)
    layout.cost, layout.penalty = price_picked(problem, layout)
    layout.cost += problem.fixed_cost + _picked_clashes(problem, layout)
    _unpick(layout)


@entry_point
def anneal_blocks(problems: Array[Problem], layouts: Array[BlockLayout], section: int, work: int) -> None:
    """Try moves of ALL_BLOCKS at the present temperature; or else measure one section, as its first variant."""
    problem, layout = problems[0], layouts[0]
    annealer = layout.annealer
    if section != ALL_BLOCKS:
        measure(problem, layout, section, layout.variant[section, 0])
        return
    for index in range(problem.item_count, problem.all_count):
        update_stack_boxes(problem, annealer, index)
    _price_all(problem, layout)
    end = annealer.work + work
    while annealer.work < end:
        kind, draw = 0, uniform(annealer.random)
        while kind < GROUP and draw > BLOCKS.odds[kind]:
            kind += 1
        _try_moves(problem, layout, kind)
    _price_all(problem, layout)
