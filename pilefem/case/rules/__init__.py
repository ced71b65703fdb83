"""Checks between the parts of a case."""
