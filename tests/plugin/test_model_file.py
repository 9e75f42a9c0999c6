"""A written model, solved on its own, costs what the engine's layout costs."""

import highspy
import pytest

import plotplan
from support.small_plants import item, line, plant

# Tags that no solver would take as names; and a line whose cost is a constant of the objective.
EXAMPLE = plant(
    item("P 1/ä", fixed={"floor": 1}),
    item("1e5: <b>", fixed={"floor": 1}),
    connections=[line("P 1/ä", "1e5: <b>", to_height=1)],
    costs={"land": 1},
)


@pytest.mark.parametrize("suffix", [".lp", ".mps", ".LP"])
@pytest.mark.parametrize("engine", ["tight", "a1", "b"])
def test_a_model_file_solves_to_the_optimum(tmp_path, caplog, engine, suffix):
    path = tmp_path / f"model{suffix}"
    counts = plotplan.write_model(EXAMPLE, path, engine=engine)
    assert not caplog.records
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path.rename(tmp_path / f"read{suffix.lower()}")))
    highs.run()
    assert highs.getInfo().objective_function_value == pytest.approx(10 * (2 + 1) + 25)
    assert counts.constraints <= highs.getNumRow() <= counts.constraints + 2


@pytest.mark.parametrize(("name", "engine", "told"), [("m.txt", "tight", ".lp or .mps"), ("m.lp", "search", "a1")])
def test_a_wrong_request_writes_nothing(tmp_path, name, engine, told):
    with pytest.raises(plotplan.InputError, match=told):
        plotplan.write_model(EXAMPLE, tmp_path / name, engine=engine)
    assert not list(tmp_path.iterdir())
