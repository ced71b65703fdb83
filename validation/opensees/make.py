"""Writes validation/NAME.expected.csv from OpenSees: python -m validation.opensees.make [NAME ...]

A table is written only if halving the elements and the steps moves no value by more than a fifth of its tolerance.
The cases in PROOFS came with tables from another OpenSees model; those are compared and left as they are.
"""

import argparse
import sys
from pathlib import Path

import openseespy.opensees as ops

from validation.opensees.case import Table, read_case
from validation.opensees.solve import solve
from validation.opensees.table import Row, read_rows, rows_of, write_rows

FOLDER = Path(__file__).resolve().parent.parent
ELEMENT_LENGTH = 0.025
STEPS = 120
CONVERGED = 0.2

# What pilefem promises without element_length, in per cent.
ELASTIC_PILES = 0.3
YIELDING_PILES = 1.0

PROOFS = ("battered", "moving-ground", "group-3")
CASES = {
    "axial-limits": ELASTIC_PILES,
    "battered-3d": ELASTIC_PILES,
    "battered-moving-ground": YIELDING_PILES,
    "head-springs": ELASTIC_PILES,
    "held-tips": ELASTIC_PILES,
    "mixed-piles": YIELDING_PILES,
    "p-delta-peak": YIELDING_PILES,
    "pinned-heads": ELASTIC_PILES,
    "reversed-load": YIELDING_PILES,
}


def solve_all(case: Table, coarsening: int = 1) -> Table:
    return {
        key: solve(case, analysis, ELEMENT_LENGTH * coarsening, STEPS // coarsening)
        for key, analysis in case["analyses"].items()
    }


def within(name: str, rows: list[Row], analyses: Table, allowed: float) -> bool:
    share, quantity = max((row.share_used(analyses), row.quantity) for row in rows)
    verdict = "ok" if share <= allowed else "FAILED"
    print(f"{name}: {verdict}, {len(rows)} values; {quantity} differs most, by {share:.0%} of its tolerance")
    return share <= allowed


def prove(name: str) -> bool:
    analyses = solve_all(read_case(FOLDER / f"{name}.toml"), coarsening=3)
    return within(name, read_rows(FOLDER / f"{name}.expected.csv"), analyses, 1.0)


def make(name: str) -> bool:
    case = read_case(FOLDER / f"{name}.toml")
    rows = [
        row
        for key, results in solve_all(case).items()
        for row in rows_of(key, case["analyses"][key], results, CASES[name])
    ]
    if not within(name, rows, solve_all(case, coarsening=2), CONVERGED):
        return False
    write_rows(FOLDER / f"{name}.expected.csv", rows, f"OpenSees {ops.version()}")
    return True


def main() -> int:
    known = [*PROOFS, *CASES]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(known)}; all by default")
    names = parser.parse_args().names or known
    if unknown := [name for name in names if name not in known]:
        parser.error(f"no case is named {unknown[0]}")
    passed = [prove(name) if name in PROOFS else make(name) for name in names]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
