"""What the benchmarks share. It loads neither program, so that it adds nothing to their time or memory."""

import platform
import sys
import time
from collections.abc import Callable
from pathlib import Path

FOLDER = Path(__file__).resolve().parent.parent / "validation"
RUNS = 7


def best_time(job: Callable[[], object], runs: int = RUNS, clock: Callable[[], float] = time.process_time) -> float:
    """The least of several times, in seconds; by default, processor time over all threads."""
    times = []
    for _ in range(runs):
        start = clock()
        job()
        times.append(clock() - start)
    return min(times)


def processor_name() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return names[0] if names else platform.processor() or platform.machine()


def agree(name: str, differences: dict[str, float], tolerance: float) -> bool:
    """Names each relative difference that is beyond the tolerance, or NaN."""
    misses = [key for key, difference in differences.items() if not difference <= tolerance]
    for key in misses:
        print(f"{name}: {key} differs by {differences[key]:.2%}, more than {tolerance:.0%}", file=sys.stderr)
    return not misses
