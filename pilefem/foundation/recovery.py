"""Profiles along each pile from a solved frame."""

import numpy as np

import femcore
from femcore.arrays import Array
from pilefem.foundation.frame import FOOTING, Frame
from pilefem.foundation.mesh import Mesh
from pilefem.foundation.soil import gather, sample
from pilefem.foundation.state import PROFILE_UNITS, History, PileState, State, Stations


class Recovery:
    """Reads the states along any path of one frame's system."""

    def __init__(self, frame: Frame, system: femcore.System) -> None:
        self.frame, self.system = frame, system
        self._moment = frame.section_forces("moment").reader(system)
        self._shear = frame.section_forces("shear").reader(system)
        own = [_stations(mesh) for mesh in frame.meshes]
        self.place = np.concatenate([nodes + head for (nodes, _), head in zip(own, frame.heads, strict=True)])
        self.pile = frame.pile_of[self.place]
        self.distance = frame.distance[self.place]
        ends = np.cumsum([len(nodes) for nodes, _ in own]).tolist()
        self.spans = [slice(start, end) for start, end in zip([0, *ends], ends, strict=False)]
        self.soil = gather(
            (span.start, sample(pile.springs, mesh, stretch, self.distance[span, None]))
            for pile, mesh, (_, stretch), span in zip(frame.standing, frame.meshes, own, self.spans, strict=True)
        )
        limit = np.empty(len(self.place))
        for soil in self.soil.values():
            limit[soil.chosen] = soil.limit
        self.stations = [Stations(self.distance[span], limit[span]) for span in self.spans]
        # From each pile's own two planes to along and across the load.
        self._turn = (frame.axes[:, :2] @ frame.result_axes.transpose(0, 2, 1))[self.pile]

    def _turned(self, values: Array) -> Array:
        return values[..., :1] * self._turn[:, 0] + values[..., 1:] * self._turn[:, 1]

    def _vectors(self, name: str) -> tuple[Array, Array]:
        """The nodes and six-vectors of each station's deflection or rotation in its pile's two planes."""
        axes, vectors = self.frame.axes[self.pile], np.zeros((len(self.place), 2, 6))
        if name == "deflection":
            vectors[:, :, :3] = axes[:, :2]
        else:
            vectors[:, 0, 3:], vectors[:, 1, 3:] = axes[:, 1], -axes[:, 0]
        return (self.place + 1).repeat(2), vectors.reshape(-1, 6)

    def _deflection_and_reaction(self, path: femcore.Path) -> tuple[Array, Array]:
        """At every step. The reaction is the soil's own law, taken through each station's history."""
        deflection = path.movement(*self._vectors("deflection")).reshape(len(path), -1, 2)
        relative = deflection
        for given, load in zip(self.frame.loading.loads, self.frame.loads, strict=True):
            if given.ground_displacement:
                ground = self.frame.ground_movement(given, self.pile, self.distance)[:, :2]
                relative = relative - path.factors(load)[:, None, None] * ground
        reaction = np.zeros(relative.shape)
        apart = self.frame.independent or not relative[-1, :, 1].any()
        for planes in (slice(0, 1), slice(1, 2)) if apart else (slice(0, 2),):
            for (law, _), soil in self.soil.items():
                if (history := relative[:, soil.chosen, planes]).any():
                    reaction[:, soil.chosen, planes] = soil.scale[:, None] * femcore.trace(law, soil.params, history)[0]
        return deflection, reaction

    def _forces(self) -> tuple[Array, Array, Array]:
        axial = self.frame.given_axial
        if axial is None:
            axial = self.system.values(self.frame.axial, "force")[:, 0]
        return axial, self._turned(self._moment()[self.place]), self._turned(self._shear()[self.place])

    def state(self, path: femcore.Path) -> State:
        """At the path's last step."""
        frame, system = self.frame, self.system
        path.go_to(-1)
        axial, moment, shear = self._forces()
        deflection, reaction = (self._turned(values[-1]) for values in self._deflection_and_reaction(path))
        rotation = self._turned(system.movement(*self._vectors("rotation")).reshape(-1, 2))
        profile = dict(zip(PROFILE_UNITS, (deflection, rotation, moment, shear, reaction), strict=True))
        gradient = shear[:, 0] + axial[self.pile] * rotation[:, 0] if frame.leaning else shear[:, 0]
        turned = system.displacement(FOOTING)[3:]
        piles = []
        for index, (span, stations) in enumerate(zip(self.spans, self.stations, strict=True)):
            along, across = frame.result_axes[index]
            joint = np.hypot(*(rotation[span.start] - (turned @ across, -turned @ along)))
            layers = frame.standing[index].springs.layers
            surface = layers[0].distance[0] if layers else 0.0
            peak = first_extreme(stations.distance, moment[span, 0], gradient[span], surface)
            own = {name: values[span] for name, values in profile.items()}
            piles.append(PileState(stations, float(axial[index]), float(joint), own, *peak))
        footing = system.movement([FOOTING] * 6, frame.loading.footing_vectors)
        return State(footing, [piles[index] for index in frame.placing.modelled])

    def history(self, path: femcore.Path) -> History:
        """At every step, in single precision, which halves the largest arrays of a result."""
        modelled = self.frame.placing.modelled
        chosen = np.concatenate([np.arange(self.spans[index].start, self.spans[index].stop) for index in modelled])
        axial = np.empty((len(path), len(modelled)))
        profile = {name: np.empty((len(path), len(chosen), 2), np.float32) for name in PROFILE_UNITS}
        for step in range(len(path)):
            path.go_to(step)
            forces, moment, shear = self._forces()
            axial[step], profile["moment"][step], profile["shear"][step] = (
                forces[modelled],
                moment[chosen],
                shear[chosen],
            )

        def keep(name: str, values: Array) -> None:
            for step, one in enumerate(values):
                profile[name][step] = self._turned(one)[chosen]

        keep("rotation", path.movement(*self._vectors("rotation")).reshape(len(path), -1, 2))
        for name, values in zip(("deflection", "reaction"), self._deflection_and_reaction(path), strict=True):
            keep(name, values)
        return History(axial, profile)


