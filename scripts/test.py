"""Install Plotplan into .venv and run its tests. Further arguments go to pytest."""

import shutil
import sys

from environment import PYTHON, ROOT, install, run

install("test")
if (npm := shutil.which("npm")) and not (ROOT / "tests" / "node" / "node_modules").exists():
    run(npm, "install", "--no-package-lock", "--no-audit", "--no-fund", folder=ROOT / "tests" / "node")
# Compile the search engine once, and not in every test process.
run(
    PYTHON,
    "-c",
    "import plotplan, plotplan.samples as s; plotplan.solve(plotplan.read_plant(s.sample_path('starter')))",
)
run(PYTHON, "-m", "pytest", "-q", "-n", "auto", "--maxprocesses", "4", "--dist", "loadfile", *sys.argv[1:])
