"""Making Mp follow the axial force, which changes as a wharf is pushed.

A pile's M-phi is fixed for one push. So the push is repeated until each has the Mp of the force at which it hinges.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

import femcore
from femcore.arrays import Array
from pilefem.case import SteelPipe
from pilefem.design.shared.pile_checks import stations_between
from pilefem.design.shared.yielding import when
from pilefem.foundation.recovery.events import first_events
from pilefem.foundation.recovery.solution import PileEvent
from pilefem.foundation.solve.static import FiniteElements

SETTLED = 1e-3  # of the Mp under no axial force
ALL_BUT = 0.999  # of the squash load, at which no moment is left


class Pipe(NamedTuple):
    """One section of one pile along a path: Ny (kN), Mp under no force (kN m), and its `distance`s (m) from the head.

    `axial[step]` is the force at the pile's head, and `moment[step, station]` is the resultant.
    """

    pile: int
    squash: float
    plastic: float
    distance: Array
    axial: Array
    moment: Array

    def share(self, axial: Array | float) -> Array:
        """Mp at a force, over that under none."""
        return np.cos(math.pi / 2 * np.minimum(np.abs(axial) / self.squash, ALL_BUT))

    def excess(self, counted: Array | slice = slice(None)) -> Array:
        """At each step, how far the largest moment at these stations lies above Mp, over the Mp under no force."""
        return self.moment[:, counted].max(axis=1) / self.plastic - self.share(self.axial)

    def first_hinge(self, kind: str, below: float = 0.0) -> PileEvent | None:
        """When the moment first reaches the Mp of the force then acting, from a distance (m) down."""
        counted = self.distance >= below - 1e-9
        if not counted.any():
            return None
        excess = self.excess(counted)
        if not (step := int((excess > 0).argmax())):
            return None
        share = excess[step - 1] / (excess[step - 1] - excess[step])
        at = self.distance[counted][self.moment[step, counted].argmax()]
        return PileEvent(kind, self.pile, step, float(share), float(at))


def pipes_on(solution: FiniteElements, path: femcore.Path) -> Iterator[Pipe]:
    """The steel pipes whose M-phi the standard derives, with their forces along this path."""
    history = solution.recovery.history(path)
    moments = np.linalg.norm(history.profile["moment"], axis=2)
    yield_stress = solution.loading.standard.materials.steel_yield
    first = 0
    for index, (springs, pile) in enumerate(zip(solution.group.piles, solution.state().piles, strict=True)):
        own = moments[:, first : first + len(pile.stations.distance)]
        first += own.shape[1]
        for segment in springs.segments:
            section = segment.section
            if not isinstance(section, SteelPipe) or section.bending or not segment.bending:
                continue
            stress = yield_stress[section.grade]
            outer = section.diameter - 2 * section.corrosion
            inner = section.diameter - 2 * section.thickness
            plastic = stress * (outer**3 - inner**3) / 6
            inside = stations_between(pile, segment.start, segment.end)
            distance = pile.stations.distance[inside]
            yield Pipe(index, stress * section.area, plastic, distance, history.axial[:, index], own[:, inside])


def settled_forces(solution: FiniteElements, assumed: Sequence[float]) -> list[float] | None:
    """Each pile's force (kN) as it hinges; None if those `assumed` give the same Mp.

    A pile that stays elastic keeps the force that was assumed.
    """
    path = solution.path
    modelled = {event.pile: event for event in first_events(path.events) if event.kind == "yield"}
    by_pile: dict[int, list[Pipe]] = {}
    for pipe in pipes_on(solution, path):
        by_pile.setdefault(pipe.pile, []).append(pipe)
    forces = list(assumed)
    settled = True
    for pile, pipes in by_pile.items():
        events = [modelled.get(pile), *(pipe.first_hinge("yield") for pipe in pipes)]
        if not (event := min(filter(None, events), key=when, default=None)):
            continue
        weakest = min(pipes, key=lambda pipe: pipe.squash)
        most = ALL_BUT * weakest.squash
        # Rounded, so that like piles go on sharing their springs.
        forces[pile] = round(min(max(event.of(weakest.axial), -most), most), 1)
        settled &= bool(abs(weakest.share(forces[pile]) - weakest.share(assumed[pile])) <= SETTLED)
    return None if settled else forces
