"""A study's cases on a cluster: one task, on one thread, for each. Plants and layouts travel with the tasks."""

from collections.abc import Generator, Sequence
from functools import partial
from threading import Event
from typing import Any

from plotplan.studies.cluster import Cluster, ClusterLost, Link, describe_failure
from plotplan.studies.solving import Job, Result, solve_job


def solve_there(jobs: Sequence[Job], cluster: Cluster, stop: Event) -> Generator[tuple[int, Result], None, None]:
    """Yield each job's index and result as it ends. Dask gives a lost worker's cases to the others."""
    left = set(range(len(jobs)))
    try:
        with cluster.board() as board:
            tasks = [board.submit(str(n), partial(_solve, job), priority=-n) for n, job in enumerate(jobs)]
            while left and not board.grace_is_over:
                board.pause(stop)
                board.look()
                if stop.is_set():
                    board.stop()
                for index in sorted(index for index in left if tasks[index].status in ("finished", "error")):
                    if result := _result(tasks[index]):
                        left.remove(index)
                        yield index, result
                if not cluster.workers() and stop.is_set():
                    return
    except ClusterLost as error:
        for index in sorted(left):
            yield index, Result("failed", reasons=error.messages)


def _solve(job: Job, link: Link) -> Result:
    return solve_job(job, 1, link.stop)


def _result(task: Any) -> Result | None:
    """None if the worker was lost before the result was fetched, so that the task runs again."""
    try:
        return task.result(timeout=5)
    except TimeoutError:
        return None
    except Exception as error:
        return Result("failed", reasons=(describe_failure(error),))
