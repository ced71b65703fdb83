"""Seismic coefficients, liquefaction, earth pressure and the pier's rules."""

import math

import numpy as np
import pytest

from pilefem.case import Footing, Ground, Layer, Seismic, Spreading, Structure
from pilefem.standards import road
from pilefem.standards.road import edition_1996
from pilefem.standards.working import Derived

CODE = road.coefficients()
SAND = {"soil": "sand", "N": 5, "FC": 5, "phi": 30, "unit_weight": 18, "submerged_unit_weight": 9}


def assess(*layers, water=2.0):
    ground = Ground(water_depth=water, layers=[SAND | layer for layer in layers])
    return ground, road.assess_liquefaction(ground, Derived("khg", 0.5, "", ""), "type1", CODE)


@pytest.mark.parametrize(
    ("sample", "Na", "RL", "L", "FL"),
    [
        ((4.275, 20, 14, 79.9785, 44.90775), 33.86348, 1.50377, 0.53336, 2.81943),
        ((7.275, 16, 15, 136.446, 71.94525), 22.76770, 0.35077, 0.54066, 0.64879),
        ((8.775, 15, 13, 164.961, 85.74525), 18.25718, 0.29013, 0.53460, 0.54270),
        ((10.275, 7, 52, 192.8835, 98.95275), 26.07017, 0.46338, 0.52762, 0.87824),
        ((14.775, 8, 45, 276.936, 138.86025), 19.23537, 0.29943, 0.49675, 0.60278),
    ],
)
def test_fl_of_2017_against_another_program(sample, Na, RL, L, FL):
    found = road.resistance_factor(road.Sample(*sample), 0.32, "type1", CODE, "2017")
    assert (*(found.inputs[key] for key in ("Na", "RL", "L")), found.value) == pytest.approx((Na, RL, L, FL), abs=1e-5)


def test_every_number_in_fl_can_be_overridden():
    samples = [road.Sample(5, N, FC, 90, 50) for N in (0.3, 3, 14, 20) for FC in (5, 10.5, 30, 42, 62)]
    samples.append(road.Sample(5, 10, 0, 90, 50, 0.005))
    samples += [road.Sample(5, N, 5, 90, 50) for N in (1.6, 10.4, 17.6)]  # just past each bound on Na and RL

    def factors(code):
        forms = ("2012", "2017")
        return [road.resistance_factor(one, 0.6, "type2", code, form).value for one in samples for form in forms]

    names = [name for name in road.COEFFICIENTS if name.startswith("liquefaction_") and "_max_" not in name]
    assert len(names) == 30
    assert [name for name in names if factors(road.coefficients({name: 1.2 * CODE[name]})) == factors(CODE)] == []


def test_the_exponents_of_a_spectrum_can_be_overridden():
    site = road.Site("A2", "II")
    code = road.coefficients({"kh0_exponent_rising_type2": 1, "kh0_exponent_falling_type2": 2})
    found = [road.seismic_coefficient(site, "type2", period, code).value for period in (0.1, 2)]
    assert found == pytest.approx([0.322, 2.23 / 4])
    assert "kh0_exponent_falling_type2" in road.seismic_coefficient(site, "type2", 2, CODE).unconfirmed


def test_the_elastic_cap_on_a_pier_is_flagged_where_it_governs_and_can_be_lifted():
    def khp(strength, code=CODE):
        found = road.pier_demand(road.Site("A2", "II"), "type2", None, strength, 4, code).khp
        return round(found.value, 9), "pier_elastic_cap" in found.unconfirmed

    assert (khp(1), khp(2)) == ((1.1, False), (1.75, True))
    assert khp(2, road.coefficients({"pier_elastic_cap": 10})) == (2.2, False)


def test_a_second_slope_flags_the_energy_rule():
    flags = [road.energy_response(1, 0.5, 0, 0.03, None, slope).ductility.unconfirmed for slope in (0, 0.1)]
    assert flags == [(), ("pier_second_slope",)]


