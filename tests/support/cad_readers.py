"""Readers of CAD files other than their writers."""

import json
import os
import subprocess
from pathlib import Path

from support.outside_tools import missing, require_program

NODE = Path(__file__).parents[1] / "node"
_IN_FREECAD = """
import json, os, FreeCAD, Import
document = FreeCAD.newDocument()
parts, groups = [], ("App::Link", "App::LinkGroup", "App::Part")
# With merging, the console of FreeCAD 0.20 crashes on any coloured assembly of two parts or more.
imported = Import.insert(os.environ["STEP_FILE"], document.Name, merge=False)
colours = {each.Name: faces for each, faces in imported}
for each in document.Objects:
    if each.TypeId in groups:
        parts.append({"name": each.Label})
    elif each.isDerivedFrom("Part::Feature"):
        box = each.Shape.BoundBox
        parts.append({
            "name": each.Label,
            "parent": next((owner.Label for owner in each.InList if owner.TypeId in groups), None),
            "box": [[box.XMin, box.YMin, box.ZMin], [box.XMax, box.YMax, box.ZMax]],
            "valid": each.Shape.isValid(),
            "solids": len(each.Shape.Solids),
            "colours": sorted(set(colours.get(each.Name, []))),
        })
with open(os.environ["STEP_FILE"] + ".json", "w") as result:
    json.dump(parts, result)
"""


def read_with_node(kind, path):
    """What occt-import-js ("step"), web-ifc ("ifc") or gltf-validator ("glb") finds in a file."""
    node, result = require_program("node"), path.with_name(f"{path.name}.node.json")
    if not (NODE / "node_modules").is_dir():
        missing("run npm install in tests/node")
    subprocess.run([node, NODE / "read.cjs", kind, path, result], check=True, capture_output=True)
    return json.loads(result.read_text(encoding="utf-8"))


def read_with_freecad(path):
    """The name of each assembly in a STEP file; and each part's name, parent, box in mm, validity and colours."""
    program, script = require_program("freecadcmd", "FreeCADCmd"), path.with_name("read_step.py")
    script.write_text(_IN_FREECAD, encoding="utf-8")
    settings = {"STEP_FILE": str(path), "HOME": str(path.parent), "PATH": os.defpath, "LANG": "C.UTF-8"}
    done = subprocess.run([program, script], env=settings, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    result = Path(f"{path}.json")
    assert result.exists(), done.stderr
    return json.loads(result.read_text(encoding="utf-8"))
