"""Time and peak memory of group-100's pushover with 100 and 1,000 piles: python -m benchmarks.scaling

Each runs in a fresh process, with a warm compile cache. Time is the processor time of a warm `pilefem.run(case)`.
Memory is the whole process's peak. As the case stands its planes are independent, so each line of the grid is solved
once; with `--coupling resultant` or `--scatter`, no two piles are alike. Exits with 1 if time or memory grows more than
12-fold, if 1,000 piles need more than 2 GB, or if the two groups do not yield alike.
"""

import argparse
import multiprocessing
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass

import numpy as np

from benchmarks.jobs import off_grid
from benchmarks.timing import FOLDER, agree, best_time, processor_name
from validation.opensees.case import Table, piles_of, read_case

SPACING = 3.0
SMALL, LARGE = (10, 10), (40, 25)
RUNS = 5
MOST_GROWTH = 12
MOST_MEMORY = 2000
# A wider group rocks less, so the two cannot match exactly.
ALIKE = 0.15


@dataclass(frozen=True)
class Measured:
    seconds: float
    memory: float  # MB
    sway: float
    moment: float  # the mean size at the heads


def section_modulus(case: Table) -> float:
    """Sum of r^2 over the largest r: the moment or torque that puts a unit force on the furthest pile, to a factor."""
    radii = np.array([np.hypot(*pile.head[:2]) for pile in piles_of(case)])
    return float((radii**2).sum() / radii.max())


def group(rows: int, columns: int, coupling: str) -> Table:
    """group-100 on another grid, with a tenth of its rows leading, and each pile loaded about as hard."""
    case = read_case(FOLDER / "group-100.toml")
    case["analyses"]["push"]["coupling"] = coupling
    count, modulus = len(piles_of(case)), section_modulus(case)
    x, y = ((SPACING * (np.arange(n) - (n - 1) / 2)).tolist() for n in (rows, columns))
    trailing, leading = case["piles"]
    trailing.update(x=x[: -rows // 10], y=y)
    leading.update(x=x[-rows // 10 :], y=y)
    scales = dict.fromkeys("VH", rows * columns / count) | dict.fromkeys("MT", section_modulus(case) / modulus)
    for load in case["loads"].values():
        load.update({key: load[key] * scale for key, scale in scales.items() if key in load})
    return case


def measure(tables: Table) -> Measured:
    import pilefem
    from pilefem.case import Case

    case = Case.from_dict(tables)
    results = pilefem.run(case).summary()["analyses"]["push"]
    sway, moment = results["footing"]["sway"], np.mean([abs(pile["head"]["moment"]) for pile in results["piles"]])
    del results
    seconds = best_time(lambda: pilefem.run(case), RUNS)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Measured(seconds, peak / 1e6, sway, float(moment))


def measure_afresh(grid: tuple[int, int], options: argparse.Namespace) -> Measured:
    case = group(*grid, options.coupling)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measure, off_grid(case) if options.scatter else case).result()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--coupling", choices=("independent", "resultant"), default="independent")
    parser.add_argument("--scatter", action="store_true", help="move each pile up to 0.2 m off the grid")
    options = parser.parse_args()
    print(f"CPU: {processor_name()}\n\n{'piles':>6}{'s':>9}{'MB':>8}{'sway m':>9}{'head kN m':>11}", flush=True)
    # Compiling would count toward the first peak.
    measure_afresh(SMALL, options)
    small, large = measure_afresh(SMALL, options), measure_afresh(LARGE, options)
    for grid, one in ((SMALL, small), (LARGE, large)):
        print(f"{np.prod(grid):>6}{one.seconds:>9.3f}{one.memory:>8.0f}{one.sway:>9.4f}{one.moment:>11.0f}")
    slower, bigger = large.seconds / small.seconds, large.memory / small.memory
    print(f"{'ratio':>6}{slower:>9.1f}{bigger:>8.1f}")
    differences = {"sway": abs(large.sway / small.sway - 1), "head moment": abs(large.moment / small.moment - 1)}
    alike = agree("the two groups", differences, ALIKE)
    return 0 if alike and max(slower, bigger) <= MOST_GROWTH and large.memory <= MOST_MEMORY else 1


if __name__ == "__main__":
    sys.exit(main())
