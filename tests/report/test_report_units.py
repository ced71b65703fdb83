"""US units on the page, in figures, in tables and on the terminal, held against the reader of quantities."""

import csv
import re
from importlib.resources import files

import pytest
from typer.testing import CliRunner

import pilefem
from pilefem import report
from pilefem.cli import app
from pilefem.inputs import units as reading
from pilefem.report import units
from pilefem.report.blocks import Table
from pilefem.report.contents import contents
from pilefem.report.job import Job
from tests import builders
from tests.report.english import texts_of

KIP = 4.4482216152605  # kN
FOOT = 0.3048  # m
METRIC = re.compile(r"\bkN|\bkPa|N/mm|(?<=\d )mm?\b|\(mm?\)|^mm?[2-4]?$|^m/s|^1/m$")


def test_each_us_unit_has_the_size_that_a_case_reads():
    dimensions = {one.unit: one for one in vars(reading).values() if isinstance(one, reading.Dimension)}
    held = 0
    for unit in units._UNITS:
        if (dimension := dimensions.get(units.base_of(unit))) and unit not in (
            "%",
            "lb/in2.5",
            "lb/in3.5",
            "kip ft/ft",
        ):
            assert float(reading.parse_quantity(f"1 {unit}", dimension)) * units.scale(unit) == pytest.approx(1), unit
            held += 1
    assert held >= 20


def test_nothing_metric_is_left_before_the_assumptions(abutment, building):
    for results in (abutment, building):
        blocks = list(contents(Job(results, "en", "us")))
        for block in blocks[: blocks.index(("Assumptions", 2))]:
            # A warning quotes the case, and a formula keeps its own constants.
            texts = texts_of(block, figures=True) if getattr(block, "tone", "") != "warn" else ()
            assert not [text for text in texts if METRIC.search(text) and "0.01 m" not in text]


def test_exported_numbers_are_the_metric_ones_converted(abutment, tmp_path):
    """Over every column whose heading gives a unit."""
    converted = 0
    pairs = zip(
        *(report.write_tables(abutment, tmp_path / f"{one}.csv", units=one) for one in units.SYSTEMS), strict=True
    )
    for pair in pairs:
        metric, us = (zip(*csv.reader(file.read_text("utf-8-sig").splitlines()), strict=True) for file in pair)
        for (heading, *cells), (us_heading, *us_cells) in zip(metric, us, strict=True):
            named = [re.search(r"\(([^/][^()]*)\)$", one) for one in (heading, us_heading)]
            if all(named) and re.fullmatch(r"[-\d.e]+", cells[-1]):
                ratio = units.scale(named[1][1]) / units.scale(named[0][1])
                assert units.base_of(named[0][1]) == units.base_of(named[1][1])
                assert float(us_cells[-1]) == pytest.approx(ratio * float(cells[-1])), heading
                converted += ratio != 1
    assert converted > 60


def test_typed_us_values_come_back_as_typed():
    section = {"shape": "pipe", "diameter": "24 in", "thickness": "0.5 in", "E": "29000 ksi"}
    layers = [{"thickness": "80 ft", "unit_weight": "120 pcf", "lateral": {"model": "linear", "kh": "50 pci"}}]
    pile = {"length": "60 ft", "section": section}
    results = builders.run(builders.data(layers=layers, pile=pile, load={"H": "25 kip"}))
    tables = {one.name: one for one in contents(Job(results, "en", "us")) if isinstance(one, Table)}
    given = {row[0]: row[1:] for row in tables["input.pile_types"].rows}
    assert given["Length"] == ["ft", 60]
    assert [given[f"Section · {key}"] for key in ("Diameter", "Thickness", "Modulus E")] == [
        ["in", 24],
        ["in", 0.5],
        ["ksi", 29000],
    ]
    assert tables["input.layers"].rows == [[1, 80, 80, 120]]
    assert tables["input.layers.lateral"].rows == [[1, "linear", 50]]
    analysis = results.summary()["analyses"]["a"]
    assert tables["stiffness"].rows[0][1] == pytest.approx(analysis["footing_stiffness"]["plane"][0][0] * FOOT / KIP)
    line = report.plot_profile(results, units="us").get_lines()[0]
    assert line.get_ydata()[-1] == pytest.approx(60)
    assert line.get_xdata()[0] == pytest.approx(analysis["piles"][0]["head"]["moment"] / KIP / FOOT)


def test_the_terminal_is_in_us_units_and_the_results_file_is_not(tmp_path):
    case = files("pilefem.templates") / "group.toml"
    done = CliRunner().invoke(app, ["run", str(case), "--units", "us", "--out", str(tmp_path)])
    summary = pilefem.read_results(tmp_path / "group.h5").summary()
    assert summary == pilefem.run(pilefem.load(case)).summary()
    for analysis in summary["analyses"].values():
        assert f"sway {analysis['footing']['sway'] / 0.0254:.3f} in" in done.stdout
    assert not METRIC.search(done.stdout)
    assert "kip" in (tmp_path / "group.html").read_text("utf-8")


def test_curves_picks_its_depths_and_takes_one_in_feet():
    case = str(files("pilefem.templates") / "pile.toml")

    def depths(*options):
        heading, *rows = CliRunner().invoke(app, ["curves", case, *options]).stdout.splitlines()
        return heading, sorted({float(row.partition(",")[0]) for row in rows})

    loaded = pilefem.load(case)
    assert depths()[1][0] == pytest.approx((max(loaded.footing.depth, 0) + loaded.ground.layers[0].thickness) / 2)
    assert depths("--depth", "10 ft", "--units", "us") == ("depth (ft),movement (in),force (kip/ft)", [10])


def test_an_unknown_system_is_refused(abutment):
    with pytest.raises(pilefem.InputError, match='"si" or "us"'):
        report.notebook_html(abutment, units="imperial")


def test_verify_shows_each_quantity_in_its_us_unit(tmp_path):
    case = files("pilefem.templates") / "abutment.toml"
    results = pilefem.run(pilefem.load(case))
    sizes = {"footing.sway": 0.0254, "piles[0].head.axial": KIP, "checks.shear.limit": KIP, "factor": 1}
    sizes |= {"piles[0].springs.Kv": KIP / 0.0254, "response.footing.rotation": 1}
    rows = "".join(f"level2.{path},{results[f'level2.{path}']}\n" for path in sizes)
    (tmp_path / "a.csv").write_text(f"quantity,value\n{rows}")
    done = CliRunner().invoke(app, ["verify", str(case), "--against", str(tmp_path / "a.csv"), "--units", "us"])
    shown = {row[0]: float(row[2]) for row in map(str.split, done.stdout.splitlines()) if row[0].startswith("level2.")}
    assert shown == pytest.approx({f"level2.{path}": results[f"level2.{path}"] / size for path, size in sizes.items()})


def test_a_study_is_shown_in_us_units(tmp_path):
    stored = builders.ROOT / "tests" / "stored" / "format-1" / "study.h5"
    done = CliRunner().invoke(app, ["study", str(stored), "--csv", "--report", "--units", "us", "--out", str(tmp_path)])
    assert done.exit_code == 0
    rows = list(csv.DictReader((tmp_path / "study.csv").read_text("utf-8").splitlines()))
    sways = pilefem.study.read_study(stored)["a.footing.sway"]
    assert [float(row["a.footing.sway (in)"]) for row in rows] == pytest.approx((sways / 0.0254).tolist())
    assert [float(row["loads.push.H (kip)"]) for row in rows] == pytest.approx([200 / KIP, 400 / KIP])
    assert "a.footing.sway (in)" in (tmp_path / "study.html").read_text("utf-8")
