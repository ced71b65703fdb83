"""Stage 6: one module for each method of solution."""
