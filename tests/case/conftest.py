import pytest

from pilefem.case import Case
from pilefem.errors import InputError


def _every_key():
    bending = {"curvature": [1e-4, 3e-3, 3e-2], "moment": [250, 2200, 2100], "yield_corner": 2}
    concrete = {
        "shape": "rc-circle",
        "diameter": 1.2,
        "E": "25 GPa",
        "fck": "24 MPa",
        "bars": [{"count": 28, "size": "D32", "grade": "SD345", "cover": "150 mm"}],
        "hoops": {"size": "D16", "grade": "SD345", "spacing": 0.15, "effective_length": 0.7},
        "bending": bending,
    }
    sand = {"name": "砂", "soil": "sand", "N": 10, "unit_weight": 18, "submerged_unit_weight": 9, "phi": 30, "c": 0}
    return {
        "format": 1,
        "title": "橋台",
        "standard": "jra-2012",
        "coefficients": {"alpha": "1/3"},
        "ground": {
            "water_depth": -1,
            "layers": [
                {"thickness": 10, **sand, "E0": 28000, "DE": "2/3", "lateral": {"model": "linear", "kh": 9000}},
                {"thickness": 20, "lateral": {"model": "bilinear", "kh": 20000, "pu": [100, 300]}},
            ],
        },
        "footing": {"depth": 2, "rotation": "free"},
        "pile_types": {
            "P": {
                "length": 20,
                "construction": "cast-in-place",
                "qd": 3000,
                "unit_weight": 24.5,
                "section": concrete,
                "head": {"model": "table", "rotation": [0.01, 0.02], "moment": [500, 600]},
            },
            "steel": {
                "length": 25,
                "sections": [
                    {"shape": "pipe", "diameter": 0.8, "thickness": "12 mm", "E": 2e8, "length": 10},
                    {"shape": "elastic", "diameter": 0.8, "A": 0.02, "I": 0.002, "E": 2e8},
                ],
                "axial": {"model": "head-spring", "Kv": 2e5, "push_limit": 4000, "pull_limit": 0},
                "head": {"model": "bilinear", "stiffness": 1e5, "capacity": 300},
                "tip": "pinned",
            },
        },
        "piles": [
            {"type": "P", "x": [-3, 0], "y": [-2, 2], "row": "trailing", "spacing": 4, "p_multiplier": 0.5},
            {"type": "steel", "x": 3, "y": 0, "batter": 10, "batter_direction": 45},
        ],
        "loads": {
            "dead": {"V": 1000, "Fx": 1, "Fy": 2, "Fz": 3, "Mx": 4, "My": 5, "Mz": 6},
            "quake": {"H": 500, "M": 100, "T": 10, "direction": 30},
            "flow": {"ground_displacement": {"depth": [0, 10], "value": [0.2, 0]}},
        },
        "analyses": {
            "常時": {"type": "static", "load": "dead", "method": "fe", "condition": "normal", "solver": "scipy"},
            "push": {"type": "pushover", "hold": ["dead", "flow"], "push": "quake", "control": "sway", "target": 0.1},
            "verdict": {
                "type": "pushover",
                "hold": "dead",
                "push": "quake",
                "standard": "jra-2012",
                "condition": "level2",
                "liquefied": True,
                "p_delta": True,
                "coupling": "independent",
                "element": "mean-moment",
                "element_length": 0.5,
                "steps": 50,
                "kh": 0.56,
                "top_height": 5.6,
                "check": {"structure": "abutment", "khy_decimals": 2},
            },
        },
    }


def _edited(changes):
    data = _every_key()
    for key, value in changes.items():
        *outer, last = key.replace("[", ".").replace("]", "").split(".")
        holder = data
        for part in outer:
            holder = holder[int(part) if isinstance(holder, list) else part]
        last = int(last) if isinstance(holder, list) else last
        if value is ...:
            del holder[last]
        else:
            holder[last] = value
    return data


@pytest.fixture(scope="session")
def edited():
    """Data for a case that uses every key, with {key: value} changed; `...` removes a key."""
    return _edited


@pytest.fixture
def case():
    return Case.from_dict(_every_key())


@pytest.fixture
def problems():
    """{key: message} for the problems that the changes cause."""

    def find(changes):
        with pytest.raises(InputError) as caught:
            Case.from_dict(_edited(changes))
        return {problem.key: problem.message for problem in caught.value.problems}

    return find
