"""Write docs/validation.md from the cases in this folder: `python -m validation.page`."""

from pathlib import Path

import pilefem
from pilefem.verify import compare, read_expected

FOLDER = Path(__file__).parent
HEAD = """# Validation

`python -m validation.page` writes this page. It solves each case in `validation/` and holds the results against the
table beside it, as `pilefem verify CASE --against TABLE` does. The worst value is the one that uses most of its
tolerance. A difference without % is in the quantity's unit: kN, m or rad.

| Case | What it is | Origin | Values met | Worst value | Difference | Tolerance |
|---|---|---|---|---|---|---|
"""


def row(table: Path) -> str:
    """One line of the page, for NAME.expected.csv and the case NAME.toml."""
    path = table.with_suffix("").with_suffix(".toml")
    case, expected = pilefem.load(path), read_expected(table)
    found = compare(pilefem.run(case).summary(), expected)
    cells = (
        f"[{path.stem}](../validation/{path.name})",
        case.title,
        "; ".join(dict.fromkeys(one.origin for one in expected)),
        f"{sum(one.ok for one in found)} of {len(found)}",
        f"`{found[0].expected.quantity}`",
        found[0].difference_shown,
        str(found[0].expected.tolerance),
    )
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |\n"


if __name__ == "__main__":
    target = FOLDER.parent / "docs" / "validation.md"
    target.write_text(HEAD + "".join(map(row, sorted(FOLDER.glob("*.expected.csv")))), encoding="utf-8")
    print(target)
