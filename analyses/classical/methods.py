"""The three methods. They differ in how each pile is solved, and share the rigid footing."""

from collections.abc import Callable, Mapping

import numpy as np

from .failures import NoEquilibrium, Unsupported
from .footing import Footing
from .group import Load, Pile, PileGroup
from .increments import apply_load
from .layered_pile import layered_pile
from .long_pile import LongPile, departure_from_uniform
from .recovery import recover
from .results import Result
from .shaft import Shaft

# The customary limit of Chang's solution. There, the tip still changes K1 to K4 by up to 2 %.
_CHANG_BETA_L = 3.0
# From here on the tip changes them by under 1e-7, so the closed forms are as good as exact.
_ENDLESS_BETA_L = 10.0
# The error goes as the square of the slice, so a third of this change is what remains.
_SLICE_TOLERANCE = 1e-3
_MOST_HALVINGS = 6


def refuse_unsupported(method: str, group: PileGroup) -> None:
    """Raise `Unsupported` for what one of `METHODS` cannot take under any load.

    Args:
        method: Its name.
        group: The piles and their footing, in kN and m.
    """
    for i, pile in enumerate(group.piles):
        if method == "chang":
            if what := departure_from_uniform(pile):
                raise Unsupported(method, what, "transfer-matrix", i)
            if (beta_L := LongPile(pile).beta_L) < _CHANG_BETA_L * (1 - 1e-12):
                raise Unsupported(method, f"a short pile (beta L = {beta_L:.4g}, under 3)", "transfer-matrix", i)
        if method == "displacement" and not pile.in_linear_soil:
            raise Unsupported(method, "nonlinear soil", "transfer-matrix", i)
        if pile.joint and pile.joint.rotations and (pile.joint.slopes < 0).any():
            raise Unsupported(method, "a head joint whose moment falls", "fe", i)


def chang(group: PileGroup, load: Load) -> Result:
    """Chang's closed form, which takes every pile as endless. It needs uniform ground and beta L >= 3.

    Args:
        group: The piles and their footing, in kN and m.
        load: On the footing, in kN and kN m.
    """
    return _carried(*_solve("chang", group, load, LongPile))


def displacement_method(group: PileGroup, load: Load) -> Result:
    """The footing on springs K1 to K4 and Kv, in linear soil.

    The springs come from the closed forms for a uniform pile with beta L >= 10, and else from the exact solution.

    Args:
        group: The piles and their footing, in kN and m.
        load: On the footing, in kN and kN m.
    """

    def shaft(pile: Pile) -> Shaft:
        if departure_from_uniform(pile) is None and (long := LongPile(pile)).beta_L >= _ENDLESS_BETA_L:
            return long
        return layered_pile(pile)

    return _carried(*_solve("displacement", group, load, shaft))


def transfer_matrix(group: PileGroup, load: Load) -> Result:
    """Exact in linear soil. In nonlinear soil, slices are halved until the result changes by under 0.1 %.

    Args:
        group: The piles and their footing, in kN and m.
        load: On the footing, in kN and kN m.
    """

    def solve(halvings: int) -> tuple[Result, str | None]:
        return _solve("transfer-matrix", group, load, lambda pile: layered_pile(pile, halvings))

    result, failure = solve(0)
    if all(pile.in_linear_soil for pile in group.piles):
        return _carried(result, failure)
    for halvings in range(1, _MOST_HALVINGS + 1):
        coarse = result
        result, failure = solve(halvings)
        if _agree(coarse, result):
            return _carried(result, failure)
    raise Unsupported("transfer-matrix", "this load: the result still changes as the slices are halved", "fe")


METHODS: Mapping[str, Callable[[PileGroup, Load], Result]] = {
    "chang": chang,
    "transfer-matrix": transfer_matrix,
    "displacement": displacement_method,
}


def _solve(method: str, group: PileGroup, load: Load, shaft: Callable[[Pile], Shaft]) -> tuple[Result, str | None]:
    refuse_unsupported(method, group)
    if load.axial is not None and len(load.axial) != len(group.piles):
        raise ValueError(f"{len(load.axial)} axial forces are given for {len(group.piles)} piles")
    kinds = [(pile.stretches, pile.tip) for pile in group.piles]
    shafts: list[Shaft] = []
    for i, pile in enumerate(group.piles):
        if (first := kinds.index(kinds[i])) < i:
            shafts.append(shafts[first])
        elif group._shafts is None or not pile.in_linear_soil:
            shafts.append(shaft(pile))
        else:
            key = method, kinds[i]
            shafts.append(group._shafts.get(key) or group._shafts.setdefault(key, shaft(pile)))
    footing = Footing(group, load.direction, shafts)
    reached = apply_load(footing, np.array(load.components, dtype=float))
    round_off = 1e-6 * max(map(abs, load.components))
    for i, head in enumerate(reached.state.heads):
        if head.shape.softened:
            raise Unsupported(method, "soil whose reaction falls with deflection", "fe", i)
        if load.axial is not None and abs(head.axial) > round_off:
            what = "given axial forces together with a vertical load, batter or a rocking footing, which add to them"
            raise Unsupported(method, what, None, i)
    return recover(method, footing, load, reached), reached.failure


def _carried(result: Result, failure: str | None) -> Result:
    if failure:
        raise NoEquilibrium(failure, result)
    return result


def _agree(coarse: Result, fine: Result) -> bool:
    if min(coarse.factor, fine.factor) < 1:
        # At the limit load displacements are unbounded, so only the factor can converge.
        both_fail = max(coarse.factor, fine.factor) < 1
        return both_fail and abs(coarse.factor - fine.factor) <= _SLICE_TOLERANCE * fine.factor
    for one, other in zip(coarse.piles, fine.piles, strict=True):
        at = np.linspace(0, one.pile.length, 201)
        a, b = one.profile(at), other.profile(at)
        for name in ("deflection", "slope", "moment"):
            old, new = (getattr(p, name) + 1j * getattr(p, f"cross_{name}") for p in (a, b))
            # The floor spares a pile that the load leaves straight, where both are rounding error.
            if np.abs(new - old).max() > _SLICE_TOLERANCE * np.abs(new).max() + (1e-7 if name == "moment" else 1e-13):
                return False
    return True
