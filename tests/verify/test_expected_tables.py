"""Tables as people write them, the template, and differences of convention."""

import csv

import openpyxl
import pytest

import pilefem
from pilefem import InputError
from pilefem.verify import read_expected
from tests.builders import ROOT

KIP = 4.4482216152605
PIER = pilefem.load(ROOT / "validation" / "road-pier.toml").replace(
    dict.fromkeys(("analyses.normal", "analyses.y", "analyses.x_fe", "analyses.y_transfer"))
)
DESIGN = pilefem.load(ROOT / "pilefem" / "templates" / "pier-design.toml")
AXIAL = (4195.9, 2003.1, -189.8)  # kN in each row of four piles, from the published report


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "t.csv").write_text(text, encoding=encoding)
    return read_expected(tmp_path / "t.csv")


@pytest.mark.parametrize(
    ("cells", "value", "allowed"),
    [
        ("10.3 mm,,", 0.0103, 0.000103),
        ("10.3,mm,0.2", 0.0103, 0.0002),
        ("10.3,(mm),±2%", 0.0103, 0.000206),
        ("0.0103,m,0.2 mm", 0.0103, 0.0002),
        ("１０．３,ｍｍ,１％", 0.0103, 0.000103),
        ("0.5,in,", 0.0127, 0.000127),
        ("100 kip-ft,,", 30.48 * KIP, 0.3048 * KIP),
        ("100,ft-kips,2", 30.48 * KIP, 0.6096 * KIP),
        ("▲19.4,tf,1", -19.4 * 9.80665, 9.80665),
        ("（189.8）,KN,8", -189.8, 8),
        ('"(4,195.9) kN",,8', -4195.9, 8),
        ('"4,195",kN・m,8', 4195, 8),
        ("1.241,mrad,", 0.001241, 0.00001241),
        ("1/3,-,", 1 / 3, 1 / 300),
        ("1.5e5 1/m,,", 1.5e5, 1.5e3),
        ("ＯＫ,,", 1, 0),
        ("N.G.,,", 0, 0),
        ("×,,", 0, 0),
    ],
)
def test_a_value_is_read_in_any_usual_spelling(tmp_path, cells, value, allowed):
    (row,) = read(tmp_path, f"quantity,value,unit,tolerance\nx.a,{cells}\n")
    assert (row.value, row.allowed) == pytest.approx((value, allowed))


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ("10 mm,cm,", "keep one"),
        ("10,t,", '"tf"'),
        ("10,furlong,", "not a unit"),
        ("10,mm,1 kN", "same kind"),
        ('"[1, 2]",,', "is a list"),
        (",mm,", "is blank"),
    ],
)
def test_a_doubtful_cell_is_refused(tmp_path, cells, words):
    with pytest.raises(InputError, match=f"t.csv:2.*{words}"):
        read(tmp_path, f"quantity,value,unit,tolerance\nx.a,{cells}\n")


def test_japanese_headings_and_full_width_paths(command, tmp_path):
    text = "項目,計算値,単位,備考\nｘ．ｆｏｏｔｉｎｇ．ｓｗａｙ,10.3,mm,原点変位\nx.piles［８］.head.axial,▲191,kN,\n"
    (tmp_path / "t.csv").write_text(text, encoding="cp932")
    done = command("verify", PIER, "--against", "t.csv", "--json")
    assert [(row["quantity"], row["ok"]) for row in done.data["rows"]] == [
        ("x.footing.sway", True),
        ("x.piles[8].head.axial", True),
    ]


def test_a_unit_of_the_wrong_kind_is_refused(command):
    done = command("verify", PIER, table="quantity,value\nx.footing.sway,10 kN\n")
    assert done.exit_code == 2
    assert 'table.csv:2: x.footing.sway: cannot be in "kN"' in done.stderr


def test_a_star_stands_for_every_entry(command):
    each = [force for force in AXIAL for _ in range(4)]
    shear = "quantity,value,tolerance\nx.piles[*].head.shear,409.3,\n"
    assert command("verify", PIER, "--json", table=f'{shear}x.piles[*].head.axial,"{each}",8\n').data["agreeing"] == 24
    rows = "".join(f"x.piles[*].head.axial,{force},8\n" for force in each)
    assert command("verify", PIER, "--json", table=shear + rows).data["agreeing"] == 24
    assert (
        "3 values for 12" in command("verify", PIER, table=f'{shear}x.piles[*].head.axial,"{list(AXIAL)}",8\n').stderr
    )


