"""Combinations of inputs that the model could only answer by leaving one of them out."""

from collections.abc import Iterator

from pilefem.case import Case, LoadTransfer, MatlockClay, PhriC, PhriS, StiffClay
from pilefem.errors import Problem
from pilefem.foundation.planning.slab_lines import grid_lines
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.springs.records import tip_flexibility
from pilefem.foundation.springs.sections import pier_segment
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.inputs.messages import key_part, raise_if_any


def refuse_unmodelled(group: Group) -> None:
    raise_if_any(dict.fromkeys([*_shafts(group.loading.case), *_piles(group), *_loads(group), *_classical(group)]))
    if (case := group.loading.case).footing.grillage:
        grid_lines(case.footing, group.loading.heads)


def _shafts(case: Case) -> Iterator[Problem]:
    if case.piles and not any(isinstance(kind.axial, LoadTransfer) for kind in case.pile_types.values()):
        fault = "would be ignored, as no pile is on t-z curves"
        cure = 'give a pile type axial = { model = "t-z" }, or remove shaft'
        for index, layer in enumerate(case.ground.layers):
            if layer.shaft:
                yield Problem(f"ground.layers[{index}].shaft", f"{fault}; {cure}")


def _piles(group: Group) -> Iterator[Problem]:
    loading = group.loading
    pier = loading.case.pier
    fibres = bool(pier and getattr(pier.section, "fibres", False))
    for springs, placed in group.distinct_piles():
        if not springs.compressible:
            continue
        key = f"pile_types.{key_part(placed.type_name)}"
        fibres |= any(part.fibres for part in springs.segments)
        if loading.given_axial:
            yield Problem(key, "t-z and fibre piles find their own axial force; remove axial from the loads")
        if not springs.t_z and tip_flexibility(springs) < 0:
            message = f"Kv = {springs.axial.Kv:.6g} kN/m is stiffer than the fibre pile itself held at its tip"
            yield Problem(f"{key}.axial", f'{message}; give a softer spring, or model = "t-z"')
    for name, usual in (("coupling", "resultant"), ("element", "converged")) if fibres else ():
        if getattr(loading.analysis, name) != usual:
            yield Problem(f"{loading.key}.{name}", "does not apply to a section of fibres; remove it")
    if not (loading.dynamic or loading.buckling):
        return
    for index in sorted({part.layer for springs in group.piles for part in springs.layers}):
        if isinstance(loading.case.ground.layers[index].lateral, MatlockClay | StiffClay | PhriS | PhriC):
            lacking = "no buckling load" if loading.buckling else "no period and no damping"
            fault = f"is vertical at zero, so it gives {loading.key} {lacking}"
            cure = 'use one with a first slope, such as "api-clay", "bilinear" or "table"'
            yield Problem(f"ground.layers[{index}].lateral", f"{fault}; {cure}")
    if group.ring_forces:
        key, verb = ("load", "name") if loading.buckling else ("hold", "hold")
        yield Problem(f"{loading.key}.{key}", f"capping rings need their axial forces; {verb} a load that gives axial")


def _loads(group: Group) -> Iterator[Problem]:
    loading = group.loading
    case = loading.case
    tips = [springs.depth_at(springs.length) for springs in dict.fromkeys(group.piles)]
    top = max(case.footing.depth, case.ground.scour)
    for name, _, load in loading.parts:
        key = f"loads.{key_part(name)}"
        if load.inertia and not loading.dynamic and not _has_mass(group):
            yield Problem(
                f"{key}.inertia", "nothing has mass; give footing.weight, pier.top_weight or a section's mass"
            )
        if load.spreading and case.footing.grillage:
            yield Problem(f"{key}.spreading", "presses on a rigid footing; remove footing.grillage")
        if load.ground_settlement and not all(springs.t_z for springs in group.piles):
            yield Problem(f"{key}.ground_settlement", 'drags on a pile\'s shaft; give every pile axial.model = "t-z"')
        for index, one in enumerate(load.on_piles):
            if one.V and not all(group.piles[pile].compressible for pile in one.piles or range(len(group.piles))):
                fault = "acts within a pile whose whole axial response is one spring at its head"
                cure = 'give the pile axial.model = "t-z", or put the force on the footing'
                yield Problem(f"{key}.on_piles[{index}].V", f"{fault}; {cure}")
        for part in ("ground_displacement", "ground_settlement"):
            if not (table := getattr(load, part)):
                continue
            # Beyond its table the ground is still. That is only taken for granted where the table ends at zero.
            bottom = max(tips, default=top)
            for end, short, reach in ((0, table.depth[0] - top, top), (-1, bottom - table.depth[-1], bottom)):
                if short > LENGTH_TOLERANCE and table.value[end] != 0:
                    message = f"stops at {table.depth[end]:g} m, still moving, but the piles reach {reach:.6g} m"
                    yield Problem(
                        f"{key}.{part}.depth", f"{message}; extend the table that far, or end it with a value of 0"
                    )


def _has_mass(group: Group) -> bool:
    case = group.loading.case
    pier = case.pier and (case.pier.top_weight or pier_segment(group.loading).mass)
    return bool(case.footing.weight or pier or any(part.mass for springs in group.piles for part in springs.segments))


def _classical(group: Group) -> Iterator[Problem]:
    loading = group.loading
    case = loading.case
    if loading.method == "fe":
        return
    segments = [part for springs in set(group.piles) for part in springs.segments]
    found = {
        "footing.grillage": case.footing.grillage,
        "footing.bearing": case.footing.bearing,
        "t-z springs": any(springs.t_z for springs in group.piles),
        "a moment or base spring, as PISA has": any(springs.reactions for springs in group.piles),
        "a section of fibres": any(part.fibres for part in segments),
        "shear deformation (GA)": any(part.shears for part in segments),
    }
    for what in filter(found.get, found):
        yield Problem(f"{loading.key}.method", f'method "{loading.method}" cannot take {what}; use method = "fe"')
