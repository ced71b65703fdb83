"""The railway standard of 1999."""
