"""Files that could be read as something they do not say give the right value, or a refusal with the line."""

import pytest

from pilefem import InputError
from pilefem.case import Case, Layer, doubts
from pilefem.case.tables.entries import read_variants
from pilefem.readers import read_boring, read_layers, read_loads, read_piles, read_record, write_layer_table
from pilefem.study import Study
from tests.builders import data


def formatted(workbook, rows, cells, number_format):
    def change(sheet):
        for cell in cells.split():
            sheet[cell].number_format = number_format

    return workbook(rows, change=change)


@pytest.mark.parametrize(
    ("typed", "n"),
    [
        ("50/20", 50),
        ("５０／３", 50),
        ("60 / 12", 60),
        ("50/0", 50),
        ("1/45", 2 / 3),
        ("12/30", 12),
        ("3/32", 2.8125),
        ("0/50", 0),
        ("4/300 mm", 4),
        ("10回/20cm", 15),
        ("50/4 in", 50),
        ("3.5", 3.5),
    ],
)
def test_n_in_a_table_is_blows_over_penetration(saved, typed, n):
    assert read_layers(saved(f"層厚,土質,N値\n25,砂,{typed}\n")).data[0]["N"] == pytest.approx(n)
    assert read_variants(saved(f"ground.layers[0].N\n{typed}\n")) == {"ground.layers[0].N": [pytest.approx(n)]}


@pytest.mark.parametrize("typed", ["7/2", "45/3", "1/3", "50/200", "4/300", "1月30日", "30-Jan", "2026/1/30"])
def test_an_n_that_may_be_a_mean_or_a_date_is_refused(saved, typed):
    with pytest.raises(InputError, match=r":2: N: .*(may be a mean|is a date)"):
        read_layers(saved(f"層厚,N値\n25,{typed}\n"))


@pytest.mark.parametrize(
    ("typed", "n", "words"),
    [
        ("50/20", 2.5, "write 50"),
        ("1/45", 1 / 45, "write 0.6667"),
        ("7/2", 3.5, None),
        (46052, 46052, "unusually large"),
    ],
)
def test_a_fraction_in_a_case_keeps_its_meaning(typed, n, words):
    case = Case.from_dict(data(layers=[{"thickness": 40, "N": typed, "lateral": {"model": "linear", "kh": 9000}}]))
    assert n == case.ground.layers[0].N
    assert [words in doubt for doubt in doubts(case) if "has no effect" not in doubt] == [True] * bool(words)
    assert Layer(thickness=1, N=typed) == Layer(thickness=1, N=n)


def test_an_absurd_n_in_a_studys_table_draws_a_warning(saved):
    study = Study(Case.from_dict(data()), outputs=["a.factor"], table=saved("ground.layers[0].N\n5\n46052\n"))
    assert [doubt.partition(";")[0] for doubt in study._doubts()] == ["ground.layers[0].N: 46052 is unusually large"]


@pytest.mark.parametrize("number_format", [27, 31, 36, 50, 56, 58, '[$-411]ggge"年"', 'm"月"d"日"'])
def test_a_japanese_date_is_no_number(workbook, number_format):
    def change(sheet):
        sheet["B2"].number_format = number_format if isinstance(number_format, str) else "0"
        if isinstance(number_format, int):
            sheet["B2"]._style.numFmtId = number_format

    with pytest.raises(InputError, match=":2: N: holds a date"):
        read_layers(workbook([["層厚", "N値"], [25, 46052]], change=change))


@pytest.mark.parametrize(
    ("reader", "text"),
    [
        (read_layers, "地盤定数 (単位: tf/m3)\n層厚 (m),kh\n25,1500\n"),
        (read_layers, "単位はｋｇｆ／ｃｍ２\n層厚 (m),c\n25,1\n"),
        (read_layers, "Layers [t/m³]\nthickness,gamma\n25,1.8\n"),
        (read_layers, "Depths in feet\nthickness,c (psf)\n25,1\n"),
        (read_loads, "作用力 (tf)\n荷重名,鉛直力\n常時,130\n"),
        (read_loads, "作用力【ｔ】\n荷重名,鉛直力\n常時,130\n"),
        (read_loads, "作用力 (tf)\n荷重名,鉛直力 (tf),モーメント\n常時,130,5\n"),
        (read_loads, "Loads in kips\nname,V\na,130\n"),
        (read_piles, "杭配置,,(mm)\n杭種,x,y\nP,1500,0\n"),
        (read_variants, "Units: tf\nloads.a.H\n1\n"),
    ],
)
def test_a_unit_in_the_title_is_not_ignored(saved, reader, text):
    with pytest.raises(InputError, match=r":1: gives the unit"):
        reader(saved(text))


