"""The railway standard from a case, against hand arithmetic and the same model given spring by spring."""

import math
import tomllib

import numpy as np
import pytest

import pilefem
from pilefem.cli.tables import print_summary
from tests.builders import ROOT, run, solve

MOTION = {"file": str(ROOT / "validation" / "synthetic-motion.csv")}
# Flat in period, and by equal displacement: mu = 0.9 / khy.
FLAT = {"periods": [0.1, 5], "ductilities": [1, 10], "khy": [[0.9, 0.9], [0.09, 0.09]]}


def pier(check=None, **keys):
    data = tomllib.loads((ROOT / "examples" / "railway-pier.toml").read_text(encoding="utf-8"))
    push = data["analyses"]["quake"] | {"liquefied": False, "check": check} | keys
    data["analyses"] = {"a": {key: value for key, value in push.items() if value is not None}}
    return data


def static(load, condition="level2", **keys):
    data = pier()
    del data["pier"], data["loads"]["deck"]
    data["loads"]["one"] = load
    return data | {"analyses": {"a": {"type": "static", "load": "one", "condition": condition} | keys}}


@pytest.fixture(scope="module")
def example():
    return pilefem.run(pilefem.load(ROOT / "examples" / "railway-pier.toml"))


def test_springs_are_those_of_a_hand_calculation():
    piles = solve(static({"V": 10000, "H": 1000}))["piles"]
    assert piles[0]["springs"]["e_g"] == pytest.approx(0.50277, abs=1e-5)
    kh = 0.50277 * 0.6 * 2 * 2500 * 12 * 1.3**-0.75
    limit = 3 * (18 * 1.5 + 9 * 1.5) * math.tan(math.radians(60.5)) ** 2 * (3.9 / 1.3 / 3) ** 0.42 * 2**-0.09
    for index, share in ((0, 0.4), (2, 0.5), (4, 1.0)):
        layer = piles[index]["springs"]["layers"][0]
        assert (layer["kh"], layer["pu"][1]) == pytest.approx((kh, share * limit), rel=1e-4)
    assert piles[0]["bending"]["moment"][1] == piles[0]["bending"]["moment"][3] < piles[4]["bending"]["moment"][1]


def test_clay_limit_follows_its_parabola_at_every_point():
    data = static({"H": 100})
    data["ground"] = {"layers": [{"thickness": 30, "soil": "clay", "N": 8, "c": 50, "unit_weight": 16}]}
    data["footing"], data["pile_types"]["P"]["qd"] = {}, 1000
    profile = solve(data)["piles"][0]["profile"]
    z = np.array(profile["distance"])
    assert profile["reaction_limit"] == pytest.approx(1.3 * np.minimum((1 + z / 2.6) * (16 * z + 100), 450))


@pytest.mark.parametrize(("sign", "name"), [(1, "push_limit"), (-1, "pull_limit")])
def test_shaft_and_tip_add_up_to_the_limits_at_the_head(sign, name):
    data = pier(push="down", hold=None, kh=None, control="settlement", target=sign * 0.5)
    data["loads"]["down"] = {"V": sign * 1000}
    data["coefficients"] = {"railway_uplift_factor": 0.7, "railway_tip_factor": 0.8, "railway_shaft_factor": 0.9}
    found = solve(data)
    assert found["piles"][0]["head"]["axial"] == pytest.approx(sign * found["piles"][0]["springs"][name], rel=1e-6)
    assert ("bearing", "uplift")[sign < 0] in found["yield"]["cause"]


def test_linear_springs_agree_between_methods():
    load = {"V": 10000, "H": 2000, "M": 15000}
    elements, matrices = (solve(static(load, "level1", method=method)) for method in ("fe", "transfer-matrix"))
    assert elements["footing"] == pytest.approx(matrices["footing"], rel=1e-4, abs=1e-12)
    along_shaft = solve(static({"V": 600}))
    assert along_shaft["piles"][0]["profile"]["axial"][-1] < 50
    assert along_shaft["footing"]["settlement"] == pytest.approx(100 / matrices["piles"][0]["springs"]["Kv"], rel=1e-3)


