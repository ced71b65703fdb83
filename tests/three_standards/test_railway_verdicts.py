"""The railway standard never says OK for more than it checked."""

import math

import pytest

import pilefem
from pilefem.standards import railway as rules
from tests.builders import reference, run, solve
from tests.report.english import lacking
from tests.three_standards.jobs import FLAT, MOTION, PHC, STEEL, not_checked, railway, with_section

METHOD = "The ground-displacement method"
KIND = "The limit of ductility for the kind of pile"


def lone_springs(layers, condition="level2", **pile):
    data = railway()
    data |= {"ground": {"layers": layers}, "footing": {}, "piles": [{"type": "P", "x": 0, "y": 0}]}
    data["pile_types"]["P"] |= pile
    data["analyses"] = {"a": {"type": "static", "load": "dead", "condition": condition}}
    data["loads"]["dead"] = {"V": 1000}
    return solve(data)["piles"][0]["springs"]


def test_what_has_no_check_is_named():
    always = {"The joint of the piles' heads", "The footing's strength", "Negative skin friction", "The piles' shear"}
    situations = {"The level 1 earthquake", "The normal condition", "The earthquake in the other direction"}
    found = not_checked(railway())
    assert always | situations | {"Liquefaction", "Lateral spreading", "The pier's shear", METHOD} <= found.keys()
    assert "G4" in found[METHOD]
    assert "The level 2 earthquake" not in found
    assert "The level 2 earthquake" in not_checked(railway(performance="I"))


def test_a_line_goes_once_its_check_is_made():
    data = railway("both", surface_displacement=0.02, spreading={"site": "level"})
    for layer in data["ground"]["layers"]:
        layer.setdefault("DE", 1)
    data["loads"]["across"] = data["loads"]["deck"] | {"direction": 90}
    data["analyses"]["b"] = railway(performance="I", surface_displacement=0.02)["analyses"]["a"] | {"push": "across"}
    assert "The earthquake in the other direction" in not_checked(data)  # each level has one line only
    data["analyses"] |= {"c": data["analyses"]["a"] | {"push": "across"}, "d": data["analyses"]["b"] | {"push": "deck"}}
    assert not [one for one in not_checked(data) if "iquefaction" in one or "earthquake" in one or "method" in one]


def test_liquefaction_needs_a_liquefied_check_and_a_firm_one():
    data = railway()
    data["analyses"]["site"] = {"type": "ground-mode", "liquefied": True}
    data["analyses"]["plain"] = {"type": "static", "load": "dead", "condition": "level1", "liquefied": True}
    assert {"Liquefaction", "The result of analyses.plain"} <= not_checked(data).keys()
    assert "The stage before liquefaction" in not_checked(railway(liquefied=True))


def test_firm_ground_needs_no_ground_displacement():
    data = railway()
    for layer in data["ground"]["layers"]:
        layer["Vs"] = 300
    assert METHOD not in not_checked(data)


@pytest.mark.parametrize(
    ("keys", "water", "expected"),
    [
        ({"soil": "sand"}, 2, [(0, 2, 20)]),
        ({"soil": "sand"}, 10.5, []),
        ({"soil": "clay"}, 2, []),
        ({"soil": "clay", "FC": 60, "Pc": 15}, 2, [(0, 2, 20)]),
        ({"soil": "sand", "FC": 36, "Pc": 16}, 2, []),
        ({"soil": "sand", "FC": 35, "Pc": 16}, 2, [(0, 2, 20)]),
        ({"soil": "gravel", "D50": 0.011}, 2, []),
        ({"soil": "gravel", "D10": 0.0011}, 2, []),
        ({"soil": "rock"}, 2, []),
    ],
)
def test_screening_for_liquefaction(keys, water, expected):
    ground = pilefem.case.Ground.from_dict({"water_depth": water, "layers": [{"thickness": 30} | keys]})
    assert rules.liquefiable(ground, rules.coefficients()) == expected


@pytest.mark.parametrize(
    ("site", "spreads"),
    [
        ({"site": "unstable-wall"}, True),
        ({"site": "stable-wall", "PL": 15, "surface": 0.04}, False),
        ({"site": "stable-wall", "PL": 16, "surface": 0.04}, True),
        ({"site": "sloping", "PL": 15, "surface": 0.041}, True),
    ],
)
def test_screening_for_spreading_of_a_layer_4_m_thick(site, spreads):
    assert ("Lateral spreading" in not_checked(railway(spreading=site))) == spreads


def test_the_seismic_base_does_not_count_in_the_class():
    data = reference("ground-mode")
    without = solve(data)
    data["ground"]["layers"].append({"thickness": 10, "soil": "gravel", "N": 60, "unit_weight": 20})
    found = solve(data)
    assert (found["ground_class"], found["period"]) == ("G5", pytest.approx(1.033, abs=1e-3))
    assert without["period"] == pytest.approx(0.951, abs=1e-3)
    data["ground"]["layers"] = [{"thickness": 10, "soil": "rock", "Vs": 900, "unit_weight": 22}]
    assert solve(data)["ground_class"] == "G0"


def test_a_spectrum_for_the_class_with_the_base_is_still_read_and_named():
    data = railway(spectrum=FLAT | {"ground_class": "G6"})
    data["ground"]["layers"][-1]["thickness"] = 50
    assert "that of G6 is read" in not_checked(data)["The response on G4 ground"]


