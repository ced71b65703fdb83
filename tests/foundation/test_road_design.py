"""The road bridge code from the case file to its verdicts."""

import math
import tomllib

import numpy as np
import pytest

import pilefem
from pilefem.cli.tables import print_summary
from pilefem.errors import InputError
from pilefem.job import plans
from tests.builders import ROOT, reference, run, solve

STEEL = {"shape": "steel-pipe", "diameter": 0.8, "thickness": "16 mm", "grade": "SKK490", "corrosion": "1 mm"}


def example(name="steel-pipe-pier", **design):
    data = tomllib.loads((ROOT / "examples" / f"{name}.toml").read_text(encoding="utf-8"))
    return data | ({"design": design} if design else {})


def by_hand(loads, **analysis):
    """The pier's foundation under given loads."""
    data = {key: value for key, value in example().items() if key not in ("design", "structure")}
    return data | {"loads": loads, "analyses": {"a": analysis}}


def pier_push(H, **keys):
    loads = {"dead": {"V": 14000}, "quake": {"H": H, "M": 8 * H}}
    keys = {"condition": "level2", "earthquake": "type2", "check": {"structure": "pier"}} | keys
    return by_hand(loads, type="pushover", hold="dead", push="quake", kh=H / 24000, top_height=11.2, **keys)


def flow(**keys):
    loads = {"dead": {"V": 14000}, "flow": {"spreading": {"distance": 60, "body_width": 4.5} | keys}}
    options = {"condition": "level2", "earthquake": "type2", "liquefied": True, "check": {"structure": "pier"}}
    return by_hand(loads, type="pushover", hold="dead", push="flow", **options)


def test_the_pier_example_runs_to_its_verdicts(capsys):
    summary = run(example()).summary()
    assert {name: one["ok"] for name, one in summary["envelope"].items()} == dict.fromkeys(
        ("normal", "level1", "level2", "spreading"), True
    )
    runs = summary["analyses"]
    weight = 6500 + 24.5 * (2.2 * 4.5 * 7 + 2.2 * 10 * 2 + 9.5 * 9.5 * 2.2) + 18 * 9.5 * 8.46 * 0.8
    assert runs["normal"]["checks"]["bearing"]["demand"] == pytest.approx((weight + 1800) / 16)
    assert runs["type2+x_buoyant"]["loads"]["dead"]["V"] == pytest.approx(weight - 10 * 9.5 * 9.5 * 1.5)
    inertia = 1.1 * 0.55 * (6000 + 24.5 * (2.2 * 4.5 * 7 + 44)) + 0.7 * 24.5 * 9.5 * 9.5 * 2.2
    assert runs["type2+x"]["loads"]["type2"]["H"] == pytest.approx(inertia)
    assert runs["type2+x_liquefied"]["footing"]["sway"] > runs["type2+x"]["footing"]["sway"]
    assert "pier_overstrength" in runs["type2+x"]["unconfirmed"]
    worst = summary["envelope"]["level1"]
    bearing = [runs[name]["checks"]["bearing"] for name in worst["analyses"]]
    assert worst["extremes"]["max_axial"]["value"] == pytest.approx(max(check["demand"] for check in bearing))
    assert worst["checks"]["bearing"]["margin"] == pytest.approx(min(check["margin"] for check in bearing))
    print_summary(summary)
    assert "Envelope of spreading: 4 analyses, OK" in capsys.readouterr().out


def test_the_abutment_example_runs_to_its_verdicts():
    summary = run(example("abutment")).summary()
    assert [one["ok"] for one in summary["envelope"].values()] == [True] * 3
    upper, lower = summary["analyses"]["type2+x"]["piles"][0]["sections"]
    assert upper["bending"]["moment"][1] > 1.5 * lower["bending"]["moment"][1]


