"""SCIP, through PySCIPOpt."""

import math
from typing import Any

import pyscipopt

from plotplan.optimiser.milp.solvers.task import GAP, INTEGRALITY, Task

_EVENTS = pyscipopt.SCIP_EVENTTYPE


def solve(task: Task) -> float:
    scip, columns = _load(task)
    scip.setParams({"limits/gap": GAP, "limits/time": min(task.seconds, 1e20), "numerics/feastol": INTEGRALITY})
    scip.setParam("separating/aggregation/freq", -1)  # It takes most of the time on a small plant, to no gain.
    scip.setParam("randomization/randomseedshift", task.seed % 2**30)
    if task.start is not None:
        start = scip.createSol()
        for column, value in zip(columns, task.start, strict=True):
            scip.setSolVal(start, column, value)
        scip.addSol(start)

    def report_best() -> None:
        best = scip.getBestSol()
        task.on_solution([scip.getSolVal(best, column) for column in columns])

    def watch(_: Any, event: Any) -> None:
        if event.getType() == _EVENTS.BESTSOLFOUND:
            report_best()
            return
        task.on_bound(scip.getDualbound() * task.matrix.scale)
        if task.interrupted():
            scip.interruptSolve()

    scip.attachEventHandlerCallback(watch, [_EVENTS.BESTSOLFOUND, _EVENTS.NODEFOCUSED])
    scip.optimizeNogil()
    if scip.getStatus() in ("infeasible", "inforunbd"):
        return math.inf
    if scip.getNSols():
        report_best()
    return scip.getDualbound() * task.matrix.scale


def _load(task: Task) -> tuple[Any, list[Any]]:
    matrix, scip = task.matrix, pyscipopt.Model()
    scip.hideOutput()
    integers = set(matrix.integers)
    columns = [
        scip.addVar(vtype="B" if index in integers else "C", lb=low, ub=_finite(high), obj=cost)
        for index, (low, high, cost) in enumerate(zip(matrix.low, matrix.high, matrix.costs, strict=True))
    ]
    scip.addObjoffset(matrix.offset)
    for row in matrix.rows:
        total = pyscipopt.quicksum(weight * columns[at] for at, weight in zip(row.columns, row.weights, strict=True))
        scip.addCons(pyscipopt.ExprCons(total, lhs=_finite(row.low), rhs=_finite(row.high)))
    return scip, columns


def _finite(bound: float) -> float | None:
    return bound if math.isfinite(bound) else None
