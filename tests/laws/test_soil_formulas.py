"""Each curve against values worked from its definition."""

import math

import numpy as np
import pytest

import femcore
import materials


def backbone(springs, deflections):
    """`[deflection, point]`, each reached in one step by a fresh point."""
    count = len(springs.params)
    y = np.repeat(deflections, count)[None, :, None]
    return femcore.trace(springs.law, np.tile(springs.params, (len(deflections), 1)), y)[0].reshape(-1, count)


def curve(springs, deflections):
    return backbone(springs, deflections)[:, 0]


@pytest.mark.parametrize(
    ("phi", "c1", "c2", "c3"),
    [(25, 1.218, 2.058, 15.685), (30, 1.912, 2.667, 28.745), (35, 2.970, 3.419, 53.793), (40, 4.624, 4.381, 104.148)],
)
def test_api_sand_limits(phi, c1, c2, c3):
    z = np.array([0.0, 1.0, 4.0, 40.0])
    pu = np.array([0.0, (c1 + c2) * 10, (4 * c1 + c2) * 40, c3 * 400])
    static, cyclic = (materials.api_sand(z, 10 * z, phi, 1.0, k=2e4, cyclic=cyclic) for cyclic in (False, True))
    assert static.limit == pytest.approx(pu * [3, 2.2, 0.9, 0.9], rel=3e-4)
    assert cyclic.limit == pytest.approx(0.9 * pu, rel=3e-4)


def test_api_sand_is_the_tanh_itself():
    springs = materials.api_sand(2.0, 20.0, 35, 1.0, k=2e4, cyclic=False)
    y, limit = np.geomspace(1e-9, 1.0, 60), springs.limit[0]
    assert curve(springs, y) == pytest.approx(limit * np.tanh(4e4 * y / limit), rel=1e-8)
    assert curve(springs, springs.deflection) == pytest.approx(0.99 * limit)
    assert springs.modulus == pytest.approx(curve(springs, [1e-3]) / 1e-3)


def test_reese_sand_has_four_branches():
    ps = (2.970 * 2 + 3.419) * 20
    pu, pm, ym, yu = 1.48 * ps, 1.05 * ps, 1 / 60, 3 / 80
    n = pm * (yu - ym) / ((pu - pm) * ym)
    springs = materials.reese_sand(2.0, 20.0, 35, 1.0, k=3e4, cyclic=False)
    expected = [6e4 * 1e-4, pm * 0.5 ** (1 / n), pm, (pm + pu) / 2, pu, pu]
    assert curve(springs, [1e-4, ym / 2, ym, (ym + yu) / 2, yu, 1.0]) == pytest.approx(expected, rel=3e-4)
    assert springs.deflection == pytest.approx(yu)
    cyclic = materials.reese_sand(2.0, 20.0, 35, 1.0, k=3e4, cyclic=True)
    assert curve(cyclic, [ym, yu]) == pytest.approx([0.82 * ps, 1.01 * ps], rel=3e-4)


@pytest.mark.parametrize("k", [500.0, 3000.0, 4500.0, 5800.0])
def test_reese_sand_with_a_low_modulus_takes_the_lesser_line(k):
    y = np.linspace(0.01, 0.4, 200)
    soft, stiff = (materials.reese_sand(2.0, 20.0, 35, 1.0, k=value, cyclic=False) for value in (k, 1e7))
    assert curve(soft, y) == pytest.approx(np.minimum(2 * k * y, curve(stiff, y)))


def soft_clay(builder, z, cyclic):
    return builder(z, 18 * np.asarray(z), 30.0, 0.812, eps50=0.015, J=0.5, cyclic=cyclic)


Y50 = 2.5 * 0.015 * 0.812


@pytest.mark.parametrize("builder", [materials.matlock, materials.api_clay])
def test_clay_limits(builder):
    assert soft_clay(builder, [0, 30], False).limit == pytest.approx([73.08, 219.24])
    assert soft_clay(builder, [0, 30], True).limit == pytest.approx([52.62, 157.85], abs=0.005)


def test_static_clay_shapes():
    ratio = np.array([1e-4, 0.1, 1, 3, 8, 20])
    expected = 219.24 * np.minimum(0.5 * np.cbrt(ratio), 1)
    assert curve(soft_clay(materials.matlock, 30, False), ratio * Y50) == pytest.approx(expected)
    lines = curve(soft_clay(materials.api_clay, 30, False), Y50 * np.array([0.05, 0.1, 0.3, 1, 2, 3, 8, 20]))
    assert lines / 219.24 == pytest.approx([0.115, 0.23, 0.33, 0.5, 0.61, 0.72, 1, 1])


