"""The report of the railway's and the port's checks, their comparison, a site's response and spectra."""

import csv
import tomllib
from importlib.resources import files

import pytest

import pilefem
from pilefem import report
from pilefem.report.blocks import Picture, Table
from pilefem.report.contents import contents
from pilefem.report.job import Job
from tests import builders


@pytest.fixture(scope="module")
def site():
    return pilefem.run(pilefem.load(files("pilefem.templates") / "site.toml"))


@pytest.fixture(scope="module")
def standards():
    return pilefem.run(pilefem.load(files("pilefem.templates") / "standards.toml"))


def tables(results, lang="en"):
    return {block.name: block for block in contents(Job(results, lang)) if isinstance(block, Table)}


def rows(table):
    return {row[0]: row[1:] for row in table.rows}


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_every_result_has_its_own_place_and_words(site, standards, lang):
    for results in (site, standards):
        found = tables(results, lang)
        assert not [name for name in found if name.startswith(("results", "summary"))]
        for name in found.keys() & {"side_by_side", "railway", "port"}:
            assert not [label for label in rows(found[name]) if "_" in label]


def test_the_comparison_is_one_table_and_one_plot_before_the_inputs(standards):
    blocks, summary = list(contents(Job(standards, "en"))), standards.summary()["analyses"]
    first = blocks[: blocks.index(("Inputs", 2))]
    assert [block.caption for block in first if isinstance(block, Picture)] == ["Load against displacement, compared"]
    assert sum(getattr(block, "caption", "").endswith("compared") for block in blocks) == 1
    found, names = rows(tables(standards)["side_by_side"]), ("road", "railway", "port")
    assert found["Footing's sway at yield"] == ["mm", *(1e3 * summary[name]["yield"]["sway"] for name in names)]
    assert found["Verdict"] == ["", "OK", "OK", "OK"]
    railway = rows(tables(standards)["railway"])
    assert railway["Top's sway at the response"] == ["mm", 1e3 * summary["railway"]["railway"]["response_sway"]]


def test_site_figures_and_tables_are_in_the_units_that_they_name(site, tmp_path):
    response, spectrum = (site.summary()["analyses"][name] for name in ("response", "surface_spectrum"))
    ax = report.plot_site(site, quantity="strain")
    assert ax.get_xlabel() == "Shear strain (%)"
    assert max(ax.lines[-1].get_xdata()) == pytest.approx(100 * response["peak"]["strain"])
    ax = report.plot_spectrum(site, quantity="displacement")
    assert ax.get_ylabel() == "Relative displacement (mm)"
    assert ax.lines[0].get_ydata() == pytest.approx([1e3 * one for one in spectrum["spectrum"]["displacement"]])
    drawn = report.plot_spectrum(site, quantity="khy").lines
    assert [list(line.get_ydata()) for line in drawn] == spectrum["required_yield"]["khy"]
    with pytest.raises(pilefem.InputError, match='did you mean "strain"'):
        report.plot_site(site, quantity="strian")
    report.write_tables(site, tmp_path / "t.csv")
    _, *body = csv.reader((tmp_path / "t.required_yield.csv").read_text(encoding="utf-8-sig").splitlines())
    assert [float(row[-1]) for row in body] == pytest.approx(spectrum["required_yield"]["khy"][-1])


def test_a_record_with_no_ground_has_a_report(tmp_path):
    templates = files("pilefem.templates")
    analysis = tomllib.loads((templates / "site.toml").read_text(encoding="utf-8"))["analyses"]["surface_spectrum"]
    del analysis["free_field"], analysis["ductilities"]
    analysis["motion"]["file"] = str(templates / "earthquake-motion.csv")
    report.write_report(builders.run({"format": 1, "analyses": {"record": analysis}}), tmp_path / "record.html")
    assert "Elastic spectra of the record, damping 5 %" in (tmp_path / "record.html").read_text(encoding="utf-8")


def test_a_comparison_lists_each_unconfirmed_coefficient_once_with_its_value(standards):
    keys = [row[3] for row in tables(standards)["unconfirmed"].rows if row[2] is not None]
    assert keys == [f"`{name}`" for name in standards.summary()["analyses"]["compared"]["unconfirmed"]]
    assert len(keys) == len(tables(standards)["unconfirmed"].rows)
