"""A Pyomo model as plain arrays, for the solvers that report while they run."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from pyomo.repn import generate_standard_repn

from plotplan.optimiser.milp.program import Linear, Program


class Row(NamedTuple):
    columns: list[int]
    weights: list[float]
    low: float
    high: float


class Matrix:
    """Minimise `costs` times the columns, plus `offset`. The true cost is that times `scale`."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.variables = program.variables()
        self._column = {id(variable): column for column, variable in enumerate(self.variables)}
        self.low = [float(variable.lb) for variable in self.variables]
        self.high = [math.inf if variable.ub is None else float(variable.ub) for variable in self.variables]
        self.integers = [column for column, variable in enumerate(self.variables) if variable.is_integer()]
        self.rows = []
        for constraint in program.constraints():
            low, body, high = constraint.to_bounded_expression(evaluate_bounds=True)
            self.rows.append(self.row(body, -math.inf if low is None else low, math.inf if high is None else high))
        objective = self.row(program.model.cost.expr, 0.0, 0.0)
        prices = {
            column: weight
            for column, weight in zip(objective.columns, objective.weights, strict=True)
            if self.high[column] > 0
        }
        self.scale = _scale(max(map(abs, prices.values()), default=0.0))
        self.costs = [prices.get(column, 0.0) / self.scale for column in range(len(self.variables))]
        self.offset = -objective.low / self.scale

    def row(self, term: Linear, low: float, high: float) -> Row:
        linear = generate_standard_repn(term, quadratic=False)
        columns = [self._column[id(variable)] for variable in linear.linear_vars]
        return Row(columns, list(linear.linear_coefs), low - linear.constant, high - linear.constant)

    def load(self, values: Sequence[float]) -> None:
        for variable, value in zip(self.variables, values, strict=True):
            variable.set_value(float(value), skip_validation=True)


def _scale(dearest: float) -> float:
    """Solvers' tolerances are absolute, so prices in a very large or very small currency are brought into range."""
    return 1.0 if dearest == 0 or 1e2 <= dearest <= 1e7 else 2.0 ** round(math.log2(dearest / 1e5))