def test_a_unit_in_a_note_or_a_sheets_name_is_not_ignored(saved, workbook):
    with pytest.raises(InputError, match=r':3: gives the unit "tf" in a note'):
        read_loads(saved("name,V\na,1\n# 単位: tf\n"))
    with pytest.raises(InputError, match="in its sheet's name"):
        read_loads(workbook([["name", "V"], ["a", 1]], change=lambda sheet: setattr(sheet, "title", "荷重 (tf)")))


@pytest.mark.parametrize(
    "title",
    ["(単位: tf/m3)", "Pile φ1200 mm in sand (N values)", "単位体積重量 (kN/m3)", "Units: kN, m", "Unit 3 in N yard"],
)
def test_a_title_that_changes_nothing_is_skipped(saved, title):
    assert read_layers(saved(f'"{title}"\n層厚,N,kh (tf/m3)\n25,3,1000\n')).data[0]["lateral"]["kh"] == 9806.65


@pytest.mark.parametrize(
    ("number_format", "force"),
    [
        ('0.0" tf"', 980.665),
        (r"#,##0\ \t\f;[Red]-0", 980.665),
        ('General"(MN)"_)', 1e5),
        ('0"kN"', 100),
        ("0.00E+00", 100),
    ],
)
def test_a_unit_in_a_cells_format_is_applied(workbook, number_format, force):
    assert read_loads(formatted(workbook, [["name", "V"], ["a", 100]], "B2", number_format)).data["a"]["V"] == force


@pytest.mark.parametrize(
    ("heading", "number_format", "message"),
    [
        ("V (kN)", '0"tf"', "formatted in"),
        ("V", '0"t"', "cannot be read as a force"),
        ("V", '0.0,"MN"', "in thousands"),
    ],
)
def test_a_format_in_doubt_is_refused(workbook, heading, number_format, message):
    with pytest.raises(InputError, match=f":2: V: .*{message}"):
        read_loads(formatted(workbook, [["name", heading], ["a", 100]], "B2", number_format))


@pytest.mark.parametrize(
    "text",
    [
        '荷重名,鉛直力,水平力\n常時,"13,000","-1,200"\n',
        'name,V,H\n常時,"13,000","-1,200"\n',
        "荷重名\t鉛直力\t水平力\n常時\t13,000\t▲1,200\n",
        "荷重名;鉛直力;水平力\n常時;１３，０００;-1,200.0\n",
    ],
)
def test_thousands(saved, workbook, text):
    assert read_loads(saved(text)).data == {"常時": {"V": 13000, "H": -1200}}


def test_thousands_elsewhere(saved, workbook):
    assert read_loads(workbook([["荷重名", "鉛直力"], ["a", "13,000"]])).data["a"]["V"] == 13000
    assert read_piles(saved('杭種,x (mm),y (mm)\nP,"1,500","-3,000"\n')).data[0]["x"] == [1.5]
    assert read_layers(saved('層厚,kh,pu\n2,"28,000","1,200"\n')).data[0]["lateral"]["pu"] == [1200, 1200]
    with pytest.raises(InputError, match="may be a list"):
        read_layers(saved('層厚,kh,pu\n2,"28,000","90,250"\n'))
    with pytest.raises(InputError, match=":2: has 13,000 cut into two cells"):
        read_loads(saved("name,V,H\na,13,000\n"))


@pytest.mark.parametrize(
    "last", ["合計,3,", "【合　計】,9,", "Grand Total:,3,", "Σ,3,", "死荷重合計,3,", "c,3,合計", "平均,1.5,"]
)
def test_a_row_of_totals_is_no_load(saved, last):
    with pytest.raises(InputError, match=":4: is a row of totals"):
        read_loads(saved(f"name,V,備考\na,1,\nb,2,\n{last}\n"))


def test_a_load_may_be_named_like_a_total(saved):
    assert len(read_loads(saved("name,V\na,1\nb,2\n設計荷重,7\n")).data) == 3
    path = saved("name,H\na,1\nb,2\ntotal,3\n")
    used = data() | {"loads": {"file": str(path)}, "analyses": {"a": {"type": "static", "load": "total"}}}
    assert Case.from_dict(used).loads["total"].H == 3


@pytest.mark.parametrize(
    "text",
    [
        "title,loads.push.H\na,1\nb,2\nTotal,3\n",
        "loads.push.V,loads.push.H\n1,1\n1,2\n合計,3\n",
        "loads.push.H,備考\n1,\n2,\n3,合計\n",
        "No.,loads.push.H\n1,1\n2,2\n計,3\n",
    ],
)
def test_a_row_of_totals_is_no_case_of_a_study(saved, text):
    with pytest.raises(InputError, match=":4: is a row of totals"):
        Study(Case.from_dict(data()), outputs=["a.factor"], table=saved(text))


