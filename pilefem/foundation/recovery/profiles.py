"""Profiles along the shafts of a solved frame."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

import femcore
from femcore.arrays import Array
from femcore.kernels.compiler import entry
from pilefem.foundation.actions.kinds import GroundMovement
from pilefem.foundation.model.loads import beside_piles
from pilefem.foundation.model.shafts import Shafts
from pilefem.foundation.model.soil import Sampled, sample_moment, sample_shaft
from pilefem.foundation.model.two_axes import Plane, sample_planes
from pilefem.foundation.recovery.extremes import first_extreme, largest_moment, largest_shear
from pilefem.foundation.recovery.section_forces import section_forces
from pilefem.foundation.recovery.state import PileState, Stations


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
        self._turn = shafts.turn[self.shaft]

    def turned(self, values: Array) -> Array:
        return turned(values, self._turn)

    def spread(self, values: Array, source: Array, chosen: Array, target: Array) -> None:
        """`target[step, i]` gets `values[step, source[station], plane]` turned, with the station `chosen[plane, i]`."""
        _spread(np.ascontiguousarray(values), source[chosen], self._turn[chosen[0]], target)

    def forces(self) -> tuple[Array, Array]:
        """Moment and shear `[station, along or across]` at the system's trial state."""
        return self.turned(self._moment()[self.gauge]), self.turned(self._shear()[self.gauge])

    def axial(self) -> Array:
        """The axial force at each gauge of the compressible shafts."""
        return self._axial()[:, 0] if self._axial else np.zeros(len(self.shafts.distance))

    @cached_property
    def _soil(self) -> list[tuple[Sampled, Plane]]:
        return sample_planes(self.shafts.mesh, self._stretch, self.distance[:, None])

    def _moved(self, path: femcore.Path, vectors: Array) -> Array:
        """`[step, station, vector]`, for each station's global `vectors[station, vector, 6]`."""
        nodes = self.shafts.nodes[self.place].repeat(vectors.shape[1])
        return path.movement(nodes, vectors.reshape(-1, 6)).reshape(len(path), *vectors.shape[:2])

    def _past_ground(self, path: femcore.Path, moved: Array, axes: slice) -> Array:
        for movement, load in self._moving:
            ground = beside_piles(movement, self.shafts, self.shaft, self.distance)[:, axes]
            moved = moved - path.factors(load)[:, None, None] * ground
        return moved

    def _soil_moment(self, path: femcore.Path, movements: dict[str, Array]) -> Array:
        """`[station, along or across]`: the soil's moment (kN m/m) against the rotation, at the last step."""
        both = np.stack([self._past_ground(path, movements["deflection"], slice(2)), movements["rotation"]], axis=3)
        moment = np.zeros((len(self.place), 2))
        apart = self.shafts.independent or not both[:, :, 1].any()
        for soil in sample_moment(self.shafts.mesh, self._stretch, self.distance[:, None]):
            width = soil.law.components
            for planes in (slice(0, 1), slice(1, 2)) if apart else (slice(0, 2),):
                history = both[:, soil.chosen, planes, -width:].reshape(len(path), len(soil.chosen), -1)
                forces, _ = femcore.trace(soil.law, soil.params, history)
                moment[soil.chosen, planes] = soil.scale[:, None] * forces[-1, :, width - 1 :: width]
        return self.turned(moment)

    def _reaction(self, path: femcore.Path, moved: Array, axes: slice, soils: list[tuple[Sampled, Plane]]) -> Array:
        """The soil's own law, taken through each station's history of movement past the ground."""
        moved = self._past_ground(path, moved, axes)
        reaction = np.zeros(moved.shape)
        apart = self.shafts.independent or not moved[-1, :, 1:].any()
        both = (slice(0, 1), slice(1, 2)) if apart else (slice(0, 2),)
        for soil, plane in soils:
            for planes in both if plane is None else (slice(plane, plane + 1),):
                if (history := moved[:, soil.chosen, planes]).any():
                    forces, _ = femcore.trace(soil.law, soil.params, history)
                    reaction[:, soil.chosen, planes] = soil.scale[:, None] * forces
        return reaction

    def movements(self, path: femcore.Path) -> dict[str, Array]:
        """Deflection, rotation and reaction `[step, station, plane]`, in each shaft's own planes."""
        axes = self.shafts.axes[self.shaft]
        deflection = self._moved(path, np.pad(axes[:, :2], ((0, 0), (0, 0), (0, 3))))
        rotation = self._moved(path, _rotations(axes))
        reaction = self._reaction(path, deflection, slice(2), self._soil)
        return {"deflection": deflection, "rotation": rotation, "reaction": reaction}

    def _lengthwise(self, path: femcore.Path) -> dict[str, Array]:
        """At the last step: the axial force, the movement down the axis, and the friction that resists it (kN/m)."""
        raised = self._moved(path, np.pad(self.shafts.axes[self.shaft, 2:], ((0, 0), (0, 0), (0, 3))))
        soils = sample_shaft(self.shafts.mesh, self._stretch, self.distance[:, None])
        friction = self._reaction(path, raised, slice(2, 3), [(soil, None) for soil in soils])
        return {"axial": self.axial()[self.gauge], "settlement": -raised[-1, :, 0], "friction": -friction[-1, :, 0]}

    def states(
        self, path: femcore.Path, planes: list[tuple[int, int]], axial: Sequence[float], seats: Array, at_head: bool
    ) -> list[PileState]:
        """The state of some piles, or of the pier, at the path's last step, where the system must be.

        For each, `planes` names the shafts that model its two planes, `axial` is its force (kN), and `seats` is the
        footing's node that it joins, `at_head` or else at its foot.
        """
        shafts = self.shafts
        movements = self.movements(path)
        profile = {name: self.turned(values[-1]) for name, values in movements.items()}
        if any(one.springs.reactions for one in shafts.modelled):
            profile["soil_moment"] = self._soil_moment(path, movements)
        profile["moment"], profile["shear"] = self.forces()
        limit = np.zeros(len(self.place))
        for soil, plane in self._soil:
            if plane != 1:
                limit[soil.chosen] = soil.limit
        lengthwise = self._lengthwise(path) if shafts.compressible else {}
        vectors = _rotations(shafts.result_axes[[shaft for shaft, _ in planes]])
        seat_turns = self.system.movement(seats.repeat(2), vectors.reshape(-1, 6)).reshape(-1, 2)
        found = []
        for index, (shaft, cross) in enumerate(planes):
            one = shafts.modelled[shaft]
            span = self.spans[shaft]
            own = {name: values[span] for name, values in profile.items()}
            if cross != shaft:
                own = {name: own[name] + values[self.spans[cross]] for name, values in profile.items()}
            along = {name: values[span] for name, values in lengthwise.items()} if shaft in shafts.compressible else {}
            distance = self.distance[span]
            gradient = own["shear"] - own.pop("soil_moment", 0.0)
            if shafts.loading.analysis.p_delta:
                gradient = gradient + np.reshape(along.get("axial", axial[index]), (-1, 1)) * own["rotation"]
            surface = one.springs.layers[0].distance[0] if one.springs.layers else 0.0
            peak = first_extreme(distance, own["moment"][:, 0], gradient[:, 0], surface)
            moment = largest_moment(distance, own["moment"], gradient)
            joint = float(np.hypot(*(own["rotation"][0 if at_head else -1] - seat_turns[index])))
            found.append(
                PileState(
                    stations=Stations(distance, limit[span]),
                    axial=axial[index],
                    joint_rotation=joint,
                    profile=own,
                    peak_moment=peak.value,
                    peak_moment_at=peak.distance,
                    max_moment=max(moment.value, abs(peak.value)),
                    max_moment_at=moment.distance,
                    max_shear=largest_shear(distance, own["shear"], own["reaction"]),
                    lengthwise=along,
                )
            )
        return found


