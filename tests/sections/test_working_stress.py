import math

import numpy as np
import pytest

from materials.sections import BarRing, working_stresses

RINGS = [BarRing(24, 6e-4, 0.45, 345e3, 2e8), BarRing(12, 5e-4, 0.35, 345e3, 2e8)]
STEEL = sum(ring.area for ring in RINGS)


def test_without_a_moment():
    mean = 1000 / (math.pi * 0.36 + 15 * STEEL)
    assert working_stresses(1.2, RINGS, 15, 1000, 0) == pytest.approx((mean, 0, 15 * mean))
    assert working_stresses(1.2, RINGS, 15, -1000, 0) == pytest.approx((0, 1000 / STEEL, 0))
    assert working_stresses(1.2, RINGS, 15, 0, 0) == (0, 0, 0)


def test_any_plane_of_strain_is_recovered_from_its_forces():
    y = np.linspace(-0.6, 0.6, 40001)
    width = 2 * np.sqrt(np.maximum(0.36 - y**2, 0))
    for mean, rise in np.random.default_rng(4).uniform((-9e3, 0), (9e3, 2e4), (30, 2)):
        concrete = np.maximum(mean + rise * y, 0) * width
        N = np.trapezoid(concrete, y) + 15 * mean * STEEL
        M = np.trapezoid(concrete * y, y) + 15 * rise * sum(
            ring.bar_area * ring.offsets @ ring.offsets for ring in RINGS
        )
        expected = np.maximum((mean + 0.6 * rise, 15 * (0.45 * rise - mean), 15 * (0.45 * rise + mean)), 0)
        assert working_stresses(1.2, RINGS, 15, N, -M) == pytest.approx(expected, rel=1e-4, abs=1)