def _stations(mesh: Mesh) -> tuple[Array, Array]:
    """The node of each station, and its stretch: every node, and twice where the stretch changes."""
    starts, nudge = mesh.table[1:, 0], 1e-3 * np.diff(mesh.distance)
    below, above = starts.searchsorted(mesh.distance[:-1] + nudge), starts.searchsorted(mesh.distance[1:] - nudge)
    kept = np.ones((len(below), 2), bool)
    kept[:-1, 1] = above[:-1] != below[1:]
    nodes = (np.arange(len(below))[:, None] + (0, 1))[kept]
    return nodes, np.stack([below, above], axis=1)[kept]


def first_extreme(distance: Array, moment: Array, gradient: Array, surface: float) -> tuple[float, float]:
    """The first extreme of moment below `surface` and its distance, on the cubic through the nodes either side.

    Where the moment has no extreme, its largest value in the ground.
    """
    first = int(distance.searchsorted(surface - 1e-9))
    distance, moment, gradient = distance[first:], moment[first:], gradient[first:]
    # Round-off, as at a free tip, has no sign.
    signed = (abs(gradient) > 1e-7 * abs(gradient).max()).nonzero()[0]
    changes = (np.diff(np.sign(gradient[signed])) != 0).nonzero()[0]
    if not len(changes):
        at = int(abs(moment).argmax())
        return float(moment[at]), float(distance[at])
    upper, lower = signed[changes[0] : changes[0] + 2]
    length = distance[lower] - distance[upper]
    start, end, rise = gradient[upper] * length, gradient[lower] * length, moment[lower] - moment[upper]
    square, cube = 3 * rise - 2 * start - end, start + end - 2 * rise
    # The one root between the nodes of start + 2 square t + 3 cube t^2, in the form that stays exact as cube -> 0.
    t = min(max(start / (np.sign(start) * max(square**2 - 3 * cube * start, 0.0) ** 0.5 - square), 0.0), 1.0)
    return float(moment[upper] + t * (start + t * (square + t * cube))), float(distance[upper] + t * length)
