"""Stage 2: what resists each pile, whether the case gives it or a standard derives it."""
