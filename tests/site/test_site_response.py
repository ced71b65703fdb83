import math

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

from analyses.site import Base, CurveTable, Hyperbolic, Layer, RambergOsgood, equivalent_linear, nonlinear

DT = 0.01
TIME = DT * np.arange(1000)
RECORD = 0.4 * sum(np.sin(2 * np.pi * f * TIME + f) for f in (0.7, 1.3, 2.9, 6.1)) * np.sin(np.pi * TIME / 10) ** 4
SOILS = [(6, 150, 18, 6e-4, 0.22), (12, 120, 16, 1.8e-3, 0.17), (10, 250, 19, 1e-3, 0.2)]
ROCK = Base(500, 20)
METHODS = [equivalent_linear, nonlinear]


# From pystrata 0.5.4, by validation/site_response/with_pystrata.py.
@pytest.mark.parametrize(
    ("base", "peaks", "at_five_seconds", "strains"),
    [
        (None, [2.0385, 1.9551], [0.7227, 0.072703], [0.0004886, 0.0036162, 0.00066512]),
        (ROCK, [1.6059, 1.709], [0.98226, 0.012882], [0.00034268, 0.0027087, 0.00053487]),
    ],
)
def test_equivalent_linear_agrees_with_pystrata(base, peaks, at_five_seconds, strains):
    layers = [Layer(h, vs, weight, Hyperbolic(strain, most), 0.02) for h, vs, weight, strain, most in SOILS]
    response = equivalent_linear(layers, RECORD, DT, depths=[0, 10], base=base)
    assert np.abs(response.acceleration).max(axis=0) == pytest.approx(peaks, rel=1e-3)
    assert response.acceleration[500] == pytest.approx(at_five_seconds, abs=1e-3)
    assert response.peaks.strain[[4, 20, 32]] == pytest.approx(strains, rel=1e-3)
    assert response.notes == ()


@pytest.mark.parametrize("method", METHODS)
def test_a_layer_on_rock_gives_the_sum_of_its_echoes(method):
    contrast = 18 * 200 / (20 * 500)
    echoes = (
        ((contrast - 1) / (contrast + 1)) ** n * np.interp(TIME - 0.1 * (2 * n + 1), TIME, RECORD) for n in range(40)
    )
    response = method([Layer(20, 200, 18)], RECORD, DT, base=ROCK)
    assert response.acceleration[:, 0] == pytest.approx(2 / (1 + contrast) * sum(echoes), abs=0.015)


@pytest.mark.parametrize("method", METHODS)
def test_resonance_on_a_rigid_base_is_limited_by_the_damping(method):
    time = 0.005 * np.arange(3000)
    shaking = np.sin(2 * np.pi * time / 0.4) * np.minimum(time, 1) * np.minimum(time[::-1], 1)
    response = method([Layer(20, 200, 18, damping=0.05)], shaking, 0.005)
    expected = 4 / math.pi / (2 * 0.05) / (2 * math.pi / 0.4) ** 2
    assert np.abs(response.displacement[2000:2400]).max() == pytest.approx(expected, rel=5e-3)
    assert response.base_acceleration == pytest.approx(shaking, abs=1e-9)


@pytest.mark.parametrize("method", METHODS)
def test_the_histories_are_one_motion(method):
    layers = [Layer(h, vs, weight, RambergOsgood(strain, most), 0.02) for h, vs, weight, strain, most in SOILS]
    response = method(layers, RECORD, DT, depths=[0, 7.3, 28], base=ROCK, max_frequency=12)
    relative = response.acceleration - response.base_acceleration[:, None]
    for rate, history in ((relative, response.velocity), (response.velocity, response.displacement)):
        integral = history[0] + cumulative_trapezoid(rate, dx=DT, axis=0, initial=0)
        assert integral == pytest.approx(history, abs=0.015 * np.abs(history).max())
    assert response.displacement[:, 2] == pytest.approx(0, abs=1e-10)
    assert response.peaks.displacement[0] == pytest.approx(np.abs(response.displacement[:, 0]).max(), rel=5e-3)


def test_a_slow_cycle_follows_the_hyperbola_and_masings_rule():
    height, modulus, reference, most = 4, 18 / 9.80665 * 200**2, 2e-4, 1.2
    time = 0.05 * np.arange(401)
    shaking = most * np.sin(np.pi * time / 20) ** 2
    response = nonlinear([Layer(height, 200, 18, Hyperbolic(reference), 0.02)], shaking, 0.05, max_frequency=50)

    def sway(acceleration):
        stress = 18 / 9.80665 * acceleration * np.linspace(0, height, 2001)
        return height * np.mean(stress / (modulus - stress / reference))

    assert -response.displacement[200, 0] == pytest.approx(sway(most), rel=0.01)
    assert -response.displacement[400, 0] == pytest.approx(sway(most) - 2 * sway(most / 2), rel=0.01)
    assert response.peaks.stress == pytest.approx(18 / 9.80665 * most * response.peaks.middle, rel=2e-3)


def test_a_thin_stiff_layer_neither_upsets_nor_changes_the_steps():
    soil = Layer(8, 150, 18, Hyperbolic(1e-3), 0.01)
    plain = nonlinear([soil, soil], RECORD, DT, base=ROCK, max_frequency=12)
    seamed = nonlinear([soil, Layer(0.002, 900, 20), soil], RECORD, DT, base=ROCK, max_frequency=12)
    assert seamed.displacement == pytest.approx(plain.displacement, abs=2e-3 * plain.peaks.displacement[0])


def test_a_record_that_ends_abruptly_does_not_wrap_round():
    layers, cut = [Layer(20, 100, 18, damping=0.01)], RECORD[:500]
    short, padded = (equivalent_linear(layers, record, DT) for record in (cut, np.pad(cut, (0, 12000))))
    assert short.displacement == pytest.approx(padded.displacement[:500], abs=1e-3 * short.peaks.displacement[0])


@pytest.mark.parametrize("method", METHODS)
def test_passing_the_end_of_a_table_is_noted(method):
    layers = [Layer(15, 150, 18, CurveTable([1e-6, 1e-4], [1, 0.8]), 0.02)]
    assert "beyond its table" in method(layers, RECORD, DT, max_frequency=8).notes[0]


@pytest.mark.parametrize("method", METHODS)
def test_a_still_record_leaves_the_site_at_rest(method):
    assert not method([Layer(15, 150, 18, Hyperbolic(1e-3))], np.zeros(20), DT).peaks.strain.any()


@pytest.mark.parametrize(
    ("method", "curves", "words"),
    [
        (equivalent_linear, None, "never come to rest"),
        (nonlinear, Hyperbolic(1e-3, 0.2), r"layers\[0\].curves.max_damping"),
        (nonlinear, CurveTable([1e-4, 1e-3], [1, 0.5], [0.01, 0.1]), r"layers\[0\].curves.damping"),
        (nonlinear, CurveTable([1e-4, 1e-3], [1, 0.05]), "the stress falls"),
    ],
)
def test_what_a_method_cannot_honour_is_refused(method, curves, words):
    with pytest.raises(ValueError, match=words):
        method([Layer(10, 150, 18, curves)], RECORD, DT)