def test_the_file_keeps_the_envelope_and_the_working(tmp_path):
    results = run(example("abutment", situations="type1", buoyancy=False, element_length=1))
    results.save(tmp_path / "a.h5")
    summary, read = results.summary(), pilefem.read_results(tmp_path / "a.h5")
    assert read.summary()["envelope"] == summary["envelope"]
    arrays = read.arrays("type1+x_liquefied")
    assert arrays["stratum_DE"].min() < 1
    assert {"loads", "liquefaction"} <= set(arrays["working_part"])


def test_the_reports_abutment_from_its_weights():
    """The report rounds the earth pressure's height, 8/3 m, to 2.667 in the dead load; the push makes up for it."""
    data = reference("road-abutment")
    given = solve(data | {"analyses": {"a": data["analyses"]["converged"]}})
    del data["loads"], data["analyses"]
    for layer in data["ground"]["layers"]:
        layer.setdefault("DE", 1)
    weights = {"body": (2853, 4.35), "footing": (4845, 0.95), "backfill": (6621, 5.2)}
    data["structure"] = {
        "type": "abutment",
        "superstructure": {"reaction": 2500, "weight": 3394, "height": 5.6},
        "parts": [{"kind": kind, "weight": weight, "height": at} for kind, (weight, at) in weights.items()],
        "earth_pressure": {"height": 8, "width": 12, "x": -4.3, "unit_weight": 19, "phi": 30},
    }
    data |= {"seismic": {"zone": "C", "ground_class": "I"}, "design": {"situations": "type2", "liquefied": True}}
    built = solve(data)
    dead, quake, rounding = built["loads"]["dead"], built["loads"]["type2"], 2.667 - 8 / 3
    assert (dead["V"], dead["H"], dead["M"] + 1832.32 * rounding) == pytest.approx(
        (17309.97, 1832.32, 2775.63), abs=0.01
    )
    assert (quake["V"], quake["H"], quake["M"] - 1832.32 * rounding) == pytest.approx(
        (1025.75, 13747.43, 45248.45), abs=0.01
    )
    assert built["response"]["ductility"] == pytest.approx(given["response"]["ductility"], rel=1e-3)


@pytest.mark.parametrize("method", ["displacement", "transfer-matrix"])
def test_hand_methods_give_the_same_checks_with_front_resistance_and_no_stiffness(method):
    def checks(method):
        data = example(situations="level1", directions="-y", buoyancy=False, liquefied=True, method=method)
        data["ground"]["layers"][1]["DE"] = 0
        result = solve(data)
        assert result["piles"][0]["springs"]["layers"][0]["kh"] == 0
        return {name: check["demand"] for name, check in result["checks"].items()}

    assert checks(method) == pytest.approx(checks("fe"), rel=1e-3)


def test_front_resistance_follows_its_formula_and_stops_at_the_passive_pressure():
    data = by_hand({"push": {"H": 3000}}, type="static", load="push", condition="level1")
    data["footing"]["rotation"] = "fixed"
    result = solve(data)
    kh = 2 * 2800 * 9 / 0.3 * (math.sqrt(9.5 * 2.2) / 0.3) ** -0.75
    on_piles = sum(pile["head"]["shear"] for pile in result["piles"])
    assert 3000 - on_piles == pytest.approx(kh * 9.5 * 2.2 * result["footing"]["sway"], rel=1e-6)

    data["analyses"]["a"] = {
        "type": "pushover",
        "push": "push",
        "condition": "level2",
        "control": "sway",
        "target": 0.05,
    }
    result, depth = solve(data), np.linspace(0.8, 3, 2001)
    passive = 3.3386 * (1 + 0.5 * depth / 9.5) * np.where(depth < 1.5, 18 * depth, 27 + 9 * (depth - 1.5))
    on_piles = sum(pile["head"]["shear"] for pile in result["piles"])
    assert 3000 * result["factor"] - on_piles == pytest.approx(9.5 * np.trapezoid(passive, depth), rel=1e-3)


