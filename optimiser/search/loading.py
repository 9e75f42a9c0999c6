"""Getting the kernel ready: from the cache in a moment, or by compiling it once."""

import gc
from concurrent.futures import Future
from functools import cache
from threading import Thread
from typing import Any

import numba

from plotplan.optimiser.engine import Request
from plotplan.optimiser.search.kernel.annealer_state import Annealer
from plotplan.optimiser.search.kernel.annealing import anneal
from plotplan.optimiser.search.kernel.block_annealing import anneal_blocks
from plotplan.optimiser.search.kernel.blocks import BlockLayout
from plotplan.optimiser.search.kernel.jobs import do_job
from plotplan.optimiser.search.kernel.neighbourhoods import NeighbourhoodSearch
from plotplan.optimiser.search.kernel.problem import Problem

NOTICE = "Compiling the search engine for this computer. This takes up to a minute, and happens once."


def _compile(entry: Any, *types: Any) -> None:
    entry.compile(types)
    entry.disable_compile()  # or a whole number passed as a cost would compile it all again


def _load(done: Future[None]) -> None:
    collecting = gc.isenabled()
    gc.disable()  # compiling makes millions of objects, and sweeping them takes a fifth of the time
    try:
        problems, searches, annealers, layouts = (
            numba.from_dtype(kind.dtype)[::1] for kind in (Problem, NeighbourhoodSearch, Annealer, BlockLayout)
        )
        _compile(do_job, problems, searches, numba.int64, numba.int64, numba.int64, numba.float64, numba.float64)
        _compile(anneal, problems, annealers, numba.int64)
        _compile(anneal_blocks, problems, layouts, numba.int64, numba.int64)
        done.set_result(None)
    except Exception as error:
        done.set_exception(error)
    finally:
        if collecting:
            gc.enable()


@cache
def _loading() -> Future[None]:
    """On a thread of its own, as LLVM does not give way to Ctrl-C."""
    done: Future[None] = Future()
    Thread(target=_load, args=(done,), name="plotplan-compile", daemon=True).start()
    return done


def wait_for_kernel(request: Request) -> bool:
    """False if the request was stopped first."""
    loading, told = _loading(), False
    try:
        while not request.stop.is_set():
            try:
                loading.result(timeout=0.1)
                return True
            except TimeoutError:
                if not told and any(entry.stats.cache_misses for entry in (do_job, anneal, anneal_blocks)):
                    told = True
                    request.on_notice(NOTICE)
    except KeyboardInterrupt:
        request.stop.set()
    return False