def test_very_soft_clay_is_dropped_to_3_m_in_an_earthquake():
    clay = {"thickness": 5, "soil": "clay", "N": 1, "c": 10, "unit_weight": 15}
    sand = {"thickness": 25, "soil": "sand", "N": 30, "phi": 35, "unit_weight": 18}
    top, below, _ = lone_springs([clay, sand], "level1")["layers"]
    assert (top["kh"], below["kh"]) == (0, pytest.approx(0.6 * 2 * 2500 * 1.3**-0.75))
    assert lone_springs([clay, sand], "normal")["layers"][0]["kh"] > 0
    assert lone_springs([clay | {"c": 10.1}, sand], "level1")["layers"][0]["kh"] > 0


def test_the_rear_of_two_rows_takes_four_fifths():
    group = rules.Group(2, 3, 1.3, 4.6, 3.25)
    for moves in (False, True):
        found = [
            rules.pressure_factor(group, row, rules.coefficients(), ground_moves=moves)
            for row in ("leading", "trailing")
        ]
        assert [one.value for one in found] == pytest.approx([0.83908, 0.8 * 0.83908], abs=1e-5)
        assert "railway_eta_m_rear_of_two" in found[1].unconfirmed
    assert rules.pressure_factor(rules.Group(3, 2, 1.3, 3.25, 4.6), "middle", rules.coefficients()).value == 0.5


@pytest.mark.parametrize("last_moment", [30000, 34000])
def test_a_pier_that_yields_first_leaves_the_foundation_its_own_yield(last_moment):
    data = railway()
    data["pier"]["hinge"]["moment"][-1] = last_moment
    shielded = solve(data)
    del data["pier"]["hinge"]
    data["analyses"]["a"] |= {"control": "top_sway", "target": 0.4}
    del data["analyses"]["a"]["check"]
    point = solve(data)["yield"]
    data["analyses"]["a"]["target"] = point["top_sway"]
    at_yield, at_response = (one["footing"] for one in (solve(data), shielded["response"]))
    ratio = (at_response["sway"] + 2 * at_response["rotation"]) / (at_yield["sway"] + 2 * at_yield["rotation"])
    assert shielded["railway"]["foundation_ductility"] == pytest.approx(ratio, rel=5e-3)
    assert ratio < 0.5


def test_an_elastic_response_has_a_ductility_below_1():
    weak = solve(railway(zone=0.2))
    assert weak["response"]["ductility"] == pytest.approx(0.2 * 0.9 / weak["railway"]["khy"])
    half, whole = (solve(railway(spectrum=None, motion=MOTION, zone=zone))["railway"] for zone in (0.05, 0.1))
    assert 2 * half["ductility"] == pytest.approx(whole["ductility"])
    assert whole["ductility"] < 1


def test_limits_follow_the_kind_of_pile():
    assert solve(with_section(PHC, performance="III"))["checks"]["stability"]["limit"] == 5
    assert solve(with_section(PHC, performance="III", filled_hinges=True))["checks"]["stability"]["limit"] == 8
    assert solve(with_section(PHC, filled_hinges=True))["checks"]["pile_damage"]["limit"] == 0.04
    assert KIND in not_checked(with_section(STEEL))
    assert KIND not in not_checked(with_section(STEEL, filled_hinges=True))


def test_a_pipe_past_its_squash_load_fails():
    data = with_section(STEEL | {"thickness": 0.006}, zone=1.5)
    data["pile_types"]["P"]["axial"] = {"model": "head-spring", "Kv": 3e5, "push_limit": 9000, "pull_limit": 5000}
    data["pier"]["height"] = 25
    data["pier"]["hinge"]["moment"] = [20000, 60000, 70000, 70000]
    check = solve(data)["checks"]["axial_strength"]
    assert check["limit"] == pytest.approx(235e3 * math.pi * 0.005 * 0.993)
    assert not check["ok"]


def test_attenuation_lowers_the_spectrum():
    distance = (1 / 5 / 20**2 + 4 / 5 / 30**2) ** -0.5
    factor = 12 / distance * 10 ** (-0.0015 * (distance - 12))
    data = railway(attenuation={"distance": ["20 km", "30 km"], "slips": [1, 2], "least_distance": "12 km"})
    results = run(data)
    method = results.summary()["analyses"]["a"]["railway"]
    assert method["ductility"] == pytest.approx(factor * 0.9 / method["khy"])
    assert not lacking(results)


@pytest.mark.parametrize(
    ("check", "words"),
    [
        ({"attenuation": {"distance": 20, "least_distance": "12 km"}}, '"20 km"'),
        ({"attenuation": {"distance": "9 km", "least_distance": "12 km"}}, "attenuation.least_distance"),
        ({"attenuation": {"distance": "20 km", "least_distance": "12 km", "slips": [1, 2]}}, "attenuation.slips"),
        ({"spreading": {"site": "sloping", "PL": 3}}, "spreading.surface: missing"),
        ({"motion": MOTION | {"fault": {"magnitude": 7, "distance": "9 km"}}, "spectrum": None}, "motion.fault"),
    ],
)
def test_bad_input_is_refused_by_key(check, words):
    with pytest.raises(pilefem.InputError, match=words):
        run(railway(**check))


def test_new_lines_and_warnings_are_in_japanese():
    data = with_section(STEEL, liquefied=True, performance="II", spreading={"site": "unstable-wall"})
    data["ground"]["layers"][0] |= {"soil": "clay", "c": 9}
    data["footing"]["depth"] = 2.0
    data["pile_types"]["P"]["axial"] = {"model": "head-spring", "Kv": 3e5}
    del data["pier"]["hinge"]
    data["analyses"]["b"] = {"type": "static", "load": "dead", "condition": "level1"}
    assert not lacking(run(data))
