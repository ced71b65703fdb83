"""Whatever goes in, a sound case or an InputError comes out."""

import json
from pathlib import Path

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from pilefem.case import Case, doubts, load
from pilefem.errors import InputError

SEEDED = settings(
    max_examples=300, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
SAMPLE = (Path(__file__).parents[2] / "validation" / "road-abutment.toml").read_bytes()

WORDS = st.sampled_from(["fixed", "pipe", "linear", "table", "static", "rotation", "model", "shape", "1/3", "\ud800"])
NUMBER_LIKE = st.text("0123456789.e-+/ mkNPa²１", max_size=8)
SCALARS = st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5) | WORDS | NUMBER_LIKE
VALUES = SCALARS | st.lists(SCALARS, max_size=3) | st.dictionaries(WORDS | st.integers(), SCALARS, max_size=3)
SCRAPS = st.binary(max_size=3) | st.sampled_from([bytes([mark]) for mark in b"[]{}\"'\n=,.#\\-9"] + [b'"""', b"[["])


def slots(holder):
    for key in holder if isinstance(holder, dict) else range(len(holder)):
        yield holder, key
        if isinstance(holder[key], dict | list):
            yield from slots(holder[key])


def assert_sound_or_refused(read):
    try:
        case = read()
    except InputError as error:
        lines, count = str(error).encode().splitlines(), len(error.problems)
    else:
        assert Case.from_dict(json.loads(json.dumps(case.to_dict(), allow_nan=False))) == case
        assert all(": " in doubt for doubt in doubts(case))
        return
    assert len(lines) == count > 0


@SEEDED
@given(damage=st.lists(st.tuples(st.integers(0, 10_000), st.just(...) | VALUES), min_size=1, max_size=3))
def test_damaged_data(edited, damage):
    data = edited({})
    for place, value in damage:
        choices = list(slots(data))
        holder, key = choices[place % len(choices)]
        if value is ...:
            del holder[key]
        else:
            holder[key] = value.copy() if isinstance(value, dict | list) else value
    assert_sound_or_refused(lambda: Case.from_dict(data))


def test_every_key_with_every_awkward_value(edited):
    data = edited({})
    for holder, key in list(slots(data)):
        original = holder[key]
        for holder[key] in (None, True, 0, 1e15, 1e-15, "\ud800", [], {}, [[1]]):
            assert_sound_or_refused(lambda: Case.from_dict(data))
        holder[key] = original


@SEEDED
@given(damage=st.lists(st.tuples(st.integers(0, len(SAMPLE)), st.integers(0, 5), SCRAPS), min_size=1, max_size=3))
def test_damaged_files(tmp_path_factory, damage):
    content = bytearray(SAMPLE)
    for start, length, scrap in damage:
        content[start : start + length] = scrap
    path = tmp_path_factory.getbasetemp() / "damaged.toml"
    path.write_bytes(content)
    assert_sound_or_refused(lambda: load(path))
