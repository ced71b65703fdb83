"""`verify --explain` on planted slips. validation/planted_slips.py tries many more."""

import ast

import numpy as np
import pytest

import pilefem
from pilefem.cli import against
from pilefem.report.word_lists import wording
from pilefem.sensitivity.trials import Trials
from pilefem.verify import compare, explain, read_expected
from pilefem.verify.quantities import STAGES
from tests.builders import ROOT

PIER = pilefem.load(ROOT / "validation" / "road-pier.toml")
PIER_X = PIER.replace(dict.fromkeys(("analyses.normal", "analyses.y", "analyses.x", "analyses.y_transfer")))
PIER_PATHS = [f"x_fe.footing.{name}" for name in ("sway", "settlement", "rotation")]
PIER_PATHS += [f"x_fe.piles[0].{name}" for name in ("head.axial", "head.moment", "peak_moment", "springs.layers[0].kh")]
PILE = pilefem.Case.from_dict(
    {
        "format": 1,
        "ground": {"layers": [{"thickness": 20, "lateral": {"model": "bilinear", "kh": 20000, "pu": 150}}]},
        "pile_types": {
            "P": {"length": 12, "section": {"shape": "elastic", "diameter": 0.8, "E": 2e8, "A": 0.03, "I": 0.00229}}
        },
        "piles": [{"type": "P", "x": 0, "y": 0}],
        "loads": {"wind": {"H": 250}},
        "analyses": {"a": {"type": "static", "load": "wind"}},
    }
)
PILE_PATHS = ["a.footing.sway", "a.footing.rotation", "a.piles[0].head.shear", "a.piles[0].peak_moment"]


def table_of(case, paths):
    results = pilefem.run(case)
    return "quantity,value\n" + "".join(f"{path},{results[path]:.4g}\n" for path in paths)


def explained(command, ours, theirs, paths):
    return command("verify", ours, "--explain", "--json", table=table_of(theirs, paths))


def test_a_wrong_modulus_is_found_from_a_published_report():
    case = PIER.replace({"pile_types.P.section.E": 2.8e7})
    table = read_expected(ROOT / "validation" / "road-pier.expected.csv")
    (found,) = explain(case, compare(pilefem.run(case).summary(), table)).explanations
    assert found[:4] == ("pile_types.P.section.E", 2.8e7, 2.5e7, len(table))


def test_rows_come_by_cause_and_the_first_stage_is_named(command):
    table = table_of(PIER_X, [*PIER_PATHS, "x_fe.loads.quake_x.H"])
    done = command("verify", PIER_X.replace({"ground.layers[0].E0": 9000}), table=table)
    order = [line.split()[0].rpartition(".")[2] for line in done.stdout.splitlines()[1:5]]
    assert order == ["H", "kh", "sway", "rotation"]
    assert "first part at the springs, most of all in x_fe.piles[0].springs.layers[0].kh" in done.stdout
    assert "agree before it: inputs" in done.stdout


def test_a_coefficient_that_the_case_leaves_out_is_found(command):
    done = explained(command, PIER_X, PIER_X.replace({"coefficients.kh_alpha_seismic": 2.4}), PIER_PATHS)
    assert done.data["explanations"][0] == {
        "key": "coefficients.kh_alpha_seismic",
        "given": 2,
        "value": 2.4,
        "tied": False,
    }


def test_a_wrong_spacing_is_found_with_the_piles_in_their_own_order(command):
    ours = PIER_X.replace({"piles[0].x": [3.5, 0, -3.5]})
    done = command("verify", ours, "--explain", table=table_of(PIER_X, PIER_PATHS))
    assert "All 7 agree if piles[0].x is [3 m, 0 m, -3 m]" in done.stdout


@pytest.mark.parametrize(
    ("key", "given", "value"),
    [
        ("ground.layers[0].lateral.kh", 200, 20000),
        ("ground.layers[0].lateral.pu", 400, 150),  # which the case does not reach, so it has no slope there
        ("loads.wind.H", -250, 250),
        ("footing.rotation", "fixed", "free"),
    ],
)
def test_a_slip_is_named_first(command, key, given, value):
    done = explained(command, PILE.replace({key: given}), PILE, PILE_PATHS)
    assert done.data["explanations"][0] == {"key": key, "given": given, "value": value, "tied": False}


def test_a_slip_that_loses_equilibrium_is_found(command):
    done = explained(command, PILE.replace({"loads.wind.H": 2500}), PILE, PILE_PATHS)
    assert done.exit_code == 3
    assert done.data["explanations"][0]["value"] == 250


def test_a_row_beyond_a_pile_that_is_too_short_is_explained(command):
    paths = [*PILE_PATHS, "a.piles[0].profile.moment@10"]
    done = explained(command, PILE.replace({"pile_types.P.length": 9}), PILE, paths)
    assert done.data["explanations"][0]["key"] == "pile_types.P.length"


def test_rivals_are_listed_and_the_short_number_comes_first(command):
    done = command(
        "verify", PILE.replace({"pile_types.P.section.I": 0.0029}), "--explain", table=table_of(PILE, PILE_PATHS)
    )
    first, heading, rival = done.stdout.splitlines()[-3:]
    assert first == "All 4 agree if pile_types.P.section.I is 0.00229 m4 (the case has 0.0029 m4)."
    assert "cannot tell" in heading
    assert "pile_types.P.section.E is 1.5" in rival


def test_two_slips_have_no_explanation(command):
    ours = PILE.replace({"loads.wind.H": 200, "footing.rotation": "fixed"})
    assert explained(command, ours, PILE, PILE_PATHS).data["explanations"] == []


def test_a_mistyped_row_leaves_a_nearest_change(command):
    table = table_of(PILE, PILE_PATHS) + "a.piles[0].max_moment,999\n"
    data = command("verify", PILE.replace({"loads.wind.H": 200}), "--explain", "--json", table=table).data
    assert data["explanations"] == []
    assert (data["nearest"]["key"], data["nearest"]["agreeing"]) == ("loads.wind.H", 4)


def test_a_table_that_agrees_needs_no_explanation(command):
    done = explained(command, PILE, PILE, PILE_PATHS)
    assert (done.exit_code, done.data["explanations"], done.data["first_stage"]) == (0, [], None)


def test_a_slope_on_a_held_mesh_is_smooth_and_right():
    """The sway of a long pile in linear soil goes as kh to the power -3/4."""
    key = "ground.layers[0].lateral.kh"
    trials = Trials(PILE.replace({"ground.layers[0].lateral.pu": 1e6, "pile_types.P.length": 20}), ["a.footing.sway"])
    for kh in np.linspace(4e4, 6e4, 5):
        here = trials.values({key: kh})
        there = trials.values({key: kh * 1.0001}, mesh_of={key: kh})
        assert np.log(there / here) / np.log(1.0001) == pytest.approx(-0.75, rel=1e-3)


def test_every_phrase_has_its_japanese():
    used = {*STAGES, *against._CONVENTIONS.values()}
    for name in ("against", "verify", "fit"):
        for node in ast.walk(ast.parse((ROOT / "pilefem" / "cli" / f"{name}.py").read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "words":
                used |= {first.value for first in node.args if isinstance(first, ast.Constant)}
    assert not used - wording("phrases").keys()
