"""Stage 1: the loads of one analysis, each as actions on the foundation."""
