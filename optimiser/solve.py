"""Solve a plant with any engine, and return only what the check has passed."""

import math
import os
from collections.abc import Callable
from dataclasses import replace
from threading import Event

from plotplan.optimiser.check import find_faults
from plotplan.optimiser.cost import cost_of
from plotplan.optimiser.engine import Outcome, Request
from plotplan.optimiser.errors import InputError, NoLayoutExists, NoLayoutFound
from plotplan.optimiser.layout import Layout, Progress, draw_layout
from plotplan.optimiser.plant import Plant
from plotplan.optimiser.start import hold_in_place, read_start

ENGINES = ("search", "tight", "a1", "a2", "a3", "b")
MAX_THREADS = 64


def solve(
    plant: Plant,
    *,
    time_limit: float | None = 60,
    engine: str = "search",
    threads: int | None = None,
    seed: int = 0,
    start: Layout | None = None,
    keep: bool = False,
    work_limit: float | None = None,
    solver: str = "highs",
    on_progress: Callable[[Progress], None] | None = None,
    on_notice: Callable[[str], None] | None = None,
    stop: Event | None = None,
) -> Layout:
    """Find the cheapest layout of a plant, or the best one within `time_limit` seconds (None: no limit).

    `start` is an earlier layout to repair and improve; with `keep`, its items stay and only new ones are placed.
    One thread, one seed and a `work_limit` give the same layout every time. `solver` names the Pyomo solver of the
    engines other than "search". Ctrl-C, or setting `stop`, ends the solve and returns the best layout so far.

    Raises NoLayoutExists with the rules that clash, NoLayoutFound if it stopped too early, or InputError.
    """
    _check_options(engine, time_limit, threads, seed, work_limit, solver)
    if keep and start is None:
        raise InputError("There is no start layout whose items could be kept. Give one with --start.")
    history: list[Progress] = []

    def record(progress: Progress) -> None:
        history.append(progress)
        if on_progress:
            on_progress(progress)

    posed = hold_in_place(plant, start) if keep and start else plant
    valid_start, sketch = read_start(posed, start) if start else (None, None)
    request = Request(
        time_limit=math.inf if time_limit is None else time_limit,
        threads=threads or (1 if work_limit else default_threads()),
        seed=seed,
        start=valid_start,
        sketch=sketch,
        work_limit=work_limit or math.inf,
        solver=solver,
        stop=stop or Event(),
        on_progress=record,
        on_notice=on_notice or (lambda _: None),
    )
    outcome = run_engine(posed, engine, request)
    if outcome.best is None:
        raise no_layout(posed, outcome, request)
    best = type(outcome.best)(plant, outcome.best.land, outcome.best.places.values())
    # With items held, the bound speaks of the rest alone, and not of the plant as the layout file states it.
    bound = outcome.bound if posed == plant else 0.0
    return draw_layout(best, bound=bound, seconds=outcome.seconds, engine=engine, history=history)


def default_threads() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, 8)


def run_engine(plant: Plant, engine: str, request: Request) -> Outcome:
    """Run an engine and check its answer, which is never dearer than the request's start."""
    if engine == "search":
        from plotplan.optimiser.search import run

        outcome = run(plant, request)
    else:
        from plotplan.optimiser.milp import run as run_milp

        outcome = run_milp(plant, engine, request)
    if outcome.best and (faults := find_faults(outcome.best)):
        raise NoLayoutFound([f"The {engine} engine gave a layout that fails the check:", *map(str, faults)])
    if request.start and (outcome.best is None or cost_of(request.start).total < cost_of(outcome.best).total):
        return replace(outcome, best=request.start)
    return outcome


def no_layout(plant: Plant, outcome: Outcome, request: Request) -> NoLayoutExists | NoLayoutFound:
    if math.isinf(outcome.bound):
        return NoLayoutExists("No layout exists.")
    return NoLayoutFound(
        f"No layout was found in {outcome.seconds:.1f} s, though one may exist. "
        "Allow more time, more land or more floors."
    )


def _check_options(
    engine: str, time_limit: float | None, threads: int | None, seed: int, work_limit: float | None, solver: str
) -> None:
    mistakes = []
    if engine not in ENGINES:
        mistakes.append(f'There is no engine "{engine}". Choose one of {", ".join(ENGINES)}.')
    if time_limit is not None and not time_limit > 0:
        mistakes.append(f"The time limit is {time_limit}. Give a number of seconds above 0.")
    if threads is not None and not 1 <= threads <= MAX_THREADS:
        mistakes.append(f"The number of threads is {threads}. Give one from 1 to {MAX_THREADS}.")
    if not 0 <= seed < 2**31:
        mistakes.append(f"The seed is {seed}. Give one from 0 to {2**31 - 1}.")
    if work_limit is not None and not work_limit > 0:
        mistakes.append(f"The work limit is {work_limit}. Give a number above 0.")
    if work_limit is not None and engine != "search":
        mistakes.append(f"The {engine} engine takes no work limit. Use a time limit, or the search engine.")
    if solver != "highs" and engine == "search":
        mistakes.append(f'The search engine uses no solver. To use "{solver}", choose the tight engine.')
    if mistakes:
        raise InputError(mistakes)
