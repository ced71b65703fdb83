"""The design standards, one folder each. None imports another."""
