"""Boring logs in each version, and the table made of them."""

import csv

import openpyxl
import pytest
import typer
from typer.testing import CliRunner

from pilefem import InputError
from pilefem.cli.boring import boring
from pilefem.readers import read_boring, read_layers, write_layer_table


@pytest.mark.parametrize("encoding", ["cp932", "utf-8-sig"])
@pytest.mark.parametrize("version", ["1.10", "2.10", "3.00", "4.00", "5.00"])
def test_every_version_gives_the_same_layers(saved, boring_xml, version, encoding):
    log = read_boring(saved(boring_xml(version), encoding))
    # 6 x 30/45 = 4; the drive from 2.15 m is mostly in layer 2: (0 + 9)/2; 50 in 10 cm counts as 50: (40 + 50)/2.
    found = [(layer.bottom, layer.soil, layer.N) for layer in log.layers]
    assert found == [(2.25, "sand", 4), (6, "clay", 4.5), (9, "gravel", 45), (10, "rock", None)]
    assert (log.name, log.elevation, log.water_depth) == ("No.①", -1.2, 1.5)
    assert "8.15 m stopped short" in log.warnings[0]
    assert "fill in N" in log.warnings[1]


def test_only_extrapolation_is_limited(saved, boring_xml):
    path = saved(boring_xml(tests=[(1, 50, 10), (3, 60, 30), (7, 50, 0)]))
    assert [layer.N for layer in read_boring(path).layers] == [50, 60, 50, None]
    assert [layer.N for layer in read_boring(path, n_limit=300).layers] == [150, 60, 300, None]
    with pytest.raises(InputError, match="n_limit"):
        read_boring(path, n_limit=0)


def test_speed_is_thickness_over_travel_time(saved, boring_xml):
    path = saved(boring_xml("4.00", [(4, "砂"), (6, "砂")], [], [(0, 2, 100), (2, 5, 300)]))
    assert [layer.Vs for layer in read_boring(path).layers] == [pytest.approx(150), None]


def test_doubtful_tests_are_named(saved, boring_xml):
    warnings = " ".join(read_boring(saved(boring_xml(tests=[(1, 5, 300), (3, "", 30), (12, 5, 300)]))).warnings)
    for words in ("at 3 m is incomplete", "this format takes cm", "at 12 m lie below"):
        assert words in warnings


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"3.00"', '"6.00"', "DTD_version"),
        ('"3.00"', '"4.00"', "has 0 layers"),
        ("6.00", "1.00", "not below 2.25 m"),
        ("6.00", "", "has no 下端深度"),
        ("3.15", "3,15", "開始深度 holds"),
        ("</コア情報>", "", r":\d+: is not sound XML"),
        ("ボーリング情報", "other", "not a boring log"),
        ('SYSTEM "BED.DTD"', '[<!ENTITY a "b">]', "declares entities"),
    ],
)
def test_refusals(saved, boring_xml, old, new, message):
    with pytest.raises(InputError, match=message):
        read_boring(saved(boring_xml().replace(old, new)))


@pytest.mark.parametrize("name", ["layers.csv", "layers.xlsx"])
def test_the_table_reads_back_and_text_stays_text(saved, boring_xml, tmp_path, name):
    names = ["=1+1", "# 砂", '@x,"y"', "-2"]
    log = read_boring(saved(boring_xml(layers=list(zip((2.25, 6, 9, 10.1), names, strict=True)))))
    path = tmp_path / name
    write_layer_table(log, path)
    assert read_layers(path).data == [
        {"thickness": 2.25, "name": names[0], "N": 4},
        {"thickness": 3.75, "name": names[1], "N": 4.5, "soil": "sand"},
        {"thickness": 3, "name": names[2], "N": 45},
        {"thickness": 1.1, "name": names[3]},
    ]
    if name.endswith("csv"):
        cells = [cell for row in csv.reader(path.read_text("utf-8-sig").splitlines()) for cell in row]
        assert not any(cell.startswith(tuple("=+-@")) for cell in cells)
    else:
        assert {cell.data_type for cell in openpyxl.load_workbook(path).active["B"][2:]} == {"s"}


def test_command(saved, boring_xml, tmp_path):
    app = typer.Typer()
    app.command()(boring)
    log, out = str(saved(boring_xml(), "cp932", "log.xml")), tmp_path / "out.csv"

    def run(*options):
        return CliRunner().invoke(app, [log, *map(str, options)])

    printed = run()
    assert "warning: layer 4" in printed.stderr
    assert "4 layers to 10 m; water_depth = 1.5" in run("--out", out).stdout
    assert out.read_text("utf-8-sig") == printed.stdout
    out.write_text("edited")
    assert (run("--out", out).exit_code, out.read_text()) == (2, "edited")
    assert run("--out", out, "--overwrite", "--n-limit", 300).exit_code == 0
    assert read_layers(out).data[2]["N"] == 95
    assert "cannot be written" in run("--out", tmp_path / "no" / "a.csv").stderr
    assert ".csv or .xlsx" in run("--out", tmp_path / "a.txt").stderr
