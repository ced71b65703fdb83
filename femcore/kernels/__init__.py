"""The compiled loops. Importing any module here loads Numba; nothing here is public."""
