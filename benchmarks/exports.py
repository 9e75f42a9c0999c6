"""Time the export of a large layout, in a process of its own, against the targets.

    python benchmarks/exports.py [--items 400] [--formats step,ifc,glb] [--ifc-schema IFC4]

The plant is copies of the crude unit, each with heights of its own. The time includes starting Python and loading
the libraries.
"""

import argparse
import math
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

import plotplan
from plotplan.samples import sample_path

SECONDS, MEMORY_MB, GLB_MB = 30, 2000, 25  # for 400 items in STEP, IFC and GLB


def large_layout(items: int) -> "plotplan.Layout":
    sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
    from support.layouts import shelf_layout, trains

    unit = plotplan.read_plant(sample_path("cdu-function"))
    return shelf_layout(trains(unit, math.ceil(items / len(unit.equipment))))


def measure(command: list[str]) -> tuple[float, float, float]:
    """A command's seconds on the clock and on the processor, and its peak memory in MB."""
    started, processor, peak = time.perf_counter(), 0.0, 0
    process = psutil.Popen(command, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            processor, peak = sum(process.cpu_times()[:2]), max(peak, process.memory_info().rss)
        time.sleep(0.02)
    if process.returncode:
        sys.exit(f"The export ended with status {process.returncode}.")
    return time.perf_counter() - started, processor, peak / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--items", type=int, default=400)
    parser.add_argument("--formats", default="step,ifc,glb")
    parser.add_argument("--ifc-schema", default="IFC4")
    options = parser.parse_args()
    layout = large_layout(options.items)
    with tempfile.TemporaryDirectory() as folder:
        source, out = Path(folder, "layout.json"), Path(folder, "out")
        plotplan.export(layout, source)
        arguments = [str(source), "-o", str(out), "--formats", options.formats, "--ifc-schema", options.ifc_schema]
        clock, processor, memory = measure([sys.executable, "-m", "plotplan", "export", *arguments])
        sizes = {path.name: path.stat().st_size / 1e6 for path in sorted(out.iterdir())}
    print(f"{len(layout.equipment)} items, {len(layout.plant.connections)} lines, {len(layout.sections)} sections")
    print(f"time    {clock:7.1f} s   target {SECONDS} s; {processor:.1f} s of processor time")
    print(f"memory  {memory:7.0f} MB  target {MEMORY_MB} MB")
    for name, size in sizes.items():
        print(f"{name:12}{size:6.1f} MB" + (f"  target {GLB_MB} MB" if name.endswith(".glb") else ""))


if __name__ == "__main__":
    main()
