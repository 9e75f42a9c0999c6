import json
from pathlib import Path


def test_a_layout_edited_by_hand_gets_its_true_cost_and_is_not_rewritten(cli, layout_file):
    path = layout_file(x=6)
    before = path.read_bytes()
    code, out, _ = cli("check", path)
    assert code == 0
    assert out.startswith("Pair: no faults")
    assert "1,000.0" in out
    assert "states a cost of 800.0. The true one differs by +200.0" in out
    assert path.read_bytes() == before


def test_each_fault_is_named(cli, layout_file):
    code, out, _ = cli("check", layout_file(x=3.5, y=0.5))
    assert code == 1
    assert "B leaves the land by 0.5 m" in out
    assert "A and B are 0.5 m apart and must be 1 m apart" in out
    assert 'Sections "Feed" and "Product"' in out


def test_a_missing_item_is_a_fault(cli, layout_file):
    code, out, _ = cli("check", layout_file(tag="C"))
    assert code == 1
    assert "B has no place" in out
    assert "C is placed, but is not in the plant" in out


def test_findings_as_json_have_redrawn_sections(cli, layout_file):
    code, out, _ = cli("check", layout_file(x=9.5), "--json")
    findings = json.loads(out)
    assert code == 1
    assert findings["faults"] == [{"message": "B leaves the land by 0.5 m.", "tags": ["B"]}]
    assert findings["sections"][1]["x"] == 9.5
    assert findings["cost"]["total"] == 1350


def test_a_plant_is_shown_as_it_was_understood(cli, pair):
    code, out, _ = cli("check", pair())
    assert code == 0
    assert out.startswith("Pair: 2 items, 1 connection")
    assert "B other 2 2 2 1 1 Product" in " ".join(out.split())


def test_a_plant_whose_rules_plainly_clash(cli, pair):
    items = [{"tag": tag, "length": 2, "width": 2, "height": 2, "fixed": {"x": 2, "y": 2, "floor": 1}} for tag in "AB"]
    code, out, _ = cli("check", pair(equipment=items))
    assert code == 3
    assert "No layout exists" in out


def test_files_that_are_neither(cli):
    Path("cut.json").write_text('{"format": 1, "plant": {')
    Path("empty").mkdir()
    for name in ("cut.json", "empty", "absent.toml"):
        code, _, err = cli("check", name)
        assert code == 2
        assert name in err
