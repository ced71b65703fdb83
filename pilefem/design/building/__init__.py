"""The AIJ recommendations for buildings, capping rings and PHC piles."""
