"""The flat arrays that the kernels work on.

The unknowns `x` are the displacements of the free equations followed by one factor for each load. With B the sparse
matrix `rows`, W the weights and P the loads:

    deformation = B x,   force = law(deformation),   residual = P factors - B' W force,   K = B' W tangent B.

Imposed ground and support movements are columns of B under the factors.

Equations run from the far ends of the model (the pile tips) to its root (the footing). Those before the *waterline*
touch only points that have never left their linear range, and carry no load. Their share of the factorisation stays
valid, so Newton's iterations skip them, and one pass a step brings them up to date and checks that they may sleep on.
"""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Array

INDEX = np.uint32  # unsigned, so that Numba emits no wrap-around test
ONE, TWO, THREE, FOUR = map(np.uint64, (1, 2, 3, 4))

# The rows of a point whose twin follows it are TWIN, but for its last one. See products.py.
ALONE, TWIN, LAST_TWIN = range(3)

# How a solve or a stage ended.
RUNNING, CONVERGED, DIVERGED, TOO_FAR, LAW_FAILED, SOLVER_FAILED, UNSTABLE, UNLOADED, UNRESISTED = range(9)


def record_type(integers: str, floats: str = "") -> np.dtype:
    return np.dtype([(name, "i8") for name in integers.split()] + [(name, "f8") for name in floats.split()])


# Points that share a law, sorted from the root outward. `awake` of them call the law; up to `fringe` they push on
# an equation past the waterline. `point`, `row`, `tangent`, `param`, `state` and `follow` are offsets into Points.
# In motion, a point's force gains its initial tangent times (`rate` B x - B lag[`inertia`]): see motion.py.
BLOCK = record_type(
    "address count components params states awake fringe point row tangent param state follow followed inertia", "rate"
)

# `fringe` is the first equation that an awake or fringe point reads. `hook` is the address of an outside solver.
# A negative pivot before equation `driven` means that some part is unstable by itself: see newton.factorise.
# `factorised` says that the factors are those of the present tangents, and stable; `unstable` counts negative pivots.
# The matrix gains `stiffening` times the stiffness at rest: see newton.py. `poll` is from femcore.interrupts, and is
# called when `effort`, the values worked out since its last call, has grown large.
STATUS = record_type(
    "equations waterline fringe driven imposed hook unstable factorised failed_block iterations poll effort",
    "scale trial_scale stiffening",
)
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
    twinned: Array  # for each row
    first: Array
    last: Array
    reach: Array
    deformation: Array
    force: Array
    tangent: Array
    initial: Array  # the tangents at rest; for inertia, the masses
    steadied: Array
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
    step: Array
    rate: Array
    lag: Array