def test_spectrum_method_follows_the_hinge_by_hand():
    found = solve(pier({"performance": "II", "spectrum": FLAT}))
    method = found["railway"]
    assert (method["first_to_yield"], method["khy"]) == ("structure", pytest.approx(30000 / 70000, rel=1e-4))
    assert method["Teq"] == pytest.approx(2 * math.sqrt(method["yield_sway"] / method["khy"]))
    assert method["ductility"] == pytest.approx(0.9 / method["khy"])
    assert found["response"]["top_sway"] == pytest.approx(method["ductility"] * method["yield_sway"])
    turn = found["response"]["pier"]["hinge_rotation"]
    assert found["checks"]["pier_damage"]["demand"] == pytest.approx(turn)
    assert method["response_kh"] * 70000 == pytest.approx(30000 + 4000 * (turn - 0.004) / 0.026, rel=1e-5)
    assert (method["pier_damage_level"], method["stability_level"]) == (2, 1)
    assert not solve(pier({"performance": "I", "spectrum": FLAT}))["checks"]["pier_damage"]["ok"]


@pytest.mark.parametrize("direction", [0, 180])
def test_foundation_that_yields_first_matches_a_plain_pushover(direction):
    def stronger(check=None, **keys):
        data = pier(check, **keys)
        del data["pier"]["hinge"]
        data["loads"]["deck"]["direction"] = direction
        return data

    found = solve(stronger({"performance": "II", "spectrum": FLAT | {"khy": [[1.3, 1.3], [0.13, 0.13]]}}))
    plain = solve(stronger(control="top_sway", target=found["response"]["top_sway"]))
    assert found["railway"]["first_to_yield"] == "foundation"
    assert found["railway"]["khy"] == pytest.approx(plain["yield"]["kh"], rel=1e-3)
    top = np.array(plain["curve"]["sway"]) + 2.0 * np.array(plain["curve"]["rotation"])
    at_yield = np.interp(plain["yield"]["top_sway"], plain["curve"]["top_sway"], top)
    assert found["checks"]["stability"]["demand"] == pytest.approx(top[-1] / at_yield, rel=2e-3)
    assert found["checks"]["stability"]["demand"] > 1


def test_curvature_is_that_of_the_moment_on_the_skeleton():
    found = solve(pier({"performance": "I", "spectrum": FLAT}))
    curvatures = []
    for pile, then in zip(found["piles"], found["response"]["piles"], strict=True):
        skeleton = ([0, *pile["bending"][key][:3]] for key in ("moment", "curvature"))
        curvatures.append(np.interp(max(map(abs, then["profile"]["moment"])), *skeleton))
    assert min(abs(found["checks"]["pile_damage"]["demand"] / one - 1) for one in curvatures) < 0.01


def test_computed_ductility_lies_on_the_computed_spectrum():
    data = pier({"performance": "III", "motion": MOTION | {"scale": 2}})
    found = solve(data)
    method = found["railway"]
    assert method["ductility"] > 1
    assert "railway_oscillator_hardening_structure" in found["unconfirmed"]
    spectrum = {"motion": MOTION | {"scale": 2}, "periods": method["Teq"], "ductilities": method["ductility"]}
    data["analyses"] = {"a": {"type": "spectrum"} | spectrum}
    assert solve(data)["required_yield"]["khy"][0][0] == pytest.approx(method["khy"], rel=2e-3)


def test_a_combination_is_the_same_as_its_loads_given_by_hand(example):
    analyses = example.summary()["analyses"]
    method = analyses["quake_liquefied"]["railway"]
    above_base = pier()["ground"]
    del above_base["layers"][-1]
    mode = {"a": {"type": "ground-mode", "liquefied": True}}
    site = solve({"standard": "railway-1999", "ground": above_base, "analyses": mode})
    mode = site["mode"]
    assert method["period_ratio"] == pytest.approx(method["Teq"] * 0.5 / site["period"])
    nu = pytest.approx(1.5 - 2 * method["period_ratio"])
    assert [(one["inertia"], one["ground"]) for one in method["combinations"]] == [(1, 1), (1, nu), (nu, 1)]
    data = pier({"performance": "II"}, liquefied=True, kh=None)
    moved = {"depth": mode["depth"], "value": [0.15 * value for value in mode["shape"]]}
    data["loads"]["deck"] |= {"H": 7000 * method["response_kh"], "ground_displacement": moved}
    by_hand = solve(data)
    assert method["combinations"][0]["sway"] == pytest.approx(by_hand["footing"]["sway"])
    assert method["combinations"][0]["curvature"] == pytest.approx(by_hand["checks"]["worst_pile_damage"]["demand"])
    moment = max(abs(value) for pile in by_hand["piles"] for value in pile["profile"]["moment"])
    assert method["combinations"][0]["moment"] == pytest.approx(moment)
    extremes = example.summary()["envelope"]["level2"]["extremes"]
    assert extremes["sway"]["value"] >= abs(by_hand["footing"]["sway"]) * (1 - 1e-6)
    # The middle row's share is 0.8 in moving ground.
    middle, leading = (by_hand["piles"][index]["springs"]["layers"][0]["pu"][1] for index in (2, 4))
    assert middle / leading == pytest.approx(0.8)


