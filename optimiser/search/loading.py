"""Getting the kernel ready: from the cache in a moment, or by compiling it once."""

import gc
from concurrent.futures import Future
from functools import cache
from threading import Thread

import numba

from plotplan.optimiser.engine import Request
from plotplan.optimiser.search.kernel import records
from plotplan.optimiser.search.kernel.annealing import anneal
from plotplan.optimiser.search.kernel.compiling import cache_folder
from plotplan.optimiser.search.kernel.jobs import do_job

NOTICE = "Compiling the search engine for this computer. This takes up to a minute, and happens once."


def _load(done: Future[None]) -> None:
    problems, trees, annealers = (
        numba.from_dtype(kind)[::1] for kind in (records.PROBLEM, records.TREE, records.ANNEALER)
    )
    collecting = gc.isenabled()
    gc.disable()  # compiling makes millions of objects, and sweeping them takes a fifth of the time
    try:
        do_job.compile((problems, trees, numba.int64, numba.int64, numba.int64, numba.float64, numba.float64))
        anneal.compile((problems, annealers, numba.int64))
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
    folder = cache_folder()
    must_compile = folder is None or len(list(folder.rglob("*.nbc"))) < 2
    if must_compile and not anneal.signatures:
        request.on_notice(NOTICE)
    loading = _loading()
    try:
        while not request.stop.is_set():
            try:
                loading.result(timeout=0.1)
                return True
            except TimeoutError:
                continue
    except KeyboardInterrupt:
        request.stop.set()
    return False