def _rotations(axes: Array) -> Array:
    """`[..., plane, 6]`: the global six-vectors of the turns that lean a shaft toward each of its first two `axes`."""
    return np.pad(np.stack([axes[:, 1], -axes[:, 0]], axis=1), ((0, 0), (0, 0), (3, 0)))


def turned(values: Array, turn: Array) -> Array:
    """From `[..., station, own plane]` to along and across the load, by each station's `Shafts.turn`."""
    return values[..., :1] * turn[:, 0] + values[..., 1:] * turn[:, 1]


@entry
def _spread(values: Array, source: Array, turn: Array, target: Array) -> None:
    """As `turned`, with no copies of a long history. A plane that `values` lacks is zero."""
    for step in range(len(values)):
        for i in range(source.shape[1]):
            first = values[step, source[0, i], 0]
            second = values[step, source[1, i], 1] if values.shape[2] > 1 else 0.0
            for way in range(2):
                target[step, i, way] = first * turn[i, 0, way] + second * turn[i, 1, way]


def _stations(shafts: Shafts) -> tuple[Array, Array, Array]:
    """The place, gauge and stretch of each station: every node, and twice where the stretch changes or forces jump."""
    stretch, shaft = shafts.mesh.grid.elements.stretch, shafts.element_shaft
    place = shafts.mesh.grid.elements.ends[:, ::-1]
    gauge = place.copy()
    kept = np.ones(stretch.shape, bool)
    kept[:-1, 1] = (stretch[:-1, 1] != stretch[1:, 0]) | (shaft[:-1] != shaft[1:])
    for number, jump in enumerate(shafts.jumps, len(shafts.distance)):
        element_above = jump - 1 - shafts.shaft_of[jump]
        kept[element_above, 1] = True
        gauge[element_above, 1] = number
    return place[kept], gauge[kept], stretch[kept]
