"""Stage 7: one module for each method of solution."""
