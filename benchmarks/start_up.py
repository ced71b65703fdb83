"""Times `pilefem run --json` on the abutment beside the imports it cannot do without: python -m benchmarks.start_up

Both are the wall time of a fresh process, the best of several taken in turn, with a warm compile cache.
The first run has an empty one, so it shows how long compiling takes.
Exits with 1 if the command takes more than 3 times as long as the imports.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from functools import partial

from benchmarks.timing import FOLDER, RUNS, best_time, processor_name

IMPORTS = "import numba, scipy.sparse.linalg, h5py"
MOST_RATIO = 3


def time_python(*arguments: str) -> float:
    job = partial(subprocess.run, [sys.executable, *arguments], stdout=subprocess.DEVNULL, check=True)
    return best_time(job, runs=1, clock=time.perf_counter)


def main() -> int:
    argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter).parse_args()
    print(f"CPU: {processor_name()}\n", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        command = ("-m", "pilefem", "run", str(FOLDER / "road-abutment.toml"), "--json", "--out", folder)
        os.environ["NUMBA_CACHE_DIR"] = folder
        print(f"the first run: {time_python(*command):.0f} s", flush=True)
        rounds = [(time_python("-c", IMPORTS), time_python(*command)) for _ in range(RUNS)]
    imports, run = map(min, zip(*rounds, strict=True))
    print(f"{IMPORTS}: {imports:.2f} s\npilefem run --json: {run:.2f} s\nratio {run / imports:.2f}")
    return 0 if run <= MOST_RATIO * imports else 1


if __name__ == "__main__":
    sys.exit(main())
