"""Times whole road designs, their results files, and a study of designs: python -m benchmarks.designs [--beside PYTHON]

`--beside` names the Python of another installation of pilefem, such as the last release. The two take turns. Times are
processor time, the best of several. A later version may run more analyses for one design, so their number is shown.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from benchmarks.jobs import DESIGNS, design
from benchmarks.timing import FOLDER, processor_name

TURNS = 7
STUDY = FOLDER.parent / "pilefem/templates/study-cheapest.toml"
# It runs in either installation, so it uses only what every version has. It reads a case from each line.
WORKER = """
import json, os, sys, time, pilefem
from pilefem.case import Case
for line in sys.stdin:
    case = Case.from_dict(json.loads(line))
    start = time.process_time()
    count = len(pilefem.run(case).summary()["analyses"])
    designing = time.process_time() - start
    results = pilefem.run(case)
    start = time.process_time()
    results.save(sys.argv[1])
    print(json.dumps([count, designing, time.process_time() - start, os.path.getsize(sys.argv[1])]), flush=True)
"""


class Measured(NamedTuple):
    analyses: int
    designing: float  # s, to run and summarise
    saving: float  # s
    size: int  # bytes


def measure(worker: subprocess.Popen[str], name: str) -> Measured:
    assert worker.stdin and worker.stdout  # noqa: PT018
    print(json.dumps(design(name)), file=worker.stdin, flush=True)
    return Measured(*json.loads(worker.stdout.readline()))


def time_designs(pythons: dict[str, str], folder: Path) -> None:
    print(f"{'design':<20}{'version':<9}{'analyses':>9}{'ms':>8}{'saving ms':>11}{'file MB':>9}")
    with ExitStack() as stack:
        workers = {}
        for label, python in pythons.items():
            env = os.environ | {"PYTHONPATH": str(FOLDER.parent) if label == "this" else ""}
            command = [python, "-c", WORKER, f"{label}.h5"]
            worker = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, cwd=folder, env=env
            )
            workers[label] = stack.enter_context(worker)
        for name in DESIGNS:
            turns = [{label: measure(worker, name) for label, worker in workers.items()} for _ in range(TURNS)]
            for label in workers:
                count, designing, saving, size = map(min, zip(*(turn[label] for turn in turns), strict=True))
                print(f"{name:<20}{label:<9}{count:>9}{designing * 1e3:>8.1f}{saving * 1e3:>11.0f}{size / 1e6:>9.1f}")


def time_study(folder: Path) -> None:
    """The whole command on two workers, by the clock. It designs each of 60 piers, and the best in 256 grounds."""
    from pilefem.study import read_study

    start = time.perf_counter()
    command = [sys.executable, "-m", "pilefem", "study", str(STUDY), "--out", str(folder), "--workers", "2"]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    seconds = time.perf_counter() - start
    count = len(read_study(folder / f"{STUDY.stem}.h5")["status"])
    print(f"\n{STUDY.name}: {count} designs in {seconds:.1f} s, start-up included: {count / seconds:.0f} a second")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--beside", metavar="PYTHON", help="of another installation of pilefem")
    beside = parser.parse_args().beside
    print(f"CPU: {processor_name()}\n")
    with tempfile.TemporaryDirectory() as name:
        time_designs({"this": sys.executable} | ({"other": beside} if beside else {}), Path(name))
        time_study(Path(name))


if __name__ == "__main__":
    main()
