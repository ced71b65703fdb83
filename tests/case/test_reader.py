import pickle
from pathlib import Path

import pytest

from pilefem.case import doubts, load
from pilefem.errors import InputError, Problem

VALIDATION = Path(__file__).parents[2] / "validation"

TEXT = '''\
format = 1
title = """橋台 [a]
x = 1 # not a key"""
[ground]
layers = [
  { thickness = 5 },  # [comment], "quote
  { thickness = 20, lateral = { model = "bilinear", kh = 9000, pu = [
    10,
    20] } },
]
[pile_types."φ1.2"]
length = 20
[[pile_types."φ1.2".sections]]
shape = "pipe"
diameter = 1.2
thickness = '12 mm'
E = 2e8
[[piles]]
type = "φ1.2"
x = 0
y = 0
[[ piles ]]
type = "φ1.2"
x = 3
y = 0
[loads]
wind.H = 100
[analyses."常時"]
type = "static"
load = "wind"
'''


@pytest.fixture
def write(tmp_path):
    def save(content):
        path = tmp_path / "job.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.mark.parametrize(
    ("name", "piles"),
    [
        ("battered", 3),
        ("group-3", 3),
        ("group-12", 12),
        ("group-100", 100),
        ("moving-ground", 2),
        ("road-abutment", 12),
    ],
)
def test_reference_cases_load_without_doubts(name, piles):
    case = load(VALIDATION / f"{name}.toml")
    assert (len(case.placed), doubts(case), Path(case.source).stem) == (piles, [], name)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp932"])
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_encodings_and_line_ends(write, encoding, ending):
    expected = load(write(TEXT))
    assert expected.title.startswith("橋台")
    assert load(write(TEXT.replace("\n", ending).encode(encoding))) == expected


@pytest.mark.parametrize(
    ("old", "new", "start"),
    [
        ("format = 1", "", ": format: missing"),
        ("format = 1", "format = 2", ":1: format: 2 is newer than format 1, which this version reads; upgrade pilefem"),
        ("kh = 9000", "kh = -1", ":7: ground.layers[1].lateral.kh: must be at least 0"),
        ("    20]", "    true]", ":9: ground.layers[1].lateral.pu[1]: true is not a number"),
        ("thickness = 5", "thicknes = 5", ':6: ground.layers[0].thicknes: unknown key; did you mean "thickness"?'),
        ("E = 2e8", "", ':13: pile_types."φ1.2".sections[0].E: missing'),
        ("E = 2e8", "E = nan", ':17: pile_types."φ1.2".sections[0].E: nan is not a number'),
        ("shape =", "shap =", ':14: pile_types."φ1.2".sections[0].shap: unknown key; did you mean "shape"?'),
        ("x = 3", "x = 2020-01-01", ":24: piles[1].x: a value of type date is not a number"),
        ("wind.H = 100", 'wind.H = "1 m"', ":27: loads.wind.H: "),
        ('load = "wind"', 'load = "wnd"', ":30: analyses.常時.load: no load is named"),
    ],
)
def test_a_problem_names_file_line_and_key(write, old, new, start):
    path = write(TEXT.replace(old, new))
    with pytest.raises(InputError) as caught:
        load(path)
    (line,) = str(caught.value).splitlines()
    assert line.startswith(f"{path}{start}")


@pytest.mark.parametrize(
    ("old", "new", "line", "cure"),
    [
        ("E = 2e8", "E = 200 GPa", 17, "in quotes"),
        ("E = 2e8", "E =\u30002e8", 17, "full-width"),
        ("diameter = 1.2", "diameter = 1,2", 15, "point for decimals"),
        ("diameter = 1.2", "diameter = .8", 15, "both sides"),
        ("x = 3", "x = 3\nx = 4", 25, "once"),
        ('."常時"', ".常時", 28, "straight quotes"),
        ('load = "wind"', 'load = ["wind"', 30, "left open"),
    ],
)
def test_bad_toml_gives_the_line_and_a_cure(write, old, new, line, cure):
    with pytest.raises(InputError, match=f"job.toml:{line}: not valid TOML.*{cure}"):
        load(write(TEXT.replace(old, new)))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        pytest.param("", "is empty", id="empty"),
        pytest.param("# nothing\n", "is empty", id="comment"),
        pytest.param(b"PK\x03\x04\0\0", "is not text", id="binary"),
        pytest.param(b"a = 1\n\x81\x20", ":2: is not text", id="unknown encoding"),
        pytest.param(b"\xff\xfea", "marked as UTF-16", id="cut short"),
        pytest.param(b"#" * 10_000_001, "10 MB", id="large"),
        pytest.param("a = " + "[" * 100_000, "nests", id="deep list"),
        pytest.param("a" + '."a"' * 100_000 + " = 1", "nests", id="deep key"),
        pytest.param("a = " + "9" * 5000, "digits", id="long number"),
        pytest.param("format = 0x" + "f" * 5000, "huge number", id="long hexadecimal"),
    ],
)
def test_files_that_are_no_case(write, content, words):
    with pytest.raises(InputError, match=words):
        load(write(content))


def test_paths_that_are_no_file(tmp_path):
    with pytest.raises(InputError, match=r"absent\.toml: no such file"):
        load(tmp_path / "absent.toml")
    for path in (tmp_path, "a\0b", "a" * 5000, None, 0):
        with pytest.raises(InputError):
            load(path)


def test_an_error_from_another_layer_finds_its_line_and_keeps_it(write):
    path = write(TEXT)
    error = InputError.at("ground.layers[1].N", "missing; give it", load(path).source)
    path.unlink()
    twin = pickle.loads(pickle.dumps(error))
    assert str(twin) == str(error) == f"{path}:7: ground.layers[1].N: missing; give it"
    assert (twin.problems, twin.source) == ([Problem("ground.layers[1].N", "missing; give it")], str(path))


def test_an_error_without_a_file():
    assert str(InputError([Problem("a", "one"), Problem("b", "two")])) == "a: one\nb: two"
    assert str(InputError.at("a", "one", "absent.toml")) == "absent.toml: a: one"
