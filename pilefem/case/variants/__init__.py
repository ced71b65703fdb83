"""Variants of a case: keys that name places in it, and new values at those places."""
