"""The port standard from a case, and the three standards side by side."""

import math
import tomllib

import pytest

import pilefem
from pilefem.cli.tables import print_summary
from pilefem.report import plot_curves
from tests.builders import ROOT, run, solve

EI = 2e8 * math.pi * (0.898**4 - 0.872**4) / 64
AREA = math.pi * (0.898**2 - 0.872**2) / 4
MP = (0.898**3 - 0.872**3) / 6 * 315e3 * math.cos(math.pi * 1000 / (2 * 315e3 * AREA))
FREE = [3 + (slope + 9) / 2 for slope in (1.5, 4.5, 7.5)]


def wharf(name, held=False, **keys):
    data = tomllib.loads((ROOT / "examples" / "wharf.toml").read_text(encoding="utf-8"))
    data["analyses"] = {"a": data["analyses"][name] | keys}
    if held:
        data["footing"]["rotation"] = "fixed"
        data["ground"]["layers"] = [data["ground"]["layers"][0] | {"thickness": 60}]
        data["pile_types"]["P"]["length"] = 50
    return data


@pytest.mark.parametrize("method", ["fe", "transfer-matrix"])
def test_fixed_point_gives_the_stiffness_of_columns(method):
    reach = (4 * EI / (3000 * 8 * 0.9)) ** 0.25
    data = wharf("fixed_point", True, method=method)
    del data["pile_types"]["P"]["axial"]
    found = solve(data)
    assert found["footing"]["sway"] == pytest.approx(600 / sum(12 * EI / (h + reach) ** 3 for h in FREE))
    assert [pile["springs"]["fixed_point"] for pile in found["piles"]] == pytest.approx([h + reach for h in FREE])


def test_each_pile_has_changs_stiffness_for_its_own_free_length():
    beta = (3000 * 8 * 0.9 / (4 * EI)) ** 0.25
    stiffness = [12 * EI * beta**3 / ((1 + beta * h) ** 3 + 2) for h in FREE]
    shears = [pile["head"]["shear"] for pile in solve(wharf("springs", True))["piles"]]
    assert shears == pytest.approx([600 * k / sum(stiffness) for k in stiffness], rel=2e-4)


@pytest.mark.parametrize(
    ("model", "k", "power", "sway"), [("phri-s", 592 * 2**0.654, 7, 0.6911), ("phri-c", 540 * 8**0.648, 5, 0.4706)]
)
def test_phri_laws_count_from_the_piles_own_seabed(model, k, power, sway):
    """The long pile with a fixed head at the seabed; `sway` is its computed standard value."""
    data = wharf("phri", True, soil_model=model)
    data |= {"piles": [{"type": "P", "x": 0, "y": 0, "seabed": 4.0}], "wharf": {"N_per_metre": 2} if power == 7 else {}}
    data["footing"]["depth"] = 4.0
    length = (600 * EI / (0.9 * k) ** 2) ** (1 / power)
    assert solve(data)["footing"]["sway"] == pytest.approx(sway * 600 * length**3 / EI, rel=3e-3)


def test_a_column_on_a_fixed_point_hinges_at_twice_mp_over_its_length():
    data = wharf("level2", True, soil_model="fixed-point")
    data["piles"], data["loads"]["dead"]["V"] = data["piles"][:1], 1000
    found = solve(data)
    length = found["piles"][0]["springs"]["fixed_point"]
    assert found["port"]["ground_hinge"]["kh"] / 0.6 * 1800 == pytest.approx(2 * MP / length, rel=2e-3)


def test_wharf_is_pushed_to_its_first_hinge_in_the_ground(capsys):
    results = pilefem.run(pilefem.load(ROOT / "examples" / "wharf.toml"))
    found = results.summary()["analyses"]["level2"]
    method, hinge = found["port"], found["port"]["ground_hinge"]
    plastic = [pile["bending"]["moment"][0] for pile in found["piles"]]
    assert plastic[0] > plastic[1] == pytest.approx(MP)  # the centre pile's force does not change
    assert found["piles"][hinge["pile"]]["peak_moment"] == pytest.approx(plastic[hinge["pile"]], rel=2e-3)
    assert hinge["distance"] > FREE[hinge["pile"]]
    assert method["ductility"] == pytest.approx((1 + (0.6 / found["yield"]["kh"]) ** 2) / 2)
    assert method["allowable_ductility"] == pytest.approx(1.25 + 62.5 * 13 / 898)
    assert found["response"]["top_sway"] == pytest.approx(method["ductility"] * found["yield"]["sway"], rel=1e-6)
    assert all(check["ok"] for check in found["checks"].values())
    top = found["piles"][0]["springs"]["layers"][0]
    assert top["pu"] == pytest.approx([0, 2.5 * 3 * 9 * (14 - 5.25)])
    print_summary(results.summary())
    assert "First hinge in the ground" in capsys.readouterr().out


def test_a_stronger_earthquake_fails_the_wharf():
    checks = solve(wharf("level2", check={"structure": "wharf", "level1_class": "A", "response_kh": 0.9}))["checks"]
    assert checks["ductility"]["limit"] == 1.3
    assert not checks["ductility"]["ok"]
    assert not checks["ground_hinge"]["ok"]


def test_crowded_piles_are_warned_of():
    data = wharf("springs")
    data["piles"][1]["x"] = 4.0
    assert any("too close" in warning for warning in solve(data)["warnings"])


@pytest.mark.parametrize(
    ("data", "key"),
    [
        (wharf("springs", standard="jra-2012"), "seabed: needs"),
        (wharf("springs", soil_model="phri-s"), "N_per_metre: missing"),
        (wharf("springs") | {"wharf": {"design_depth": 5}}, "wharf.design_depth"),
        (wharf("level2", check={"performance": "II"}), "is not a check of"),
        (
            wharf("level2") | {"analyses": {"a": {"type": "modal", "condition": "level1", "soil_model": "phri-c"}}},
            "vertical at zero",
        ),
        (wharf("springs") | {"analyses": {"a": {"type": "comparison"}}}, "nothing to compare"),
    ],
)
def test_bad_port_input_is_refused_by_key(data, key):
    with pytest.raises(pilefem.InputError, match=key):
        run(data)


def test_three_standards_give_one_table_and_three_curves(tmp_path, capsys):
    results = pilefem.run(pilefem.load(ROOT / "examples" / "three-standards.toml"))
    summary = results.summary()
    found = summary["analyses"]["compared"]
    assert [row["standard"] for row in found["table"]] == ["jra-1996", "railway-1999", "port-1999"]
    assert found["table"][2]["kh"] == 3000 * 10
    for row in found["table"]:
        own, curve = summary["analyses"][row["analysis"]], found["curves"][row["analysis"]]
        assert (row["yield_kh"], row["ductility"]) == (own["yield"]["kh"], own["response"]["ductility"])
        assert (row["checks"], curve["sway"]) == (own["checks"], own["curve"]["sway"])
        assert curve["kh"] == pytest.approx([1.1 * factor for factor in own["curve"]["factor"]])
    assert list(summary["envelope"]) == ["level2 jra-1996", "level2 railway-1999", "level2 port-1999"]
    print_summary(summary)
    assert "kh at yield" in capsys.readouterr().out
    results.save(tmp_path / "a.h5")
    stored = pilefem.read_results(tmp_path / "a.h5")
    assert set(stored.arrays("compared")["point_analysis"]) == {"road", "railway", "port"}
    assert plot_curves(stored).get_legend_handles_labels()[1][:3] == ["road", "railway", "port"]
