import json
from threading import Event

import pytest

from plotplan import InputError, read_layout, study
from plotplan.studies import solving
from support.layouts import placed

PRICES = {"costs.land": [10, 20, 30]}


def costs(comparison):
    return [case.layout and round(case.layout.cost.total, 3) for case in comparison]


def test_each_case_gets_its_layout_and_a_difference(pair, tmp_path):
    comparison = study(pair, tmp_path, vary=PRICES, base="20", threads=2)
    assert costs(comparison) == [550, 800, 1050]
    assert [comparison.difference(case) for case in comparison] == pytest.approx([-250, 0, 250])
    assert [read_layout(case.folder / "layout.json").plant.costs.land for case in comparison] == [10, 20, 30]
    assert (tmp_path / "comparison.html").is_file()


def test_impossible_invalid_and_failed_cases_are_rows(pair, tmp_path, monkeypatch):
    solve = solving.solve

    def fragile(plant, **options):
        if plant.site.size == (10, 10):
            raise MemoryError("no room")
        return solve(plant, **options)

    vary = {"site.size": "3x3,1x1,10x10,5x5"}
    with monkeypatch.context() as patch:
        patch.setattr(solving, "solve", fragile)
        comparison = study(pair, tmp_path, vary=vary)
    assert [case.status for case in comparison] == ["impossible", "invalid", "failed", "optimal"]
    assert all(case.reasons for case in comparison.cases[:3])
    assert comparison.base is comparison[3]
    assert costs(study(pair, tmp_path, vary=vary)) == [None, None, 1300, 550]


def test_a_stopped_study_goes_on_where_it_was(pair, tmp_path, solves, monkeypatch):
    stop, solve = Event(), solving.solve

    def solve_then_stop(plant, **options):
        layout = solve(plant, **options)
        stop.set()
        return layout

    with monkeypatch.context() as patch:
        patch.setattr(solving, "solve", solve_then_stop)
        first = study(pair, tmp_path, vary=PRICES, threads=1, stop=stop)
    assert [case.status for case in first] == ["optimal", "not run", "not run"]
    assert costs(study(pair, tmp_path, vary=PRICES, threads=1)) == [550, 800, 1050]
    assert [plant.costs.land for plant, _ in solves] == [10, 20, 30]


@pytest.mark.parametrize(("stopped", "time_limit", "again"), [(True, 60, True), (False, 90, True), (False, 60, False)])
def test_an_unproven_case_goes_on_if_it_may_get_better(pair, tmp_path, solves, monkeypatch, stopped, time_limit, again):
    poor = placed(pair, {"A": (1, 1, 1), "B": (9, 1, 1)}, (10, 5))

    def give_up(plant, stop, **_):
        if stopped:
            stop.set()
        return poor

    with monkeypatch.context() as patch:
        patch.setattr(solving, "solve", give_up)
        assert costs(study(pair, tmp_path)) == [1300]
    assert costs(study(pair, tmp_path, time_limit=time_limit)) == [550 if again else 1300]
    assert [options["start"] for _, options in solves] == ([poor] if again else [])


def test_only_changed_input_is_solved_again(pair, tmp_path, solves):
    study(pair, tmp_path, vary={"costs.land": [10, 20]})
    study(pair, tmp_path, vary={"costs.land": [30, 20, 10]}, time_limit=5)
    assert len(solves) == 3
    assert costs(study(pair.replace(spacing={"equipment": 0}), tmp_path, vary=PRICES)) == [450, 700, 950]
    study(pair.replace(spacing={"equipment": 0}), tmp_path, vary=PRICES, seed=1)
    assert len(solves) == 9


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("layout.json", lambda text: text[:100]),
        ("layout.json", lambda text: json.dumps(json.loads(text) | {"land": {"length": 20, "width": 20}})),
        ("layout.json", None),
        ("case.json", lambda text: "[]"),
        ("case.json", None),
    ],
)
def test_a_damaged_or_edited_result_is_solved_again(pair, tmp_path, solves, name, damage):
    path = study(pair, tmp_path)[0].folder / name
    path.write_text(damage(path.read_text())) if damage else path.unlink()
    assert costs(study(pair, tmp_path)) == [550]
    assert len(solves) == 2


def test_an_edited_layout_is_set_aside(pair, tmp_path):
    path = study(pair, tmp_path)[0].folder / "layout.json"
    edited = path.read_text() + "\n"
    path.write_text(edited)
    study(pair, tmp_path)
    assert [each.read_text() for each in path.parent.glob("layout-edited-*.json")] == [edited]


def test_a_case_that_has_become_impossible_keeps_no_old_layout(pair, tmp_path):
    folder = study(pair, tmp_path)[0].folder
    for name in ("layout.step", "layout-floor-1.png", "layout-mine.png"):
        (folder / name).write_text("old")
    assert study(pair.replace(spacing={"equipment": 100}), tmp_path)[0].status == "impossible"
    assert sorted(path.name for path in folder.iterdir()) == ["case.json", "layout-mine.png"]


@pytest.mark.parametrize("options", [{"base": "40"}, {"time_limit": -1}, {"engine": "best"}, {"scheduler": " "}])
def test_a_wrong_option_costs_no_earlier_result(pair, tmp_path, options):
    study(pair, tmp_path, vary=PRICES)
    with pytest.raises(InputError):
        study(pair, tmp_path, vary=PRICES, seed=1, **options)
    assert len(list(tmp_path.glob("*/layout.json"))) == 3


def test_a_case_that_cannot_be_saved_is_a_failed_row(pair, tmp_path):
    (tmp_path / "costs.land-20").write_text("a file where the folder should be")
    assert [case.status for case in study(pair, tmp_path, vary=PRICES)] == ["optimal", "failed", "optimal"]
    with pytest.raises(InputError, match="cannot be made"):
        study(pair, tmp_path / "costs.land-20")
