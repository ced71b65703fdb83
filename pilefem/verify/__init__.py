"""Holding results against another program's numbers, and the methods against each other."""

from pilefem.verify.against import Comparison, Expected, Tolerance, compare, read_expected
from pilefem.verify.spread import CrossCheck, Spread, cross_check

__all__ = ["Comparison", "CrossCheck", "Expected", "Spread", "Tolerance", "compare", "cross_check", "read_expected"]
