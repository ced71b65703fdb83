import math

import numpy as np
import pytest

from materials.sections import BarRing, Concrete, ReinforcedCircle, SectionError

CONCRETE = Concrete(E=2.5e7, strength=34e3, peak_strain=0.0056, softening=2.5e6)
RING = BarRing(count=28, bar_area=794.2e-6, radius=0.45, yield_stress=345e3, E=2e8)
SECTION = ReinforcedCircle(1.2, CONCRETE, [RING])
# n = 251, so the curve is straight until just short of its peak.
LINEAR = Concrete(E=2.5e7, strength=249e3, peak_strain=0.01)
NO_CONCRETE = Concrete(E=1e-3, strength=1e-6, peak_strain=0.002)


def test_concrete_curve_passes_through_its_defining_points():
    strain = np.array([-0.001, 0.0, 0.0056, 0.0066, 1.0])
    assert CONCRETE.stress(strain) == pytest.approx([0, 0, 34e3, 31.5e3, 0])


def test_uncracked_section_is_the_transformed_elastic_one():
    section = ReinforcedCircle(1.2, LINEAR, [RING])
    area = math.pi * 0.6**2 + 8 * RING.area
    inertia = math.pi * 0.6**4 / 4 + 8 * RING.area * 0.45**2 / 2
    assert (section.transformed_area, section.transformed_inertia) == pytest.approx((area, inertia), rel=1e-12)
    assert section.resultants(8e-4, 5e-4) == pytest.approx((2.5e7 * area * 5e-4, 2.5e7 * inertia * 5e-4), rel=1e-10)


def test_section_cracked_to_its_centre_is_an_elastic_half_disc():
    curvature = 1e-3
    axial, moment = ReinforcedCircle(1.2, LINEAR, [RING]).resultants(0.6 * curvature, curvature)
    assert axial == pytest.approx(2.5e7 * curvature * 2 * 0.6**3 / 3, rel=1e-10)
    assert moment == pytest.approx(curvature * (2.5e7 * math.pi * 0.6**4 / 8 + 2e8 * RING.area * 0.45**2 / 2))


def test_bare_ring_yields_at_its_elastic_limit():
    state = ReinforcedCircle(1.2, NO_CONCRETE, [RING]).first_yield(0.0, 0.01)
    assert state.curvature == pytest.approx(345e3 / 2e8 / 0.45)
    assert state.moment == pytest.approx(345e3 * RING.area * 0.45 / 2)


@pytest.mark.parametrize("share", [0.0, 0.5, -0.5])
def test_bare_ring_ends_fully_plastic(share):
    ring = BarRing(count=2000, bar_area=1e-5, radius=0.45, yield_stress=345e3, E=2e8)
    squash = 345e3 * ring.area
    state = ReinforcedCircle(1.2, NO_CONCRETE, [ring]).ultimate(share * squash, 5.0)
    assert state.moment == pytest.approx(2 / math.pi * squash * 0.45 * math.cos(share * math.pi / 2), rel=1e-5)


def test_an_inner_ring_of_weaker_bars_yields_first():
    rings = [BarRing(20, 5e-4, 0.5, 490e3, 2e8), BarRing(20, 5e-4, 0.4, 295e3, 2e8)]
    assert ReinforcedCircle(1.2, NO_CONCRETE, rings).first_yield(0.0, 0.01).curvature == pytest.approx(295 / 2e5 / 0.4)


@pytest.mark.parametrize("axial", [-5000.0, 0.0, 8000.0, 30000.0])
def test_ultimate_state_agrees_with_thin_strips(axial):
    state = SECTION.ultimate(axial, 0.008)
    y = np.linspace(-0.6, 0.6, 200_001)[1::2]
    strips = CONCRETE.stress(0.008 - state.curvature * (0.6 - y)) * 2 * np.sqrt(0.36 - y**2) * 1.2 / len(y)
    bars = np.clip(2e8 * (0.008 - state.curvature * (0.6 - RING.offsets)), -345e3, 345e3) * RING.bar_area
    assert strips.sum() + bars.sum() == pytest.approx(axial, abs=0.1)
    assert state.moment == pytest.approx(strips @ y + bars @ RING.offsets, rel=1e-5)


def test_states_out_of_reach_are_refused():
    with pytest.raises(SectionError, match="beyond the section"):
        SECTION.ultimate(1e5, 0.008)
    with pytest.raises(SectionError, match="beyond the section"):
        SECTION.ultimate(-8000, 0.008)
    with pytest.raises(SectionError, match="crushes before"):
        SECTION.first_yield(35000, 0.008)
    with pytest.raises(SectionError, match="yields the bars"):
        SECTION.first_yield(-8000, 0.008)
    with pytest.raises(SectionError, match="cracks"):
        SECTION.cracking(-3000, 1900)


def test_impossible_sections_are_refused():
    with pytest.raises(ValueError, match="inside the concrete"):
        ReinforcedCircle(0.8, CONCRETE, [RING])
    with pytest.raises(ValueError, match="three bars"):
        BarRing(2, 1e-4, 0.4, 345e3, 2e8)
    with pytest.raises(ValueError, match="strength < E"):
        Concrete(E=1e7, strength=30e3, peak_strain=0.002)
