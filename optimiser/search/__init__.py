"""The default engine: exact branch and bound on minimum-cost flows, fed with layouts by annealing."""

from plotplan.optimiser.search.running import run

__all__ = ["run"]
