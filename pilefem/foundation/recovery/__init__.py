"""Stage 7: forces, profiles and events, read from a solved model."""
