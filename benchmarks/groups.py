"""Times pile groups in pilefem and OpenSees, on the same mesh and steps: python -m benchmarks.groups [NAME ...]

pilefem's time is a warm `pilefem.run(case)`, model building included. OpenSees's is its steps alone.
Both are processor time over all threads, so neither gains from a second core. They take turns, as a shared machine
changes speed from one second to the next. Exits with 1 if the answers differ.
"""

import argparse
import sys
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

import pilefem
from benchmarks.opensees_group import SET_UP, Group
from benchmarks.timing import FOLDER, RUNS, agree, best_time, processor_name
from validation.opensees.case import Table, read_case

# In each turn OpenSees runs once, and pilefem a few times.
TURNS = {"group-3": 100, "group-12": 7, "group-100": 3}
# Each side may be 1 % from converged on this mesh: OpenSees lumps the soil at the nodes and pilefem integrates it.
TOLERANCE = 0.02


def race(path: Path) -> tuple[np.ndarray, Table, Table]:
    """Each turn's times: OpenSees's, pilefem's with its summary, then pilefem's runs. And each program's results."""
    case, tables, times = pilefem.load(path), read_case(path), []
    ours = pilefem.run(case).summary()["analyses"]["push"]
    for _ in range(TURNS[path.stem]):
        seconds, theirs = Group(tables, tables["analyses"]["push"]).solve()
        runs = [best_time(lambda: pilefem.run(case), 1) for _ in range(RUNS)]
        times.append((seconds, best_time(lambda: pilefem.run(case).summary(), 3), *runs))
    return np.array(times), ours, theirs


def differences(ours: Table, theirs: Table) -> dict[str, float]:
    """The largest relative difference in each quantity. A head force is set against the largest of its kind."""
    found = {f"footing.{key}": abs(ours["footing"][key] / value - 1) for key, value in theirs["footing"].items()}
    for key in ("sway", "rotation"):
        # Both are zero at factor 0.
        curve = np.interp(theirs["curve"]["factor"][1:], ours["curve"]["factor"], ours["curve"][key])
        found[f"curve.{key}"] = np.abs(curve / theirs["curve"][key][1:] - 1).max()
    for key in ("axial", "shear", "moment"):
        our_forces, their_forces = (np.array([pile["head"][key] for pile in side["piles"]]) for side in (ours, theirs))
        found[f"head.{key}"] = np.abs(our_forces - their_forces).max() / np.abs(their_forces).max()
    return found


def compare(name: str) -> bool:
    """Prints one row of the table, and tells whether the answers agree."""
    times, ours, theirs = race(FOLDER / f"{name}.toml")
    opensees, with_summary, run = times[:, 0].min(), times[:, 1].min(), times[:, 2:].min()
    typical = np.median(times[:, :1] / times[:, 2:])
    found = differences(ours, theirs)
    worst = max(found, key=found.__getitem__)
    print(
        f"{name:<10}{opensees * 1e3:>12.1f}{run * 1e3:>12.2f}{opensees / run:>8.1f}{typical:>8.1f}"
        f"{with_summary * 1e3:>15.2f}{opensees / with_summary:>8.1f}  {found[worst]:.2%} in {worst}",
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
    print(f"{'case':<10}{'OpenSees ms':>12}{'pilefem ms':>12}{'ratio':>8}{'median':>8}", end="")
    print(f"{'+ summary ms':>15}{'ratio':>8}  difference")
    agreed = [compare(name) for name in names]
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
