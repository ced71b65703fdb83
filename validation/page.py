"""Write docs/theory/validation.md from the cases in this folder: `python -m validation.page`."""

from pathlib import Path
from typing import NamedTuple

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


class FieldTest(NamedTuple):
    """A case whose analysis "push" turns at each deflection (m) of `measured`, which gives the load there (kN)."""

    source: str
    measured: dict[float, float]


FIELD_TESTS = {
    "cowden-cl1": FieldTest("doi 10.1680/jgeot.18.pisa.003", {0.002: 216.4, 0.2: 2096}),
    "dunkirk-dl1": FieldTest("doi 10.1680/jgeot.18.pisa.004", {0.002: 279.4, 0.2: 4156}),
}
FIELD_HEAD = """
## Field tests

The table above shows that pilefem solves its curves correctly. This one shows how near the PISA curves come to two
real piles, each 2 m across and loaded about 10 m above the ground. The PISA project measured the loads. They and the
soil profiles are read from its figures, second hand, through the GitHub repository of persistence2022. No input was
fitted here, but the curves themselves were calibrated for the soils of these two sites.

| Case | Source | Deflection at the ground | Measured load | pilefem | Difference |
|---|---|---|---|---|---|
"""
FIELD_END = """
The computed loads are from {low:.0%} below the measured ones to {high:.0%} above. Do not expect better on another site.
The Dunkirk case leaves out suction above the water table, and the Cowden case extrapolates G0 below 8 m.
"""


def line(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |\n"


def link(path: Path) -> str:
    return f"[{path.stem}](../../validation/{path.name})"


def row(table: Path) -> str:
    """One line of the page, for NAME.expected.csv and the case NAME.toml."""
    path = table.with_suffix("").with_suffix(".toml")
    case = pilefem.load(path)
    expected = read_expected(table)
    found = compare(pilefem.run(case).summary(), expected)
    return line(
        link(path),
        case.title,
        "; ".join(dict.fromkeys(one.origin for one in expected)),
        f"{sum(one.ok for one in found)} of {len(found)}",
        f"`{found[0].expected.quantity}`",
        found[0].difference_shown,
        str(found[0].expected.tolerance),
    )


def field_tests() -> str:
    """The section that sets measured loads beside the computed ones."""
    lines = []
    differences = []
    for name, test in FIELD_TESTS.items():
        path = FOLDER / f"{name}.toml"
        push = pilefem.run(pilefem.load(path)).summary()["analyses"]["push"]
        for turn, (deflection, measured) in zip(push["turns"], test.measured.items(), strict=True):
            load = turn["factor"] * push["loads"]["unit"]["H"]
            differences.append(load / measured - 1)
            loads = f"{measured:.0f} kN", f"{load:.0f} kN", f"{differences[-1]:+.0%}"
            lines.append(line(link(path), test.source, f"{1000 * deflection:g} mm", *loads))
    return FIELD_HEAD + "".join(lines) + FIELD_END.format(low=-min(differences), high=max(differences))


if __name__ == "__main__":
    target = FOLDER.parent / "docs" / "theory/validation.md"
    rows = "".join(map(row, sorted(FOLDER.glob("*.expected.csv"))))
    target.write_text(HEAD + rows + field_tests(), encoding="utf-8")
    print(target)
