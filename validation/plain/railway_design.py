"""The design of railway-design.toml from the rules alone: `python -m validation.plain.railway_design`."""

import numpy as np
from scipy.linalg import eigh_tridiagonal
from scipy.optimize import brentq

from validation.plain.springs import ROTATION, SETTLEMENT, SWAY, Model, mix, multilinear, plastic, write

# Bottom (m), soil, N, phi or c, and unit weight. The ground is dry, and the gravel is the seismic base.
LAYERS = [(2, "clay", 1, 9, 15), (8, "sand", 12, 31, 18), (16, "clay", 6, 45, 16), (24, "gravel", 50, 40, 20)]
D, LENGTH, E, AREA, INERTIA = 1.3, 20.0, 2.5e7, 1.327, 0.14
CURVATURE, MOMENT = (0.0003, 0.0025, 0.025, 0.05), (1050, 2600, 3300, 3400)
ROWS = {-3.45: 0.4, 0.0: 0.5, 3.45: 1.0}  # x, and eta_m; each row has two piles, 3.25 m apart
WEIGHT, HEIGHT, THICKNESS = 9000.0, 8.0, 2.0
STEP = 0.05

nodes = round(LENGTH / STEP) + 1
z = STEP * (np.arange(nodes - 1) + 0.5)  # the soil acts midway between nodes
bottoms, soils, blows, strengths, weights = map(np.array, zip(*LAYERS, strict=True))
layer = bottoms.searchsorted(z)
clay, N, strength = soils[layer] == "clay", blows[layer], strengths[layer]
stress = np.interp(z, np.r_[0, bottoms], np.r_[0, np.cumsum(weights * np.diff(bottoms, prepend=0))])
resists = ~(clay & (2 * strength <= 20) & (z < 3))

subgrade = 2 * 2500 * N * D**-0.75
d = (3 * 3.45 + 2 * 3.25) / (5 * D)
e_g = (1 - 5 * (1 - 0.45 * d**0.42) * (1 - 3**-0.22 * 2**-0.09)) ** (4 / 3)
eta_n = min((3.25 / D / 3) ** 0.42 * 2**-0.09, 1)
in_sand = 3 * stress * np.tan(np.radians(45 + strength / 2)) ** 2
in_clay = np.minimum((1 + z / (2 * D)) * (stress + 2 * strength), 9 * strength)


def mean_kh(depth):
    return np.interp(depth, z + STEP / 2, STEP * np.cumsum(0.6 * subgrade)) / depth


gap = brentq(lambda h: h - (4 * E * INERTIA / (mean_kh(h) * D)) ** 0.25, 1, LENGTH)
gripped = np.clip((z + STEP / 2 - gap) / STEP, 0, 1) * resists * np.pi * D * STEP
friction = np.minimum(np.where(clay, 0.4 * strength, 3 * N), 150)
tip_area = np.pi * D**2 / 4
tip_limit = min(60 * N[-1], 7500) * tip_area
pile_weight = 24.5 * AREA * LENGTH
push_limit = tip_limit + gripped @ friction
pull_limit = pile_weight + gripped @ friction

model = Model()
bending, bars = [], []
for x, eta_m in ROWS.items():
    w, springs = model.bent_pile(nodes, STEP, 2, multilinear(CURVATURE, MOMENT))
    limit = np.where(clay, in_clay, eta_m * eta_n * in_sand)
    middles = [mix((0.5, w[i]), (0.5, w[i + 1])) for i in range(nodes - 1)]
    model.add(middles, 2 * D * STEP * resists, plastic(e_g * 0.6 * subgrade, limit))
    s = [{SETTLEMENT: 1.0, ROTATION: x}, *model.unknowns(nodes - 1)]
    strains = [mix((1 / STEP, s[i]), (-1 / STEP, s[i + 1])) for i in range(nodes - 1)]
    bars.append(model.add(strains, 2 * STEP, plastic(E * AREA, np.inf)))
    slips = [mix((0.5, s[i]), (0.5, s[i + 1])) for i in range(nodes - 1)]
    model.add(slips, 2 * gripped, plastic(0.09 * subgrade, friction))
    model.add(s[-1:], 2.0, plastic(0.6 * subgrade[-1] * tip_area, tip_limit, -pile_weight))
    bending.append(springs)


def state(kh):
    return model.solve(WEIGHT, kh * WEIGHT, kh * WEIGHT * HEIGHT)


def top_sway(kh):
    """With the bending of the elastic pier, whose EI is 1e8 kN m2."""
    u = state(kh)
    return u[SWAY] + HEIGHT * u[ROTATION] + kh * WEIGHT * HEIGHT**3 / 3e8


def footing_top(kh):
    u = state(kh)
    return u[SWAY] + THICKNESS * u[ROTATION]


def nearness_to_yield(kh):
    """The centre row does not count, so either outer row is half the piles."""
    u = state(kh)
    moment = max(abs(bending[row].forces(u)).max() for row in (0, 2))
    return max(moment / MOMENT[1], bars[2].forces(u)[0] / push_limit, -bars[0].forces(u)[0] / pull_limit)


def ground_period():
    """Of a chain of masses and shear springs on the base."""
    above = z < bottoms[-2]
    density = weights[layer][above] / 9.80665
    stiffness = density * (0.85 * np.where(clay, 100, 80) * N ** (1 / 3))[above] ** 2 / STEP
    mass = STEP * (density + np.r_[0, density[:-1]]) / 2
    diagonal = (stiffness + np.r_[0, stiffness[:-1]]) / mass
    return 2 * np.pi / np.sqrt(eigh_tridiagonal(diagonal, -stiffness[:-1] / np.sqrt(mass[1:] * mass[:-1]))[0][0])


khy = brentq(lambda kh: nearness_to_yield(kh) - 1, 0.1, 0.75, xtol=1e-7)
period = 2 * np.sqrt(top_sway(khy) / khy)
mu = 0.8 / period / khy  # the case's spectrum is khy = 0.8 / (T mu)
khr = brentq(lambda kh: top_sway(kh) - mu * top_sway(khy), khy, 0.9, xtol=1e-7)
write(
    "railway-design",
    [
        ("quake.piles[0].springs.e_g", e_g, "0.01%"),
        ("quake.piles[0].springs.push_limit", push_limit, "0.01%"),
        ("quake.piles[0].springs.pull_limit", pull_limit, "0.01%"),
        ("quake.railway.ground_period", ground_period(), "0.1%"),
        ("quake.railway.khy", khy, "0.5%"),
        ("quake.railway.yield_sway", top_sway(khy), "0.5%"),
        ("quake.railway.Teq", period, "0.5%"),
        ("quake.railway.ductility", mu, "0.5%"),
        ("quake.railway.response_kh", khr, "0.5%"),
        ("quake.checks.stability.demand", footing_top(khr) / footing_top(khy), "1%"),
        ("quake.response.piles[4].head.axial", bars[2].forces(state(khr))[0], "0.5%"),
    ],
)
