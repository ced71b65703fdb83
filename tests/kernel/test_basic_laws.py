"""The linear, elastic-plastic and multilinear laws, in one plane and on the resultant."""

import numpy as np
import pytest

import femcore
import materials

TABLE = ((1.0, 3.0, 10.0), (10.0, 16.0, 23.0))
LAWS = {
    "linear": (materials.linear, [7.0]),
    "elastic_plastic": (materials.elastic_plastic, [10.0, 12.0, 12.0]),
    "multilinear": (materials.multilinear, materials.multilinear_params(TABLE)),
}


def force(law, params, path):
    return femcore.trace(law, params, path)[0]


def test_elastic_plastic_has_unequal_limits_and_unloads_elastically():
    found = force(materials.elastic_plastic, [10.0, 30.0, 5.0], [1, 5, 4, -4, -3, 10])
    assert found == pytest.approx([10, 30, 20, -5, 5, 30])


def test_table_passes_through_its_corners_and_its_last_slope_goes_on():
    found = force(*LAWS["multilinear"], [0.5, 1, 2, 3, 10, 17])
    assert found == pytest.approx([5, 10, 13, 16, 23, 30])


def test_table_unloads_by_masing_s_rule():
    back = np.linspace(0, 20, 41)
    skeleton = np.interp(back / 2, (0, *TABLE[0]), (0, *TABLE[1]))
    assert force(*LAWS["multilinear"], 10 - back) == pytest.approx(23 - 2 * skeleton)


def test_falling_table_stops_at_zero_force():
    params = materials.multilinear_params(((1.0, 2.0), (10.0, 6.0)))
    assert force(materials.multilinear, params, [1, 3, 3.5, 9]) == pytest.approx([10, 2, 0, 0])


@pytest.mark.parametrize("name", LAWS)
def test_cycles_in_any_one_plane_give_the_scalar_law(name):
    path = np.random.default_rng(1).normal(0, 4, 60)
    unit = np.array([np.cos(0.7), np.sin(0.7)])
    found = force(*LAWS[name], path[:, None, None] * unit)[:, 0]
    assert found == pytest.approx(force(*LAWS[name], path)[:, None] * unit, abs=1e-10)


@pytest.mark.parametrize("name", LAWS)
def test_turning_the_path_turns_the_force(name):
    path = np.random.default_rng(2).normal(0, 1, (40, 5, 2)).cumsum(axis=0)
    turn = np.array([[0.6, 0.8], [-0.8, 0.6]])
    assert force(*LAWS[name], path @ turn) == pytest.approx(force(*LAWS[name], path) @ turn, abs=1e-10)


def test_resultant_of_elastic_plastic_stays_within_a_circle():
    path = np.random.default_rng(3).normal(0, 1, (200, 3, 2)).cumsum(axis=0)
    assert np.linalg.norm(force(*LAWS["elastic_plastic"], path), axis=2).max() == pytest.approx(12.0)


@pytest.mark.parametrize("planes", [1, 2])
@pytest.mark.parametrize("name", LAWS)
def test_tangent_matches_finite_differences(name, planes):
    path = np.random.default_rng(4).normal(0, 1.5, (8, 30, planes)).cumsum(axis=0)
    found, tangent = femcore.trace(*LAWS[name], path)
    for component in range(planes):
        nudged = path.copy()
        nudged[-1, :, component] += 1e-7
        assert (force(*LAWS[name], nudged) - found)[-1] / 1e-7 == pytest.approx(tangent[:, :, component], abs=1e-4)
