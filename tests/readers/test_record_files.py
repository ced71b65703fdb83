"""Strong-motion records in each format."""

import pytest

from pilefem import InputError
from pilefem.readers import read_record

G = 9.80665
PLAIN = [0.005, -0.1225, 0.03]


@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\n"), ("cp932", "\r\n"), ("utf-16", "\r\n")])
@pytest.mark.parametrize(
    ("kind", "component", "step", "values"),
    [
        ("K-NET", "e-w", 0.1, [0, 0.1, -0.05, -0.05, 0, 0, 0, 0, 0.01, -0.01]),
        ("JMA", "EW", 0.02, [-0.02, 0.055]),
        ("JMA", "ud", 0.02, [0.03, -0.06]),
        ("PEER", None, 0.005, [0.1 * G, -0.2 * G, -0.05 * G, 0, 0.01 * G, 0.25 * G]),
        ("railway", None, 0.01, [0, -1.2, 0.5]),
        ("columns", None, 0.02, PLAIN),
    ],
)
def test_formats_are_told_from_content(saved, records, kind, component, step, values, encoding, end):
    record = read_record(saved(records[kind].replace("\n", end), encoding, "record"), component=component)
    assert (record.format, record.time_step) == (kind, step)
    assert record.acceleration == pytest.approx(values)
    assert not record.acceleration.flags.writeable


def test_second_forms(saved, records):
    kik = read_record(saved(records["K-NET"].replace("E-W", "4")))
    assert (kik.format, kik.component) == ("KiK-net", "NS")
    older = read_record(saved(records["PEER"].replace("NPTS=   6, DT=   .0050 SEC,", "6    0.0100    NPTS, DT")))
    assert (older.time_step, len(older.acceleration)) == (0.01, 6)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Site A\n\n時刻（秒）;加速度［Gal］\n1,00;0,5\n1,02;-12,25\n1,04;3\n", {}),
        ("# time (ms)   acc (cm/s/s)\n 0  0.5\n 20  -12.25\n 40  3\n", {}),
        ("t\tacc\ns\tm/s^2\n0\t5e-3\n0.02\t-0.1225\n0.04\t0.03\n", {}),
        ("acc_gal,time_s\n0.5,0\n-12.25,0.02\n3,0.04\n", {"unit": "cm/s2", "time_step": 0.02}),
        ("time,NS (gal),EW (gal)\n0,1,0.5\n0.02,1,-12.25\n0.04,1,3\n", {"component": "ew"}),
        ("0 0.5\n0.02 -12.25\n0.04 3\n", {"unit": "gal"}),
        ("0.5\n-12.25\n3\n", {"unit": "gal", "time_step": 0.02}),
        ("acc (gal)\n0,5\n-12,25\n3\n", {"time_step": 0.02}),
    ],
)
def test_plain_columns(saved, text, options):
    record = read_record(saved(text), **options)
    assert record.time_step == 0.02
    assert record.acceleration == pytest.approx(PLAIN)


@pytest.mark.parametrize("marks", [{"\n": ",,\n"}, {",": "\t"}, {",": ";", ".": ","}])
def test_jma_saved_from_a_spreadsheet(saved, records, marks):
    path = saved(records["JMA"].translate(str.maketrans(marks)))
    assert read_record(path, component="EW").acceleration == pytest.approx([-0.02, 0.055])


def test_workbook(workbook):
    record = read_record(workbook([["Read me"]], [["time (s)", "a (g)"], [0, 1.234], [0.01, -1e-5]]))
    assert record.acceleration == pytest.approx([1.234 * G, -1e-5 * G])


@pytest.mark.parametrize(
    ("kind", "old", "new", "options", "message"),
    [
        ("K-NET", "      996", "", {}, "9 values where its header promises 10"),
        ("K-NET", "1040", "9040", {}, "header states 10 gal"),
        ("K-NET", "/8000", "/0", {}, "scale factor of 0"),
        ("K-NET", "", "", {"component": "NS"}, 'no component "NS"'),
        ("K-NET", "", "", {"unit": "g"}, 'is in "gal", not "g"'),
        ("JMA", "", "", {}, 'name one of "NS", "EW", "UD"'),
        ("JMA", ",-6.000", "", {"component": "NS"}, ":9: should hold 3 values"),
        ("PEER", "ACCELERATION", "VELOCITY", {}, "not acceleration"),
        ("PEER", "", "", {"time_step": 0.01}, "time step of 0.005 s, not 0.01"),
        ("railway", "3   0.01", "3   0.02", {}, "times advance by 0.01"),
        ("columns", "0.04", "0.06", {}, ":4: has uneven time steps"),
        ("columns", "0.04", "0.02", {}, "uneven"),
        ("columns", " (gal)", "", {}, "does not state its unit"),
        ("columns", "gal", "cm/s", {}, "not a unit of acceleration"),
        ("columns", "gal", "g", {}, "over 10 g"),
        ("columns", "0.0", "", {}, "check that time is in seconds"),
        ("columns", "-12.25", "nan", {}, ":3: "),
        ("columns", ",0.5", ",0.5,start", {"unit": "gal"}, ":2: is neither"),
        ("columns", "(gal)", "(gal)\ns,g", {}, ":2: gives other units"),
        ("columns", ",0.5", ",x", {}, ":2: is neither"),
        ("columns", ",0.5", ",", {}, r":\d: "),
        ("columns", "time (s)", "No.", {}, "does not state its time step"),
        ("columns", "", "", {"time_step": -1}, "time_step: must be greater"),
    ],
)
def test_refusals(saved, records, kind, old, new, options, message):
    with pytest.raises(InputError, match=message):
        read_record(saved(records[kind].replace(old, new)), **options)
