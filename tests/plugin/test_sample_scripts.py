import runpy
from pathlib import Path

import cadquery as cq
import nbformat
import pytest
from nbclient import NotebookClient

import plotplan
import plotplan.samples

SCRIPTS = Path(plotplan.samples.__file__).with_name("scripts")
# For each script: the files that it writes, and how many objects it shows.
EXPECTED = {
    "on_a_barge.py": ([], 1),
    "own_builder.py": (["spheres.ifc"], 1),
    "show_layout.py": ([], 3),
    "solve_and_export.py": (["layout.glb", "layout.ifc", "layout.json", "layout.step"], 0),
}


@pytest.mark.parametrize("script", sorted(path.name for path in SCRIPTS.glob("*.py")))
def test_each_script_runs_as_in_cq_editor(script, tmp_path, monkeypatch, recwarn):
    shown = []
    monkeypatch.chdir(tmp_path)
    try:
        names = runpy.run_path(str(SCRIPTS / script), {"show_object": lambda model, name=None: shown.append(model)})
    finally:
        plotplan.register_builder("tank", None)
    assert plotplan.check(names["layout"]) == []
    assert (sorted(path.name for path in tmp_path.glob("out/*")), len(shown)) == EXPECTED[script]
    assert not [each for each in recwarn if "does not fit" in str(each.message)]
    for model in shown:
        solids = model.toCompound().Solids() if isinstance(model, cq.Assembly) else model.solids().vals()
        assert solids and all(solid.isValid() for solid in solids)


def test_the_notebook_runs_and_shows_its_layout(tmp_path):
    notebook = nbformat.read(SCRIPTS / "tour.ipynb", as_version=4)
    NotebookClient(notebook, timeout=None, resources={"metadata": {"path": str(tmp_path)}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert any("T-101" in output.get("data", {}).get("text/html", "") for output in outputs)
    assert any("is 14000 mm high" in output.get("text", "") for output in outputs)
    assert (tmp_path / "out" / "layout.ifc").exists()
