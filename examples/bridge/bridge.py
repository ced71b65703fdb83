"""A two-span bridge on three pile groups, pushed and shaken across its deck: python bridge.py"""

from pathlib import Path

import numpy as np

import elements
import materials
import pilefem

SPAN = 30.0  # m
PIECES = 6  # of deck in a span
WEIGHT = 150.0  # kN/m
EA, GJ, EI_UPRIGHT, EI_ACROSS = 1.5e8, 5.0e7, 8.0e7, 6.0e8  # of the deck, in kN and kN m2

end = pilefem.load(Path(__file__).with_name("pier.toml"))
# The middle support stands 3 m lower, in softer ground.
middle = end.replace({"pier.height": 9.0, "ground.layers[0].lateral.kh": 5000})


def bridge(analysis):
    model = pilefem.build(middle, analysis)
    left = model.place(end, at=(-SPAN, 0, 3))
    right = model.place(end, at=(SPAN, 0, 3))

    # The deck runs through the tops of the three piers.
    tops = [foundation.pier.nodes[0] for foundation in (left, model.foundations[0], right)]
    deck = [tops[0]]
    for start, top in zip((-SPAN, 0), tops[1:], strict=True):
        deck += [*model.add_nodes([(start + SPAN * i / PIECES, 0, 9) for i in range(1, PIECES)]), top]
    members = elements.Members.between(model, np.c_[deck[:-1], deck[1:]], toward=(0, 0, 1))
    model.add(elements.bar(members, materials.linear, [EA]))
    model.add(elements.torsion(members, materials.linear, [GJ]))
    model.add(elements.bending(members, materials.linear, [EI_UPRIGHT], plane=0))
    model.add(elements.bending(members, materials.linear, [EI_ACROSS], plane=1))

    weights = WEIGHT * np.convolve(members.length, [0.5, 0.5])
    model.add(elements.point_mass(deck, weights / 9.80665))
    for node, weight in zip(deck, weights, strict=True):
        model.loads["dead"].push(node, (0, 0, -weight, 0, 0, 0))
    model.record_movement("midspan", deck[PIECES // 2], (0, 1, 0, 0, 0, 0))
    return model


pushed = bridge("push").solve_each()
shaken = bridge("shake").solve_each()

if __name__ == "__main__":
    for name, push, shake in zip(("middle", "left", "right"), pushed, shaken, strict=True):
        sways = 1e3 * push["push.footing.sway"], 1e3 * shake["shake.peak.sway"]
        print("The {} footing sways {:.1f} mm when pushed, and up to {:.1f} mm when shaken.".format(name, *sways))
