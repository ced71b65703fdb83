"""Stage 3: the ground as a column in shear, and how it moves in an earthquake."""
