"""Profiles along the shafts of a solved frame."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

import femcore
from femcore.arrays import Array
from femcore.kernels.compiler import entry
from femcore.tracing import follow
from pilefem.foundation.actions.kinds import GroundMovement
from pilefem.foundation.model.loads import beside_piles
from pilefem.foundation.model.shafts import Shafts
from pilefem.foundation.model.soil import Sampled, sample_moment, sample_shaft
from pilefem.foundation.model.two_axes import Plane, sample_planes
from pilefem.foundation.recovery.extremes import extremes
from pilefem.foundation.recovery.section_forces import section_forces
from pilefem.foundation.recovery.state import PileState, Stations

_SIDEWAYS = ("deflection", "rotation", "reaction", "moment", "shear")
_ROTATION, _REACTION, _MOMENT, _SHEAR, _GRADIENT = range(1, 6)
_ACROSS, _UP = slice(2), slice(2, 3)  # of a shaft's own axes


class Profiles:
    """Reads the deflection, rotation, forces and soil reaction along some shafts of a solved system.

    `loads` are the system's own for those of the analysis, or none if the ground does not touch these shafts.
    Each station has a `place`, a `gauge` of its forces, a `shaft` and a `distance`; `spans` are each shaft's stations.
    """

    def __init__(self, shafts: Shafts, system: femcore.System, loads: Sequence[femcore.Load]) -> None:
        self.shafts = shafts
        self.system = system
        pairs = zip(shafts.loading.actions, loads, strict=False)
        self._moving = [(one, load) for actions, load in pairs for one in actions if isinstance(one, GroundMovement)]
        self.place, self.gauge, self._stretch = _stations(shafts)
        self.shaft = shafts.shaft_of[self.place]
        self.distance = shafts.distance[self.place]
        ends = np.bincount(self.shaft).cumsum().tolist()
        self.spans = [slice(start, end) for start, end in zip([0, *ends], ends, strict=False)]
        self._moment = section_forces(shafts, "moment").reader(system)
        self._shear = section_forces(shafts, "shear").reader(system)
        self._axial = section_forces(shafts, "axial").reader(system) if shafts.compressible else None
        self._turn = shafts.turn.take(self.shaft, 0)

    def stations_of(self, *planes: Sequence[int]) -> Array:
        """`[plane, i]`: the stations of these shafts in turn, for each of two `planes`."""
        every = np.arange(len(self.place))
        return np.array([np.concatenate([every[self.spans[shaft]] for shaft in shafts]) for shafts in planes])

    def spread(self, values: Array, source: Array, chosen: Array, target: Array) -> None:
        """Turns `values[step, source[station], plane]`, with the station `chosen[plane, i]`, into a zero `target`.

        That is `[along or across, step, i]`.
        """
        _spread(np.ascontiguousarray(values), source[chosen], self._turn.take(chosen[0], 0), *target)

    def axial(self) -> Array:
        """The axial force at each gauge of the compressible shafts."""
        return self._axial()[:, 0] if self._axial else np.zeros(len(self.shafts.distance))

    @cached_property
    def _soil(self) -> list[tuple[Sampled, Plane]]:
        return sample_planes(self.shafts.mesh, self._stretch, self.distance[:, None])

    def _along(self, axes: slice, turning: bool = False) -> tuple[Array, Array]:
        """The node and global six-vector of each station's movement along some of its own axes, or of its rotations."""
        own = self.shafts.axes
        vectors = _rotations(own) if turning else _translations(own[:, axes])
        return self.shafts.nodes[self.place].repeat(vectors.shape[1]), vectors.take(self.shaft, 0).reshape(-1, 6)

    def _moved(self, path: femcore.Path, axes: slice, turning: bool = False) -> Array:
        """`[step, station, axis]`."""
        return path.movement(*self._along(axes, turning)).reshape(len(path), len(self.place), -1)

    def _past_ground(self, path: femcore.Path, moved: Array, axes: slice) -> Array:
        for movement, load in self._moving:
            ground = beside_piles(movement, self.shafts, self.shaft, self.distance)[:, axes]
            moved = moved - path.factors(load)[:, None, None] * ground
        return moved

    def _soil_moment(self, path: femcore.Path, deflection: Array) -> Array:
        """`[station, plane]`: the soil's moment (kN m/m) against the rotation, at the last step."""
        both = np.stack([self._past_ground(path, deflection, _ACROSS), self._moved(path, _ACROSS, True)], axis=3)
        moment = np.zeros((len(self.place), 2))
        apart = self.shafts.independent or not both[:, :, 1].any()
        for soil in sample_moment(self.shafts.mesh, self._stretch, self.distance[:, None]):
            width = soil.law.components
            for planes in (slice(0, 1), slice(1, 2)) if apart else (slice(0, 2),):
                history = both[:, soil.chosen, planes, -width:].reshape(len(path), len(soil.chosen), -1)
                forces, _ = follow(soil.law, soil.params, history, every_step=False)
                moment[soil.chosen, planes] = soil.scale[:, None] * forces[-1, :, width - 1 :: width]
        return moment

    def _reaction(
        self, path: femcore.Path, moved: Array, axes: slice, soils: list[tuple[Sampled, Plane]], every_step: bool
    ) -> Array:
        """The soil's own law, taken through each station's history of movement past the ground."""
        moved = self._past_ground(path, moved, axes)
        reaction = np.zeros((len(moved) if every_step else 1, *moved.shape[1:]))
        apart = self.shafts.independent or not np.count_nonzero(moved[-1, :, 1:])
        both = (slice(0, 1), slice(1, 2)) if apart else (slice(0, 2),)
        for soil, plane in soils:
            chosen = soil.chosen if len(soil.chosen) < len(self.place) else slice(None)
            for planes in both if plane is None else (slice(plane, plane + 1),):
                history = moved[:, chosen, planes]
                if np.count_nonzero(history[-1]) or history.any():
                    forces, _ = follow(soil.law, soil.params, history, every_step=every_step)
                    forces *= soil.scale[:, None]
                    reaction[:, chosen, planes] = forces
        return reaction

    def movements(self, path: femcore.Path) -> Iterator[tuple[str, Array]]:
        """Deflection, rotation and reaction `[step, station, plane]` in turn, in each shaft's own planes."""
        yield "rotation", self._moved(path, _ACROSS, turning=True)
        yield "deflection", (deflection := self._moved(path, _ACROSS))
        yield "reaction", self._reaction(path, deflection, _ACROSS, self._soil, every_step=True)

    def _lengthwise(self, path: femcore.Path) -> dict[str, Array]:
        """At the last step: the axial force, the movement down the axis, and the friction that resists it (kN/m)."""
        raised = self._moved(path, _UP)
        soils = sample_shaft(self.shafts.mesh, self._stretch, self.distance[:, None])
        friction = self._reaction(path, raised, _UP, [(soil, None) for soil in soils], every_step=False)
        return {"axial": self.axial()[self.gauge], "settlement": -raised[-1, :, 0], "friction": -friction[-1, :, 0]}

    def _sideways(self, path: femcore.Path) -> Array:
        """`[quantity, station, own plane]` at the last step: those of `_SIDEWAYS`, and the moment's gradient."""
        deflection = self._moved(path, _ACROSS)
        rotation = self.system.movement(*self._along(_ACROSS, turning=True)).reshape(-1, 2)
        reaction = self._reaction(path, deflection, _ACROSS, self._soil, every_step=False)
        moment = self._moment().take(self.gauge, 0)
        gradient = shear = self._shear().take(self.gauge, 0)
        if any(one.springs.reactions for one in self.shafts.modelled):
            gradient = shear - self._soil_moment(path, deflection)
        return np.array([deflection[-1], rotation, reaction[-1], moment, shear, gradient])

    def states(
        self, path: femcore.Path, planes: list[tuple[int, int]], axial: Sequence[float], seats: Array, at_head: bool
    ) -> list[PileState]:
        """The state of some piles, or of the pier, at the path's last step, where the system must be.

        For each, `planes` names the shafts that model its two planes, `axial` is its force (kN), and `seats` is the
        footing's node that it joins, `at_head` or else at its foot.
        """
        shafts = self.shafts
        chosen = self.stations_of(*zip(*planes, strict=True))
        spans = [self.spans[shaft] for shaft, _ in planes]
        heads = [0, *accumulate([span.stop - span.start for span in spans])]
        both = np.zeros((2, len(_SIDEWAYS) + 1, heads[-1]))
        self.spread(self._sideways(path), np.arange(len(self.place)), chosen, both)
        values = both.transpose(1, 2, 0)  # [quantity, station, along or across]
        limit = np.zeros(len(self.place))
        for soil, plane in self._soil:
            if plane != 1:
                limit[soil.chosen] = soil.limit
        lengthwise = self._lengthwise(path) if shafts.compressible else {}
        alongs = [
            {name: series[span] for name, series in lengthwise.items()} if shaft in shafts.compressible else {}
            for span, (shaft, _) in zip(spans, planes, strict=True)
        ]
        of_piles = [values[:, start:end] for start, end in pairwise(heads)]
        if shafts.loading.analysis.p_delta:
            for own, along, force in zip(of_piles, alongs, axial, strict=True):
                own[_GRADIENT] += np.reshape(along.get("axial", force), (-1, 1)) * own[_ROTATION]

        layers = [shafts.modelled[shaft].springs.layers for shaft, _ in planes]
        surfaces = np.array([own[0].distance[0] if own else 0.0 for own in layers], float)
        forces = both[:, _MOMENT], both[:, _GRADIENT], both[:, _SHEAR], both[:, _REACTION]
        most = extremes(self.distance.take(chosen[0]), np.array(heads), surfaces, forces)
        vectors = _rotations(shafts.result_axes.take([shaft for shaft, _ in planes], 0))
        seat_turns = self.system.movement(seats.repeat(2), vectors.reshape(-1, 6)).reshape(-1, 2)
        joined = heads[:-1] if at_head else [end - 1 for end in heads[1:]]
        joints = np.hypot(*(values[_ROTATION].take(joined, 0) - seat_turns).T).tolist()
        return [
            PileState(
                Stations(self.distance[span], limit[span]),
                axial[index],
                joints[index],
                dict(zip(_SIDEWAYS, of_piles[index], strict=False)),
                *most[index],
                lengthwise=alongs[index],
            )
            for index, span in enumerate(spans)
        ]


