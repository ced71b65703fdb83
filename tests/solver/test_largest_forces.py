"""The largest moment and shear along a pile, and the forces at its head under inertia."""

import math

import numpy as np
import pytest

import pilefem


def solved(table):
    return pilefem.run(pilefem.Case.from_dict(table)).summary()["analyses"]


def rigidity(pile):
    return pile["sections"][0]["EI"]


def test_a_deep_slide_gives_the_forces_of_an_endless_beam(stored_case):
    (pile,) = solved(stored_case("deep-slide"))["a"]["piles"]
    beta = (20000 * 0.6 / (4 * rigidity(pile))) ** 0.25
    # Each side is a long pile with a free head, moved by half the slip.
    shear = 2 * rigidity(pile) * beta**3 * 0.025
    assert pile["max_moment"] == pytest.approx(0.32240 * shear / beta, rel=1e-3)
    assert abs(pile["max_moment_at"] - 15.005) == pytest.approx(math.pi / 4 / beta, rel=1e-2)
    assert pile["max_shear"] == pytest.approx(shear, rel=1e-2)
    assert abs(pile["peak_moment"]) < 15


@pytest.mark.parametrize("how", [{"method": "chang"}, {"method": "transfer-matrix"}, {}, {"element_length": 0.7}])
def test_a_moment_at_the_head_gives_the_largest_shear_between_nodes(stored_case, how):
    table = stored_case("deep-slide") | {"loads": {"a": {"M": 100}}}
    table["analyses"]["a"] |= how
    (pile,) = solved(table)["a"]["piles"]
    beta = (20000 * 0.6 / (4 * rigidity(pile))) ** 0.25
    assert (pile["max_moment"], pile["max_moment_at"]) == pytest.approx((100, 0), abs=1e-3)
    assert pile["max_shear"] == pytest.approx(2 * 0.32240 * beta * 100, rel=1e-3)


def test_the_largest_forces_are_resultants(stored_case):
    table = stored_case("deep-slide") | {"loads": {"held": {"H": 30, "direction": 90}, "a": {"H": 40}}}
    table["analyses"]["a"] = {"type": "pushover", "hold": "held", "push": "a"}
    (pile,) = solved(table)["a"]["piles"]
    assert pile["max_shear"] == pytest.approx(50)
    assert pile["max_moment"] == pytest.approx(pile["peak_moment"] * 50 / 40, rel=1e-6)
    assert pile["max_moment"] >= np.hypot(pile["profile"]["moment"], pile["profile"]["cross_moment"]).max()
