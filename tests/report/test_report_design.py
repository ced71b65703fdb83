"""What a checker of a road bridge's foundation looks for, and what the first banner must never leave out."""

import copy
import json
import math
from importlib.resources import files

import pytest

import pilefem
from pilefem import report
from pilefem.cli.tables import print_summary
from pilefem.report.blocks import Heading, Table
from pilefem.report.contents import contents
from pilefem.report.job import Job
from pilefem.report.names import Names
from pilefem.report.words import Words
from tests import builders


def tables(results, lang="en"):
    found = {}
    for block in contents(Job(results, lang)):
        if isinstance(block, Table):
            found.setdefault(block.name, []).append(block)
    return found


def columns(table):
    return dict(zip((column.heading for column in table.columns), zip(*table.rows, strict=True), strict=True))


@pytest.fixture(scope="module")
def design():
    case = pilefem.load(builders.ROOT / "examples" / "abutment.toml")
    return pilefem.run(case.replace({"design.situations": ["normal", "type1", "type2"], "ground.elevation": 12.5}))


def test_friction_and_unreduced_kh_by_layer_are_those_of_the_published_abutment(abutment):
    found = tables(abutment)
    friction = {}
    for table in found["working.friction"]:
        friction |= columns(table)
    assert sum(friction["R_{f}"]) == pytest.approx(math.pi * 1.2 * 1259.67, rel=1e-4)
    assert sum(friction["P_{u}"]) == pytest.approx(math.pi * 1.2 * 1499.66, rel=1e-4)
    moduli = columns(found["working.layers"][0])
    assert moduli["k′_{H}"][:3] == pytest.approx([15860.7, 71372.9, 27756.1], rel=1e-3)
    assert moduli["k_{HE}"][:3] == pytest.approx([5286.9, 47582.0, 9252.0], rel=1e-3)
    assert columns(found["sections"][0])["Main bars As"][0] == pytest.approx(22237.6)


def test_each_row_stands_beside_its_limits_and_the_course_has_the_rotation_at_yield(abutment):
    found = tables(abutment)
    piles = columns(found["piles"][0])
    assert piles["Its limit PNU, PTU"] == pytest.approx([-6096.38, 8141.75, 8141.75], rel=1e-3)
    assert piles["Yield moment My"] == pytest.approx([2191.76, 2191.76, 2629.65], rel=1e-3)
    course = columns(found["course"][0])
    (place,) = [place for place, state in enumerate(course["State"]) if "Foundation yields" in state]
    # The published mesh yields about 1 % later.
    assert course["Rotation"][place] == pytest.approx(1.6205, rel=0.02)
    assert course["Horizontal force"][place] == pytest.approx(12532, rel=0.02)


def test_a_design_is_side_by_side_with_the_governing_analyses_in_full(design):
    summary = design.summary()
    blocks = list(contents(Job(design, "ja")))
    in_full = [one.text for one in blocks if isinstance(one, Heading) and one.text.startswith("ケース")]
    assert len(in_full) == len(summary["envelope"])
    found = tables(design, "ja")
    (matrix,) = [table for table in found["situations"] if table.title == "レベル2地震時、橋軸方向 +x"]
    assert [column.heading.partition("\n")[2] for column in matrix.columns[2:]] == [
        f"レベル2タイプ{motion}、浮力{buoyancy}" for motion in ("I", "II") for buoyancy in ("なし", "あり")
    ]
    shown = sum(isinstance(cell, tuple) for table in found["situations"] for row in table.rows[:-1] for cell in row)
    assert shown == sum(len(analysis["checks"]) for analysis in summary["analyses"].values())


def test_the_whole_earth_pressure_coefficient_and_elevations_are_given(design):
    found = tables(design)
    whole = [row[-2] for table in found["working.loads"] for row in table.rows if "K_{EA}" in str(row)]
    assert whole == pytest.approx([0.26 + 0.97 * 0.49])  # type II governs, with liquefaction and without
    assert columns(found["input.layers"][0])["Bottom elevation"] == (7.5, 2.5, -7.5, -13.5, -17.5)


def test_the_bridge_axis_names_the_directions():
    case = pilefem.load(files("pilefem.templates") / "pier-design.toml")
    titles = [
        Names(Words("ja"), one, ["level1-y"]).title("level1-y") for one in (case, case.replace({"bridge_axis": "x"}))
    ]
    assert titles == ["レベル1地震時、−y", "レベル1地震時、橋軸直角方向 −y"]


def test_a_warning_of_many_analyses_stands_once_with_piles_under_their_labels(design):
    names = Names(Words(), design.case, design.summary()["analyses"])
    said = "2 of the piles pass the last corner of their M-phi (the first is pile 0)"
    (once,) = names.warnings([f"design ({name}): {said}" for name in ("type2+x", "type2+x_buoyant")])
    assert once.startswith("cases ")
    assert once.endswith("2 of the piles pass the last corner of their M-phi (the first is pile P1)")
    assert names.sentence("the push limit is reached by piles 3, 4 and 2 more").endswith("piles P4, P5 and 2 more")


def test_ok_never_stands_without_what_is_not_checked(abutment, capsys):
    summary = json.loads(json.dumps(abutment.summary()))
    summary["verdict"]["not_checked"] = ["The footing's strength is not checked."]
    changed = copy.copy(abutment)
    changed.summary = lambda: summary
    _, banner, *_ = contents(Job(changed, "en"))
    assert (banner.tone, banner.not_checked[0]) == ("partial", "The footing's strength is not checked.")
    print_summary(summary)
    last = capsys.readouterr().out.rpartition("Satisfied")[2]
    assert "Not everything is checked" in last
    assert "The footing's strength" in last


def test_a_notebook_shows_a_case_without_solving_it():
    html = pilefem.load(files("pilefem.templates") / "railway.toml")._repr_html_()
    assert html.count("<svg") == 1
    assert "SPT N" in html
    assert "Satisfied" not in html


def test_results_as_dataframes(abutment, building):
    pytest.importorskip("pandas")
    analysis = abutment.summary()["analyses"]["converged"]
    piles = abutment.to_dataframe("piles")
    assert piles["head.axial"].tolist() == [pile["head"]["axial"] for pile in analysis["response"]["piles"]]
    assert abutment.to_dataframe("curve", "converged")["sway"].tolist() == analysis["curve"]["sway"]
    assert abutment.to_dataframe().loc[0, "yield.kh"] == analysis["yield"]["kh"]
    assert abutment.to_dataframe("profiles").groupby("pile")["distance"].max().tolist() == pytest.approx([27] * 12)
    assert not building.to_dataframe("checks")["ok"].all()
    assert building.to_dataframe("curve").empty
    with pytest.raises(KeyError, match="profiles"):
        abutment.to_dataframe("profile")


def test_the_report_of_the_design_is_short(design, tmp_path):
    report.write_report(design, tmp_path / "a.html")
    assert (tmp_path / "a.html").read_text("utf-8").count("<table") < 55
