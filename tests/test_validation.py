"""Every case in validation/ gives its expected values."""

import csv
import json

import pytest

import pilefem
from pilefem.results.paths import look_up
from tests.builders import ROOT

TABLES = sorted((ROOT / "validation").glob("*.expected.csv"))


@pytest.mark.parametrize("table", TABLES, ids=lambda table: table.name.split(".")[0])
def test_case_gives_its_expected_values(table):
    summary = pilefem.run(pilefem.load(table.with_suffix("").with_suffix(".toml"))).summary()
    json.dumps(summary, allow_nan=False)
    with table.open(encoding="utf-8") as lines:
        rows = list(csv.DictReader(lines))
    misses = []
    for row in rows:
        found, wanted, tolerance = look_up(summary["analyses"], row["quantity"]), float(row["value"]), row["tolerance"]
        allowed = abs(wanted) * float(tolerance[:-1]) / 100 if tolerance.endswith("%") else float(tolerance)
        if not abs(found - wanted) <= allowed:
            misses.append(f"{row['quantity']}: {found:.6g}, expected {wanted:.6g} within {tolerance}")
    assert rows
    assert not misses
