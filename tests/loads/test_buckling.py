"""Buckling factors against closed forms and the nonlinear solver, and warnings of what is left out."""

import math

import numpy as np
import pytest
from typer.testing import CliRunner

import pilefem
from pilefem.cli import app
from pilefem.verify import cross_check
from tests.builders import DIAMETER, EI, SECTION, SPRING, bilinear, data, linear, run, solve

EULER = math.pi**2 * EI / 10**2  # kN, pinned at both ends
COLUMN = {"pile": {"length": 10, "tip": "fixed"}, "footing": {"depth": -10}}
GRID = [{"x": [-2, 2], "y": [-2, 2]}]
MATLOCK = {"model": "matlock", "eps50": 0.01, "cyclic": False}
K = 10000 * DIAMETER


def buckling(load=None, hold=None, **keys):
    job = data(load=load or {"V": 1000}, loads={"held": hold} if hold else {}, **keys)
    job["analyses"]["a"] |= {"type": "buckling"} | ({"hold": "held"} if hold else {})
    return job


def factor(*args, **keys):
    return solve(buckling(*args, **keys))["buckling_factor"]


@pytest.mark.parametrize("element_length", [None, 1.0])
def test_a_cantilever_and_its_mode(element_length):
    keys = {"element_length": element_length} if element_length else {}
    found = solve(buckling({"V": 1000, "direction": 30}, **COLUMN, **keys))
    assert found["buckling_factor"] == pytest.approx(EULER / 4000, rel=1e-4)
    assert found["piles"][0]["buckling_load"] == pytest.approx(EULER / 4, rel=1e-4)
    mode = found["buckling_mode"]["piles"][0]
    assert mode["deflection"] == pytest.approx(1 - np.sin(np.pi * np.array(mode["distance"]) / 20), abs=1e-4)
    assert mode["cross_deflection"] == pytest.approx(np.zeros(len(mode["distance"])), abs=1e-6)


def test_heads_that_cannot_turn_sway_together():
    found = factor(pile=COLUMN["pile"], piles=GRID, footing={"depth": -10, "rotation": "fixed"})
    assert found == pytest.approx(4 * EULER / 1000, rel=1e-4)


def test_a_long_pile_in_uniform_soil():
    assert factor(pile={"length": 55}) == pytest.approx(math.sqrt(K * EI) / 1000, rel=1e-3)


def test_a_row_buckles_across_its_own_line():
    found = solve(buckling(piles=[{"x": [-2, 2]}], **COLUMN))
    assert found["buckling_factor"] == pytest.approx(2 * EULER / 4000, rel=1e-4)
    assert abs(found["buckling_mode"]["footing"]["cross_sway"]) == pytest.approx(1, rel=1e-4)


def test_a_held_load_is_not_scaled():
    assert factor({"V": 100}, {"V": 5000}, **COLUMN) == pytest.approx((EULER / 4 - 5000) / 100, rel=1e-4)


def test_given_axial_forces_are_scaled():
    assert factor({"axial": [50000]}, **COLUMN) == pytest.approx(EULER / 200000, rel=1e-4)


def test_a_pier_on_a_spread_footing():
    job = buckling(
        {"V": 1000, "at": "pier-top"}, {"V": 100}, footing={"size": [3, 3], "bearing": {"kv": 2e4, "ks": 1e4}}
    )
    job |= {"piles": [], "pile_types": {}, "pier": {"height": 10, "section": SECTION}}
    x = 10 * math.sqrt(1000 * solve(job)["buckling_factor"] / EI)
    assert x * math.tan(x) == pytest.approx(2e4 * 3**4 / 12 * 10 / EI, rel=1e-3)


def test_the_solver_loses_stability_at_the_same_load():
    shaft = {"shaft": {"model": "bilinear", "k": 20000, "f": 1e5}}
    keys = {"layers": [linear(60, 2000) | shaft], "footing": {"depth": -6}, "piles": [{"x": [-1, 1], "y": [-1, 1]}]}
    keys["pile"] = {"axial": {"model": "t-z"}}
    critical = 1000 * factor(**keys)
    with pytest.raises(pilefem.NoEquilibrium, match="buckles") as raised:
        run(data(load={"V": 1.5 * critical, "T": 1e-3}, p_delta=True, **keys))
    assert raised.value.results["a.failure.factor"] == pytest.approx(1 / 1.5, rel=5e-3)


def test_soil_that_a_held_load_has_yielded_gives_less():
    soft = {"layers": [bilinear(60, 10000, [20, 900])]}
    assert factor(hold={"H": 150}, **soft) < 0.8 * factor(**soft)


