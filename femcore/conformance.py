"""Checks that a law or an element keeps its contract."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import Array
from femcore.contract import Law, LawError, with_interval
from femcore.kernels import laws
from femcore.model import Block, Model
from femcore.passivity import find_leak

PATHS, STEPS = 6, 40  # for each row of parameters
INTERVAL = 0.01  # s; of the steps in which a law of rate is also tried
MOST_ROWS = 12  # of an element's
TOLERANCE = 1e-4  # on the tangent, as a share of its size
# Growing cycles, so that small and large deformations both meet a point with history.
_GROWTH = np.geomspace(1e-3, 1.0, STEPS)


class _Result(NamedTuple):
    force: Array
    tangent: Array
    trial: Array


class _Harness:
    """Calls the compiled law as the solver does, and checks what every call must satisfy."""

    def __init__(self, law: Law, params: Array, planes: int, interval: float = 0.0) -> None:
        self.law = law
        self.params = with_interval(law, params, interval)
        self.moving = interval > 0
        self.planes = planes
        self.fresh = np.zeros((len(params), law.state_size(params.shape[1], planes)))

    def require(self, good: Array, fault: str, deformation: Array) -> None:
        if not good.all():
            point = int(good.reshape(len(good), -1).all(axis=1).argmin())
            where = np.array2string(deformation[point], precision=6)
            raise LawError(f"the law {self.law.name} {fault}, at the deformation {where} with row {point // PATHS}")

    def _run(self, deformation: Array, params: Array, states: Array) -> tuple[bool, Array, Array]:
        force = np.full((1, *deformation.shape), np.nan)
        tangent = np.full((*deformation.shape, deformation.shape[1]), np.nan)
        address = laws.address(self.law, self.planes)
        return laws.follow_history(address, deformation[None].copy(), params, states, force, tangent), force[0], tangent

    def _cause(self, deformation: Array, params: Array, state: Array) -> str:
        """Compiled code keeps no exception, so ask the plain function."""
        if not (self.law.inner or self.law.rate) and not (self.law.scalar and self.planes > 1):
            arguments = (params.copy(), state.copy(), state.copy())
            try:
                with np.errstate(all="ignore"):
                    if self.law.scalar:
                        self.law.function(deformation[0], *arguments)
                    else:
                        self.law.function(deformation, *arguments, deformation.copy(), np.diag(deformation))
            except Exception as error:
                return f"raised {type(error).__name__}: {error}"
        return "gave a force or tangent that is not finite, or left one unwritten"

    def __call__(self, deformation: Array, state: Array) -> _Result:
        params = self.params.copy()
        states = np.stack([state, np.full_like(state, np.nan)])
        worked, force, tangent = self._run(deformation, params, states)
        for i in range(0 if worked else len(params)):
            if not self._run(deformation[[i]], self.params[[i]], np.stack([state[[i]], states[1, [i]]]))[0]:
                cause = self._cause(deformation[i], self.params[i], state[i])
                self.require(np.arange(len(params)) != i, cause, deformation)
        self.require(states[0] == state, "changed its committed state", deformation)
        self.require((params == self.params) | np.isnan(self.params), "changed its parameters", deformation)
        self.require(np.isfinite(states[1]), "left a trial state unwritten or not finite", deformation)
        return _Result(force, tangent, states[1])


def _check_tangent(
    harness: _Harness, deformation: Array, state: Array, found: _Result, scale: Array, noise: Array
) -> None:
    """`scale[point, component]` is the size of the deformations so far, and `noise[point]` that of their work."""
    work = scale[:, :, None] * scale[:, None]
    stated = found.tangent * work
    allowed = (TOLERANCE * abs(stated).max(axis=(1, 2)) + 1e-6 * noise)[:, None, None]
    if harness.law.symmetric:
        good = abs(stated - stated.transpose(0, 2, 1)) <= allowed
        harness.require(good, "has an unsymmetric tangent but does not say symmetric=False", deformation)
    error = np.full(stated.shape, np.inf)
    for column in range(deformation.shape[1]):
        # A kink may lie on one side, and round-off or curvature may spoil one length of step.
        for share in (1e-6, -1e-6, 1e-8, -1e-8):
            step = share * scale * np.eye(deformation.shape[1])[column]
            slope = (harness(deformation + step, state).force - found.force) * scale / share
            error[:, :, column] = np.minimum(error[:, :, column], abs(slope - stated[:, :, column]))
    harness.require(error <= allowed, "has a tangent that differs from finite differences of its force", deformation)


def _check_path(harness: _Harness, path: Array, size: Array, tangents: bool) -> None:
    state = harness.fresh
    noise = np.zeros(len(harness.params))
    harness(np.zeros_like(path[0]), state)
    for deformation, growth in zip(path, _GROWTH, strict=True):
        found = harness(deformation, state)
        scale = np.broadcast_to(growth * size, deformation.shape)
        noise = np.maximum(noise, abs(found.force * scale).max(axis=1))
        if tangents:
            _check_tangent(harness, deformation, state, found, scale, noise)
        state = found.trial
        if harness.moving:
            continue  # to stay where it is would change the rate
        jump = abs(harness(deformation, state).force - found.force) * scale
        harness.require(jump <= 1e-7 * noise[:, None], "gives another force once the step is committed", deformation)


def _check_linear_range(harness: _Harness, size: Array, random: np.random.Generator) -> None:
    if not harness.law.linear_range:
        return
    reach = np.broadcast_to(harness.law.linear_range(harness.params.copy()), len(harness.params))
    zero = np.zeros((len(reach), len(size)))
    harness.require(reach >= 0, "has a linear_range that is negative or NaN", zero)
    first = harness(zero, harness.fresh).tangent
    for share in (0.999, -0.999, 0.5, -0.1):
        inside = random.normal(size=zero.shape)
        inside *= (share * np.minimum(reach, 1e3 * size.max()) / np.linalg.norm(inside, axis=1))[:, None]
        found = harness(inside, harness.fresh)
        linear = np.einsum("pij,pj->pi", first, inside)
        good = abs(found.force - linear) <= 1e-7 * abs(linear).max(axis=1, keepdims=True)
        harness.require(good, "is not linear within its linear_range", inside)
        later = size * random.uniform(-1, 1, zero.shape)
        after = harness(later, found.trial).force
        afresh = harness(later, harness.fresh).force
        good = abs(after - afresh) <= 1e-7 * abs(afresh).max(axis=1, keepdims=True)
        harness.require(good, "remembers what happened within its linear_range", inside)


def _check_energy(law: Law, params: Array, size: Array, planes: int, random: np.random.Generator) -> None:
    if law.inner:
        # An element that lags behind its law on purpose is judged by that law, which acts on its last component.
        law = law.inner
        size = size[-law.components :]
    if law.components > 1 and not law.symmetric:
        return  # one component drives another, as in friction that is not associated, so no energy stands behind them
    if leak := find_leak(law, params, np.tile(size, planes), random):
        corners = " to ".join(np.array2string(corner, precision=6) for corner in leak.corners)
        raise LawError(
            f"the law {law.name} gives out energy: {leak.energy:.4g} on every lap of the closed path from {corners}, "
            f"with row {leak.row}"
        )


def check_law(
    law: Law, params: ArrayLike, size: ArrayLike, *, planes: tuple[int, ...] = (1, 2), turning: bool = True
) -> None:
    """Drive a law through growing random cycles, and raise a LawError that says how it breaks its contract, if it does.

    Take `size` well past yield. Checked: finite output; every trial state written; committed state and parameters
    untouched; the same force after a commit; the tangent, against finite differences and for symmetry; `linear_range`;
    and that no closed path gives out energy. With `turning=False` the tangent need only be exact while the deformation
    keeps to one line.

    Args:
        law: The law to drive.
        params: One row of parameters, or several.
        size: The largest deformation to try, in the law's own units. One for all components, or one for each.
        planes: The numbers of planes in which to try it.
        turning: Whether the tangent must also be exact on a path that turns.
    """
    rows = np.atleast_2d(np.asarray(params, dtype=float)).repeat(PATHS, axis=0)
    given = np.broadcast_to(np.asarray(size, dtype=float), law.components)
    if not ((given > 0) & np.isfinite(given)).all() or not planes or not set(planes) <= {1, 2}:
        raise ValueError("size must be finite and more than zero, and planes (1,), (2,) or (1, 2)")
    random = np.random.default_rng(0)
    for count in planes:
        harness = _Harness(law, rows, count)
        sizes = np.tile(given, count)
        wander = random.uniform(-1, 1, (STEPS, len(rows), len(sizes))) * _GROWTH[:, None, None]
        line = random.normal(size=wander.shape[1:])
        line /= np.linalg.norm(line, axis=1, keepdims=True)
        _check_path(harness, sizes * wander[:, :, :1] * line, sizes, True)
        if len(sizes) > 1:
            _check_path(harness, sizes * wander, sizes, turning)
        if law.rate and count == 1:
            _check_path(_Harness(law, rows, count, INTERVAL), sizes * wander, sizes, True)
        _check_linear_range(harness, sizes, random)
        _check_energy(law, rows[::PATHS], given, count, np.random.default_rng(count))


def check_element(model: Model, block: Block, size: ArrayLike, *, grounded: bool = False, turning: bool = True) -> None:
    """Check a block's geometry (ValueError), and its law with a sample of its parameters, as `check_law` does.

    Its axes must be right-handed unit vectors and its weights not negative. Moving the model as a rigid body must not
    deform it, which also puts its forces in equilibrium, unless it is `grounded` like a soil spring.

    Args:
        model: The model that holds the block's nodes.
        block: The element.
        size: The largest deformation to try, in the law's own units. One for all components, or one for each.
        grounded: Whether it is tied to the ground, so that a rigid movement may deform it.
        turning: Whether the tangent must also be exact on a path that turns.
    """
    name = f"the element with the law {block.law.name}"
    axes = block.axes
    if not (np.allclose(axes @ axes.transpose(0, 2, 1), np.eye(3), atol=1e-9) and (np.linalg.det(axes) > 0).all()):
        raise ValueError(f"{name} has axes that are not right-handed unit vectors at right angles")
    if (block.weight < 0).any():
        raise ValueError(f"{name} has a negative weight")
    position = model.position[model.numbers(block.nodes)]
    arm = position - position[:, :1]
    for index, motion in enumerate(() if grounded else np.eye(6)):
        moved = np.stack(np.broadcast_arrays(motion[:3] + np.cross(motion[3:], arm), motion[3:]), axis=2)
        own = (moved @ axes.transpose(0, 2, 1)[:, None]).reshape(len(block), 1, -1)
        scale = abs(block.shape).max(axis=2) * abs(own).max(axis=2)
        strained = (abs((block.shape * own).sum(axis=2)) > 1e-8 * scale).any(axis=1)
        if strained.any():
            motion_name = f"{'shift along' if index < 3 else 'turn about'} {'xyz'[index % 3]}"
            raise ValueError(f"{name} deforms at point {strained.argmax()} under a rigid {motion_name}")
    rows = np.unique(block.params, axis=0)
    sample = rows[np.linspace(0, len(rows) - 1, min(len(rows), MOST_ROWS)).astype(int)]
    check_law(block.law, sample, size, planes=(1 if block.independent else block.planes,), turning=turning)
