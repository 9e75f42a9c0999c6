from itertools import combinations
from threading import Event

import pytest

from plotplan import InputError, check, read_plant, solve, solve_alternatives
from plotplan.samples import sample_path
from plotplan.studies.alternatives import differ
from plotplan.studies.likeness import share_moved
from support.layouts import placed
from support.small_plants import item, line, plant

FOUR = plant(item("A", 3, 3), item("B", 2, 2), item("P1", 1, 1), item("P2", 1, 1))
PLACES = {"A": (2, 2, 1), "B": (8, 2, 1), "P1": (2, 8, 1), "P2": (5, 6, 1)}


@pytest.mark.parametrize(
    "motion",
    [lambda x, y: (15 - x, y), lambda x, y: (y, x), lambda x, y: (15 - y, x + 3), lambda x, y: (x + 4, 12 - y)],
)
def test_a_mirrored_turned_or_slid_layout_is_the_same(motion):
    image = {tag: (*motion(x, y), floor) for tag, (x, y, floor) in PLACES.items()}
    assert share_moved(placed(FOUR, PLACES, (15, 15)), placed(FOUR, image, (15, 15))) == 0


def test_what_counts_as_another_layout():
    first = placed(FOUR, PLACES, (10, 15))
    assert not differ(first, placed(FOUR, PLACES | {"P1": PLACES["P2"], "P2": PLACES["P1"]}, (10, 15)))
    assert not differ(first, placed(FOUR, PLACES, (20, 20)))
    assert not differ(first, placed(FOUR, PLACES, (15, 10)))
    assert differ(first, placed(FOUR, PLACES | {"P1": (2, 8, 2)}, (10, 15)))
    assert differ(first, placed(FOUR, PLACES | {"A": (5, 6, 1), "P2": (2, 2, 1)}, (10, 15)))


def test_the_alternative_to_a_pile_is_a_row():
    two = plant(item("A", 4, 4), item("B", 4, 4), costs={"land": 10}, connections=[line("A", "B", 1)])
    best = solve(two)
    [other] = solve_alternatives(best, 1)
    assert (best.floors, best.cost.total) == (2, pytest.approx(255))
    assert (other.floors, other.cost.total, other.status) == (1, pytest.approx(504), "feasible")


def test_alternatives_are_valid_dearer_and_unlike_each_other():
    best = solve(read_plant(sample_path("urea")))
    others = solve_alternatives(best, 4)
    costs = [layout.cost.total for layout in (best, *others)]
    assert len(others) == 4
    assert all(layout.plant == best.plant and not check(layout) for layout in others)
    assert costs == pytest.approx(sorted(costs))
    assert all(differ(*pair) for pair in combinations((best, *others), 2))


def test_on_a_given_plot_with_one_floor_the_arrangement_differs():
    items = [item(tag, side, side) for tag, side in zip("ABCDE", (4, 3.5, 3, 2.5, 2), strict=True)]
    lines = [line(*ends) for ends in ("AB", "BC", "CD", "DE")]
    best = solve(plant(*items, site={"floors": 1, "size": [15, 10]}, connections=lines))
    others = solve_alternatives(best, 2)
    assert [share_moved(best, other) >= 0.3 and not check(other) for other in others] == [True, True]


def test_fewer_come_back_when_no_more_exist_or_after_a_stop():
    best, stop = solve(plant(item("A"), site={"floors": 1}, costs={"land": 1})), Event()
    assert solve_alternatives(best, 3) == []
    stop.set()
    assert solve_alternatives(placed(FOUR, PLACES, (10, 15)), 3, stop=stop) == []
    with pytest.raises(InputError, match="whole number"):
        solve_alternatives(best, -1)
