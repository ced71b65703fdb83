"""Results: the summary, the arrays of every step, and the HDF5 file that holds both."""

from pilefem.results.results import NoEquilibrium, Results, read_results

__all__ = ["NoEquilibrium", "Results", "read_results"]
