"""PISA, liquefied sand, wet stiff clay, ISO clay and strong rock, against their formulas and the contract of a law."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

import femcore
import materials
from femcore.conformance import check_law
from materials import pisa
from materials.stretching import stretched

DEPTHS = np.array([0.0, 0.02, 1.5, 9.0])


def wet(depth, cyclic, **keys):
    k = 108_560 if cyclic else 271_400
    return materials.wet_stiff_clay(depth, 9 * depth, 100, 0.6, mean_su=100, eps50=0.005, k=k, cyclic=cyclic, **keys)


def iso(depth, **keys):
    return materials.iso_clay(depth, 6 * depth, 40, 2.0, **{"alpha": 1, "OCR": 2, "Ip": 40, "gap": False} | keys)


# Each with a deflection well past its peak.
CURVES = {
    "pisa-clay": (pisa.pisa_clay(DEPTHS, 100, 2.0, G0=8e4), 0.8),
    "pisa-sand": (pisa.pisa_sand(DEPTHS, 10 * DEPTHS, 2.0, length=10, Dr=75, G0=1e5), 0.2),
    "pisa-sand-base": (pisa.pisa_sand_base([4, 12], 100, 2.0, Dr=[45, 100], G0=1e5)[0], 0.01),
    "wet-static": (wet(DEPTHS, False), 0.05),
    "wet-cyclic": (wet(DEPTHS, True), 0.01),
    "liquefied": (materials.liquefied_sand([0, 2.3, 6, 15], 0.6), 0.3),
    "iso": (iso(DEPTHS, cyclic="north-sea-stiff", rotation_depth=8), 0.8),
    "strong-rock": (materials.strong_rock(2e4, 1.0), 0.003),
}


def along(springs, path):
    """`[step, point]`."""
    history = np.tile(np.array(path, float)[:, None, None], (1, len(springs.params), 1))
    return femcore.trace(springs.law, springs.params, history)[0][:, :, 0]


def conic(x, xu, k, n, yu):
    """The root of the papers' implicit equation."""

    def excess(y):
        return n * (y / yu - x / xu) ** 2 - (1 - n) * (y / yu - k * x / yu) * (y / yu - 1)

    return brentq(excess, yu * x / xu, min(k * x, yu), xtol=1e-14) if x < xu else yu


@pytest.mark.parametrize("name", CURVES)
def test_the_law_keeps_its_contract_and_remembers(name):
    springs, size = CURVES[name]
    check_law(springs.law, springs.params, size, turning=False)
    if name != "liquefied":
        check_law(springs.law, springs.with_gap(0.6).params, size, turning=False)
    path = size * np.r_[np.linspace(0, 1, 300) ** 3, np.linspace(1, -1, 300), np.linspace(-1, 1, 300)]
    force = along(springs, path)
    work = (np.diff(path)[:, None] * (force[1:] + force[:-1]) / 2).cumsum(axis=0)
    assert (work >= 0).all()
    assert (force[:300] <= springs.limit * (1 + 1e-9)).all()
    assert force[:300].max(axis=0) == pytest.approx(springs.limit, rel=0.02)
    there, _, again = along(springs, [size / 10, size, size / 10])[:, -1]
    assert again < 0.9 * there


@pytest.mark.parametrize("name", CURVES)
def test_multipliers_scale_the_whole_cycle(name):
    springs, size = CURVES[name]
    path = size * np.array([0.001, 0.02, 0.3, 0.1, -0.5, 1.0])
    wider = springs.scaled(0.5)._replace(params=stretched(springs.law, springs.scaled(0.5).params, 3.0))
    assert along(wider, 3 * path) == pytest.approx(0.5 * along(springs, path), rel=1e-9, abs=1e-9)


def test_pisa_follows_the_conic():
    x = np.array([1e-3, 0.1, 3, 60, 300])
    clay = [conic(one, 241.4, 10.6 - 3.3, 0.939 - 0.0669, 10.7 - 7.101 * math.exp(-0.617)) for one in x]
    assert along(pisa.pisa_clay(4, 100, 2, G0=5e4), x * 200 / 5e4)[:, 0] / 200 == pytest.approx(clay, rel=1e-9)
    sand = [conic(one, 100.045, 6.5463, 0.947965, 13.3117 - 4.1125 * 0.4) for one in x]
    found = along(pisa.pisa_sand(4, 40, 2, length=10, Dr=50, G0=5e4), x * 80 / 5e4)
    assert found[:, 0] / 80 == pytest.approx(sand, rel=1e-9)
    shear, moment = pisa.pisa_clay_base(8, 100, 2, G0=5e4)
    expected = [conic(one, 235.7, 1.287, 0.7533, 0.59628) for one in x]
    assert along(shear, x * 200 / 5e4)[:, 0] / 400 == pytest.approx(expected, rel=1e-9)
    expected = [conic(one, 173.1, 0.206072, 0.6442, 0.47568) for one in x]
    assert along(moment, x * 100 / 5e4)[:, 0] / 800 == pytest.approx(expected, rel=1e-9)


