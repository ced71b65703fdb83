"""Layers, piles and loads from tables are what a case file would give."""

import pytest

from pilefem import Case, InputError
from pilefem.case.tables.soil_names import soil_class
from pilefem.readers import read_layers, read_loads, read_piles

LAYERS = [
    {"thickness": 2.3, "soil": "sand", "N": 4, "c": 0, "lateral": {"model": "linear", "kh": 5000}},
    {"thickness": 10.1, "soil": "clay", "c": 30, "lateral": {"model": "bilinear", "kh": 12000, "pu": [90, 250]}},
]


@pytest.mark.parametrize(
    "text",
    [
        "thickness,soil,N,c,lateral.model,lateral.kh,lateral.pu\n2.3,sand,4,0,linear,5000,\n"
        '10.1,clay,,30,Bilinear,12000,"[90, 250]"\n',
        "BOTTOM_CM;SOIL;n;C [KPA];KH (MN/M3);PU TOP;PU BOTTOM\n230;Sand;4;0;5;;\n1240;CLAY;;30;12,0;90;250\n",
        "地盤条件\n層番号,上端深度,層厚,下端深度,土質,平均Ｎ値,粘着力 c,kh,pu上端,pu下端\n"
        ",（ｍ）,m,m,－,回,kN/m²,kN/m³,,\n1,0,2.3,2.3,シルト質砂,４,0,5000,,\n2,2.3,10.1,12.4,粘性土,,30,12000,90,250\n",
    ],
)
def test_layers(saved, text):
    assert read_layers(saved(text)).data == LAYERS


@pytest.mark.parametrize(
    "text",
    [
        "thickness (ft),c [PSF],gamma (lb/ft³),kh (pci)\n10,1000,100,10\n",
        "thickness_ft,c_ksf,gamma_pcf,kh_pci\n10,1,100,10\n",
        "thickness,c,gamma,kh\nfeet,tsf,pcf,lb/in^3\n10,0.5,100,10\n",
        "thickness,c,gamma,kh\n9 ft 12 in,1 ksf,0.1 kcf,10 psi/in\n",
    ],
)
def test_us_units_in_headings_and_cells(saved, text):
    (layer,) = read_layers(saved(text)).data
    found = [layer["thickness"], layer["c"], layer["unit_weight"], layer["lateral"]["kh"]]
    assert found == pytest.approx([3.048, 47.88026, 15.70875, 2714.471])


def test_headings_merged_over_a_row_of_units(workbook):
    rows = [["土質名", "層厚", "DE"], [None, "(cm)", "%"], ["砂礫", 150, 50]]
    path = workbook(rows, change=lambda sheet: sheet.merge_cells("A1:A2"))
    assert read_layers(path).data == [{"thickness": 1.5, "name": "砂礫", "soil": "gravel", "DE": 0.5}]


@pytest.mark.parametrize(
    ("soil", "names"),
    [
        (
            "sand",
            [
                "礫混じり細砂",
                "砂質土",
                "埋土（砂）",
                "Silty SAND with gravel",
                "砂層",
                "細～中砂",
                "細砂〜粗砂",
                "中・粗砂",
                "fine to medium SAND",
                "砂質土2",
            ],
        ),
        (
            "clay",
            [
                "砂質シルト",
                "砂質ｼﾙﾄ",
                "関東ローム",
                "sandy clay",
                "ロ－ム",
                "ロ―ム層",
                "ﾛ-ﾑ",
                "シルト～粘土",
                "砂・礫混じり粘土",
            ],
        ),
        ("gravel", ["粘土混じり砂礫", "礫質土", "sandy gravel"]),
        (
            "rock",
            [
                "軟岩",
                "軟岩Ⅱ",
                "風化岩",
                "砂岩",
                "シルト岩",
                "砂岩・泥岩互層",
                "強風化花崗岩",
                "weathered sandstone",
                "Bedrock",
            ],
        ),
        (
            None,
            [
                "埋土（軟岩）",
                "岩塊",
                "rockfill",
                "砂・泥岩互層",
                "埋土",
                "砂・シルト",
                "砂泥互層",
                "sand and clay",
                "腐植土",
                "",
                "砂～砂礫",
                "砂～礫混じり粘土",
            ],
        ),
    ],
)
def test_the_main_constituent_names_the_soil(soil, names):
    assert [soil_class(name) for name in names] == [soil] * len(names)


def test_tables_make_a_case_whose_errors_find_their_rows(saved):
    piles = read_piles(saved('杭種,X座標 (mm),Y\n01,"[-1500, 1500]",0\n\n2,0,3\n'))
    loads = read_loads(saved("荷重ケース,鉛直力 V (tf),水平力H,M (kN・m)\nL1.x,100,,-20\n"))
    assert loads.data == {"L1.x": {"V": 980.665, "M": -20}}
    section = {"shape": "pipe", "diameter": 0.6, "thickness": 0.012, "E": 2e8}
    data = {
        "ground": {"layers": LAYERS},
        "pile_types": {name: {"length": 10, "section": section} for name in ("01", "2")},
        "piles": piles.data,
        "loads": loads.data,
        "analyses": {"a": {"type": "static", "load": "L1.x"}},
    }
    assert [(pile.x, pile.y) for pile in Case.from_dict(data).placed] == [(-1.5, 0), (1.5, 0), (0, 3)]
    del data["pile_types"]["2"]
    with pytest.raises(InputError) as caught:
        Case.from_dict(data)
    assert piles.line_of(caught.value.problems[0].key) == 4
    assert (loads.line_of('loads."L1.x".V'), loads.line_of("loads.L1"), piles.line_of("piles[10]")) == (2, None, None)


def test_every_faulty_row_is_listed(saved):
    with pytest.raises(InputError) as caught:
        read_layers(saved("bottom,soil,N\n2,sand,-1\nx,sand,1\n5,腐植土,1\n4,clay,1\n"))
    assert [(p.line, p.key) for p in caught.value.problems] == [(2, "N"), (3, "bottom"), (4, "soil"), (5, "bottom")]


@pytest.mark.parametrize(
    ("reader", "text", "message"),
    [
        (read_layers, "soil,N\nsand,1\n", 'no column "thickness"'),
        (read_layers, "thickness,bottom\n2,2\n3,6\n", ":3: thickness: is 3 m but the layer runs from 2 m to 6 m"),
        (read_layers, "top,bottom\n0,2\n3,6\n", ":3: top: "),
        (read_layers, "name,thickness\na,2\nb,3\nTotal,5\n", ":4: is a row of totals"),
        (read_layers, "No.,層厚\n1,2\n2,3\n合 計,5\n", ":4: is a row of totals"),
        (read_layers, "depth\n0\n2\n", ":2: bottom: "),
        (read_layers, "thickness (kN)\n2\n", "cannot be read as a length"),
        (read_layers, "thickness,kh,pu_top\n2,1,1\n", "both pu_top and pu_bottom"),
        (read_layers, "thickness\n" + "1\n" * 1001, "more than 1,000 rows"),
        (read_piles, "type,x\nA,1\n", 'no column "y"'),
        (read_piles, 'type,x,y\nA,"0,3",0\n', "x: .*a list or a decimal"),
        (read_loads, "name,V\na,1\na,2\n", ":3: name: .* also on line 2"),
        (read_loads, "name,V\n,1\n", "name: is blank"),
        (read_loads, "name,V\na,\n", "no forces"),
    ],
)
def test_refusals(saved, reader, text, message):
    with pytest.raises(InputError, match=message):
        reader(saved(text))
