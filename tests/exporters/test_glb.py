import json
import struct

import numpy as np
import pytest
import trimesh
from numpy.testing import assert_allclose

import plotplan
from plotplan.exporters.colours import linear_rgb, section_colours
from support.cad_readers import read_with_node
from support.showcase import HOT, ITEMS, box_of, showcase


@pytest.fixture(scope="module")
def glb(tmp_path_factory):
    return plotplan.export(showcase(), tmp_path_factory.mktemp("glb") / "plant.glb")[0]


@pytest.fixture(scope="module")
def tree(glb):
    content = glb.read_bytes()
    return json.loads(content[20 : 20 + struct.unpack_from("<I", content, 12)[0]])


def node(tree, name):
    (found,) = (each for each in tree["nodes"] if each["name"] == name)
    return found


def material(tree, name):
    return tree["materials"][tree["meshes"][node(tree, name)["mesh"]]["primitives"][0]["material"]]


def test_the_khronos_validator_has_no_complaint(glb):
    issues = read_with_node("glb", glb)
    assert (issues["numErrors"], issues["numWarnings"]) == (0, 0), issues["messages"]


def test_each_item_is_in_its_box_in_metres_with_y_up(glb):
    scene = trimesh.load_scene(glb)
    for tag in ITEMS:
        matrix, geometry = scene.graph[tag]
        x, up, south = trimesh.transform_points(scene.geometry[geometry].vertices, matrix).T
        site = np.column_stack([x, -south, up])
        assert_allclose([site.min(axis=0), site.max(axis=0)], box_of(tag), atol=1e-5, err_msg=tag)


def test_one_node_has_each_tag_with_its_data_and_its_sections_colour(tree):
    colours = section_colours(showcase().plant)
    for tag, (kind, section, _, (_, _, floor, _)) in ITEMS.items():
        assert (
            node(tree, tag)["extras"].items() >= {"tag": tag, "kind": kind, "section": section, "floor": floor}.items()
        )
        assert material(tree, tag)["pbrMetallicRoughness"]["baseColorFactor"] == [*linear_rgb(colours[section]), 1]
    assert node(tree, "T-1")["extras"]["operating_weight"] == 20000
    assert "test_weight" not in node(tree, "T-1")["extras"]


@pytest.mark.parametrize("name", [f"Boundary of {HOT}", "Service space of Kühler-1", "Road"])
def test_volumes_are_see_through(tree, name):
    assert material(tree, name)["alphaMode"] == "BLEND"
    assert material(tree, name)["pbrMetallicRoughness"]["baseColorFactor"][3] < 0.5


def test_every_mesh_has_normals_and_equal_items_share_one(tree):
    assert all("NORMAL" in primitive["attributes"] for mesh in tree["meshes"] for primitive in mesh["primitives"])
    assert node(tree, "泵-2")["mesh"] == node(tree, "O'Neil's")["mesh"]
