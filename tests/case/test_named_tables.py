"""Layers, piles and loads that a case names by file."""

import openpyxl
import pytest
import tomli_w

import pilefem
from pilefem import Case, InputError
from pilefem.job import plans
from pilefem.study import Study
from tests.builders import data

LAYERS = """A boring
bottom;c;c_bottom;gamma;model;eps50;cyclic;gap;kh
4;20;30,5;16;matlock;1,5%;FALSE;0,5;

40;;;;;;;;9000
"""
CLAY = {"model": "matlock", "eps50": 0.015, "cyclic": False, "gap": 0.5}
WRITTEN = data(
    layers=[
        {"thickness": 4, "c": 20, "c_bottom": 30.5, "unit_weight": 16, "lateral": CLAY},
        {"thickness": 36, "lateral": {"model": "linear", "kh": 9000}},
    ],
    piles=[{"p_multiplier": "auto"}, {"x": 3, "p_multiplier": 0.5}],
    loads={"file": {"V": 1}},
)


@pytest.fixture
def case_file(tmp_path):
    def write(layers=LAYERS, second=("P", 3, 0, 0.5), **changes):
        (tmp_path / "in").mkdir(exist_ok=True)
        (tmp_path / "in" / "log.csv").write_text(layers)
        book = openpyxl.Workbook()
        for title, rows in {
            "piles": [("type", "x", "y", "p_multiplier"), ("P", 0, 0, "Auto"), second],
            "loads": [("name", "V", "H"), ("push", None, 100), ("file", 1)],
        }.items():
            list(map(book.create_sheet(title).append, rows))
        book.save(tmp_path / "job.xlsx")
        named = {key: {"file": "job.xlsx", "sheet": key} for key in ("piles", "loads")}
        plain = {"format": 1} | WRITTEN | {"ground": {"layers": {"file": "in\\log.csv"}}} | named | changes
        (tmp_path / "case.toml").write_text(tomli_w.dumps(plain))
        return tmp_path / "case.toml"

    return write


def test_a_case_holds_the_rows_of_its_tables(case_file):
    assert pilefem.load(case_file()).to_dict() == Case.from_dict(WRITTEN).to_dict()


def test_loads_may_stand_beside_a_table(case_file):
    table = {"file": "job.xlsx", "sheet": "loads"}
    assert list(pilefem.load(case_file(loads=table | {"wind": {"H": 1}})).loads) == ["push", "file", "wind"]
    with pytest.raises(InputError, match=r"loads\.push: is also given at .*job\.xlsx:2"):
        pilefem.load(case_file(loads=table | {"push": {"H": 1}}))


def test_the_errors_of_every_file_come_together_with_their_rows(case_file):
    path = case_file(LAYERS.replace("9000", "-9"), ("Q", 3, 0), titel="", loads={"file": "none.csv"})
    with pytest.raises(InputError) as caught:
        pilefem.load(path)
    lines = str(caught.value).splitlines()
    wanted = [
        "log.csv:5: lateral.kh: must be at least 0",
        "none.csv: no such file",
        "titel",
        "job.xlsx:3: no pile type",
    ]
    assert (len(lines), [sum(words in line for line in lines) for words in wanted]) == (4, [1] * 4)
    assert all(problem.line for problem in caught.value.problems)


def test_a_value_that_a_curve_lacks_is_traced_to_its_row(case_file):
    with pytest.raises(InputError, match=r"layers\[0\]\.unit_weight: .*log\.csv:3: missing"):
        plans(pilefem.load(case_file(LAYERS.replace(";16;", ";;"))))


def test_a_study_can_vary_the_table(case_file, tmp_path):
    (tmp_path / "other.csv").write_text("thickness,kh\n50,700\n")
    study = Study(case_file(), outputs=["a.factor"], vary={"ground.layers": [{"file": "other.csv"}]})
    assert [layer.lateral.kh for layer in study.case(0).ground.layers] == [700]


def test_a_comma_in_a_modulus_marks_thousands_or_is_refused(case_file):
    assert pilefem.load(case_file('thickness,kh\n40.5,"70,000"\n')).ground.layers[0].lateral.kh == 70000
    with pytest.raises(InputError, match="may be a list"):
        pilefem.load(case_file('thickness,kh\n40,"0,70000"\n'))
