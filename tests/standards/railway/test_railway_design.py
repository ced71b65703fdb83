import math

import numpy as np
import pytest

from pilefem.case import Ground
from pilefem.errors import InputError
from pilefem.standards import railway

CODE = railway.coefficients()
GRID = [(x, y) for x in (-3, 0, 3) for y in (-2, 2)]
NEVER = [None] * 6
LIMITS = (0.0022, 0.0255, 0.0577)


def test_the_textbooks_example():
    period = railway.equivalent_period(0.245, 0.551, CODE).value
    assert period == pytest.approx(1.33, abs=0.005)
    stability = railway.check_stability(0.093, 0.038, "II", CODE)
    assert stability.checks["stability"].demand == pytest.approx(2.44, abs=0.01)
    assert (stability.checks["stability"].limit, stability.working[1].value, stability.ok) == (5, 2, True)
    assert not railway.check_stability(0.093, 0.038, "I", CODE).ok
    assert railway.check_pier(0.0079, (0.009, 0.03, 0.0492), "II", CODE).checks["pier_damage"].limit == 0.0492
    assert [railway.damage_level(phi, LIMITS).value for phi in (0.0022, 0.0042, -0.0173, 0.03, 0.06)] == [1, 2, 2, 3, 4]
    factors = railway.interaction(1.33, 1.06, CODE, condition="level2")
    assert (factors.ratio.value, factors.upper.value) == pytest.approx((0.627, 1), abs=5e-4)
    assert factors.combinations == ((1, 1), (1, 0), (0, 1))


@pytest.mark.parametrize(("ratio", "upper", "lower"), [(0.75, 1, 0), (0.9, 0.7, -0.3), (2, 0.3, -0.7)])
def test_nu(ratio, upper, lower):
    factors = railway.interaction(ratio, 0.7, CODE, condition="level1")
    assert (factors.upper.value, factors.lower.value) == pytest.approx((upper, lower))
    assert "railway_alpha_g_level1" in factors.upper.unconfirmed
    assert railway.interaction(ratio, 0.7, CODE, condition="level1", yielded=True).upper.value == 1


def test_surface_displacement():
    assert railway.surface_displacement(0.8, "spectrum-II", CODE, zone=0.85).value == pytest.approx(0.85**0.9 * 0.3304)
    assert railway.surface_displacement(0.8, "level1", CODE, zone=0.85).value == pytest.approx(0.0544 * 0.8**2.1)
    with pytest.raises(InputError, match="railway_ag_factor_spectrum_i: has no known value"):
        railway.surface_displacement(0.8, "spectrum-I", CODE)


def test_a_spectrum_of_equal_displacements_is_read_exactly():
    periods, ductilities = np.array([0.5, 1, 3]), np.array([1, 2, 6])
    spectrum = railway.YieldSpectrum(periods, ductilities, 1.2 / np.outer(ductilities, periods))
    for khy in (0.2, 0.551, 2.0):
        assert spectrum.ductility(1.33, khy, zone=0.85).value == pytest.approx(0.85 * 1.2 / 1.33 / khy)
    for period, khy, words in ((4, 0.3, "extend the spectrum"), (1, 0.1, "a larger ductility")):
        with pytest.raises(InputError, match=words):
            spectrum.ductility(period, khy)
    with pytest.raises(InputError, match="must fall"):
        railway.YieldSpectrum([1], [1, 2], [[0.3], [0.5]])


def test_the_oscillator_is_known_only_for_the_structure():
    assert [railway.oscillator(t, "structure", CODE).damping.value for t in (0.1, 0.25, 1)] == [0.2, 0.16, 0.1]
    with pytest.raises(InputError, match="has no known value"):
        railway.oscillator(1, "foundation", CODE)


@pytest.mark.parametrize(
    ("events", "expected"),
    [
        ({}, None),
        ({"bearing": [None, None, 0.1, None, 0.7, 0.8]}, (0.7, "bearing", (4,))),
        ({"uplift": [0.3, 0.5, 0.4, 0.4, None, None]}, (0.5, "uplift", (0, 1))),
        ({"uplift": [0.3, None, 0.4, 0.4, None, None]}, None),
        ({"bending": [0.6, 0.6, 0.2, 0.2, 0.9, 0.9], "bearing": [None] * 4 + [0.7] * 2}, (0.6, "bending", (0, 1))),
    ],
)
def test_yield_conditions_leave_out_the_centre_row(events, expected):
    point = railway.foundation_yield(GRID, (1, 0), **{"bearing": NEVER, "uplift": NEVER, "bending": NEVER, **events})
    assert (point and (point.at.value, point.cause, point.piles)) == expected


def test_every_pile_counts_in_an_even_number_of_rows():
    point = railway.foundation_yield(GRID, (0, 1), bearing=NEVER, uplift=NEVER, bending=[1, 6, 2, 5, 3, 4])
    assert point.at.value == 3


@pytest.mark.parametrize(
    ("curvatures", "passes"),
    [
        ([0.03, 0.001, 0.03, 0.03, 0.001, 0.001], [True, True, True]),
        ([0.0173, 0.0173, 0, 0, 0, 0], [False, True, True]),
        ([0.03, 0, 0, 0, -0.03, 0], [False, False, True]),
        ([0, 0, 0.06, 0, 0, 0], [False, False, False]),
    ],
)
def test_a_groups_damage(curvatures, passes):
    checks = (railway.check_piles(GRID, (1, 0), curvatures, [LIMITS] * 6, goal, CODE) for goal in ("I", "II", "III"))
    assert [check.ok for check in checks] == passes


def test_two_stages_and_spreading():
    layers = [{"thickness": 2}, {"thickness": 3, "DE": 0}, {"thickness": 1, "DE": 1}, {"thickness": 3, "DE": 0.5}]
    ground, firm = Ground.from_dict({"layers": [*layers, {"thickness": 9}]}), Ground.from_dict({"layers": layers[:1]})
    for shape, middle in (("linear", 1), ("cosine", math.sqrt(2))):
        moved = railway.lateral_spreading(ground, 2, shape=shape)
        found = np.interp([0, 2, 5, 6, 9, 18], moved.depth, moved.displacement)
        assert found == pytest.approx([2, 2, middle, middle, 0, 0])
    with pytest.raises(InputError, match="nothing spreads"):
        railway.lateral_spreading(firm, 2, shape="linear")
    both = {name: railway.check_stability(sway, 0.04, "II", CODE) for name, sway in (("before", 0.1), ("after", 0.3))}
    assert railway.governing(both) == {"stability": ("after", both["after"].checks["stability"])}


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("railway_kh_", 1, "did you mean"),
        ("railway_kh", 0, "more than zero"),
        ("railway_kh", math.inf, "more than zero"),
        ("railway_nu_lower_long", -2, "from -1 to 1"),
        ("railway_ductility_limit_2", 9, "must not exceed"),
        ("railway_damage_pile_ii", 2.5, "1, 2 or 3"),
    ],
)
def test_senseless_overrides_are_named(name, value, words):
    with pytest.raises(InputError, match=f"coefficients.{name}: .*{words}"):
        railway.coefficients({name: value})
