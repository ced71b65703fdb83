"""Times pile groups in pilefem and OpenSees, on the same mesh and steps: python -m benchmarks.groups [NAME ...]

pilefem's time is a warm `pilefem.run(case).summary()`, model building included. OpenSees's is its steps alone.
Both are processor time over all threads, so neither gains from a second core. They take turns, as a shared machine
changes speed from one second to the next. Exits with 1 if the answers differ.

The "off-grid" jobs have default options, and no two piles alike. OpenSees has no soil that acts on the resultant, so it
solves the easier job with independent planes. Its answers are held against pilefem's for that job.
"""

import argparse
import sys
from typing import NamedTuple

import numpy as np
import openseespy.opensees as ops

import pilefem
from benchmarks.jobs import group, with_coupling
from benchmarks.opensees_group import SET_UP, Group
from benchmarks.timing import RUNS, agree, best_time, processor_name
from pilefem.case import Case
from validation.opensees.case import Table

# In each turn OpenSees runs once, and pilefem a few times.
TURNS = {"group-3": 50, "group-12-off-grid": 5, "group-100-off-grid": 2, "group-12": 5, "group-100": 2}
# Each side may be 1 % from converged on this mesh: OpenSees lumps the soil at the nodes and pilefem integrates it.
TOLERANCE = 0.02


class Turn(NamedTuple):
    """Seconds."""

    opensees: float
    with_summary: float
    run: float


def race(tables: Table, turns: int) -> tuple[Turn, Table]:
    """The best of each time, and OpenSees's results."""
    case = Case.from_dict(tables)
    pilefem.run(case).summary()
    times = []
    for _ in range(turns):
        seconds, theirs = Group(tables, tables["analyses"]["push"]).solve()
        with_summary = best_time(lambda: pilefem.run(case).summary(), RUNS)
        times.append(Turn(seconds, with_summary, best_time(lambda: pilefem.run(case), 3)))
    return Turn(*np.min(times, axis=0)), theirs


def differences(ours: Table, theirs: Table) -> dict[str, float]:
    """The largest relative difference in each quantity. A head force is set against the largest of its kind."""
    found = {f"footing.{key}": abs(ours["footing"][key] / value - 1) for key, value in theirs["footing"].items()}
    for key in theirs["curve"].keys() - {"factor"}:
        # Each is zero at factor 0.
        curve = np.interp(theirs["curve"]["factor"][1:], ours["curve"]["factor"], ours["curve"][key])
        found[f"curve.{key}"] = np.abs(curve / theirs["curve"][key][1:] - 1).max()
    for keys in (("axial",), ("shear", "cross_shear"), ("moment", "cross_moment")):
        mine, other = ([[pile["head"][key] for key in keys] for pile in side["piles"]] for side in (ours, theirs))
        found[f"head.{keys[0]}"] = np.abs(np.subtract(mine, other)).max() / np.abs(other).max()
    return found


def compare(name: str) -> bool:
    """Prints one row of the table, and tells whether the answers agree."""
    tables = group(name)
    best, theirs = race(tables, TURNS[name])
    ours = pilefem.run(Case.from_dict(with_coupling(tables, "independent"))).summary()["analyses"]["push"]
    found = differences(ours, theirs)
    worst = max(found, key=found.__getitem__)
    print(
        f"{name:<20}{best.opensees * 1e3:>12.1f}{best.with_summary * 1e3:>12.2f}"
        f"{best.opensees / best.with_summary:>8.1f}{best.run * 1e3:>14.2f}{best.opensees / best.run:>8.1f}"
        f"  {found[worst]:.2%} in {worst}",
        flush=True,
    )
    return agree(name, found, TOLERANCE)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(TURNS)}; all by default")
    names = parser.parse_args().names or list(TURNS)
    if unknown := [name for name in names if name not in TURNS]:
        parser.error(f"no case is named {unknown[0]}")
    print(f"CPU: {processor_name()}\nOpenSees {ops.version()}: {SET_UP}\n")
    print(f"{'case':<20}{'OpenSees ms':>12}{'pilefem ms':>12}{'ratio':>8}{'run alone ms':>14}{'ratio':>8}  difference")
    agreed = [compare(name) for name in names]
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
