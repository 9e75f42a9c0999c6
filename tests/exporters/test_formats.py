import pytest

import plotplan
from plotplan.exporters.formats import export_all
from support.showcase import small_layout

ITEMS = {"A": ((2, 2, 5), (3, 3, 1)), "B": ((2, 2, 1), (9, 9, 2))}


def test_a_folder_gets_the_contracts_file_names_with_the_layout_first(tmp_path):
    written = export_all(small_layout(ITEMS), tmp_path / "new", ["GLB", "stp", "json", "ifc", "dxf", "glb"])
    assert [path.name for path in written] == ["layout.json", "layout.glb", "layout.step", "layout.ifc", "layout.dxf"]
    assert sorted(written) == sorted((tmp_path / "new").iterdir())


def test_a_script_hears_of_a_lack_of_headroom(tmp_path):
    with pytest.warns(UserWarning, match="Headroom: A"):
        plotplan.export(small_layout(ITEMS), tmp_path / "plant.GLB")


@pytest.mark.parametrize(
    ("name", "schema", "words"), [("plant.gltf", "IFC4", 'Did you mean "glb"'), ("plant.ifc", "IFC5", "IFC2X3")]
)
def test_an_unknown_format_or_schema_is_refused(tmp_path, name, schema, words):
    with pytest.raises(plotplan.InputError, match=words):
        plotplan.export(small_layout(ITEMS), tmp_path / name, ifc_schema=schema)


def test_a_layout_that_breaks_a_rule_is_not_written(tmp_path):
    layout = small_layout(ITEMS)
    moved = layout.equipment[0].model_copy(update={"x": -3}), layout.equipment[1]
    with pytest.raises(plotplan.InputError, match="A leaves the land"):
        plotplan.export(layout.model_copy(update={"equipment": moved}), tmp_path / "plant.step")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("suffix", ["step", "ifc", "glb", "dxf", "xlsx"])
def test_a_file_that_cannot_be_written_is_named_and_leaves_nothing_behind(tmp_path, suffix):
    (tmp_path / f"plant.{suffix}").mkdir()
    with pytest.raises(plotplan.InputError, match=rf"plant\.{suffix}: cannot be written"):
        plotplan.export(small_layout(ITEMS), tmp_path / f"plant.{suffix}")
    assert len(list(tmp_path.iterdir())) == 1
