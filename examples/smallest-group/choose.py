"""Finds the fewest piles that pass, and runs that layout again in full. Writes to the current folder."""

from pathlib import Path

import pilefem
from pilefem.study import load_study, run_study

study = load_study(Path(__file__).parents[1] / "study-smallest-group.toml")
results = run_study(study, "study-smallest-group.h5")

passing = results.ranking()
if not passing:
    raise SystemExit("No layout passes; try more or larger piles.")
best = passing[0]
rows, columns, spacing = study.inputs(best).values()
print(f"{len(passing)} of {len(results)} layouts pass.")
print(f"The smallest is case {best}: {rows} rows of {columns} piles, {spacing:g} m apart.")

case = results.case(best)
case.save("smallest-group.toml")
verdict = pilefem.run(case)["verdict"]
print(f"It is governed by {verdict['check']}, with a utilisation of {verdict['utilisation']:.2f}.")
for line in verdict["not_checked"]:
    print(f"Not checked: {line}")
