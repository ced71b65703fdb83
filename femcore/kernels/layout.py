"""The flat arrays that the kernels work on.

The unknowns `x` are the displacements of the free equations followed by one factor for each load. With B the sparse
matrix `rows`, W the weights and P the loads:

    deformation = B x,   force = law(deformation),   residual = P factors - B' W force,   K = B' W tangent B.

Imposed ground and support movements are columns of B under the factors.

Equations run from the far ends of the model (the pile tips) to its root (the footing). Those before `first_active` are
*condensed*: they touch only points that have never left their linear range, and carry no load. Their share of the
factorisation stays valid, so Newton's iterations skip them, and one pass a step recovers them and checks that range.
"""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Array

INDEX = np.uint32  # unsigned, so that Numba emits no wrap-around test
ONE, TWO, THREE, FOUR = map(np.uint64, (1, 2, 3, 4))

SPARE = THREE  # places before each column of the matrix: see matrix.py
ALONE = INDEX(2**32 - 1)  # in `Points.pair`, for a point that has no twin

# How a solve or a stage ended.
RUNNING, CONVERGED, DIVERGED, TOO_FAR, LAW_FAILED, SOLVER_FAILED, UNSTABLE, UNLOADED, UNRESISTED = range(9)


def record_type(fields: type) -> np.dtype:
    """The layout in memory of a NamedTuple of numbers, so that a kernel can change its fields in place."""
    return np.dtype([(name, "f8" if kind is float else "i8") for name, kind in fields.__annotations__.items()])


class BlockRecord(NamedTuple):
    """Points that share a law, sorted from the root outward. `point` to `follow` are offsets into `Points`."""

    address: int  # of the compiled law
    count: int  # type: ignore[assignment]
    components: int
    params: int
    states: int
    active: int  # so many points call the law
    bordering: int  # so many push on an active equation
    point: int
    row: int
    tangent: int
    param: int
    state: int
    follow: int
    followed: int  # the parameter that takes another point's force, or -1
    inertia: bool
    timed: bool  # its law depends on rate, and each point's last parameter is the step's length
    rate: float = 0.0  # in motion, a force gains its initial tangent x (rate B x - B lag[inertia]): see motion.py


class Status(NamedTuple):
    """What the kernels know of a system between their calls."""

    equations: int
    first_active: int
    first_bordering: int  # the first equation that an active or bordering point reads
    first_loaded: int  # a negative pivot before it is a part that is unstable by itself: see newton.factorise
    imposed: bool  # whether any load moves the ground or a support
    outside_solver: int  # its address, or 0
    unstable: int  # the number of negative pivots
    factorised: bool  # the factors are those of the present tangents, and stable
    failed_block: int
    iterations: int
    poll: int  # an address from femcore.interrupts
    effort: int  # the values worked out since that was called
    scale: float  # the largest force committed so far, against which residuals are judged
    trial_scale: float
    stiffening: float  # the matrix gains this share of the stiffness at rest: see newton.py


BLOCK, STATUS = record_type(BlockRecord), record_type(Status)
INTERRUPTED = -1  # in place of a `failed_block`


class Frames(NamedTuple):
    """Nodes: position, own axes (one a row), the master of each (-1 for none), and which freedoms follow it."""

    position: Array
    axes: Array
    master: Array
    tied: Array


class Rows(NamedTuple):
    """A sparse matrix by rows."""

    start: Array
    column: Array
    value: Array


class Points(NamedTuple):
    """All integration points. `first` and `last` are each point's outer equations, `reach` its linear range."""

    blocks: Array
    rows: Rows
    weight: Array
    pair: Array  # for each row of twins, one of its pairs of columns: see products.py
    first: Array
    last: Array
    reach: Array
    deformation: Array
    force: Array
    tangent: Array
    initial: Array  # the tangents at rest; for inertia, the masses
    stabilised: Array  # the tangents without those that soften
    assembled: Array  # the tangents that the matrix holds now
    params: Array
    state: Array
    trial: Array
    follow: Array  # the row whose force each following point reads
    moving: Array  # room for each row's rate, and its force with that of motion added


class Factor(NamedTuple):
    """K = L D L' by columns, diagonal first; `across` lists each row's entries. Only `dirty` columns are redone."""

    start: Array
    row: Array
    across_start: Array
    across_entry: Array
    across_column: Array
    panel: Array  # whether one begins at each column: see ldl.py
    first_slot: Array  # for each point: see matrix.py
    slots: Array
    products: Array
    matrix: Array
    lower: Array
    pivot: Array
    floor: Array  # a pivot this small is round-off: the freedom is loose
    dirty: Array
    work: Array


class Core(NamedTuple):
    """Everything a Newton iteration needs."""

    status: Array
    points: Points
    factor: Factor
    loads: Rows
    shaken: Rows  # for each load, mass x base acceleration on the rows of the masses
    limit: Array  # the displacement of each equation past which the model has collapsed
    x: Array
    committed: Array
    residual: Array
    step: Array  # Newton's correction
    rate: Array  # the change of the residual with the factor of the load that varies
    lag: Array
