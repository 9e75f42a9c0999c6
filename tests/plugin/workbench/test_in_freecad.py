"""The workbench in the real FreeCAD, on a virtual screen. PLOTPLAN_SCREENSHOTS names a folder for pictures."""

import json
import os
import subprocess
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from plotplan import check, read_layout, read_plant, write_plant
from plotplan.cli import main
from plotplan.samples import sample_path
from support.outside_tools import require_program

SCRIPTS = Path(__file__).with_name("inside_freecad")
# FreeCAD starts in Part, because its Start page is a web browser that the test has no use for.
SETTINGS = """<?xml version="1.0" encoding="UTF-8"?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp"><FCParamGroup Name="Preferences">
<FCParamGroup Name="General"><FCText Name="AutoloadModule">PartWorkbench</FCText></FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""


def run_freecad(script, folder):
    screen = "-screen 0 1400x850x24 -dpi 96"
    command = [require_program("xvfb-run"), "-a", "-s", screen, require_program("freecad", "FreeCAD")]
    environment = os.environ | {
        "FREECAD_USER_HOME": str(folder / "FreeCAD à moi"),
        "PLOTPLAN_TEST_FOLDER": str(folder),
        "LC_ALL": "C.UTF-8",
        "PYTHONDONTWRITEBYTECODE": "1",
        "PYTHONHOME": "/usr",  # as FreeCAD's launchers set it, which would break any other Python
    }
    (folder / "FreeCAD à moi" / "user.cfg").write_text(SETTINGS)
    (folder / "outcome.json").unlink(missing_ok=True)
    with (folder / "freecad.log").open("w") as log:
        process = psutil.Popen([*command, SCRIPTS / script], env=environment, stdout=log, stderr=subprocess.STDOUT)
        try:
            process.wait(1200)
        finally:
            with suppress(psutil.NoSuchProcess):
                for each in [*process.children(recursive=True), process]:
                    each.kill()
    assert (folder / "outcome.json").exists(), (folder / "freecad.log").read_text(errors="replace")
    outcome = json.loads((folder / "outcome.json").read_text())
    assert outcome["failure"] is None, f"{outcome['failure']}\n{outcome['console']}"
    printed = outcome["console"] + (folder / "freecad.log").read_text(errors="replace")
    assert "Traceback" not in printed, printed
    return outcome["done"]


def write_plants(folder):
    plant = read_plant(sample_path("cdu-function"))
    added = plant.equipment[-1].model_copy(update={"tag": "Kühler 冷"})
    write_plant(plant, folder / "unité 1.xlsx")
    write_plant(plant.replace(equipment=[*plant.equipment, added]), folder / "changed.xlsx")
    wrong = sample_path("starter").read_text(encoding="utf-8").replace("floors = 3", '"<b>flors" = 3')
    (folder / "wrong.toml").write_text(wrong, encoding="utf-8")
    data = read_plant(sample_path("starter")).to_dict()
    data["connections"].append({"from": "V-101", "to": "Flare", "pipe": 1})
    (folder / "flare.json").write_text(json.dumps(data))


def test_from_a_workbook_to_a_saved_document(tmp_path):
    folder = tmp_path / "Études de site"
    mod = str(folder / "FreeCAD à moi" / "Mod")
    assert main(["freecad", "install", "--to", mod]) == 0
    write_plants(folder)

    assert len(run_freecad("with_workbench.py", folder)) == 14

    layout = read_layout(folder / "résultat 1.json")
    centres = json.loads((folder / "centres.json").read_text())
    assert not check(layout)
    assert not any(item.fixed for item in layout.plant.equipment)
    for place in layout.equipment:
        assert [place.x, place.y, (place.floor - 1) * 5] == pytest.approx(centres[place.tag], abs=1e-6)
    marks = {
        "step": b"ISO-10303-21",
        "ifc": b"IFC2X3",
        "glb": b"glTF",
        "html": f"{layout.cost.total:,.0f}"[:-1].encode(),
    }
    for suffix, mark in marks.items():
        assert mark in (folder / f"résultat 1.{suffix}").read_bytes()
    assert not (folder / "faulty.step").exists()

    assert main(["freecad", "uninstall", "--from", mod]) == 0
    assert run_freecad("without_workbench.py", folder) == ["the_shapes_show"]
