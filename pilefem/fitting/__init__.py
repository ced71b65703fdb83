"""Back-analysis: the values of chosen inputs that bring a case nearest to measurements."""

from pilefem.fitting.least_squares import Fit, NoFit, fit

__all__ = ["Fit", "NoFit", "fit"]