def test_flow_through_a_firm_layer_is_flagged_and_can_be_stopped():
    ground, found = assess({"thickness": 8}, {"thickness": 2, "DE": 1}, {"thickness": 3})

    def reach(code):
        last = road.spreading_pressure(ground, found, Spreading(distance=0), code, "")[-1]
        return last.bottom, "spreading_max_gap" in last.at_bottom.unconfirmed

    assert (reach(CODE), reach(road.coefficients({"spreading_max_gap": 1}))) == ((13, True), (8, False))


def test_fl_of_2012_by_hand():
    strength = 0.0882 * math.sqrt((1.36 * 8 + 1) / 1.7)
    found = road.resistance_factor(road.Sample(10, 8, 28, 180, 100), 0.7, "type2", CODE)
    assert found.value == pytest.approx((3.3 * strength + 0.67) * strength / (0.85 * 0.7 * 1.8))
    gravel = road.resistance_factor(road.Sample(10, 8, 0, 180, 100, 0.008), 0.7, "type1", CODE)
    assert gravel.inputs["Na"] == pytest.approx(8 * (1 - 0.36 * math.log10(4)))


def test_the_table_of_de():
    table = [
        [road.reduction_factor(FL, *at, CODE) for at in ((0.3, 10), (0.31, 5), (0.1, 11))] for FL in (1 / 3, 0.6, 1)
    ]
    assert np.array(table) == pytest.approx(np.array([[0, 1 / 6, 1 / 3], [1 / 3, 2 / 3, 2 / 3], [2 / 3, 1, 1]]))


def test_a_layer_is_reduced_only_where_it_is_wet_and_shallow():
    _, found = assess({"thickness": 30})
    x = np.linspace(2, 20, 4001)
    effective = 36 + 9 * (x - 2)
    FL = 0.0882 * np.sqrt(500 / (effective + 70)) / ((1 - 0.015 * x) * 0.5 * (1 + 10 * (x - 2) / effective))
    assert FL[x < 10].mean() < 1 / 3 < FL[0]  # so the mean governs the top
    assert [(one.top, one.bottom, one.DE) for one in found.strata] == [
        (0, 2, 1),
        (2, 10, 0),
        (10, 20, 1 / 3),
        (20, 30, 1),
    ]
    assert found.PL.value == pytest.approx(np.trapezoid((1 - FL) * (10 - 0.5 * x), x), rel=1e-5)


@pytest.mark.parametrize(
    ("keys", "water", "liquefies"),
    [
        ({}, 10.5, False),
        ({"FC": 40, "Ip": 16}, 0, False),
        ({"FC": 40, "Ip": 15}, 0, True),
        ({"soil": "clay", "FC": None}, 0, False),
        ({"soil": "gravel", "D50": "11 mm"}, 0, False),
        ({"soil": "gravel", "D50": "5 mm", "D10": "1.1 mm"}, 0, False),
        ({"soil": "gravel", "D50": "5 mm", "D10": "0.5 mm"}, 0, True),
    ],
)
def test_screening(keys, water, liquefies):
    assert any(one.liquefies for one in assess({"thickness": 15} | keys, water=water)[1].strata) == liquefies


def test_very_soft_clay_near_the_surface_counts_for_nothing():
    _, found = assess({"thickness": 8, "soil": "clay", "FC": None, "c": 10}, water=0)
    assert [(one.bottom, one.DE, one.liquefies) for one in found.strata] == [(3, 0, False), (8, 1, False)]


def test_spreading_needs_five_metres_and_scales_with_pl():
    def pressure(thickness, **keys):
        ground, found = assess({"thickness": thickness})
        return road.spreading_pressure(ground, found, Spreading(**keys), CODE, "")

    assert not pressure(6.9, distance=0)
    crust, liquid = pressure(7, distance=50, PL=12.5)
    assert (crust.at_bottom.value, liquid.at_bottom.value) == pytest.approx((0.5 * 3 * 36, 0.3 * (36 + 5 * 19)))


@pytest.mark.parametrize(("thickness", "ground_class"), [(7.9, "I"), (8.1, "II"), (24.1, "III")])
def test_ground_class(thickness, ground_class):
    layers = [Layer(thickness=thickness, soil="sand", N=8), Layer(thickness=5, Vs=400)]
    site = road.site_of(Ground(layers=layers), Seismic(zone="C"), CODE)
    assert (site.ground_class, site.period.value) == (ground_class, pytest.approx(4 * thickness / 160))