def test_the_verdict_the_envelope_and_design_situations_are_reached(command):
    axial = pilefem.run(DESIGN).summary()["analyses"]["level1+x"]["checks"]["bearing"]["demand"]
    table = f"""quantity,value
verdict.ok,OK
envelope.level1.ok,TRUE
envelope.level2.checks.shear.ok,NG
envelope.level1.extremes.max_axial.value,{axial / 9.80665:.4g} tf
level1+x.checks.bearing.demand,{axial / KIP:.4g} kip
level1+x.checks.displacement.limit,15 mm
"""
    done = command("verify", DESIGN, table=table)
    assert done.exit_code == 1
    differing = [line.split()[:3] for line in done.stdout.splitlines() if "DIFFERS" in line]
    assert differing == [["envelope.level2.checks.shear.ok", "NG", "OK"]]
    assert "5 of 6 values agree" in done.stdout


def test_round_off_is_no_difference(command):
    assert command("verify", PIER, table="quantity,value\nx.piles[0].head.cross_moment,3e-13\n").exit_code == 0


@pytest.mark.parametrize(("lang", "units"), [("en", "si"), ("ja", "us")])
def test_a_template_is_read_back_once_filled(command, tmp_path, lang, units):
    assert command("verify", DESIGN, "--template", "t.csv", "--lang", lang, "--units", units).exit_code == 0
    assert "blank in every row" in command("verify", DESIGN, "--against", "t.csv").stderr
    assert "there already" in command("verify", DESIGN, "--template", "t.csv").stderr
    headings, *rows = csv.reader((tmp_path / "t.csv").read_text(encoding="utf-8-sig").splitlines())
    assert headings[:3] == (["quantity", "symbol", "meaning"] if lang == "en" else ["項目", "記号", "意味"])
    by_path = {row[0]: row for row in rows}
    assert {"δx", "PN", "Mt", "kH", "K3", "PNU"} <= {row[1] for row in rows}
    assert by_path["level1+x.footing.sway"][4] == ("m" if units == "si" else "in")
    for row in rows[1:]:
        row[3] = "1"
    with open("t.csv", "w", encoding="utf-8", newline="") as text:
        csv.writer(text).writerows([headings, *rows])
    found = {row["quantity"]: row for row in command("verify", DESIGN, "--against", "t.csv", "--json").data["rows"]}
    assert len(found) == len(rows) - 1
    assert found["level1+x.piles[0].springs.K3"]["expected"] == pytest.approx(1 if units == "si" else KIP)


def test_a_template_can_be_a_workbook(command):
    command("verify", PIER, "--template", "t.xlsx")
    book = openpyxl.load_workbook("t.xlsx")
    row = next(row for row in book.active.rows if row[0].value == "x.footing.sway")
    row[3].value, row[4].value = 10.3, "mm"
    book.save("t.xlsx")
    assert command("verify", PIER, "--against", "t.xlsx", "--json").data["agreeing"] == 1


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ({"footing.sway": 10.3, "footing.settlement": 3.4}, [("unit", "mm")]),
        ({"piles[0].head.axial": 428, "piles[0].head.shear": 41.7}, [("unit", "tf")]),
        ({"piles[0].head.moment": 562, "piles[0].head.shear": 409}, [("sign", "")]),
        ({"piles[0].head.moment": 57.5}, [("sign and unit", "tf m")]),
        ({"footing.rotation": 0.0012}, [("rounding", "")]),
        ({"piles[4].head.axial": 4196, "piles[12].head.axial": -191}, [("from 1", "")]),
        ({"piles[0].head.axial": -191, "piles[8].head.axial": 4196}, [("mirrored in x", "")]),
        ({"piles[1].head.axial": -191, "piles[12].head.axial": 4196}, [("from 1", ""), ("mirrored in x", "")]),
        ({"piles[1].head.axial": 2003, "piles[3].head.axial": 4196}, [("x fastest", "")]),
        # A ratio that only one row of its kind shows is chance.
        ({"piles[0].head.axial": 428, "piles[8].head.axial": -191}, []),
    ],
)
def test_a_convention_is_recognised(command, rows, expected):
    table = "quantity,value\n" + "".join(f"x.{path},{value}\n" for path, value in rows.items())
    done = command("verify", PIER, "--json", table=table)
    assert done.exit_code == 1
    assert [(one["kind"], one["unit"]) for one in done.data["conventions"]] == expected


def test_a_pile_that_is_not_there_is_still_bad_input(command):
    done = command("verify", PIER, table="quantity,value\nx.piles[14].head.axial,1\n")
    assert done.exit_code == 2
    assert "there is no [14]" in done.stderr