def test_flowing_ground_loads_the_footing_and_the_piles():
    result = solve(flow(PL=20))
    crust = 0.5 * math.tan(math.radians(45 + 29 / 2)) ** 2
    pieces = result["liquefaction"]["spreading"]
    assert pieces[0] == {"depth": [0, 1.5], "pressure": [0, pytest.approx(crust * 27)]}
    assert pieces[-1] == {"depth": [3, 9], "pressure": pytest.approx([0.15 * 55.5, 0.15 * 169.5])}
    on_footing = 4.5 * crust * 18 * 0.8**2 / 2 + 9.5 * crust * 18 * (1.5**2 - 0.8**2) / 2
    on_footing += 9.5 * 1.5 * sum(pieces[1]["pressure"]) / 2
    assert sum(pile["head"]["shear"] for pile in result["piles"]) == pytest.approx(on_footing, rel=1e-5)
    for pile in result["piles"]:
        distance, shear = pile["profile"]["distance"], pile["profile"]["shear"]
        gained = np.interp(6.0, distance, shear) - shear[0]
        assert gained == pytest.approx(8.0 / 16 * 6 * 0.15 * (55.5 + 169.5) / 2, rel=1e-5)
        assert shear[-1] == pytest.approx(0, abs=1e-3)
    assert "spreading_displacement_ratio" in result["unconfirmed"]


def test_flow_on_batter_piles_is_in_equilibrium_and_distant_ground_stays():
    data = flow()
    data["piles"] = [{"type": "P", "x": x, "y": [-3.6, -1.2, 1.2, 3.6], "batter": 10} for x in (-3.6, 0, 3.6)]
    data["analyses"]["a"] |= {"element_length": 0.05, "check": None}
    leaning, sin, cos = solve(data), math.sin(math.radians(10)), math.cos(math.radians(10))
    carried = 0.0
    for pile in leaning["piles"]:
        across = np.trapezoid(pile["profile"]["reaction"], pile["profile"]["distance"])
        carried += pile["head"]["axial"] * cos - across * sin
    assert carried == pytest.approx(14000, rel=1e-4)
    far = solve(flow(distance=101))
    assert not far["checks"]
    assert "does not flow" in " ".join(far["warnings"])


def test_a_piers_foundation_must_not_yield_in_firm_ground():
    safe, overloaded = solve(pier_push(8000)), solve(pier_push(26000))
    assert (safe["yield"], safe["checks"]["yield"]["ok"], "ductility" in safe["checks"]) == (None, True, False)
    assert (overloaded["status"], overloaded["checks"]["yield"]["ok"]) == ("solved", False)
    assert safe["checks"]["yield"]["limit"] == pytest.approx(overloaded["yield"]["kh"], rel=5e-3)


def test_in_liquefied_ground_it_takes_the_energy_rule():
    summary = run(pier_push(26000, liquefied="both")).summary()
    result = summary["analyses"]["a_liquefied"]
    ductility = (1 + (2 / 3 * 1.75 / result["yield"]["kh"]) ** 2) / 2
    assert result["checks"]["ductility"]["demand"] == pytest.approx(ductility, rel=1e-6)
    assert result["response"]["top_sway"] == pytest.approx(ductility * result["yield"]["top_sway"], rel=1e-6)
    assert result["checks"]["ductility"]["limit"] == 4
    assert summary["envelope"]["level2"]["checks"]["ductility"]["analysis"] == "a_liquefied"
    older = solve(pier_push(14000, liquefied=True, standard="jra-1996"))
    assert (older["checks"]["displacement"]["limit"], older["checks"]["rotation"]["limit"]) == (0.4, 0.025)


def test_the_envelope_says_when_liquefaction_governs():
    loads, check = {"quake": {"V": 14000, "H": 9000}}, {"structure": "pier"}
    data = by_hand(loads, type="static", load="quake", condition="level1", liquefied="both", check=check)
    data["ground"]["layers"][1]["DE"] = 0
    worst = run(data).summary()["envelope"]["level1"]
    assert (worst["analyses"], worst["liquefaction_governs"]) == (["a", "a_liquefied"], True)


def test_a_weak_tip_yields_by_its_push_limit():
    data = pier_push(26000)
    data["pile_types"]["P"] |= {"axial": {"model": "head-spring", "Kv": 3e5, "push_limit": 2000, "pull_limit": 4000}}
    assert solve(data)["yield"]["cause"] == "a row reached its push limit"