@pytest.mark.parametrize(
    "text",
    [
        "土質,層厚,N値,細粒分含有率,平均粒径 (mm),塑性指数\n細砂,20,10,15,0.2,5\n",
        "層厚,細粒分含有率 Fc (%),50%粒径 D50 (mm),塑性指数 Ip\n20,15,0.2,5\n",
        "thickness,fines content,D50,PI\n20,15 %,0.2 mm,5\n",
    ],
)
def test_headings_for_liquefaction(saved, text):
    (layer,) = read_layers(saved(text)).data
    assert (layer["FC"], layer["D50"], layer["Ip"]) == (15, 0.0002, 5)


def test_a_borings_table_has_the_columns_for_liquefaction(saved, boring_xml, tmp_path):
    path = tmp_path / "layers.csv"
    write_layer_table(read_boring(saved(boring_xml(layers=[(2, "砂")], tests=[(1, 4, 30)]))), path)
    path.write_text(path.read_text("utf-8-sig").replace("4.0,,,,,,,,", "4.0,,,,,15,0.2,0.1,5"), "utf-8")
    (layer,) = read_layers(path).data
    assert (layer["FC"], layer["D50"], layer["D10"], layer["Ip"]) == (15, 0.0002, 0.0001, 5)


@pytest.mark.parametrize(
    "text",
    [
        "  0.00-100.123\n  0.01-120.123\n  0.02  20.000\n",
        "Wave of 2016-04-14\n0.0D+00-1.00123D+02\n1.0D-02-1.20123D+02\n2.0D-02+2.00000D+01\n",
        "time (s),acc (gal),備考\n0,-100.123,\n0.01,-120.123,最大\n0.02,20,\n",
        "time (s),acc (gal),備考\n0,-100.123,開始\n0.01,-120.123,1\n0.02,20,x\n",
        "time,event,acc\ns,,gal\n0,,-100.123\n0.01,peak,-120.123\n0.02,,20\n",
        "time acc remarks\n0 -100.123\n0.01 -120.123 the largest one\n0.02 20\n",
        "dt = 0.01 s\nacc\n-100.123\r\r\n-120.123\r\r\n20\r\r\n",
        "# 0.01\ntime acc\n0 -100.123\n0.01 -120.123\n0.02 20\n",
    ],
)
def test_every_sample_of_a_record_is_read(saved, text):
    record = read_record(saved(text), unit="gal")
    assert record.time_step == 0.01
    assert record.acceleration == pytest.approx([-1.00123, -1.20123, 0.2])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("acc (gal)\n1.0\n2.0\n\n4.0\n5.0\n", ":4: is blank"),
        ("acc (gal),備考\n1.0,\n2.0,\n,欠測\n4.0,\n", ":4: is blank"),
        ("0.01\n1.0\n2.0\n3.0\n", ":1: seems to start with the time step"),
        ("acc\n0.01\n1.0\n2.0\n3.0\n", ":2: seems to start with the time step"),
        ("0.02\n1.0\n2.0\n3.0\n", ":1: seems to start with the time step"),
        ("3\n1.0\n2.0\n3.0\n", ":1: seems to start with the number of values"),
        ("3\n0.01\n1.0\n2.0\n3.0\n", ":1: seems to start with the number of values"),
        ("100\n1.0\n2.0\n3.0\n", ":1: seems to start with the sampling rate"),
        ("0.00*******\n0.01 2.0\n0.02 3.0\n", ":1: is neither"),
        ("acc (gal)\nn/a\n2.0\n3.0\n", ":2: is neither"),
        ("time (s),acc (gal)\n#DIV/0!,1\n0.01,2\n0.02,3\n", ":2: is neither"),
        ("1.0*\n2.0\n3.0\n", ":1: is neither"),
        ("単位: m/s2\nacc\n1.0\n2.0\n", 'is in "m/s2", not "gal"'),
    ],
)
def test_a_record_is_never_shifted(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_record(saved(text), unit="gal", time_step=0.01)


def test_records_in_other_forms(saved, records, workbook):
    with pytest.raises(InputError, match=":10: is blank"):
        read_record(saved(records["JMA"] + ",,\n1,2,3\n"), component="NS")
    assert len(read_record(saved("acc (gal)\n0.01\n0.02\n0.03\n0.02\n"), time_step=0.01).acceleration) == 4
    path = formatted(workbook, [["time", "acc", "備考"], [0, 1], [0.01, 2, "最大"]], "B2 B3", '0.0" gal"')
    assert read_record(path).acceleration == pytest.approx([0.01, 0.02])
