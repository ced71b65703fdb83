"""How often `verify --explain` names a planted slip: python -m validation.planted_slips [COUNT] [SEED]

Each trial changes one input of a case. Either version may play the other program: 20 rows of its template are rounded
to 3 or 4 digits, and held against the other version at 1 %. Half the tables leave out the inputs, springs and
stiffness. A slip that the table does not show is drawn again. One trial in six plants two slips.
"""

import random
import sys
import time
from collections import Counter
from pathlib import Path

import pilefem
from pilefem.case.variants.keys import routes_of, value_at
from pilefem.results.paths import roots
from pilefem.verify import Expected, Tolerance, compare, explain
from pilefem.verify.against import number_at
from pilefem.verify.quantities import kind_of
from pilefem.verify.template import usual_quantities

ROOT = Path(__file__).resolve().parent.parent
ROWS = 20
FACTORS = (0.5, 0.7, 0.8, 0.88, 0.95, 1.05, 1.12, 1.25, 1.5, 2.0)


def _keys(start, *ends):
    return dict.fromkeys(f"{start}.{end}" for end in ends)


# For each case, the keys that may slip: a number by one of FACTORS, and a choice to the value given.
_ROAD_PILE = _keys("pile_types.P", "section.E", "section.diameter", "length")
CASES = {
    "validation/road-pier.toml": _ROAD_PILE
    | _keys("ground.layers[0]", "E0", "thickness")
    | _keys("loads", "quake_x.H", "quake_x.M", "quake_y.V")
    | {"pile_types.P.section.I": None, "footing.depth": None, "coefficients.kh_alpha_seismic": 2.4}
    | {"pile_types.P.head": "pinned", "pile_types.P.construction": "driven", "piles[0].x": [3.5, 0, -3.5]},
    "pilefem/templates/pier-design.toml": _ROAD_PILE
    | _keys("ground", "layers[1].N", "layers[1].c", "layers[2].N", "water_depth")
    | _keys("structure.superstructure", "reaction", "weight", "height")
    | {"footing.thickness": None, "pile_types.P.section.bars[0].count": 20, "seismic.zone": "B2"}
    | {"pile_types.P.section.bars[0].size": "D29", "coefficients.e0_per_n": 2500, "coefficients.kh_alpha_k": 1.0},
    "pilefem/templates/abutment.toml": _ROAD_PILE
    | _keys("ground", "layers[1].N", "layers[1].phi", "layers[2].N", "layers[2].c", "water_depth")
    | _keys("loads", "dead.V", "quake.H", "quake.M")
    | _keys("pile_types.P.section", "fck", "bars[0].cover")
    | {"ground.layers[1].DE": 1 / 3, "analyses.level2.kh": None, "analyses.level2.p_delta": True}
    | {"analyses.level2.liquefied": False, "coefficients.pu_alpha_p_clay": 1.2},
    "pilefem/templates/pile.toml": _keys("pile_types.P.section", "E", "diameter", "thickness")
    | _keys("ground.layers[0]", "c", "thickness", "lateral.eps50", "unit_weight")
    | _keys("ground", "layers[1].phi", "layers[1].lateral.k", "water_depth")
    | {"loads.service.H": None, "footing.depth": None, "footing.rotation": "fixed", "pile_types.P.length": 10}
    | {"ground.layers[0].lateral.cyclic": True, "ground.layers[0].lateral.model": "api-clay"},
}


def slip(case, keys, draw):
    key = draw.choice(list(keys))
    if keys[key] is not None:
        return {key: keys[key]}
    given = value_at(case, routes_of(key)[0])
    size = given[0] if isinstance(given, tuple) else given  # one number may stand for both directions
    return {key: float(f"{draw.choice(FACTORS) * size:.3g}")}


def table_of(case, draw):
    summary = pilefem.run(case).summary()
    paths = list(usual_quantities(summary))
    if draw.random() < 0.5:
        paths = [path for path in paths if kind_of(path).stage not in ("inputs", "springs", "stiffness")]
    digits = draw.choice((3, 4))
    return [
        Expected(path, float(f"{number_at(roots(summary), path):.{digits}g}"), Tolerance(0.01, True))
        for path in draw.sample(paths, min(ROWS, len(paths)))
    ]


def planted(name, slips, draw):
    """Our case, its comparison with the table, and the keys that slipped."""
    right = pilefem.load(ROOT / name)
    while True:
        changes = [slip(right, CASES[name], draw) for _ in range(slips)]
        try:
            wrong = right.replace({key: value for change in changes for key, value in change.items()})
            ours, theirs = draw.sample([right, wrong], 2)
            table = table_of(theirs, draw)
            shown = (compare(pilefem.run(right.replace(change)).summary(), table, strict=False) for change in changes)
            each_shows = slips == 1 or not any(all(one.ok for one in rows) for rows in shown)
            rows = compare(pilefem.run(ours).summary(), table, strict=False)
        except (pilefem.InputError, pilefem.NoEquilibrium):
            continue
        keys = {key for change in changes for key in change}
        if len(keys) == slips and each_shows and not all(one.ok for one in rows):
            return ours, rows, keys


def outcome(keys, explanations):
    if len(keys) > 1:
        return "two slips: one change fits" if explanations else "two slips: no explanation"
    right = [index for index, one in enumerate(explanations) if one.key in keys]
    if not right:
        return "one slip: missed" if explanations else "one slip: no explanation"
    return "one slip: " + ("first" if right == [0] else "tied rival" if explanations[right[0]].tied else "listed")


def main(count=24, seed=0):
    draw = random.Random(seed)
    outcomes = Counter()
    seconds = {name: [] for name in CASES}
    for trial in range(count):
        name = list(CASES)[trial % len(CASES)]
        case, rows, keys = planted(name, 2 if trial // len(CASES) % 6 == 5 else 1, draw)
        began = time.process_time()
        found = explain(case, rows).explanations
        seconds[name].append(time.process_time() - began)
        outcomes[result := outcome(keys, found)] += 1
        answers = [f"{one.key} = {one.value}" for one in found[:3]]
        print(Path(name).stem, *keys, f"| {result} | {seconds[name][-1]:.1f} s |", *answers, flush=True)
    print(*(f"{result}: {number}" for result, number in sorted(outcomes.items())), sep="\n")
    for name, times in seconds.items():
        print(f"{name}: median {sorted(times)[len(times) // 2]:.1f} s, longest {max(times):.1f} s of processor time")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