def test_example_runs_both_stages_and_spreading(example, tmp_path, capsys):
    summary = example.summary()
    before, after = (summary["analyses"][name]["railway"] for name in ("quake", "quake_liquefied"))
    assert after["Teq"] > before["Teq"]
    assert after["ground_period"] > before["ground_period"]
    assert {name: one["ok"] for name, one in summary["envelope"].items()} == {"level2": True, "spreading": True}
    example.save(tmp_path / "a.h5")
    stored = pilefem.read_results(tmp_path / "a.h5")
    assert stored.summary() == summary
    assert {"Teq", "mu", "nu_upper", "e_g", "ksv", "Tg", "Mm"} <= set(stored.arrays("quake")["working_name"])
    print_summary(summary)
    assert "stability level 1" in capsys.readouterr().out


def test_spreading_is_a_ground_displacement():
    data = pier(push="flow", liquefied=True, kh=None)
    data["loads"]["flow"] = {"ground_spreading": {"surface": 0.1, "shape": "linear"}}
    found = solve(data)
    assert any("buried footing" in warning for warning in found["warnings"])
    data["loads"]["flow"] = {"ground_displacement": {"depth": [0, 3, 7], "value": [0.1, 0.1, 0]}}
    assert found["footing"] == pytest.approx(solve(data)["footing"], rel=1e-3, abs=1e-12)


def test_an_oblique_load_takes_an_equivalent_grid():
    load = {"V": 10000, "H": 1000, "direction": 30}
    with pytest.raises(pilefem.InputError, match="equivalent_grid"):
        run(static(load, "level1"))
    grid = {"along": 2, "across": 3, "spacing_along": 3.9, "spacing_across": 3.45}
    found = solve(static(load, "level1", equivalent_grid=grid))
    assert found["piles"][0]["springs"]["e_g"] == pytest.approx(0.57283, abs=1e-5)


def test_railway_springs_serve_a_time_history():
    data = pier()
    shake = {"type": "time-history", "hold": "dead", "condition": "level2", "element_length": 1.5, "substeps": 1}
    shake |= {"motion": MOTION | {"scale": 1e-3}, "damping": {"ratio": 0.05, "periods": [0.5, 0.1]}}
    data["analyses"] = {"a": shake, "b": shake | {"condition": "level1"}}
    limited, linear = run(data).summary()["analyses"].values()
    assert limited["peak"]["top_sway"] == pytest.approx(linear["peak"]["top_sway"], rel=0.1)


@pytest.mark.parametrize(
    ("data", "key"),
    [
        (pier({"performance": "II"}), "check.spectrum: missing"),
        (pier({"structure": "pier"}), "is not a check of"),
        (pier({"performance": "II", "spectrum": FLAT}, standard="jra-2012"), "is not a check of"),
        (pier({"performance": "II", "spectrum": FLAT | {"liquefied": True}}), "none holds for"),
        (pier({"performance": "II", "spectrum": FLAT | {"periods": [2, 5]}}), "check.spectrum.periods: run from"),
        (pier({"performance": "II", "spectrum": FLAT | {"khy": [[1, 1]]}}), "check.spectrum.khy"),
        (pier({"performance": "II", "spectrum": FLAT, "ground_displacement": "spectrum-I"}), "railway_ag_factor"),
        (pier({"performance": "II", "spectrum": FLAT}, push="flow", liquefied=True), "has no use where"),
        (pier(push="flow"), "needs liquefied = true"),
        (pier(soil_model="phri-c"), "soil_model: is read by"),
        (pier(equivalent_grid={"along": 2, "across": 1}), "equivalent_grid.spacing_along"),
    ],
)
def test_bad_railway_input_is_refused_by_key(data, key):
    with pytest.raises(pilefem.InputError, match=key):
        run(data)
