"""Why a plant has no layout, in terms of the user's own rules."""

from plotplan.optimiser.explain.conflict import explain
from plotplan.optimiser.explain.quick import quick_reasons

__all__ = ["explain", "quick_reasons"]
