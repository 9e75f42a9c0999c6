import os
from pathlib import Path

import psutil
import pytest

from plotplan.cli.exporting import ExportProcess


def export_processes():
    living = [child for child in psutil.Process().children() if child.status() != psutil.STATUS_ZOMBIE]
    return [child for child in living if "cli.exporting" in " ".join(child.cmdline())]


def test_the_libraries_load_before_the_first_call():
    with ExportProcess(["json", "glb"]) as process:
        assert process.call(os.getpid) != os.getpid()
        assert process.call(eval, "'trimesh' in __import__('sys').modules")
        assert process.call(print, "noise") is None
    assert not export_processes()


def test_json_alone_needs_no_second_process():
    with ExportProcess(["json"]) as process:
        assert process.call(os.getpid) == os.getpid()


def test_a_failure_there_is_raised_here():
    with ExportProcess(["ids"]) as process:
        with pytest.raises(RuntimeError, match="ValueError"):
            process.call(int, "x")
        assert process.call(int, "3") == 3


def test_it_runs_beside_the_solver_and_its_crash_costs_one_format(cli, pair, engine):
    def crash(request):
        (child,) = export_processes()
        child.kill()

    engine.during = crash
    code, _, err = cli("solve", pair(), "-o", "result", "--formats", "step,ids")
    assert code == 5
    assert "layout.step was not written" in err
    assert {path.name for path in Path("result").iterdir()} == {"layout.json", "layout.ids"}


def test_it_ends_with_a_solve_that_fails(cli, pair, engine):
    engine.finds = False
    assert cli("solve", pair()).code == 4
    assert not export_processes()


def test_the_models_warnings_reach_the_summary(cli, pair, engine):
    code, out, _ = cli("solve", pair(cad={"slab_thickness": 4}), "--formats", "ids")
    assert code == 0
    assert "cad.slab_thickness is over half a floor" in out
