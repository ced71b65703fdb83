"""Seeded random pile groups that use every option of the finite elements."""

import numpy as np

from tests.builders import bilinear, data, linear


def random_group(seed, *, soil_yields=True, piles_yield=True, planar=False):
    rng = np.random.default_rng(seed)

    def between(low, high):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    def section():
        diameter = between(0.5, 1.5)
        inertia, strength = 0.049 * diameter**4, 1500 * diameter**3 * between(0.6, 1.5)
        found = {"shape": "elastic", "diameter": diameter, "E": 2.5e7, "A": 0.78 * diameter**2, "I": inertia}
        corner = strength / (2.5e7 * inertia)
        tables = (
            {
                "curvature": [0.2 * corner, 3.5 * corner, 40 * corner],
                "moment": [0.2 * strength, strength, 1.5 * strength],
            },
            {"curvature": [corner, 20 * corner], "moment": [strength, strength * float(rng.choice([1.0, 1.1, 1.4]))]},
        )
        return found | {"bending": tables[rng.integers(2)]} if piles_yield else found

    def pile_type():
        length = between(8, 30)
        spring = {"model": "bilinear", "stiffness": between(1e5, 2e6), "capacity": between(200, 1500)}
        heads = ["fixed", "fixed", "pinned", spring if piles_yield else {"model": "linear", "stiffness": 3e5}]
        limits = {"push_limit": between(2500, 6000), "pull_limit": between(500, 2500)} if piles_yield else {}
        return {
            "length": length,
            "sections": [section() | {"length": length * between(0.15, 0.5)}, section()][rng.integers(2) :],
            "head": heads[rng.integers(4)],
            "tip": str(rng.choice(["free", "free", "pinned", "fixed"])),
            "axial": {"model": "head-spring", "Kv": between(1e5, 6e5)} | limits,
        }

    layers = []
    for thickness in (*(between(0.5, 8) for _ in range(4)), 40.0):
        kh = between(2e3, 2e5)
        top = kh * between(0.002, 0.02) * float(rng.choice([0.0, 1.0, 1.0]))
        layers.append(bilinear(thickness, kh, [top, top + 40 * thickness]) if soil_yields else linear(thickness, kh))
    places = [(-3.0, 0.0), (0.5, 0.0), (3.0, 0.0)] if planar else [(-2.0, -2.0), (-2.5, 2.0), (2.0, -1.5), (2.5, 2.5)]
    piles = [
        {"type": str(rng.choice(["P", "Q"])), "x": x, "y": y, "batter": float(rng.choice([0, 0, 8, -12]))}
        | {"batter_direction": 0.0 if planar else rng.uniform(0, 360), "p_multiplier": between(0.5, 1)}
        for x, y in places
    ]
    push = {"H": between(400, 2000), "M": rng.uniform(-1000, 4000)}
    push |= {} if planar else {"T": rng.uniform(-600, 600), "direction": rng.uniform(0, 360)}
    footing = {"depth": float(rng.choice([0.0, 1.3, -2.0]))}
    loads = {"dead": {"V": 3000.0}}
    case = data(layers=layers, piles=piles, footing=footing, load=push, loads=loads, type="pushover", hold="dead")
    return case | {"pile_types": {"P": pile_type(), "Q": pile_type()}}
