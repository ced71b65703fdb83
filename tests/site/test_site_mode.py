import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.linalg import eigh_tridiagonal

from analyses.site import CurveTable, Hyperbolic, Layer, RambergOsgood, first_mode


def test_uniform_ground_is_a_quarter_cosine():
    mode = first_mode([Layer(12, 200, 18), Layer(18, 200, 18)])
    assert (mode.period, mode.quarter_wave_period) == pytest.approx((0.6, 0.6))
    assert mode.shape == pytest.approx(np.cos(math.pi * mode.depth / 60), abs=1e-10)
    assert (mode.depth[0], mode.depth[-1]) == pytest.approx((0, 30))
    assert np.isclose(mode.depth, 12).any()


@pytest.mark.parametrize("seed", range(8))
def test_any_layers_agree_with_a_fine_chain_of_masses(seed):
    random = np.random.default_rng(seed)
    layers = [Layer(*random.uniform((0.2, 30, 12), (15, 900, 22))) for _ in range(random.integers(2, 7))]
    h, vs, weight = np.repeat([(layer.thickness / 200, layer.Vs, layer.unit_weight) for layer in layers], 200, axis=0).T
    k, mass = weight * vs**2 / h, np.convolve(weight * h, [0.5, 0.5])[:-1]
    diagonal, beside = np.convolve(k, [1, 1])[:-1] / mass, -k[:-1] / np.sqrt(mass[:-1] * mass[1:])
    value, vector = eigh_tridiagonal(diagonal, beside, select="i", select_range=(0, 0))
    shape = vector[:, 0] / np.sqrt(mass)
    mode = first_mode(layers, np.cumsum(h) - h)
    assert mode.period == pytest.approx(2 * math.pi / math.sqrt(value[0]), rel=2e-5)
    assert mode.shape == pytest.approx(shape / shape[0], abs=2e-5)


TABLE = CurveTable([1e-6, 1e-4, 1e-3, 1e-2], [1, 0.85, 0.4, 0.08])


@pytest.mark.parametrize("curves", [Hyperbolic(1e-3), RambergOsgood(1e-3, 0.24), TABLE])
@pytest.mark.parametrize("strain", [5e-7, 3e-5, 1e-3, 3e-2])
def test_damping_is_the_area_of_masings_loop(curves, strain):
    kinks = [knot / strain for knot in TABLE.strain if knot < strain]
    area = quad(lambda x: x * curves.modulus_ratio_at(x * strain), 0, 1, points=kinks, epsabs=1e-12)[0]
    expected = 2 / math.pi * (2 * area / curves.modulus_ratio_at(strain) - 1)
    assert curves.damping_at(strain) == pytest.approx(expected, rel=1e-5, abs=1e-9)


@pytest.mark.parametrize("curves", [Hyperbolic(2e-3), RambergOsgood(2e-3, 0.1), RambergOsgood(2e-3, 0.6)])
def test_the_modulus_has_halved_at_the_reference_strain(curves):
    assert curves.modulus_ratio_at([0, -2e-3]) == pytest.approx([1, 0.5])


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: first_mode([]), "layers is empty"),
        (lambda: first_mode([Layer(5, 100, 18)], [6]), "depths must lie"),
        (lambda: Layer(5, math.nan, 18), "Vs must be"),
        (lambda: Layer(5, 100, 18, damping=5), "write 5 % as 0.05"),
        (lambda: RambergOsgood(1e-3, 0.7), "max_damping"),
        (lambda: CurveTable([0.1, 10], [1, 0.1]), "write 0.1 % as 0.001"),
        (lambda: CurveTable([1e-4, 1e-3], [0.5, 0.6]), "never rise"),
        (lambda: CurveTable([1e-4, 1e-3], [1, 0.6], [0.1, 0.1, 0.1]), "damping needs one value"),
    ],
)
def test_bad_input_is_named(build, words):
    with pytest.raises(ValueError, match=words):
        build()
