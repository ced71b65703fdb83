"""A model made ready to solve: its equations, its committed state, and trial, commit and revert."""

from collections.abc import Callable, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from femcore import assembly, interrupts
from femcore.arrays import Array
from femcore.contract import LawError
from femcore.kernels import entries, packing
from femcore.kernels.layout import INDEX, INTERRUPTED, LAW_FAILED, SOLVER_FAILED, STATUS, Core, Points, Rows
from femcore.model import Block, Load, Model

Quantity = Literal["deformation", "force", "state"]
_NO_ROWS = Rows(np.zeros(1, INDEX), np.empty(0, INDEX), np.empty(0))


class System:
    """The equations of a model under some loads. Freedoms that those loads cannot move are left out.

    The unknowns `x` are the displacements of the `equations`, then one factor for each load.

    - `solver`: "compiled", "scipy", or None for the compiled one unless the model is wide or unsymmetric.
    - `movable = (nodes, vectors)` keeps the freedoms of these movements, each a global six-vector, though unloaded.
    - `collapse` is the displacement (m) past which the model is taken to have collapsed; by default, its own size.
    """

    def __init__(
        self,
        model: Model,
        loads: Sequence[Load],
        *,
        solver: Literal["compiled", "scipy"] | None = None,
        movable: tuple[ArrayLike, ArrayLike] | None = None,
        collapse: float | None = None,
    ) -> None:
        if solver not in (None, "compiled", "scipy"):
            raise ValueError(f'solver is "compiled", "scipy" or None, not {solver!r}')
        self.model = model
        self.loads = tuple(loads)
        numbering = assembly.Equations(model, self.loads, movable and (np.asarray(movable[0]), np.asarray(movable[1])))
        self._numbering = numbering
        self.equations = numbering.count
        points, self._values, self._placed = assembly.pack(model.blocks, numbering.arrangement)
        self._live = [block for block, where in self._placed.items() if len(where.order.kept)]
        rows = len(points.weight)
        self._offsets = {"deformation": 1, "force": rows + 2, "state": 2 * rows + 3}

        self._symmetric = all(block.law.symmetric for block in self._live)
        if solver == "compiled" and not self._symmetric:
            raise ValueError('the compiled solver needs symmetric laws: use solver="scipy"')
        pattern = numbering.arrangement.pattern(solver is None) if solver != "scipy" and self._symmetric else None
        self.solver = "compiled" if pattern else "scipy"

        status = np.zeros(1, STATUS)
        status["equations"] = self.equations
        self._poll = status["poll"]
        vectors = np.zeros((7, self.equations + len(self.loads)))
        loaded, shaken = self._load_rows(points)
        factor = assembly.empty_factor(pattern, self.equations) if pattern else assembly.no_pattern(self.equations)
        limit = self._limits(collapse, points.reach)
        x, committed, residual, step, rate = vectors[:5]
        lag = vectors[5:]
        self._core = Core(status, points, factor, loaded, shaken, limit, x, committed, residual, step, rate, lag)
        self._outside: Any = None
        if self.solver == "scipy":
            from femcore.sparse import SparseSolver

            self._outside = SparseSolver(self._core, self._symmetric)
        self._at_step: tuple[object, int] | None = None  # the path and step whose state this is
        self.reset()

    def _load_rows(self, points: Points) -> tuple[Rows, Rows]:
        """The force of each load on the equations, inertia included; and its inertia on each mass."""
        rows = self._numbering.load_rows()
        if not self._numbering.shaken:
            return rows, _NO_ROWS
        from femcore import sparse

        size = self.equations + len(self.loads)
        forces = np.zeros((len(self.loads), len(points.deformation)))
        for block, acceleration in self._numbering.shaken.items():
            mass = block.params[:, 0].repeat(block.shape.shape[1])
            forces[:, self._placed[block].order.rows.ravel()] = mass * acceleration
        forces = forces[:, :-1]  # the last took the rows that were left out
        total = sparse.as_matrix(rows, size).toarray() - (forces * points.weight) @ sparse.as_matrix(points.rows, size)
        return sparse.as_rows(total[:, : self.equations]), sparse.as_rows(forces)

    def _limits(self, collapse: float | None, reach: Array) -> Array:
        if collapse is None:
            collapse = max(1.0, float(np.ptp(self.model.position, axis=0).max()))
        limit = np.empty(self.equations)
        packing.set_limits(self._numbering.freedom, reach, float(collapse), limit)
        return limit

    def reset(self) -> None:
        """Return to no load and no history."""
        self._at_step = None
        self._operate(entries.RESET)
        self._at_step = (None, 0)

    def _ready(self) -> Core:
        """The arrays to hand to a kernel in this thread."""
        self._poll[0] = interrupts.poll_address()
        return self._core

    def _operate(self, operation: int, first_active: int = 0) -> None:
        if not entries.operate(self._ready(), operation, first_active):
            self._raise_if_broken(LAW_FAILED)

    def _activate(self, equation: int) -> None:
        """Leave nothing condensed from this equation on."""
        if equation < self._core.status["first_active"][0]:
            self._operate(entries.CONDENSE, equation)

    def _raise_if_broken(self, outcome: int) -> None:
        """Raise what could not be raised through compiled code."""
        if outcome == LAW_FAILED:
            block = self._core.status["failed_block"][0]
            raise interrupts.POLL.error if block == INTERRUPTED else LawError.of(self._live[block].law)
        if outcome == SOLVER_FAILED:
            raise self._outside.callback.error

    @property
    def x(self) -> Array:
        """A copy of the trial unknowns."""
        return self._core.x.copy()

    def trial(self, x: ArrayLike) -> Array:
        """Evaluate every law at `x` from its committed state; returns the out-of-balance force on each equation."""
        self._activate(0)
        self._at_step = None
        self._core.x[:] = x
        self._operate(entries.EVALUATE)
        return self._core.residual[: self.equations].copy()

    def commit(self) -> None:
        """Keep the trial state."""
        self._operate(entries.COMMIT)

    def revert(self) -> None:
        """Return to the committed state."""
        self.trial(self._core.committed)

    def tangent(self) -> Any:
        """The tangent stiffness at the trial state, as a scipy.sparse matrix over the equations."""
        from femcore import sparse

        points = self._core.points
        return sparse.stiffness_matrix(
            points, points.tangent, sparse.as_matrix(points.rows, len(self._core.x))[:, : self.equations]
        )

    def solver_of_tangent(self) -> Callable[[Array], Array]:
        """A function that gives K^-1 f for a vector of forces on the equations, or for each column of a matrix."""
        from femcore import sparse

        return sparse.lu_factors(self.tangent(), self._floor(), self._symmetric).solve

    def _floor(self) -> Array:
        if self._outside:
            self._outside.factorise()
        return self._core.factor.floor

    def load_vectors(self) -> Array:
        """`[load, equation]`: the forces at a factor of 1, without those that come of imposed movements."""
        from femcore import sparse

        return sparse.as_matrix(self._core.loads, self.equations).toarray()

    def mass_root(self) -> Any:
        """A scipy.sparse matrix G over the equations such that the mass matrix (t) is G' G."""
        from femcore import sparse

        points = self._core.points
        rows = [np.empty(0, np.int64)]
        masses = [np.empty(0)]
        for block in points.blocks[points.blocks["inertia"] == 1]:
            rows.append(block["row"] + np.arange(block["count"]))
            masses.append(points.weight[rows[-1]] * points.initial[block["tangent"] :][: block["count"]])
        chosen = sparse.as_matrix(points.rows, len(self._core.x))[np.concatenate(rows)][:, : self.equations]
        return chosen.multiply(np.sqrt(np.concatenate(masses))[:, None]).tocsr()

    def movement(self, nodes: ArrayLike, vectors: ArrayLike) -> Array:
        """Each node's movement along a global six-vector at the trial state."""
        return self.reader(nodes, vectors)(self._core.x[None])[0]

    def displacement(self, node: int) -> Array:
        """A node's six global displacements and rotations at the trial state."""
        return self.movement([node] * 6, np.eye(6))

    def _readings(self, nodes: ArrayLike, vectors: ArrayLike) -> Rows:
        nodes = np.atleast_1d(nodes)
        rows = np.empty((len(nodes), 6))
        rows[:] = vectors
        return self._numbering.readings(nodes, rows)

    def reader(self, nodes: ArrayLike, vectors: ArrayLike) -> Callable[[Array], Array]:
        """A function from rows of x to `[row, node]`: each node's movement along a global six-vector."""
        rows = self._readings(nodes, vectors)
        size = len(self._core.x)

        def read(xs: Array) -> Array:
            if xs.ndim != 2 or xs.shape[1] != size:
                raise ValueError(f"each row needs the system's {size} unknowns")
            result = np.empty((len(xs), len(rows.start) - 1))
            entries.multiply_each(rows, np.ascontiguousarray(xs, dtype=float), result)
            return result

        return read

    def values(self, block: Block, quantity: Quantity) -> Array:
        """A block's trial "deformation" or "force", or its committed "state", one row a point."""
        return self._values[self._slots(block, quantity) + self._offsets[quantity]]

    def _slots(self, block: Block, quantity: Quantity) -> Array:
        """Where those values lie, from the quantity's offset in the buffer that holds them all; -1 if left out."""
        (rows, order, _, _), first, size = self._placed[block]
        if quantity != "state":
            return rows
        slots = np.empty((len(rows) * (block.planes if block.independent else 1), size), np.int64)
        packing.place_states(order, first, slots)
        return slots.reshape(len(rows), -1)

    def freedoms(self) -> tuple[Array, Array]:
        """The node of each equation, and the global six-vector along which it moves."""
        nodes, own = np.divmod(self._numbering.freedom, 6)
        vectors = np.zeros((len(nodes), 2, 3))
        vectors[np.arange(len(nodes)), own // 3] = self.model.axes[nodes, own % 3]
        return nodes, vectors.reshape(-1, 6)

    def is_stable(self) -> bool:
        """Whether the tangent at the trial state has no negative eigenvalue. An unsymmetric one is not judged."""
        if self._outside:
            self._outside.factorise()
        self._operate(entries.REFACTORISE)
        return not self._core.status["unstable"][0]

    def stiffness(self, node: int) -> Array:
        """The 6x6 tangent stiffness at a node, in global axes, with all other freedoms free to adjust.

        The node must be untied, and its free freedoms `movable`. Rows and columns of its fixed freedoms are zero.
        """
        from femcore import sparse

        own = self._numbering.number[6 * node : 6 * node + 6]
        free = ~self.model.fixed[node]
        if self.model.tied[node].any() or (own[free] < 0).any():
            raise ValueError(f"node {node} is tied, or some of its freedoms were left out: name it in `movable`")
        matrix = self.tangent().tocsr()
        kept = own[free]
        rest = np.setdiff1d(np.arange(self.equations), kept)
        condensed = matrix[kept][:, kept].toarray()
        if len(rest):
            factors = sparse.lu_factors(matrix[rest][:, rest].tocsc(), self._floor()[rest], self._symmetric)
            condensed -= matrix[kept][:, rest] @ factors.solve(matrix[rest][:, kept].toarray())
        turn = np.kron(np.eye(2), self.model.axes[node])[free]
        return turn.T @ condensed @ turn