@pytest.mark.parametrize(
    ("motion", "ground_class", "plateau", "start", "end"),
    [
        ("level1", "I", 0.2, 0.1, 1.1),
        ("level1", "II", 0.25, 0.2, 1.3),
        ("level1", "III", 0.3, 0.34, 1.5),
        ("type1", "I", 1.4, 0.16, 0.6),
        ("type1", "II", 1.3, 0.22, 0.9),
        ("type1", "III", 1.2, 0.34, 1.4),
        ("type2", "I", 2.0, 0.3, 0.7),
        ("type2", "II", 1.75, 0.4, 1.2),
        ("type2", "III", 1.5, 0.5, 1.5),
    ],
)
def test_branches_meet_the_plateau_at_its_published_corners(motion, ground_class, plateau, start, end):
    def kh(period):
        return road.seismic_coefficient(road.Site("A2", ground_class), motion, period, CODE)

    assert [kh(period).value for period in (None, start, end)] == pytest.approx([plateau] * 3, rel=4e-3)
    assert max(kh(0.8 * start).value, kh(1.2 * end).value) < 0.95 * plateau
    falling = f"kh0_falling_{motion}_{ground_class.lower()}"
    assert (falling in kh(2 * end).unconfirmed, falling in kh(start).unconfirmed) == (True, False)


def test_ground_coefficients_of_the_report_and_of_1996():
    site = road.Site("C", "I")
    assert [road.ground_coefficient(site, motion, CODE).value for motion in ("type1", "type2")] == pytest.approx(
        [0.4, 0.56]
    )
    assert road.seismic_coefficient(site, "type1", 0.01, edition_1996.coefficients()).value == pytest.approx(0.49)


def test_a_piers_coefficients():
    site = road.Site("A2", "II")
    weak, strong, elastic = (road.pier_demand(site, "type2", 1.0, khu, 5, CODE) for khu in (0.6, 0.9, 3.0))
    assert (weak.khp.value, weak.khc.value, elastic.khp.value) == pytest.approx((0.66, 1.75 / 3, 1.75))
    assert (weak.strong, strong.strong) == (False, True)


def test_the_energy_rule_with_a_second_slope_keeps_the_area():
    mu = road.energy_response(1.2, 0.5, 0, 1.0, second_slope=0.1).ductility.value
    assert 0.5 + (mu - 1) + 0.1 * (mu - 1) ** 2 / 2 == pytest.approx((1.2 / 0.5) ** 2 / 2)


def test_coulombs_pressure_is_that_of_the_worst_wedge():
    phi, delta, slope = math.radians(30), math.radians(20), np.radians(np.linspace(31, 89, 20001))
    wedges = np.sin(slope - phi) / np.tan(slope) / np.cos(slope - phi - delta)
    assert road.coulomb_coefficient(30, 20) == pytest.approx(wedges.max(), rel=1e-6)


def test_the_normal_load_has_live_load_surcharge_and_buoyancy():
    structure = Structure(
        type="abutment",
        superstructure={"reaction": 100, "live": 50, "weight": 0, "height": 5, "x": 1},
        parts=[{"kind": "backfill", "size": [2, 1, 5], "base": 1, "x": -1, "unit_weight": 19}],
        earth_pressure={"height": 6, "width": 1, "x": -2, "unit_weight": 19, "phi": 30, "surcharge": 10},
    )
    code = road.coefficients({"earth_normal_friction_ratio": 0})
    load = road.permanent_load(structure, Footing(size=[4, 1], thickness=1), code, water=3, normal=True)
    soil, thrusts = 190 - 9 * 4, np.array([19 * 18, -9 * 4.5, 60]) / 3
    expected = (150 + soil + 4 * 14.5, thrusts.sum(), 150 - soil + thrusts @ (2, 1, 3))
    assert (load.V, load.H[0], load.M[0]) == pytest.approx(expected)