@pytest.mark.parametrize("builder", [materials.matlock, materials.api_clay])
def test_cyclic_clay_softens_above_zr(builder):
    zr = 6 * 30 * 0.812 / (18 * 0.812 + 0.5 * 30)
    pu = np.array([73.08, 73.08 + (219.24 - 73.08) / 4, 219.24])
    shares = [[0.5] * 3, [0.72] * 3, [0.36, 0.45, 0.72], [0, 0.18, 0.72], [0, 0.18, 0.72]]
    found = backbone(soft_clay(builder, [0, zr / 4, 2 * zr], True), Y50 * np.array([1, 3, 9, 15, 40]))
    assert found == pytest.approx(pu * shares, abs=1e-6)


def test_stiff_clay_takes_the_mean_strength_in_its_wedge_and_creeps_with_cycles():
    arguments = ([2.0, 40.0], [36.0, 720.0], 150.0, 0.6)
    static = materials.stiff_clay(*arguments, mean_su=100.0, eps50=0.005)
    pu, y50 = np.array([336 * 0.6 + 100, 9 * 150 * 0.6]), 0.0075
    assert backbone(static, [y50 / 16, y50, 16 * y50, 1]) == pytest.approx(np.outer([0.25, 0.5, 1, 1], pu))
    cyclic = materials.stiff_clay(*arguments, mean_su=100.0, eps50=0.005, cycles=100)
    assert backbone(cyclic, [y50 + y50 * 9.6 * 0.5**4 * 2, 1]) == pytest.approx(np.outer([0.5, 1], pu))


@pytest.mark.parametrize("E", [2e5, 500.0])
def test_weak_rock(E):
    springs = materials.weak_rock([0.0, 1.8, 9.0], 3000.0, 1.2, E=E, rqd=60, krm=0.0005)
    pu, K = 0.6 * 3000 * 1.2 * np.array([1, 3.1, 5.2]), np.array([100, 300, 500]) * E
    y = np.geomspace(1e-7, 0.2, 40)[:, None]
    expected = np.minimum(np.minimum(K * y, 0.5 * pu * (y / 0.0006) ** 0.25), pu)
    assert backbone(springs, y[:, 0]) == pytest.approx(expected)


def test_phri():
    assert curve(materials.phri_s(3.0, 0.5, k=600), [1e-4, 0.04, 4]) == pytest.approx([9, 180, 1800])
    springs = materials.phri_c(3.0, 0.5, k=2000)
    assert curve(springs, [1e-4, 0.04, 4]) == pytest.approx([10, 200, 2000])
    assert springs.limit[0] == springs.deflection[0] == math.inf


def test_power_law():
    y = np.geomspace(1e-5, 3, 30)
    for k, pu in ((3160, 30), (3160, math.inf), (100, 30), (0, 30), (3160, 0)):
        expected = np.minimum(np.minimum(k * y, 100 * np.sqrt(y)), pu)
        assert femcore.trace(materials.power_law, [k, 100, 0.5, pu], y)[0] == pytest.approx(expected)


def test_tables_are_interpolated_in_depth_at_equal_deflection():
    tables = [([0, 0.01, 0.03], [0, 10, 20]), ([0.02], [60]), ([0.01, 0.02, 0.04], [10, 80, 40])]
    springs = materials.py_table([0, 2, 3, 4, 9], 1.0, depths=[1, 3, 5], tables=tables)
    expected = [[10, 20, 30, 20, 10], [15, 37.5, 60, 70, 80], [20, 40, 60, 60, 60], [20, 40, 60, 50, 40]]
    assert backbone(springs, [0.01, 0.02, 0.03, 1.0]) == pytest.approx(np.array(expected))
    assert springs.limit == pytest.approx([20, 40, 60, 70, 80])
    assert springs.deflection == pytest.approx([0.03, 0.03, 0.02, 0.02, 0.02])


def test_shaft_curves():
    friction = materials.api_clay_friction([10, 50, 160, 50, 0], [100, 100, 10, 0, 0])
    assert friction == pytest.approx([10, 25 * math.sqrt(2), 40, 0, 0])
    slips = 0.008 * np.array([0.16, 0.31, 0.57, 0.8, 1, 1.5, 2, 9])
    found = curve(materials.api_tz(50.0, 0.8, residual=0.8), -slips) / (50 * math.pi * 0.8)
    assert -found == pytest.approx([0.3, 0.5, 0.75, 0.9, 1, 0.9, 0.8, 0.8])
    assert curve(materials.api_tz(50.0, 1 / math.pi, peak=0.00254), [0.00254 * 0.31]) == pytest.approx([25])
    assert curve(materials.bilinear_tz(50.0, 1 / math.pi, k=1e4), [0.001, 1]) == pytest.approx([10, 50])
    table = materials.tz_table(1.0, 2 / math.pi, depths=[0, 2], tables=[([0.01], [20]), ([0.01], [40])])
    assert curve(table, [0.005, 1]) == pytest.approx([30, 60])


