"""The AIJ lateral springs."""

import math
import re

import pytest

from pilefem.errors import InputError
from pilefem.standards import building
from pilefem.standards.building import clay_limit, group_factor, reference_kh, sand_limit, secant_kh

RULE = building.coefficients()


def test_reference_kh_of_the_ring_examples():
    assert reference_kh(6687, 0.8, RULE).value == pytest.approx(19999, abs=0.5)
    assert reference_kh(6687, 0.8, RULE, xi=0.5, clay_from_N=True).value == pytest.approx(19999 / 2, abs=0.5)
    E0 = [building.deformation_modulus(N, RULE).value for N in (5, 10, 60)]
    layers = [reference_kh(E, 0.8, RULE, edition=2001, clay_from_N=i < 2) for i, E in enumerate([6687, *E0])]
    assert [kh.value for kh in layers] == pytest.approx([14999, 7851, 20935, 125609], abs=0.5)
    assert layers[0].unconfirmed == ("aij_2001_alpha_clay",)


def test_group_factors():
    found = [group_factor(count, R, 1.0, RULE).value for count, R in ((9, 3), (16, 2.5), (2, 10), (1, 0))]
    assert found == pytest.approx([1.2 ** (4 / 3) / 9 ** (13 / 45), 1.2 ** (4 / 3) / 16 ** (26 / 75), 1, 1])
    # A public program's test gives 0.6761 and 0.4876, which hold to three decimals.
    assert [round(xi, 3) for xi in found[:2]] == [0.676, 0.488]
    assert [group_factor(9, R, 1.0, RULE, edition=2001).value for R in (3, 6, 8)] == pytest.approx([0.55, 1, 1])


def test_square_root_law_and_its_caps():
    y = [0, 1e-3, 2.5e-3, -0.01, 0.04]
    assert secant_kh(1000, y, math.inf, RULE) == pytest.approx([3160, 3160, 2000, 1000, 500])
    assert secant_kh(1000, y, 8, RULE) == pytest.approx([3160, 3160, 2000, 800, 200])
    assert not secant_kh(1000, y, 0, RULE).any()


def test_limit_in_sand():
    found = [sand_limit(50, 30, 0.8, RULE, trailing_spacing=R).value for R in (None, 2.4, 20)]
    assert found == pytest.approx([450, 1.08 * 150, 450])


@pytest.mark.parametrize(("spacing", "mu", "deep"), [(None, 1.4, 9), (4.0, 1.4, 9), (1.6, 0.8, 6)])
def test_limit_in_clay(spacing, mu, deep):
    found = [clay_limit(10, z, 0.8, RULE, trailing_spacing=spacing).value for z in (0, 0.8, 2.0, 9)]
    assert found == pytest.approx([20, 20 * (1 + mu), 10 * deep, 10 * deep])


@pytest.mark.parametrize(
    "build",
    [
        lambda: group_factor(4, 0.5, 0.8, RULE),
        lambda: reference_kh(-1, 0.8, RULE),
        lambda: reference_kh(1, 0.8, RULE, edition=1988),
        lambda: sand_limit(50, 90, 0.8, RULE),
        lambda: clay_limit(10, -1, 0.8, RULE),
    ],
)
def test_bad_input(build):
    with pytest.raises(InputError):
        build()


def test_coefficients_have_plain_names():
    assert all(re.fullmatch(r"[a-z][a-z0-9_]*", name) for name in building.COEFFICIENTS)
