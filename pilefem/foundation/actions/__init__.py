"""Stage 1: the analyses that a case stands for, and the loads of each."""
