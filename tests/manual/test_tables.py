"""The manual's tables of keys and coefficients are those of the code."""

import re
import tomllib

import pytest

from tools.coefficient_tables import TABLES
from tools.key_tables import listed_keys, unlisted_keys
from tools.tables import DOCS, MARKED_TABLE, refreshed, rows_of

PAGES = {path.relative_to(DOCS).as_posix(): path.read_text(encoding="utf-8") for path in sorted(DOCS.rglob("*.md"))}
MARKED = [table for page in PAGES.values() for table in MARKED_TABLE.finditer(page)]


@pytest.mark.parametrize("name", [name for name, page in PAGES.items() if MARKED_TABLE.search(page)])
def test_tables_are_up_to_date(name):
    assert PAGES[name] == refreshed(PAGES[name]), "run `python -m tools.tables`"


def test_every_key_has_a_row():
    listed = set().union(*(listed_keys(table["subject"]) for table in MARKED if table["sort"] == "keys"))
    assert unlisted_keys(listed) == [], "name the class in a `<!-- keys: ... -->` comment; see tools/key_tables.py"


def test_every_row_has_a_meaning():
    rows = [row for table in MARKED if table["sort"] != "coefficients" for row in rows_of(table["table"])]
    assert [row[0] for row in rows if not row[-1]] == []


def test_every_standard_has_its_coefficients_once():
    assert sorted(table["subject"] for table in MARKED if table["sort"] == "coefficients") == sorted(TABLES)


def test_a_stale_table_is_mended_and_keeps_its_meanings():
    head = "<!-- keys: Bearing -->\n\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n"
    stale = head + "| `ks` | kPa | 5 | In shear |\n| `gone` | m | | No longer a key |\n"
    mended = "| `ks` | kN/m3 | 0 | In shear |\n| `kv` | kN/m3 | **needed** | |\n| `limit` | kPa | | |\n"
    assert refreshed(stale) == head + mended


def test_every_piece_of_a_case_that_a_page_shows_is_toml():
    pieces = [text for page in PAGES.values() for text in re.findall(r"^```toml.*\n((?s:.*?))^```$", page, re.M)]
    assert all(map(tomllib.loads, pieces))
