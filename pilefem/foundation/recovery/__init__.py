"""Stage 6: forces, profiles and events, which the methods of solution read from their models."""
