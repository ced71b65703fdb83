"""Where solved cases are kept: in a checkpoint while a study runs, and in HDF5 once it is done."""
