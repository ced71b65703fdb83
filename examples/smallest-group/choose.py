"""Finds the fewest piles that pass every check, and of those the closest together. Writes to the current folder."""

from pathlib import Path

import numpy as np

import pilefem
from pilefem.study import load_study, run_study

study = load_study(Path(__file__).parents[1] / "study-smallest-group.toml")
results = run_study(study, "study-smallest-group.h5")

rows, columns, spacing = (results[f"piles[0].grid.{key}"] for key in ("rows", "columns", "spacing"))
verdicts = [results[name].filled(False) for name in results.outputs if name.endswith(".ok")]
passing = np.flatnonzero((results["status"] == 0) & np.all(verdicts, axis=0))
if not len(passing):
    raise SystemExit("No layout passes; try more or larger piles.")
best = min(passing, key=lambda case: (rows[case] * columns[case], spacing[case]))

print(f"{len(passing)} of {len(results)} layouts pass.")
print(f"The smallest is case {best}: {rows[best]:g} rows of {columns[best]:g} piles, {spacing[best]:g} m apart.")
for name, check in pilefem.run(results.case(best)).summary()["analyses"]["level2"]["checks"].items():
    print(f"  {name}: {check['demand']:.5g} against {check['limit']:.5g} {check['unit']}")
results.save_case(best, "smallest-group.toml")