def test_pisa_stays_sound_outside_its_calibration():
    length, Dr = (values.ravel() for values in np.meshgrid([0.2, 1, 4, 12, 80], [0, 45, 100]))
    curves = [*pisa.pisa_sand_base(length, 100, 2, Dr=Dr, G0=1e5), *pisa.pisa_clay_base(length, 100, 2, G0=1e5)]
    curves += [pisa.pisa_clay(length, 100, 2, G0=1e5), pisa.pisa_clay_moment(length, 100, 2, G0=1e5)]
    for springs in curves:
        force = along(springs, np.geomspace(1e-7, 1, 60))
        assert (force > 0).all()
        assert (np.diff(force, axis=0) >= -1e-9 * springs.limit).all()


def test_the_moment_in_sand_goes_with_the_present_reaction():
    keys = {"length": 10, "Dr": 50, "G0": 5e4}
    lateral = pisa.pisa_sand(4, 40, 2, **keys)
    rows = np.hstack([lateral.params, pisa.pisa_sand_moment(4, 40, 2, **keys)])
    check_law(pisa.exact_friction_moment, rows, (0.05, 1e-4), planes=(1,))
    deflection, rotation = [0.01, -0.02], [5e-6, 1e-3]
    force, _ = femcore.trace(pisa.friction_moment, rows, np.c_[deflection, rotation][:, None])
    shares = np.array([17 * 5e-6 * 5e4 / 40, 0.2605 - 0.09795 * 0.4])
    assert force[:, 0, 1] == pytest.approx(2 * shares * abs(along(lateral, deflection)[:, 0]))
    assert not force[:, 0, 0].any()


def test_wet_stiff_clay_gives_the_values_worked_by_hand():
    static = along(wet(1.5, False), [1.695e-3, 6e-3, 0.02, 0.05])
    assert static[:, 0] == pytest.approx([207.68, 293.30, 168.44, 47.44], abs=0.01)
    assert along(wet(1.5, True), [0.005, 0.01])[:, 0] == pytest.approx([114.71, 87.27], abs=0.01)
    assert along(wet(1.5, False), [1e-5])[0, 0] == pytest.approx(271_400 * 1.5 * 1e-5)
    assert wet(1.5, False, slope=45).limit == pytest.approx(wet(1.5, False).limit / 2)


def test_liquefied_sand_takes_millimetres_and_its_caps():
    Pd = 3.81 * math.log(0.6) + 5.6
    shallow = 3e-7 * 3.3**6.05 * (2.8 * 3.3**0.11 * np.array([10, 75, 150, 150])) ** (2.85 * 3.3**-0.41)
    assert 5.5 < shallow[1] < 6.5
    found = along(materials.liquefied_sand(2.3, 0.6), [0.01, 0.075, 0.15, 0.3])
    assert found[:, 0] == pytest.approx(Pd * np.minimum(shallow, 15))
    assert materials.liquefied_sand(8, [0.15, 0.3, 4]).limit / 15 == pytest.approx([0.5064, 1.0129, 9.24], abs=1e-3)


def test_iso_clay():
    wedge = 12 - 8.78 * (1 - (1 / 14.5) ** 0.6) ** 1.35
    assert iso(np.array([0, 2, 40])).limit / 80 == pytest.approx([2 * 3.22, 2 * wedge, 12])
    with_gap = wedge * (1 - 0.1 * (12 - wedge - 0.3) / 8.78) + 0.3
    assert iso(np.array([0, 2, 40]), gap=True).limit / 80 == pytest.approx([0.9 * 3.22, with_gap, 12])
    assert iso(2, uniformity=1).limit / 160 == pytest.approx(12 - 8.78 * (1 - (1 / 16.8) ** 0.6) ** 1.35)
    assert along(iso(40, OCR=3, alpha=0), [2 * 0.019])[0] == pytest.approx(0.5 * 9 * 80)
    assert along(iso(40, Ip=20, OCR=10), [2 * 0.08])[0] == pytest.approx(0.8 * 12 * 80)
    cycles = math.log(2 / 1.5)  # h = 0.5 - 1
    cyclic = iso(40, cyclic="gulf-of-mexico", rotation_depth=30)
    assert along(cyclic, [0.028 * (1.2 - 0.14 * cycles)])[0] == pytest.approx(480 * (1.47 - 0.14 * cycles))


def test_strong_rock_fractures():
    found = along(materials.strong_rock(2e4, 1.5), 1.5 * np.array([2e-4, 4e-4, 0.0024, 0.003, 0.001]))
    assert found[:, 0] == pytest.approx([6000, 12000, 15000, 0, 0])
