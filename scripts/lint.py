"""Check the style of all code, the types of the source, and the direction of its imports."""

from environment import PYTHON, install, run

install("test", "lint")
run(PYTHON, "-m", "ruff", "check", ".")
run(PYTHON, "-m", "ruff", "format", "--check", ".")
run(PYTHON.with_name("lint-imports"))
run(PYTHON, "-m", "mypy", "-p", "plotplan")
run(PYTHON, "-m", "mypy", "benchmarks", "scripts")