def test_tip_curves_bear_from_the_start_and_never_pull():
    api = materials.api_qz(4000.0, 2.0)
    found = curve(api, 2 * np.array([-0.1, 0.002, 0.013, 0.042, 0.073, 0.1, 1]))
    assert found / (4000 * math.pi) == pytest.approx([0, 0.25, 0.5, 0.75, 0.9, 1, 1])
    assert femcore.trace(api.law, api.params, [0.0])[1].item() == pytest.approx(1000 * math.pi / 0.004)
    bilinear = materials.bilinear_qz(1000.0, 1.0, k=1e5, area=0.5)
    table = materials.qz_table(1.0, table=([0.01], [1000.0]), area=0.5)
    history = [0.005, 0.03, 0.025, 0.01, -0.05, 0.019, 0.024, 0.05]
    expected = pytest.approx([250, 500, 250, 0, 0, 0, 200, 500])
    assert femcore.trace(bilinear.law, bilinear.params, history)[0] == expected
    assert femcore.trace(table.law, table.params, history)[0] == expected
    assert femcore.trace(materials.no_tension, [5e4, 500], history)[0] == expected


def test_curves_join_and_scale_without_change():
    parts = [
        soft_clay(materials.matlock, [1.0], True),
        soft_clay(materials.api_clay, [1.0], True),
        materials.api_sand([0.0, 2.0], [0.0, 20.0], 35, 1.0, k=2e4, cyclic=True),
        materials.phri_s([0.0, 1.0], 1.0, k=500),
    ]
    y, joined = np.geomspace(1e-5, 2, 20), materials.SoilSprings.joined(parts)
    assert backbone(joined.scaled(0.4), y) == pytest.approx(0.4 * np.hstack([backbone(part, y) for part in parts]))
    assert joined.scaled(0.4).limit == pytest.approx(0.4 * joined.limit)
    assert not joined.scaled(0.0).limit.any()


def test_equivalent_depths():
    # 2 m of 100 kN/m is 200 kN, as is 4 m of 25 z; to 7 m that gives 612.5 kN, or 12.25 m of 50 kN/m.
    limits = [lambda z: 100 + 0 * z, lambda z: 25 * z, lambda z: 50 + 0 * z, lambda z: 0 * z]
    assert materials.equivalent_depths([2, 3, 1, 1], limits) == pytest.approx([0, 4, 12.25, 6])
    same = [lambda z: materials.api_sand(z, 9 * z, 33, 0.4, k=1e4, cyclic=False).limit] * 3
    assert materials.equivalent_depths([2, 7, 1], same) == pytest.approx([0, 2, 9], rel=1e-5)


def test_p_multipliers():
    side, leading, trailing = 0.64 * 3**0.34, 0.70 * 3**0.26, 0.48 * 3**0.38
    pair = [(0, 0), (1.5, 0)]
    assert materials.p_multipliers(pair, 0.5) == pytest.approx([trailing, leading])
    assert materials.p_multipliers(pair, 0.5, 180) == pytest.approx([leading, trailing])
    assert materials.p_multipliers(pair, 0.5, 90) == pytest.approx([side, side])
    assert materials.p_multipliers(pair, 0.5, 30)[0] == pytest.approx(math.sqrt(0.75 * trailing**2 + 0.25 * side**2))
    assert materials.p_multipliers([(0, 0), (3, 0), (6, 0)], 1.0) == pytest.approx(
        [trailing * 0.48 * 6**0.38, leading * trailing, leading]
    )
    assert materials.p_multipliers([(0, 0), (7, 0)], 1.0).tolist() == [1, 1]
    assert materials.p_multipliers([(0, 0)], 1.0).tolist() == [1]


@pytest.mark.parametrize(
    ("build", "named"),
    [
        (lambda: materials.matlock(1, -1, 30, 1, eps50=0.01, cyclic=False), "stress"),
        (lambda: materials.matlock(1, 1, 30, 1, eps50=0, cyclic=False), "eps50"),
        (lambda: materials.api_sand(1, 1, 90, 1, k=1, cyclic=False), "phi"),
        (lambda: materials.phri_c(1, 0, k=1), "diameter"),
        (lambda: materials.phri_c(1, 1, k=math.nan), "k"),
        (lambda: materials.phri_c(1, 1, k=1).with_gap(2), "gap"),
        (lambda: materials.py_table(1, 1, depths=[0], tables=[([0.2, 0.1], [1, 2])]), "rise"),
        (lambda: materials.py_table(1, 1, depths=[0, 1], tables=[([0.1], [1])]), "each depth"),
        (lambda: materials.p_multipliers([(0, 0), (0, 0)], 1), "same place"),
    ],
)
def test_bad_input_is_named(build, named):
    with pytest.raises(ValueError, match=named):
        build()
