"""Times shaken-pier in pilefem and OpenSees, on the same mesh and time step: python -m benchmarks.shaken

pilefem's time is a warm `pilefem.run(case)`, model building included. OpenSees's is its steps alone.
Both are processor time over all threads. Exits with 1 if the answers differ, or pilefem is not 20 times as fast.
"""

import argparse
import sys
import tempfile
import time
from pathlib import Path

import openseespy.opensees as ops
import tomli_w

import pilefem
from benchmarks.groups import TOLERANCE
from benchmarks.opensees_group import SET_UP, UNBALANCE, Group, choose_solver
from benchmarks.timing import FOLDER, agree, best_time, processor_name
from validation.opensees.case import GRAVITY, UP, Table, footing_origin, read_case
from validation.opensees.dynamics import add_shaking
from validation.opensees.laws import tags

ELEMENT_LENGTH = 0.5
OPENSEES_RUNS = 3
LEAST_RATIO = 20


def run_opensees(case: Table) -> tuple[float, dict[str, float]]:
    """The processor time of the steps alone, and the peaks. The model is 2D, and the pier is one element."""
    analysis, pier = case["analyses"]["shake"], case["pier"]
    group = Group(case, analysis)
    top = group.add_node(footing_origin(case) + pier["height"] * UP)
    ops.element("elasticBeamColumn", next(tags), group.footing, top, *map(pier["section"].get, "AEI"), group.upright)
    for node, weight in ((group.footing, case["footing"]["weight"]), (top, pier["top_weight"])):
        ops.mass(node, weight / GRAVITY, weight / GRAVITY, 0.0)
    interval, count = add_shaking(analysis)
    choose_solver(UNBALANCE)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")

    substeps, sway, top_sway = analysis["substeps"], 0.0, 0.0
    start = time.process_time()
    for _ in range(count * substeps):
        if ops.analyze(1, interval / substeps) != 0:
            raise RuntimeError(f"OpenSees found no equilibrium beyond {ops.getTime():.3f} s")
        sway, top_sway = max(sway, abs(ops.nodeDisp(group.footing, 1))), max(top_sway, abs(ops.nodeDisp(top, 1)))
    return time.process_time() - start, {"sway": sway, "top_sway": top_sway}


def time_pilefem(tables: Table) -> tuple[float, Table]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "shaken.toml"
        path.write_text(tomli_w.dumps(tables), encoding="utf-8")
        case = pilefem.load(path)
    peak = pilefem.run(case).summary()["analyses"]["shake"]["peak"]
    return best_time(lambda: pilefem.run(case)), peak


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--substeps", type=int, default=1, help="time steps to each interval of the record")
    parser.add_argument("--folder", type=Path, default=FOLDER, help="where shaken-pier.toml is")
    options = parser.parse_args()
    if options.substeps < 1:
        parser.error("--substeps must be 1 or more")
    case = read_case(options.folder / "shaken-pier.toml")
    grain = {"element_length": ELEMENT_LENGTH, "substeps": options.substeps}
    case["analyses"] = {"shake": case["analyses"]["shake"] | grain}
    print(f"CPU: {processor_name()}\nOpenSees {ops.version()}: {SET_UP}\n", flush=True)

    seconds, ours = time_pilefem(case)
    opensees, theirs = min((run_opensees(case) for _ in range(OPENSEES_RUNS)), key=lambda run: run[0])
    print(f"OpenSees {opensees * 1e3:.0f} ms, pilefem {seconds * 1e3:.1f} ms, ratio {opensees / seconds:.1f}")
    for key, value in theirs.items():
        print(f"peak.{key}: OpenSees {value:.5f} m, pilefem {ours[key]:.5f} m")
    same = agree("shaken-pier", {key: abs(ours[key] / value - 1) for key, value in theirs.items()}, TOLERANCE)
    return 0 if same and opensees >= LEAST_RATIO * seconds else 1


if __name__ == "__main__":
    sys.exit(main())
