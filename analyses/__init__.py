"""Analyses of any frame on springs. The methods that can be followed by hand are in `analyses.classical`."""

from analyses.statics import pushover, static

__all__ = ["pushover", "static"]
