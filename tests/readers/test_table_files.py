"""Tables as people save them give the clean file's result, or say why not."""

import datetime
import zipfile

import pytest

from pilefem import InputError
from pilefem.readers import read_table

COLUMNS = {"quantity": ["項目"], "value": ["値"], "tolerance": ["許容差"]}
CLEAN = "quantity,value,tolerance\n常時.sway,-1234.5,0.5%\nb,2,0.25\n"
ROWS = [["quantity", "value", "tolerance"], ["常時.sway", -1234.5, "0.5%"], ["b", 2, 0.25]]


def read(path, **options):
    rows = read_table(path, COLUMNS, required=["value"], **options).rows
    return [[row.text("quantity"), row.number("value"), row.value("tolerance")] for row in rows]


def repacked(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in content for content in parts.values())
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content.replace(old, new))
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932"])
@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", ",,\n,,,,\n"),
        "sep=;\nquantity;value;tolerance\n常時.sway;-1.234,5;0,5%\nb;2;0,25\n",
        'Pier P1, "value" check\n\nQUANTITY,Value,tolerance\n常時.sway,"-1,234.5",0.5%\n# aside\nb,2,.25\n',
        "No.,項目,値,許容差,備考\n1,常時.sway,－１２３４．５,０．５％,x\n2,b,２,0.25,\n",
    ],
)
def test_spellings_of_one_table(saved, text, encoding):
    assert read(saved(text, encoding)) == ROWS[1:]


def test_rows_keep_their_lines(saved):
    table = read_table(saved('Title\n\nquantity,value\n"two\nlines",1\n\nb,2\n'), COLUMNS)
    assert (table.line, [row.line for row in table.rows]) == (3, [4, 7])


def test_keys_keep_their_case_and_take_units(saved):
    text = 'Study 1;2026\nloads.Q.H [tf];loads.q.H;piles[0].x[1] (MM);p_delta;piles[0].y\n1,5;3;2 m;TRUE;"[1,5; 2]"\n'
    table = read_table(saved(text))
    values = {column: table.rows[0].value(column) for column in table.columns}
    assert table.units["piles[0].x[1]"] == "mm"
    assert values == {
        "loads.Q.H": "1.5 tf",
        "loads.q.H": 3,
        "piles[0].x[1]": "2 m",
        "p_delta": True,
        "piles[0].y": [1.5, 2],
    }


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ('value,tolerance\n"1,234",0.5\n', 1234),
        ("value;tolerance\n1,234;0,5\n", 1.234),
        ("value,tolerance\n1.234,1\n", 1.234),
        ("value\n2,5\n", 2.5),
        ("value;tolerance\n2,5;1.2e-05\n", 2.5),
        ("Units: kN, m\nvalue\n2\n", 2),
        ("value;tolerance\n1 234 567;1\n", 1234567),
    ],
)
def test_other_cells_settle_a_mark(saved, text, value):
    assert read(saved(text))[0][1] == value


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("value\ttolerance\n1,234\t1\n", r':2: value: "1,234" is ambiguous'),
        ("value;tolerance\n1,234;1\n", "ambiguous"),
        ("value;tolerance\n28.000;0,5\n", "ambiguous"),
        ('value,tolerance\n"2,5",0.5\n', "use one mark"),
        ("(単位：mm)\nvalue\n2\n", ':1: .*"mm" above the headings'),
        ("quantity,value\n\x1b[31m,2\n", "control character"),
        ("value,tolerance\n2,5,1\n", ":2: .* has no heading"),
        ("value,tolerence\n1,1\n", ':1: .*did you mean "tolerance"'),
        ("value,値\n1,1\n", "two columns"),
        ("quantity\na\n", 'no column "value"'),
        ("value,tolerance\n,1\n", ":2: value: is blank"),
        ("value\nnan\n", "not a number"),
        ("value\n1e999\n", "too large"),
        ('value\n"1\n2\n', ":2: has a quote"),
        ("value\n", "no rows"),
        ("1,2\n", "no row of headings"),
        ("\n", "is empty"),
        ("value" + ",x" * 500, "limit"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"old \.xls"),
        (b"PK\x03\x04 cut short", "damaged"),
    ],
)
def test_refusals_name_the_cause(saved, text, message):
    with pytest.raises(InputError, match=message) as caught:
        read(saved(text))
    assert caught.value.source.endswith("file.csv")


def test_missing_file(tmp_path):
    with pytest.raises(InputError, match=r"none\.csv: no such file"):
        read(tmp_path / "none.csv")


def test_workbook_with_title_and_percent_format(workbook):
    def change(sheet):
        sheet["C4"], sheet["C4"].number_format = 0.005, "0.0%"
        sheet["C5"].number_format = '0.00"%"'
        sheet.merge_cells("A1:C1")

    assert read(workbook([["Title"], [], *ROWS], [["Notes on each value"]], change=change)) == ROWS[1:]


def test_several_sheets_need_a_name(workbook):
    path = workbook([ROWS[0], ROWS[2]], ROWS)
    assert read(path, sheet="sheet2") == ROWS[1:]
    with pytest.raises(InputError, match=r'several sheets .*"Sheet1", "Sheet2"'):
        read(path)
    with pytest.raises(InputError, match="no sheet named"):
        read(path, sheet="other")


@pytest.mark.parametrize(
    ("cell", "message"),
    [("=1+1", "no saved result"), ("#DIV/0!", "holds the error"), (datetime.date(2020, 1, 3), "holds a date")],
)
def test_cells_with_no_value(workbook, cell, message):
    with pytest.raises(InputError, match=f":2: tolerance: .*{message}"):
        read(workbook([ROWS[0], ["a", 1, cell]]))


def test_formulas_give_their_saved_result(workbook):
    path = repacked(workbook([ROWS[0], ["a", "=1+1"]]), b"</f><v />", b"</f><v>2</v>")
    assert read(path) == [["a", 2, None]]
    with pytest.raises(InputError, match="no saved result"):
        read(repacked(path, b"<v>2</v>", b"<v>0</v>"))
    assert read(repacked(path, b'fullCalcOnLoad="1"', b"")) == [["a", 0, None]]


def test_merged_cells_are_not_taken_as_blank(workbook):
    with pytest.raises(InputError, match=":3: tolerance: is merged"):
        read(workbook(ROWS, change=lambda sheet: sheet.merge_cells("C2:C3")))


def test_workbook_limits(workbook):
    with pytest.raises(InputError, match="unpacks to more than"):
        read(repacked(workbook(ROWS), b"</sheetData>", b" " * 50_000_000 + b"</sheetData>"))
    with pytest.raises(InputError, match="limit for a table"):
        read(workbook(ROWS, change=lambda sheet: sheet.cell(2, 16_000, 1)))
