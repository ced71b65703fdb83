"""Analyses of any frame on springs. The methods that can be followed by hand are in `analyses.classical`."""

from analyses.statics import load_history, pushover, static
from analyses.transient import substeps_for, time_history
from analyses.vibration import Modes, modal, rayleigh

__all__ = ["Modes", "load_history", "modal", "pushover", "rayleigh", "static", "substeps_for", "time_history"]
