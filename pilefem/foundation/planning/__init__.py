"""Stage 4: all else that is known before solving, such as the mesh. It loads no Numba."""
