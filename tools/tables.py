"""Bring the manual's tables of keys and coefficients up to date with the code: `python -m tools.tables`.

A comment above a table says what it lists, as in `<!-- keys: Footing -->` or `<!-- coefficients: port-1999 -->`.
"""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from tools.coefficient_tables import coefficient_table
from tools.key_tables import key_table, kind_table

DOCS = Path(__file__).parents[1] / "docs"
MARKED_TABLE = re.compile(r"^<!-- (?P<sort>\w+): (?P<subject>.+) -->\n\n(?P<table>(?:\|.*\n)*)", re.M)

Rows = list[list[str]]
# Each takes the comment's subject and the rows that are there, and returns the headings and the new rows.
_WRITERS: dict[str, Callable[[str, Rows], Rows]] = {
    "keys": key_table,
    "kinds": kind_table,
    "coefficients": lambda subject, _: coefficient_table(subject),
}


def rows_of(table: str) -> Rows:
    """The cells of a Markdown table, without its headings."""
    return [[cell.strip() for cell in re.split(r"(?<!\\)\|", line)[1:-1]] for line in table.splitlines()[2:]]


def _line(cells: Sequence[str]) -> str:
    return "|" + "".join(f" {cell} |" if cell else " |" for cell in cells) + "\n"


def _rewritten(found: re.Match[str]) -> str:
    headings, *rows = _WRITERS[found["sort"]](found["subject"], rows_of(found["table"]))
    rule = "|---" * len(headings) + "|\n"
    return found[0].removesuffix(found["table"]) + _line(headings) + rule + "".join(map(_line, rows))


def refreshed(page: str) -> str:
    """The text of a page, with each of its marked tables as the code has it."""
    return MARKED_TABLE.sub(_rewritten, page)


if __name__ == "__main__":
    for path in sorted(DOCS.rglob("*.md")):
        before = path.read_text(encoding="utf-8")
        if (after := refreshed(before)) != before:
            path.write_text(after, encoding="utf-8")
            print(path)
