"""Exported tables, and `pilefem report`."""

import csv
import shutil
from pathlib import Path

import pytest
import typer
from openpyxl import load_workbook
from typer.testing import CliRunner

import pilefem
from pilefem import report
from pilefem.cli.report import report as command
from tests import builders


def invoke(*arguments):
    app = typer.Typer()
    app.command()(command)
    return CliRunner().invoke(app, list(map(str, arguments)))


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_csv_holds_every_row_with_every_digit(abutment, tmp_path):
    analysis = abutment.summary()["analyses"]["converged"]
    assert sorted(report.write_tables(abutment, tmp_path / "a.csv")) == sorted(tmp_path.iterdir())
    piles = read(tmp_path / "a.piles.csv")
    assert [float(row["Axial force (kN)"]) for row in piles] == [
        p["head"]["axial"] for p in analysis["response"]["piles"]
    ]
    sway = [float(row["Sway (mm)"]) for row in read(tmp_path / "a.curve.csv")]
    assert sway == [1e3 * value for value in analysis["curve"]["sway"]]
    assert len(read(tmp_path / "a.profile.csv")) == sum(len(pile["profile"]["distance"]) for pile in analysis["piles"])
    assert [row["Verdict"] for row in read(tmp_path / "a.checks.csv")] == ["OK"] * 3


def test_a_name_is_never_a_formula_and_a_failure_comes_first(overloaded, tmp_path):
    report.write_tables(overloaded, tmp_path / "a.xlsx", "ja")
    book = load_workbook(tmp_path / "a.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    assert all(cell.data_type != "f" for cell in cells)
    assert book.worksheets[0]["A2"].value.startswith("釣合い解なし")
    for file in report.write_tables(overloaded, tmp_path / "a.csv"):
        assert not any(cell.startswith("=") for row in read(file) for cell in (*row, *row.values()))


def test_dynamic_and_unknown_results_are_exported(later, tmp_path):
    report.write_tables(later, tmp_path / "a.csv")
    assert len(read(tmp_path / "a.history.csv")) == 400
    assert read(tmp_path / "a.novel_table.csv")[0]["word"] == "kept"


def test_the_command_needs_only_the_file(building, folder, tmp_path):
    result = shutil.copy(folder / "building.h5", tmp_path / "b.h5")
    assert invoke(result, "--lang", "ja").exit_code == 0
    assert '<html lang="ja">' in (tmp_path / "b.html").read_text(encoding="utf-8")
    assert invoke(result, "--out", tmp_path / "tables" / "b.xlsx").exit_code == 0
    assert "checks" in load_workbook(tmp_path / "tables" / "b.xlsx", read_only=True).sheetnames


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [("none.h5", [], "no such file"), ("building.h5", ["--out", "a.pdf"], "print the HTML")],
)
def test_the_command_refuses_with_a_cure(building, folder, name, options, message):
    done = invoke(folder / name, *options)
    assert done.exit_code == 2
    assert message in done.output


def test_fresh_results_give_the_tables_of_their_file(tmp_path):
    fresh = builders.run(builders.reference("road-abutment"))
    fresh.save(tmp_path / "a.h5")
    stored = pilefem.read_results(tmp_path / "a.h5")
    one, other = (report.write_tables(results, tmp_path / f"{n}.csv") for n, results in enumerate((fresh, stored)))
    assert [file.read_bytes() for file in one] == [file.read_bytes() for file in other]


def test_a_shaken_pier_keeps_its_units(tmp_path):
    results = pilefem.run(pilefem.load(Path(pilefem.__file__).parent / "templates" / "earthquake.toml"))
    modes, shaken = results.summary()["analyses"].values()
    report.write_tables(results, tmp_path / "a.csv")
    # A mode's shape has no size, so it must not be turned into mm.
    assert float(read(tmp_path / "a.mode_shapes.csv")[0]["Sway"]) == modes["modes"][0]["shape"]["sway"]
    assert float(read(tmp_path / "a.pier.csv")[0]["Moment (kN m)"]) == max(shaken["pier"]["envelope"]["moment"])
    least = min(pile["peak"]["least_axial"] for pile in shaken["piles"])
    assert float(read(tmp_path / "a.overview.csv")[1]["Least axial force (kN)"]) == least
    assert report.plot_history(results, quantity="top_sway").get_ylabel() == "Sway at the top (mm)"
