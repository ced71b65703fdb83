"""The port standard of 1999."""
