"""The four ways in which Ejeh et al. keep the floors of a tall item together."""

from collections.abc import Callable

from plotplan.optimiser.milp.program import Linear, Program

ByFloor = dict[int, Linear]


def _start_where_it_appears(program: Program, on: ByFloor, starts: ByFloor) -> None:
    for floor in on:
        program.at_most("S9", on[floor] - on.get(floor - 1, 0), starts[floor])


def _ends(program: Program, number: int, on: ByFloor) -> ByFloor:
    ends = {floor: program.continuous("Sf", number, floor, high=1) for floor in on}
    program.equal("S12", sum(ends.values()), 1)
    return ends


def by_start_and_end(program: Program, number: int, span: int, on: ByFloor, starts: ByFloor) -> None:
    """Model A.1: one start, one end, and the whole span from the start on (S.9, S.10, S.12, S.13)."""
    _start_where_it_appears(program, on, starts)
    ends = _ends(program, number, on)
    for floor in on:
        program.at_most("S10", on[floor] - on.get(floor + 1, 0), ends[floor])
        program.at_most("S13", span * starts[floor], sum(on.get(floor + level, 0) for level in range(span)))


def by_floors_above(program: Program, number: int, span: int, on: ByFloor, starts: ByFloor) -> None:
    """Model A.2: where an item appears, it takes the floors above too (S.9, S.36)."""
    _start_where_it_appears(program, on, starts)
    for floor in on if span > 1 else ():
        above = sum(on.get(floor + level, 0) for level in range(1, span))
        program.at_most("S36", (span - 1) * (on[floor] - on.get(floor - 1, 0)), above)


def by_balance(program: Program, number: int, span: int, on: ByFloor, starts: ByFloor) -> None:
    """Model A.3: an item appears at its start and vanishes after its end (S.12, S.37)."""
    ends = _ends(program, number, on)
    for floor in on:
        program.equal("S37", on[floor] - on.get(floor - 1, 0), starts[floor] - ends.get(floor - 1, 0))


WHOLE_ITEM: dict[str, Callable[[Program, int, int, ByFloor, ByFloor], None]] = {
    "a1": by_start_and_end,
    "a2": by_floors_above,
    "a3": by_balance,
}


def piece_on_piece(program: Program, lower: ByFloor, upper: ByFloor) -> None:
    """Model B: each piece of an item is on the floor above the piece before (S.45)."""
    for floor in upper:
        program.equal("S45", upper[floor], lower.get(floor - 1, 0))
