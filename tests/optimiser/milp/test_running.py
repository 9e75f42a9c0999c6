"""Time limits, stopping, other solvers, and the solver's process."""

import subprocess
import sys
from threading import Event

import psutil
import pytest

import plotplan
from plotplan.optimiser.milp import solvers
from plotplan.optimiser.milp.process import end_idle_processes
from plotplan.samples import sample_path
from support.random_plants import random_plant
from support.small_plants import item, line, plant

PAIR = plant(item("A"), item("B"), connections=[line("A", "B")], costs={"land": 1})


@pytest.fixture
def hard():
    """No formulation proves this one in hours, so a solve that returns has been stopped."""
    return plotplan.read_plant(sample_path("oil-gas"))


def solver_processes():
    return [child for child in psutil.Process().children() if "milp.worker" in " ".join(child.cmdline())]


def test_a_time_limit_gives_the_best_layout_so_far(hard):
    layout = plotplan.solve(hard, engine="tight", time_limit=2, threads=1)
    assert layout.status == "feasible"
    assert not plotplan.check(layout)
    assert layout.bound < layout.cost.total


def test_running_out_of_time_is_no_proof(hard):
    with pytest.raises(plotplan.NoLayoutFound, match="one may exist"):
        plotplan.solve(hard, engine="b", time_limit=0.01)


@pytest.mark.parametrize("by", ["event", "ctrl-c"])
def test_stopping_keeps_the_best_layout_and_ends_the_process(hard, by):
    end_idle_processes()
    stop, seen = Event(), []

    def stop_at_first_layout(progress):
        seen.append(progress.cost)
        if by == "ctrl-c":
            raise KeyboardInterrupt
        stop.set()

    layout = plotplan.solve(hard, engine="tight", time_limit=None, stop=stop, on_progress=stop_at_first_layout)
    assert [layout.cost.total] == seen
    assert not solver_processes()


def test_a_solver_that_dies_leaves_its_best_layout(hard):
    notices = []

    def kill_the_solver(_):
        for process in solver_processes():
            process.kill()

    layout = plotplan.solve(
        hard, engine="tight", time_limit=None, on_progress=kill_the_solver, on_notice=notices.append
    )
    assert layout.status == "feasible"
    assert "ended unexpectedly" in notices[-1]


def test_the_counts_are_announced():
    notices = []
    plotplan.solve(PAIR, engine="a1", on_notice=notices.append)
    assert notices == ["The a1 model has 24 discrete variables, 46 continuous variables and 67 constraints."]


def test_a_script_without_a_main_guard_runs_once(tmp_path):
    plotplan.write_plant(PAIR, tmp_path / "pair.json")
    (tmp_path / "script.py").write_text(
        "import multiprocessing, plotplan\n"
        "multiprocessing.set_start_method('spawn')\n"
        "print(plotplan.solve(plotplan.read_plant('pair.json'), engine='tight').cost.total)\n"
    )
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout.split(), done.stderr) == (["45.0"], "")


def test_a_model_too_large_is_refused():
    with pytest.raises(plotplan.InputError, match="Use the search engine"):
        plotplan.solve(random_plant(0, items=600).without_sections(), engine="tight")


@pytest.mark.parametrize("solver", ["scip", "appsi_highs"])
def test_other_solvers_reach_the_same_optimum(solver):
    if solver == "scip":
        pytest.importorskip("pyscipopt")
    example = random_plant(7, site_rules=True)
    layout = plotplan.solve(example, engine="tight", solver=solver)
    assert layout.cost.total == pytest.approx(plotplan.solve(example, engine="tight").cost.total, rel=1e-6)
    assert layout.bound == pytest.approx(layout.cost.total, rel=1e-4)


def test_an_unknown_solver_is_named():
    with pytest.raises(plotplan.InputError, match='knows no solver "guroby"'):
        plotplan.solve(PAIR, engine="tight", solver="guroby")


def test_a_missing_solver_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr(solvers, "find_spec", lambda _: None)
    with pytest.raises(plotplan.InputError, match="pip install pyscipopt"):
        solvers.solver_named("scip")