def test_the_leading_row_follows_the_direction():
    data = example(situations="type2", directions=["+x", "-x"], buoyancy=False, liquefied=False)
    ahead, back = (
        [pile["springs"]["layers"][0]["pu"][0] for pile in result["piles"]]
        for result in run(data).summary()["analyses"].values()
    )
    assert ahead == pytest.approx(back[::-1])
    assert ahead[-1] == pytest.approx(2 * ahead[0])


def test_allowable_values_can_be_given_and_a_storm_raises_the_stresses():
    check = {"structure": "pier", "storm": True}
    data = by_hand({"wind": {"V": 16000}}, type="static", load="wind", condition="normal", check=check)
    data["pile_types"]["P"]["allowable"] = {"storm": {"push": 900, "displacement": "20 mm"}}
    summary = run(data).summary()
    checks = summary["envelope"]["storm"]["checks"]
    assert (checks["bearing"]["limit"], checks["bearing"]["ok"], checks["displacement"]["limit"]) == (900, False, 0.02)
    assert checks["steel_stress"]["limit"] == 1.25 * 140e3
    assert checks["steel_stress"]["demand"] == pytest.approx(1000 / (math.pi * 0.009 * 0.789))
    assert summary["envelope"]["storm"]["ok"] is False


@pytest.mark.parametrize(
    "pile",
    [
        {"construction": "inner-excavation", "section": STEEL},
        {"construction": "vibro-driven", "section": STEEL, "closed_end": True},
        {"construction": "rotary", "section": STEEL, "wing_diameter": 1.2},
        {"construction": "soil-cement", "section": STEEL, "soil_cement": {"diameter": 1.0, "E": 5e5}},
        {"construction": "pre-bored", "section": {"shape": "phc", "diameter": 0.8, "E": 4e7, "pile_class": "B"}},
    ],
)
def test_every_kind_of_pile_is_checked(pile):
    data = example(situations="level1", directions="+x", buoyancy=False, method="displacement")
    result = solve(data | {"pile_types": {"P": {"length": 25} | pile}})
    assert {"bearing", "uplift", "displacement", "shear_stress"} < set(result["checks"])
    assert "pile_bending" not in result["checks"]
    assert all(check["ok"] for check in result["checks"].values())


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda data: data["ground"]["layers"][1].pop("FC"), r"ground.layers\[1\].FC: missing"),
        (lambda data: data["ground"]["layers"][1].update(D50=0.25), r'layers\[1\].D50: .*"0.25 mm"'),
        (lambda data: data["ground"]["layers"][1].update(FC=50), r"ground.layers\[1\].Ip: missing"),
        (lambda data: data["ground"]["layers"][1].update(DE=0), "design.spreading.PL: missing"),
        (lambda data: [one.update(Vs=290) for one in data["ground"]["layers"]], "seismic.ground_class: missing"),
        (lambda data: data["structure"].pop("ultimate_kh"), "structure.ultimate_kh: missing"),
        (lambda data: data["structure"]["parts"].append({"weight": 9, "height": 1}), r"parts\[3\].buoyancy: missing"),
        (lambda data: data.pop("seismic"), "seismic: missing"),
        (lambda data: data.pop("design"), "structure: would be ignored"),
        (lambda data: data.update(standard="aij-2019"), "design: needs the road bridge code"),
        (lambda data: data.update(footing={"depth": 3}), "footing.size: missing"),
        (lambda data: data["design"].update(directions="x"), "design.directions: .*not known"),
        (lambda data: data["pile_types"]["P"].update(construction="rotary"), "wing_diameter: missing"),
        (lambda data: data["pile_types"]["P"]["sections"][0].update(corrosion=1), 'corrosion: .*"1 mm"'),
    ],
)
def test_bad_input_names_its_key(change, words):
    data = example()
    change(data)
    with pytest.raises(InputError, match=words):
        plans(pilefem.Case.from_dict(data))
