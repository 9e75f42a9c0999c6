"""Install Plotplan into .venv, lay out the published crude unit, and write its files to out/."""

from environment import PYTHON, ROOT, install, run

install()
run(PYTHON, "-m", "plotplan", "solve", ROOT / "samples" / "cdu-function.toml", "-o", "out")
