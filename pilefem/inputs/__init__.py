"""The machinery that reads a user's values: units, numbers, tables of keys, and the wording of refusals."""
