"""Railway and port jobs as plain data."""

import tomllib

from tests.builders import ROOT, run

# Flat in period, and by equal displacement: mu = 0.9 / khy.
FLAT = {"periods": [0.05, 8], "ductilities": [1, 20], "khy": [[0.9, 0.9], [0.045, 0.045]]}
MOTION = {"file": str(ROOT / "validation" / "synthetic-motion.csv")}
STEEL = {"shape": "steel-pipe", "diameter": 1.0, "thickness": 0.016, "grade": "SKK400", "corrosion": 0.001}
BENDING = {"curvature": [0.0003, 0.003, 0.02, 0.04], "moment": [700, 2500, 3000, 3000], "yield_corner": 2}
PHC = {"shape": "phc", "diameter": 1.0, "E": 4e7, "pile_class": "B", "bending": BENDING}
STEEL_CURVATURES = {"railway_steel_curvature_m": 8, "railway_steel_curvature_n": 12}


def _read(*path):
    return tomllib.loads(ROOT.joinpath(*path).read_text(encoding="utf-8"))


def railway(liquefied=False, **check):
    """The example's pier with one checked pushover, "a". Its pier yields first, and its second layer has a DE."""
    data = _read("examples", "railway-pier.toml")
    check = {key: value for key, value in ({"performance": "II", "spectrum": FLAT} | check).items() if value}
    data["analyses"] = {"a": data["analyses"]["quake"] | {"liquefied": liquefied, "check": check}}
    return data


def with_section(section, **check):
    """The same on driven piles."""
    data = railway(**check)
    data["pile_types"]["P"] |= {"section": section, "unit_weight": 25, "construction": "driven", "qd": 6000}
    for layer in data["ground"]["layers"]:
        layer["f"] = 60
    return data | {"coefficients": dict(STEEL_CURVATURES)}


def wharf(**check):
    """Three piles on a slope with derived axial springs, and one checked pushover, "a"."""
    data = _read("validation", "port-design.toml")
    data["analyses"] = {"a": data["analyses"]["level2"] | {"check": {"structure": "wharf"} | check}}
    return data


def not_checked(data):
    """The subjects of the verdict's lines, with their reasons."""
    lines = run(data).summary()["verdict"]["not_checked"]
    return dict(line.split(" is not checked: ") for line in lines)
