"""`pilefem verify`, and the validation page."""

import pytest
from typer.testing import CliRunner

import pilefem
from pilefem.cli import app
from pilefem.verify import Expected, Tolerance, compare, cross_check
from tests.builders import ROOT, data, run
from validation.page import row

CHANG = ROOT / "validation" / "chang.toml"


def verify(*arguments):
    return CliRunner().invoke(app, ["verify", *map(str, arguments)])


def against(folder, text, *arguments):
    (folder / "table.csv").write_text(text, encoding="utf-8")
    return verify(CHANG, "--against", folder / "table.csv", *arguments)


def test_differences_come_first_and_set_the_status(tmp_path):
    table = "quantity,value,tolerance\nfe.piles[0].head.shear,10,0.01\nfe.footing.sway,0.005,\n"
    result = against(tmp_path, table)
    assert result.exit_code == 1
    assert " ".join(result.stdout.splitlines()[1].split()) == "fe.footing.sway 0.005 0.005455172 +9.103% 1% DIFFERS"
    assert against(tmp_path, table, "--tolerance", "10%").exit_code == 0


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("fe.footing.swai,1,1%", 'did you mean "sway"'),
        ("fe.footing,1,1%", "is a table"),
        ("fe.footing.sway,1,-1%", "not a tolerance"),
        ("fe.footing.sway,much,1%", "value"),
    ],
)
def test_a_bad_row_is_bad_input(tmp_path, line, words):
    result = against(tmp_path, f"quantity,value,tolerance\n{line}\n")
    assert result.exit_code == 2
    assert "table.csv:2" in result.stderr
    assert words in result.stderr


def test_a_yield_that_never_comes_is_a_difference():
    (found,) = compare(run(data(type="pushover")).summary(), [Expected("a.yield.factor", 0.5, Tolerance(0.1, True))])
    assert (found.found, found.ok) == (None, False)


def test_every_method_that_applies_is_compared():
    result = verify(CHANG, "--tolerance", "0.01%")
    assert result.exit_code == 0
    assert all(name in result.stdout for name in ("fe halved", "transfer-matrix", "displacement", "chang"))
    assert verify(CHANG, "--tolerance", "0%").exit_code == 1


def test_a_coarse_mesh_shows_in_the_spread():
    found = cross_check(pilefem.Case.from_dict(data(pile={"length": 8.0}, element_length=8.0)), "a")
    assert list(found.left_out) == ["chang"]
    sway = next(one.values for one in found.spreads if one.quantity == "footing.sway")
    assert abs(sway["fe halved"] - sway["transfer-matrix"]) < abs(sway["fe"] - sway["transfer-matrix"])
    assert found.spreads[0].spread > 0.005


def test_the_validation_page_has_each_cases_origin():
    assert "| closed form | 9 of 9 |" in row(CHANG.with_suffix(".expected.csv"))