def _translations(axes: Array) -> Array:
    """`[shaft, axis, 6]`: the global six-vectors of movements along `axes[shaft, axis]`."""
    vectors = np.zeros((*axes.shape[:2], 6))
    vectors[:, :, :3] = axes
    return vectors


def _rotations(axes: Array) -> Array:
    """`[shaft, plane, 6]`: the global six-vectors of the turns that lean a shaft toward each of its first two axes."""
    vectors = np.zeros((len(axes), 2, 6))
    vectors[:, 0, 3:] = axes[:, 1]
    vectors[:, 1, 3:] = -axes[:, 0]
    return vectors


@entry
def _spread(values: Array, source: Array, turn: Array, along: Array, across: Array) -> None:
    """From a shaft's own planes to along and across the load, by `Shafts.turn`. A plane that `values` lacks is zero."""
    for step in range(len(values)):
        for i in range(source.shape[1]):
            first = values[step, source[0, i], 0]
            second = values[step, source[1, i], 1] if values.shape[2] > 1 else 0.0
            along[step, i] = first * turn[i, 0, 0] + second * turn[i, 1, 0]
            # Zeros that are never written take no memory.
            value = first * turn[i, 0, 1] + second * turn[i, 1, 1]
            if value != 0.0:
                across[step, i] = value


def _stations(shafts: Shafts) -> tuple[Array, Array, Array]:
    """The place, gauge and stretch of each station: every node, and twice where the stretch changes or forces jump."""
    stretch = shafts.mesh.grid.elements.stretch
    shaft = shafts.element_shaft
    place = shafts.mesh.grid.elements.ends[:, ::-1]
    gauge = place.copy()
    kept = np.ones(stretch.shape, bool)
    kept[:-1, 1] = (stretch[:-1, 1] != stretch[1:, 0]) | (shaft[:-1] != shaft[1:])
    for number, jump in enumerate(shafts.jumps, len(shafts.distance)):
        element_above = jump - 1 - shafts.shaft_of[jump]
        kept[element_above, 1] = True
        gauge[element_above, 1] = number
    return place[kept], gauge[kept], stretch[kept]
