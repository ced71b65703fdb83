from typing import get_args

import pytest

from pilefem.case.sections import BarGrade, BarSize
from pilefem.errors import InputError
from pilefem.standards import road
from pilefem.standards.bars import BAR_AREAS, YIELD_STRESSES

CODE = road.coefficients()
KEY = "pile_types.P.section"


def curve(section, axial=0.0, code=CODE):
    return road.moment_curvature(section, axial, code, KEY)


def shear(section, axial=1442.5, code=CODE):
    return road.shear_capacity(section, axial, 3920.25, code, KEY)


def test_every_bar_a_case_can_name_is_known():
    assert (set(BAR_AREAS), set(YIELD_STRESSES)) == (set(get_args(BarSize)), set(get_args(BarGrade)))


@pytest.mark.parametrize(
    ("axial", "curvature", "moment"),
    [
        (0.0, (1.276e-4, 2.664e-3, 3.282e-2), (382.10, 2191.76, 3419.01)),
        (1442.5, (2.011e-4, 2.903e-3, 2.889e-2), (602.15, 2629.65, 3920.25)),
    ],
)
def test_moment_curvature_of_the_report(section, axial, curvature, moment):
    found = curve(section, axial)
    assert found.curvature == pytest.approx(curvature, rel=5e-4)
    assert found.moment == pytest.approx(moment, rel=5e-4)
    assert not any(item.unconfirmed for item in found.working)


def test_two_rings_in_one_place_act_as_one_of_their_area(section, edit):
    single = edit(section, bars=[edit(section.bars[0], size="D25")])
    double = edit(section, bars=[edit(section.bars[0], size="D13")] * 4)
    # Four D13 have the area of one D25 within 0.02 %.
    assert curve(double).moment == pytest.approx(curve(single).moment, rel=2e-4)
    assert shear(double).value == pytest.approx(shear(single).value, rel=2e-4)


def test_hoops_confine_the_outer_bar_circle_by_default(section, edit):
    bars = [edit(section.bars[0], cover=0.25), section.bars[0]]
    found = curve(edit(section, bars=bars, hoops=edit(section.hoops, effective_length=None)))
    assert found.working[0].inputs["d"] == pytest.approx(0.9)


def test_the_cap_on_confinement_is_flagged_where_it_governs(section, edit):
    dense = edit(section, hoops=edit(section.hoops, spacing=0.05))
    assert curve(dense).working[-1].unconfirmed == ("confinement_max_ratio",)
    own = curve(dense, code=road.coefficients({"confinement_max_ratio": 0.01}))
    assert (own.working[0].inputs["rho"], own.working[-1].unconfirmed) == (0.01, ())


@pytest.mark.parametrize(
    ("axial", "words"),
    [(1e5, "beyond the section"), (-8000, "beyond the section"), (30000, "crushes before"), (-3000, "cracks")],
)
def test_axial_force_out_of_range(section, axial, words):
    with pytest.raises(InputError, match=f"{KEY}: .*{words}"):
        curve(section, axial)


def test_sections_without_a_trilinear_curve(section, edit):
    with pytest.raises(InputError, match="does not rise from cracking"):
        curve(edit(section, bars=[edit(section.bars[0], count=6, size="D13")]))
    with pytest.raises(InputError, match=f"{KEY}.hoops: missing"):
        curve(edit(section, hoops=None))
    with pytest.raises(InputError, match=f"{KEY}.E: must exceed"):
        curve(edit(section, E=25000))
    with pytest.raises(InputError, match=rf"{KEY}.bars\[0\].count"):
        curve(edit(section, bars=[edit(section.bars[0], count=2)]))


def test_shear_capacity_of_the_report(section):
    found = shear(section)
    assert (found.value, found.inputs["Sc"], found.inputs["Ss"]) == pytest.approx((1317.04, 572.11, 744.93), abs=0.01)
    assert found.unconfirmed == ()


def test_shear_factors_keep_their_bounds(section, edit):
    assert [shear(section, axial).inputs["cN"] for axial in (-500, 1e5)] == [1, 2]
    assert shear(edit(section, hoops=edit(section.hoops, grade="SD490"))).value == shear(section).value
    assert shear(edit(section, hoops=None)).value == pytest.approx(572.11, abs=0.01)


def test_a_bar_on_the_sectors_edge_counts_half(section, edit):
    found = shear(edit(section, bars=[edit(section.bars[0], count=8)])).inputs
    assert found["d"] - found["b"] / 2 == pytest.approx(0.45 * (1 + 0.5**0.5) / 2)


def test_shear_stress_along_and_beyond_its_table(section, edit):
    found = [shear(edit(section, fck=fck)) for fck in (21e3, 30e3, 35e3, 50e3)]
    assert [item.inputs["tau_c"] for item in found] == pytest.approx([330, 370, 390, 410])
    assert [bool(item.unconfirmed) for item in found] == [False, False, True, True]
    weak = edit(section, fck=18e3)
    with pytest.raises(InputError, match=f"{KEY}.fck: .*shear_tau_c_below_21"):
        shear(weak)
    assert shear(weak, code=road.coefficients({"shear_tau_c_below_21": 300})).inputs["tau_c"] == 300
    with pytest.raises(InputError, match=f"{KEY}.bars: .*shear_cpt_below_0_1"):
        shear(edit(section, bars=[edit(section.bars[0], count=6, size="D13")]))
