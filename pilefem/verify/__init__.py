"""Holding results against another program's numbers, and the methods against each other."""

from pilefem.verify.against import Comparison, Expected, Tolerance, compare
from pilefem.verify.explanation import Explained, Explanation, explain
from pilefem.verify.spread import CrossCheck, Spread, cross_check
from pilefem.verify.table import read_expected

__all__ = [
    "Comparison",
    "CrossCheck",
    "Expected",
    "Explained",
    "Explanation",
    "Spread",
    "Tolerance",
    "compare",
    "cross_check",
    "explain",
    "read_expected",
]