def test_what_the_factor_does_not_mean_is_said():
    pulled = solve(buckling({"V": -1000}))
    assert (pulled["buckling_factor"], pulled["buckling_mode"]) == (None, None)
    assert "nothing buckles" in pulled["warnings"][0]
    weak = solve(buckling({"V": 1000, "H": 10}, pile={"axial": SPRING}, layers=[bilinear(60, 10000, [20, 900])]))
    assert "push limit" in weak["warnings"][0]
    assert "softens no spring" in weak["warnings"][1]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"p_delta": False}, "cannot be false"),
        ({"steps": 5}, "no use"),
        ({"layers": [{"thickness": 60, "unit_weight": 18, "c": 30, "lateral": MATLOCK}]}, "vertical at zero"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(pilefem.InputError, match=message):
        run(buckling(**keys))


def test_it_runs_to_a_report_and_is_verified(tmp_path):
    case = pilefem.Case.from_dict(buckling(piles=GRID, pile=COLUMN["pile"], footing={"depth": -10}))
    case.save(tmp_path / "a.toml")
    done = CliRunner().invoke(app, ["run", str(tmp_path / "a.toml"), "--out", str(tmp_path)], catch_exceptions=False)
    assert "Buckles at" in done.output
    assert "Buckling mode" in (tmp_path / "a.html").read_text(encoding="utf-8")
    assert abs(pilefem.read_results(tmp_path / "a.h5").arrays("a")["station_deflection"]).max() == pytest.approx(1)
    (spread,) = cross_check(case, "a").spreads
    assert (spread.quantity, spread.spread) == ("buckling_factor", pytest.approx(0, abs=1e-4))


def about_p_delta(job):
    return [text for text in solve(job)["warnings"] if "p_delta" in text]


@pytest.mark.parametrize("keys", [{}, {"method": "transfer-matrix"}, {"type": "pushover"}])
@pytest.mark.parametrize("H", [0, 10])
def test_leaving_out_p_delta_past_buckling_is_warned_of(keys, H):
    (warning,) = about_p_delta(data(load={"V": EULER / 2, "H": H}, **COLUMN, **keys))
    assert "200%" in warning


@pytest.mark.parametrize(("share", "warned"), [(0.13, False), (0.17, True)])
@pytest.mark.parametrize("kind", ["column", "long", "short", "group", "pier", "weak layer"])
def test_the_warning_comes_at_15_percent_of_the_buckling_load(kind, share, warned):
    keys = {
        "column": COLUMN,
        "short": {"pile": {"length": 3}},
        "group": {"piles": GRID, "footing": {"depth": -8}},
        "pier": {"piles": [{"x": [-0.6, 0.6], "y": [-0.6, 0.6]}]},
        "weak layer": {"layers": [linear(4, 1e6), linear(18, 1), linear(40, 1e5)]},
    }.get(kind, {})
    pier = {"pier": {"height": 12, "section": SECTION | {"I": 0.1}}} if kind == "pier" else {}
    at = {"at": "pier-top"} if pier else {}
    critical = solve(buckling({"V": 1000} | at, **keys) | pier)["buckling_factor"] * 1000
    assert bool(about_p_delta(data(load={"V": share * critical} | at, **keys) | pier)) == warned


def test_the_warning_heeds_soil_that_has_yielded():
    job = data(layers=[bilinear(60, 10000, [10, 300])], load={"V": 3000, "H": 150})
    assert "would add" in about_p_delta(job)[0]
    with_it = solve(job | {"analyses": {"a": job["analyses"]["a"] | {"p_delta": True}}})
    assert with_it["footing"]["sway"] > 1.1 * solve(job)["footing"]["sway"]
    assert not with_it["warnings"]
    assert not about_p_delta(data(load={"V": 3000, "H": 150}))


def test_a_modal_analysis_under_a_heavy_held_load_is_warned_of():
    job = data(pile=COLUMN["pile"], footing={"depth": -10, "weight": 100}, load={"V": EULER / 8})
    job["analyses"]["a"] = {"type": "modal", "hold": "push", "direction": 0}
    assert "50%" in about_p_delta(job)[0]


@pytest.mark.parametrize(
    ("keys", "warned"),
    [
        ({}, True),
        ({"pile": {"head": {"model": "linear", "stiffness": 1e5}}}, True),
        ({"piles": [{"y": [-2, 2]}]}, True),
        ({"piles": [{"x": [-2, 2]}], "load": {"H": 100, "direction": 30}}, True),
        ({"method": "chang"}, True),
        ({"piles": [{"x": [-2, 2]}]}, False),
        ({"piles": GRID}, False),
        ({"pile": {}}, False),
        ({"load": {"V": 100}}, False),
        ({"footing": {"rotation": "fixed"}}, False),
        ({"footing": {"rotation": "free"}}, False),
    ],
)
def test_a_held_head_that_acts_as_a_free_one_is_warned_of(keys, warned):
    warnings = solve(data(**{"pile": {"head": "fixed"}} | keys))["warnings"]
    assert any("footing.rotation" in text for text in warnings) == warned
