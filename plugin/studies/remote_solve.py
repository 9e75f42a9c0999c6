"""`solve` for one hard plant on a cluster."""

import math
from collections.abc import Callable
from threading import Event

from plotplan.optimiser.engine import Request
from plotplan.optimiser.errors import NoLayoutExists, NoLayoutFound
from plotplan.optimiser.explain import explain, quick_reasons
from plotplan.optimiser.layout import Layout, Progress, draw_layout, require_valid
from plotplan.optimiser.plant import Plant
from plotplan.optimiser.solve import EXPLAIN_SECONDS, MAX_HISTORY
from plotplan.optimiser.start import describe_start, read_start
from plotplan.studies.cluster import connected
from plotplan.studies.solving import checked_settings
from plotplan.studies.split import Split


def solve_on_cluster(
    plant: Plant,
    scheduler: str,
    *,
    time_limit: float | None = 60,
    seed: int = 0,
    start: Layout | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    on_notice: Callable[[str], None] | None = None,
    stop: Event | None = None,
) -> Layout:
    """As `solve` with the search engine, but split by land size and seed over a Dask scheduler's workers."""
    checked_settings(seed=seed, time_limit=time_limit)
    history: list[Progress] = []

    def record(progress: Progress) -> None:
        history.append(progress)
        if on_progress:
            on_progress(progress)

    valid_start, sketch = read_start(plant, start) if start else (None, None)
    request = Request(
        time_limit=time_limit or math.inf,
        seed=seed,
        start=valid_start,
        sketch=sketch,
        stop=stop or Event(),
        on_progress=record,
        on_notice=on_notice or (lambda _: None),
    )
    if start and (notice := describe_start(plant, start, valid=valid_start is not None, held=False)):
        request.on_notice(notice)
    if valid_start is None and (reasons := quick_reasons(plant)):
        raise NoLayoutExists(["No layout exists.", *reasons])
    with connected(scheduler, request.on_notice) as cluster:
        outcome = Split(plant, request, cluster).run()
    if outcome.best:
        thinned = [*history[: -1 : 1 + len(history) // MAX_HISTORY], *history[-1:]]
        layout = draw_layout(
            outcome.best, bound=outcome.bound, seconds=outcome.seconds, engine="search", history=thinned
        )
        return require_valid(layout)
    if math.isinf(outcome.bound):
        request.on_notice("Looking for the rules that clash.")
        seconds = min(EXPLAIN_SECONDS, request.time_limit - outcome.seconds)
        raise NoLayoutExists(["No layout exists.", *explain(plant, seconds=seconds, stop=request.stop)])
    advice = "Allow more time, more land or more floors."
    raise NoLayoutFound(f"No layout was found in {outcome.seconds:.1f} s, though one may exist. {advice}")
