"""Times a study of group-3 on two cores beside OpenSees, and its memory at ten times the cases.

python -m benchmarks.study [--side N] [--sample N]

pilefem's time is the whole `pilefem study` command, start-up included, with a warm compile cache. OpenSees builds and
solves a sample of the same cases in two processes at once; its time is scaled to all the cases, and its start-up is
left out. Memory is the peak of the command and its workers added up. Exits with 1 if the answers differ.
"""

import argparse
import multiprocessing
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from pathlib import Path

import numpy as np
import openseespy.opensees as ops
import psutil
import tomli_w

from benchmarks.groups import TOLERANCE
from benchmarks.opensees_group import SET_UP, Group
from benchmarks.timing import FOLDER, processor_name
from pilefem.study import read_study
from validation.opensees.case import read_case

CORES = 2
CASE = FOLDER / "group-3.toml"
LOAD, SOIL = "loads.quake.H", "ground.layers[0].lateral.kh"
OUTPUTS = ["push.footing.sway", "push.piles[2].head.moment"]
COMMAND = [sys.executable, "-m", "pilefem", "study"]


def time_pilefem(folder: Path, loads: int, soils: int) -> tuple[float, float, float, Path]:
    """Seconds, the processor seconds of the command apart from its workers, peak MB, and the results file."""
    path = folder / f"study-{loads}-{soils}.toml"
    vary = {LOAD: {"from": 2760, "to": 3750, "count": loads}, SOIL: {"from": 5286.9, "to": 15000, "count": soils}}
    path.write_text(tomli_w.dumps({"format": 1, "case": str(CASE), "outputs": OUTPUTS, "vary": vary}))
    start, peak, own = time.perf_counter(), 0, 0.0
    command = [*COMMAND, str(path), "--out", str(folder), "--workers", str(CORES)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        watched = psutil.Process(process.pid)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(one.memory_info().rss for one in (watched, *watched.children())))
                own = sum(watched.cpu_times()[:2])
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.25)
    if process.returncode:
        raise SystemExit(f"pilefem study ended with status {process.returncode}")
    return time.perf_counter() - start, own, peak / 1e6, path.with_suffix(".h5")


def time_opensees(values: list[tuple[float, float]]) -> tuple[float, list[tuple[float, float]]]:
    """Seconds a case, and the outputs of each."""
    case, answers = read_case(CASE), []
    start = time.perf_counter()
    for load, soil in values:
        case["loads"]["quake"]["H"], case["ground"]["layers"][0]["lateral"]["kh"] = load, soil
        _, results = Group(case, case["analyses"]["push"]).solve()
        answers.append((results["footing"]["sway"], results["piles"][2]["head"]["moment"]))
    return (time.perf_counter() - start) / len(values), answers


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--side", type=int, default=100, help="values of each of the two keys")
    parser.add_argument("--sample", type=int, default=100, help="cases that OpenSees solves")
    options = parser.parse_args()
    count = options.side**2
    if not CORES <= options.sample <= count:
        parser.error(f"--sample must be from {CORES} to the number of cases, {count}")
    if hasattr(own := psutil.Process(), "cpu_affinity"):
        own.cpu_affinity(own.cpu_affinity()[:CORES])
    print(f"CPU: {processor_name()}, {CORES} cores\nOpenSees {ops.version()}: {SET_UP}\n", flush=True)
    with tempfile.TemporaryDirectory() as name:
        time_pilefem(Path(name), 2, 3)
        seconds, handing, memory, path = time_pilefem(Path(name), options.side, options.side)
        results = read_study(path)
        if results["status"].any():
            raise SystemExit("pilefem did not solve every case")
        chosen = np.random.default_rng(0).choice(count, options.sample, replace=False)
        shares = np.array_split(np.column_stack([results[LOAD][chosen], results[SOIL][chosen]]), CORES)
        with ProcessPoolExecutor(CORES, multiprocessing.get_context("spawn")) as pool:
            timed = list(pool.map(time_opensees, [share.tolist() for share in shares]))
        ours = np.column_stack([results[output][chosen].filled(np.nan) for output in OUTPUTS])
        difference = np.abs(ours / np.concatenate([answers for _, answers in timed]) - 1).max()
        opensees = count / sum(1 / each for each, _ in timed)
        print(f"{count:,} cases: pilefem {seconds:.1f} s, OpenSees {opensees:.0f} s, ratio {opensees / seconds:.1f}")
        print(f"largest difference in {options.sample} cases: {difference:.2%}", flush=True)
        longer, more_handing, more, _ = time_pilefem(Path(name), 10 * options.side, options.side)
    print(f"{10 * count:,} cases: pilefem {longer:.1f} s")
    print(f"each further case: {(longer - seconds) * CORES / (9 * count) * 1e3:.2f} ms of one core")
    print(f"and {(more_handing - handing) / (9 * count) * 1e6:.0f} microseconds of the process that hands them out")
    print(f"peak memory: {memory:.0f} MB, and {more:.0f} MB at ten times the cases, ratio {more / memory:.2f}")
    return 0 if difference <= TOLERANCE else 1


if __name__ == "__main__":
    sys.exit(main())
