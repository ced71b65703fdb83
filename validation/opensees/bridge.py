"""The bridge of examples/bridge in OpenSees. `python -m validation.opensees.bridge` writes validation/bridge.json.

Halving the elements and the steps to those used moves no value by more than 0.6 %.
"""

import copy
import json
import math
from itertools import pairwise
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

from validation.opensees.case import GRAVITY, UP, Pile, piles_of, plan_vector, read_case
from validation.opensees.dynamics import advance
from validation.opensees.laws import tags
from validation.opensees.mesh import mesh_pile
from validation.opensees.model import PIER_ELEMENTS, add_elastic_beam, add_node, add_pile, open_pattern
from validation.opensees.solve import choose_solver, choose_static

ROOT = Path(__file__).resolve().parents[2]
CASE = read_case(ROOT / "examples" / "bridge" / "pier.toml")
SPAN, PIECES, WEIGHT, DECK_LEVEL = 30.0, 6, 150.0, 5.0
SUPPORTS = ((0.0, 9.0, 5000), (-SPAN, 6.0, 10000), (SPAN, 6.0, 10000))  # x, the pier's height, and the top layer's kh
UNTWISTING = 1e12  # kN m2; GJ of a pier


def add_support(x, height, kh, element_length):
    """Returns the footing's node, the pier's top, and the top element of the first pile."""
    layers = copy.deepcopy(CASE["ground"]["layers"])
    layers[0]["lateral"]["kh"] = kh
    origin = np.array([x, 0.0, DECK_LEVEL - height])
    footing, heads = add_node(origin), []
    for pile in piles_of(CASE):
        placed = Pile(origin + pile.head * (1, 1, 0), pile.axis, pile.type, 1.0)
        made = add_pile(placed, mesh_pile(pile, layers, element_length), plan_vector(0.0), "PDelta")
        for anchor, _ in made.anchors:
            ops.fix(anchor, 1, 1, 1, 1, 1, 1)
        ops.rigidLink("beam", footing, made.nodes[0])
        heads.append(made.beams[0])
    nodes = [footing, *(add_node(origin + z * UP) for z in np.linspace(0.0, height, PIER_ELEMENTS + 1)[1:])]
    transformation, section = next(tags), CASE["pier"]["section"]
    ops.geomTransf("PDelta", transformation, 0.0, 1.0, 0.0)
    for ends in pairwise(nodes):
        add_elastic_beam(ends, section["E"] * section["A"], section["E"] * section["I"], UNTWISTING, transformation)
    return footing, nodes[-1], heads[0]


def under_dead_load(element_length):
    """Returns the supports, the node at the middle of the left span, and the weight (kN) at each node."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    supports = [add_support(*one, element_length) for one in SUPPORTS]
    tops = {x: top for (x, _, _), (_, top, _) in zip(SUPPORTS, supports, strict=True)}
    places = np.linspace(-SPAN, SPAN, 2 * PIECES + 1).tolist()
    deck = [tops.get(x) or add_node(np.array([x, 0.0, DECK_LEVEL])) for x in places]
    transformation = next(tags)
    ops.geomTransf("Linear", transformation, *UP.tolist())
    for ends in pairwise(deck):
        ops.element("elasticBeamColumn", next(tags), *ends, 1.5e8, 1.0, 1.0, 5.0e7, 8.0e7, 6.0e8, transformation)
    weights = dict(zip(deck, (WEIGHT * np.convolve(np.diff(places), [0.5, 0.5])).tolist(), strict=True))
    weights |= {footing: float(CASE["footing"]["weight"]) for footing, _, _ in supports}
    for node, weight in weights.items():
        ops.mass(node, *[weight / GRAVITY] * 3, 0.0, 0.0, 0.0)
    apply({node: (0.0, 0.0, -weight) for node, weight in weights.items()}, 10)
    return supports, deck[PIECES // 2], weights


def apply(forces, steps):
    open_pattern("Linear")
    for node, force in forces.items():
        ops.load(node, *force, 0.0, 0.0, 0.0)
    choose_static()
    ops.integrator("LoadControl", 1 / steps)
    if ops.analyze(steps):
        raise RuntimeError("OpenSees found no equilibrium")
    ops.loadConst("-time", 0.0)
    ops.wipeAnalysis()


def readings(supports, midspan):
    """The size of each movement across the deck (m, rad), and of the first pile's head forces (kN, kN m)."""
    found = {"midspan": ops.nodeDisp(midspan, 2)}
    for index, (footing, top, head) in enumerate(supports):
        found |= {f"{index}.sway": ops.nodeDisp(footing, 2), f"{index}.rotation": ops.nodeDisp(footing, 4)}
        found |= {f"{index}.top_sway": ops.nodeDisp(top, 2), f"{index}.head_axial": ops.eleForce(head, 3)}
        found[f"{index}.head_moment"] = ops.eleForce(head, 4)
    return {name: abs(value) for name, value in found.items()}


def pushed(element_length, steps):
    supports, midspan, weights = under_dead_load(element_length)
    kh = CASE["loads"]["quake"]["inertia"]
    apply({node: (0.0, kh * weight, 0.0) for node, weight in weights.items()}, steps)
    return readings(supports, midspan)


def shaken(element_length, substeps):
    """The largest movements at any step."""
    supports, midspan, _ = under_dead_load(element_length)
    analysis = CASE["analyses"]["shake"]
    first, second = (2 * math.pi / period for period in analysis["damping"]["periods"])
    on_stiffness = 2 * analysis["damping"]["ratio"] / (first + second)
    ops.rayleigh(on_stiffness * first * second, 0.0, on_stiffness, 0.0)
    times, values = np.loadtxt(analysis["motion"]["file"], delimiter=",", skiprows=1, unpack=True)
    interval, tag = float(times[1] - times[0]), next(tags)
    ops.timeSeries("Path", tag, "-dt", interval, "-values", *values.tolist())
    ops.pattern("UniformExcitation", tag, 2, "-accel", tag)
    choose_solver()
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    history = []
    for _ in range((len(times) - 1) * substeps):
        advance(interval / substeps)
        history.append(readings(supports, midspan))
    return {name: max(step[name] for step in history) for name in history[0] if "head" not in name}


if __name__ == "__main__":
    coarse = {"push": pushed(0.25, 20), "shake": shaken(0.5, 1)}
    fine = {"push": pushed(0.125, 40), "shake": shaken(0.25, 2)}
    moved = max(abs(coarse[run][name] / value - 1) for run in fine for name, value in fine[run].items())
    print(f"Halving moves a value by {moved:.2%} at most.")
    rounded = {run: {name: float(f"{value:.6g}") for name, value in fine[run].items()} for run in fine}
    text = json.dumps({"origin": f"OpenSees {ops.version()}", **rounded}, indent=1)
    (ROOT / "validation" / "bridge.json").write_text(text + "\n", encoding="utf-8")
