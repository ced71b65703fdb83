"""Writes NAME.expected.csv beside NAME.toml, from OpenSees: python -m validation.opensees.make [CASE ...]

A table is written only if halving the elements and the steps moves no value by more than a fifth of its tolerance.
The cases in PROOFS came with tables from another OpenSees model; those are compared and left as they are.
"""

import argparse
import sys
from dataclasses import dataclass
from pathlib import Path

import openseespy.opensees as ops

from validation.opensees.case import Table, read_case
from validation.opensees.dynamics import solve_history, solve_modes
from validation.opensees.solve import solve
from validation.opensees.table import Row, read_rows, rows_of, write_rows

FOLDER = Path(__file__).resolve().parent.parent
CONVERGED = 0.2

# What pilefem promises without element_length, in per cent.
ELASTIC_PILES = 0.3
YIELDING_PILES = 1.0
DYNAMIC = 1.0
FIBRES = 2.0


@dataclass(frozen=True)
class Grain:
    element_length: float = 0.025
    steps: int = 120  # to a stage, or to a leg of a load history
    substeps: int = 4  # to an interval of a record

    def doubled(self) -> "Grain":
        return Grain(2 * self.element_length, self.steps // 2, self.substeps // 2)


PROOFS = {
    "battered": Grain(0.075, 40),
    "moving-ground": Grain(0.075, 40),
    "group-3": Grain(0.075, 40),
    "shaken-pier": Grain(0.5, substeps=1),
}
CASES = {
    "axial-limits": (ELASTIC_PILES, Grain()),
    "battered-3d": (ELASTIC_PILES, Grain()),
    "battered-moving-ground": (YIELDING_PILES, Grain()),
    "cyclic-clough": (YIELDING_PILES, Grain()),
    "cyclic-pile": (YIELDING_PILES, Grain()),
    "fibre-pile": (FIBRES, Grain(0.05, 40)),
    "flexible-footing": (ELASTIC_PILES, Grain(steps=40)),
    "flexible-row": (ELASTIC_PILES, Grain(steps=40)),
    "head-springs": (ELASTIC_PILES, Grain()),
    "held-tips": (ELASTIC_PILES, Grain()),
    "mixed-piles": (YIELDING_PILES, Grain()),
    "p-delta-peak": (YIELDING_PILES, Grain()),
    "pier-dynamic": (DYNAMIC, Grain(0.0625, substeps=8)),
    "pier-hinge": (YIELDING_PILES, Grain(steps=40)),
    "pinned-heads": (ELASTIC_PILES, Grain()),
    "reversed-load": (YIELDING_PILES, Grain()),
    "t-z-pile": (ELASTIC_PILES, Grain(steps=40)),
}


def solve_one(case: Table, analysis: Table, grain: Grain) -> Table:
    if analysis["type"] == "modal":
        return solve_modes(case, analysis, grain.element_length)
    if analysis["type"] == "time-history":
        return solve_history(case, analysis, grain.element_length, grain.substeps)
    return solve(case, analysis, grain.element_length, grain.steps)


def solve_all(case: Table, grain: Grain) -> Table:
    return {key: solve_one(case, analysis, grain) for key, analysis in case["analyses"].items()}


def within(name: str, rows: list[Row], analyses: Table, allowed: float) -> bool:
    share, quantity = max((row.share_used(analyses), row.quantity) for row in rows)
    verdict = "ok" if share <= allowed else "FAILED"
    print(f"{name}: {verdict}, {len(rows)} values; {quantity} differs most, by {share:.0%} of its tolerance")
    return share <= allowed


def prove(path: Path) -> bool:
    analyses = solve_all(read_case(path), PROOFS[path.stem])
    return within(path.stem, read_rows(path.with_suffix(".expected.csv")), analyses, 1.0)


def make(path: Path) -> bool:
    case, (percent, grain) = read_case(path), CASES[path.stem]
    rows = [row for key, results in solve_all(case, grain).items() for row in rows_of(case, key, results, percent)]
    if not within(path.stem, rows, solve_all(case, grain.doubled()), CONVERGED):
        return False
    write_rows(path.with_suffix(".expected.csv"), rows, f"OpenSees {ops.version()}")
    return True


def main() -> int:
    known = [*PROOFS, *CASES]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    choices = f"a name, or the path of its case file: any of {', '.join(known)}; all by default"
    parser.add_argument("cases", nargs="*", metavar="CASE", help=choices)
    given = parser.parse_args().cases or known
    paths = [Path(case) if case.endswith(".toml") else FOLDER / f"{case}.toml" for case in given]
    for path in paths:
        if path.stem not in known:
            parser.error(f"no case is named {path.stem}; a new one needs its tolerance in CASES")
        if not path.is_file():
            parser.error(f"there is no file {path}")
    passed = [prove(path) if path.stem in PROOFS else make(path) for path in paths]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
