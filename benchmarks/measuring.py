"""Running the command line in a process of its own, and reading its times, costs and memory."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

import plotplan

from cases import Case


class Run(NamedTuple):
    """One solve. Times are seconds from its start; `costs` holds each better cost with its time."""

    items: int
    cost: float | None
    bound: float
    proven: bool
    seconds: float
    megabytes: float
    costs: list[tuple[float, float]]


def run_command(*arguments: str | Path, cache: str | None = None) -> tuple[float, float]:
    """The seconds that a plotplan command takes as a whole, and the peak megabytes of it and its children."""
    environment = os.environ | ({"PLOTPLAN_CACHE": cache} if cache else {})
    with tempfile.TemporaryFile() as messages:
        began, peak = time.perf_counter(), 0
        command = [sys.executable, "-m", "plotplan", *map(str, arguments)]
        process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=messages, env=environment)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in [process, *process.children(recursive=True)]))
                process.wait(0.2)
        seconds = time.perf_counter() - began
        if process.returncode not in (0, 3, 4):
            messages.seek(0)
            sys.exit(messages.read().decode(errors="replace"))
    return seconds, peak / 1e6


def measure(case: Case, seed: int) -> Run:
    plant = case.plant()
    with tempfile.TemporaryDirectory() as folder:
        source, result = Path(folder, "plant.json"), Path(folder, "layout.json")
        plotplan.write_plant(plant, source)
        options = {"time-limit": case.seconds, "threads": case.threads, "seed": seed, "engine": case.engine}
        flags = [f"--{name}={value}" for name, value in (options | {"solver": case.solver}).items()]
        seconds, megabytes = run_command("solve", source, "-o", folder, "--formats", "json", *flags)
        if not result.exists():
            return Run(len(plant.equipment), None, 0.0, False, seconds, megabytes, [])
        layout = plotplan.read_layout(result)
    costs: list[tuple[float, float]] = []
    for seconds, cost in [*((step.seconds, step.cost) for step in layout.history), (layout.seconds, layout.cost.total)]:
        if cost is not None and (not costs or cost < costs[-1][1] * (1 - 1e-6)):
            costs.append((seconds, cost))
    proven = layout.status == "optimal"
    return Run(len(plant.equipment), layout.cost.total, layout.bound, proven, layout.seconds, megabytes, costs)
