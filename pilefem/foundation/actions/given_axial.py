"""Head forces that a frame analysis supplies. They are constant, so nothing in the analysis may add to them."""

from typing import NamedTuple

from pilefem.errors import InputError
from pilefem.foundation.actions.kinds import Force, PointLoad
from pilefem.foundation.actions.loading import Loading
from pilefem.inputs.messages import key_part


class AxialSource(NamedTuple):
    """`what` changes the piles' axial forces, and its `cure`, in the words of a refusal."""

    what: str
    cure: str


def axial_key(loading: Loading, pile: int | None = None) -> str:
    name = next(part.name for part in loading.parts if part.load.axial)
    return f"loads.{key_part(name)}.axial" + ("" if pile is None else f"[{pile}]")


def source_of_axial_force(loading: Loading, first_load: int = 0) -> AxialSource | None:
    """What makes the loads from `first_load` on change the piles' axial forces; None if nothing does."""
    piles = loading.case.placed
    x, y = loading.direction
    actions = [action for own in loading.actions[first_load:] for action in own]
    forces = [action.forces for action in actions if isinstance(action, Force | PointLoad)]
    if loading.case.footing.bearing or loading.case.footing.grillage:
        return AxialSource("a footing that bears or bends", "remove footing.bearing and footing.grillage")
    if any(load.ground_settlement for load in loading.loads[first_load:]):
        return AxialSource("ground_settlement", "remove it")
    if any(fz for _, _, fz, *_ in forces):
        return AxialSource("a vertical load", "remove V and Fz")
    if any(pile.entry.batter for pile in piles):
        return AxialSource("batter", "make the piles vertical")
    if loading.case.footing.rotation == "fixed" or len(piles) == 1:
        return None
    # One row across the load rocks about its own line, which lifts no pile.
    along = [pile.x * x + pile.y * y for pile in piles]
    across = any(abs(fy * x - fx * y) + abs(mx * x + my * y) > 1e-9 for fx, fy, _, mx, my, _ in forces)
    turned = not all(isinstance(action, Force) or action.is_planar(loading.direction) for action in actions)
    if across or turned or max(along) - min(along) > 1e-9:
        return AxialSource("a footing that rocks", 'set footing.rotation = "fixed"')
    return None


def refuse_added_forces(loading: Loading) -> None:
    if loading.given_axial is None:
        return
    if loading.buckling and loading.loads[-1].axial and len(loading.loads) > 1:
        raise InputError.at(f"{loading.key}.hold", "cannot go with a load that gives axial; remove it, or give V")
    if loading.staged and not loading.buckling and loading.loads[-1].axial:
        message = f"is constant, so it cannot be part of the push of {loading.key}; move it to a load named in hold"
        raise InputError.at(f"loads.{key_part(loading.load_names[-1])}.axial", message)
    if source := source_of_axial_force(loading):
        message = f"gives the whole head forces, but {source.what} would add to them; {source.cure}, or remove axial"
        raise InputError.at(axial_key(loading), message)
