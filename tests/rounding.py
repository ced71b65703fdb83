"""Comparing results that took different routes, whose last digits differ from one processor to another."""

import pytest


def close_to(expected):
    """Like `pytest.approx`, for tables and lists to any depth. It allows for rounding and no more."""
    if isinstance(expected, dict):
        return {key: close_to(value) for key, value in expected.items()}
    if isinstance(expected, list | tuple):
        return type(expected)(close_to(value) for value in expected)
    return pytest.approx(expected, rel=1e-10, abs=1e-11) if isinstance(expected, float) else expected
