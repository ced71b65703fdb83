"""Stage 5: the finite-element model of footing, piles, pier and soil."""
