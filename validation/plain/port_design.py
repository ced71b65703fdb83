"""The design of port-design.toml from the rules alone: `python -m validation.plain.port_design`.

Here each head's Mp follows its axial force at every load, where pilefem fixes it as the pile hinges.
"""

import numpy as np
from scipy.optimize import brentq

from validation.plain.springs import ROTATION, SETTLEMENT, SWAY, Model, mix, plastic, write

D, OUTER, INNER, E, FY = 0.8, 0.798, 0.776, 2e8, 235e3
LENGTH, DECK, WEIGHT = 30.0, 3.0, 3600.0
N, PHI, UNIT_WEIGHT, QD = 15, 33.0, 10.0, 6000.0
SEABED = {-4.0: (2 + 8) / 2, 0.0: (4 + 8) / 2, 4.0: (6 + 8) / 2}  # by x, halfway from the slope to the design depth
STEP = 0.05

area = np.pi * (OUTER**2 - INNER**2) / 4
EI = E * np.pi * (OUTER**4 - INNER**4) / 64
squash = FY * area
tip = QD * np.pi * D**2 / 4
Kv = 1 / (LENGTH / (E * area) + 0.001 / tip)
nodes = round(LENGTH / STEP) + 1
depth = STEP * (np.arange(nodes - 1) + 0.5) - DECK
Kp = np.tan(np.radians(45 + PHI / 2)) ** 2

model = Model()
bending, axial, friction = [], [], []
for x, seabed in SEABED.items():
    w, springs = model.bent_pile(nodes, STEP, 1, plastic(EI, np.inf))
    stress = UNIT_WEIGHT * np.maximum(depth - seabed, 0)
    middles = [mix((0.5, w[i]), (0.5, w[i + 1])) for i in range(nodes - 1)]
    model.add(middles, D * STEP * (depth > seabed), plastic(2 * 1500.0 * N, 2.5 * Kp * stress))
    friction.append(np.pi * D * STEP * 0.5 * np.tan(np.radians(PHI)) * stress.sum())
    limits = min(tip + friction[-1], squash), -min(friction[-1], squash)
    axial.append(model.add([{SETTLEMENT: 1.0, ROTATION: x}], 1.0, plastic(Kv, *limits)))
    bending.append(springs)


def plastic_moments(u):
    forces = np.concatenate([one.forces(u) for one in axial])
    return FY * (OUTER**3 - INNER**3) / 6 * np.cos(np.pi * forces / (2 * squash))


def state(kh, hinges):
    """With `hinges`, the heads turn at the Mp of their present force."""
    for springs in bending:
        springs.law = plastic(EI, np.inf)
    u = model.solve(WEIGHT, kh * WEIGHT, 0.0)
    for _ in range(8 * hinges):
        for springs, Mp in zip(bending, plastic_moments(u), strict=True):
            springs.law = plastic(EI, np.r_[Mp, np.full(nodes - 2, np.inf)])
        u = model.solve(WEIGHT, kh * WEIGHT, 0.0, u)
    return u


def share_of_mp(kh, in_ground):
    u = state(kh, in_ground)
    first = round(DECK / STEP) * in_ground
    return max(abs(one.forces(u)[first:]).max() / Mp for one, Mp in zip(bending, plastic_moments(u), strict=True))


khy = brentq(lambda kh: share_of_mp(kh, False) - 1, 0.05, 0.4, xtol=1e-7)
kh_hinge = brentq(lambda kh: share_of_mp(kh, True) - 1, khy, 0.4, xtol=1e-7)
level1 = 0.15 * 1.2 * 1.2  # region A, ground III, class A
write(
    "port-design",
    [
        ("level2.piles[0].springs.Kv", Kv, "0.01%"),
        ("level2.piles[0].springs.pull_limit", friction[0], "0.01%"),
        ("level2.piles[0].springs.push_limit", min(tip + friction[0], squash), "0.01%"),
        ("level2.piles[2].springs.push_limit", min(tip + friction[2], squash), "0.01%"),
        ("level2.port.khy", khy, "0.3%"),
        ("level2.port.yield_sway", state(khy, False)[SWAY], "0.5%"),
        ("level2.port.ductility", (1 + (0.3 / khy) ** 2) / 2, "0.5%"),
        ("level2.port.allowable_ductility", 1.25 + 62.5 * 11 / 798, "0.01%"),
        ("level2.port.ground_hinge.kh", kh_hinge, "1%"),
        ("level2.port.ground_hinge.top_sway", state(kh_hinge, True)[SWAY], "1%"),
        ("level1.port.response_kh", level1, "0.01%"),
        ("level1.port.ductility", (1 + (level1 / khy) ** 2) / 2 if level1 > khy else level1 / khy, "0.5%"),
    ],
)
