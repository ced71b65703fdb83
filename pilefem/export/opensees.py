"""An analysis as an OpenSeesPy script: its loads and steps, put together with the structure."""

import math
from importlib.resources import files

import jinja2
import numpy as np

import femcore
import pilefem
from femcore.arrays import Array
from pilefem.case import Case, LoadHistory, Pushover
from pilefem.errors import InputError
from pilefem.export.model import Exported, placing_problems
from pilefem.export.script import Lines, comment, literal
from pilefem.export.structure import Structure
from pilefem.foundation.actions.loading import FOOTING_MOVEMENTS
from pilefem.foundation.model.loads import frame_loads

HELD_STEPS = 10
STATIC_STEPS = 20
PUSH_STEPS = 40
_RIGID = 1e7  # times the stiffest pile's EI or Kv: more would lose the answer in round-off


def opensees_script(case: Case, analysis: str | None = None) -> str:
    """The text of a script that solves one analysis with `openseespy` alone.

    The last line that the script prints is JSON, with the footing's `sway` and `settlement` (m) and its `rotation`
    (rad). Its opening comment gives pilefem's own values, and names whatever could not be carried over exactly.

    Args:
        case: The case, as `pilefem.load` gives it.
        analysis: The name of a static analysis, a pushover or a load history. By default the first.

    Raises:
        InputError: If the analysis is of another type, or has a part that OpenSees cannot take.

    Examples:
        >>> import pilefem
        >>> case = pilefem.load("pile.toml")
        >>> "import openseespy" in pilefem.export.opensees_script(case, "wind")
        True
    """
    with placing_problems(case):
        exported = Exported(case, analysis, fine=True)
        structure = Structure(exported)
        _name_unloading(exported, list(structure.nodal.inexact))
        stages = _stages(exported, structure)
    piles = exported.frame.plan.group.piles
    stiffest = max(max(pile.axial.Kv, *(part.rigidity for part in pile.segments)) for pile in piles)
    template = jinja2.Template(files(__package__).joinpath("opensees.py.j2").read_text(encoding="utf-8"))
    return template.render(
        heading="\n".join(_heading(exported)),
        rigid=f"1e{round(math.log10(_RIGID * stiffest))}",
        geometry="PDelta" if exported.loading.analysis.p_delta else "Linear",
        movements=zip(FOOTING_MOVEMENTS, map(literal, map(tuple, exported.loading.footing_vectors)), strict=True),
        curves="\n".join(structure.curves.lines),
        sections="\n".join(structure.sections),
        structure="\n".join(structure.lines),
        stages="\n".join(stages) + "\n",
    )


def _name_unloading(exported: Exported, laws: list[str]) -> None:
    if not laws:
        return
    names = ", ".join(laws)
    analysis = exported.loading.analysis
    if isinstance(analysis, LoadHistory) and np.ptp(np.sign(np.diff([0.0, *analysis.targets]))) == 2:
        fault = f"turns back, so it rests on how its laws unload, and that cannot be exported for {names}"
        raise InputError.at(exported.loading.key, f"{fault}; export a pushover of the same foundation")
    exported.note(
        f"These laws keep their curves, but unload as `material` says and not by their own rule: {names}. "
        "That matters only where a part turns back."
    )


def _heading(exported: Exported) -> list[str]:
    loading, solution = exported.loading, exported.solution
    title = f' of "{loading.case.title}"' if loading.case.title else ""
    sway, settlement, rotation = solution.steps().footing[-1, :3] + 0.0
    found = f"sway {sway:.6g} m, settlement {settlement:.6g} m and rotation {rotation:.6g} rad"
    ending = f", where it stopped: {solution.failure}" if solution.failure else "."
    return [
        comment(f'The analysis "{loading.name}"{title}, exported by pilefem {pilefem.__version__} for OpenSeesPy.'),
        comment(f"pilefem gives the footing {found}{ending}"),
        "#",
        comment("Units are kN, m and rad. z is up, and the origin is the load point on the footing's underside."),
        comment("The script differs from pilefem's model in these ways:"),
        comment("The soil is lumped at the nodes, and each curve is a table within 0.2 % of its law.", "# - "),
        comment("Design checks, yield events and any further push that a check makes are left out.", "# - "),
        *(comment(note, "# - ") for note in exported.notes),
    ]


def _stages(exported: Exported, structure: Structure) -> Lines:
    frame, loading = exported.frame, exported.loading
    lines = Lines()
    control = _control(exported, structure, lines)
    if loading.analysis.p_delta and loading.given_axial:
        assert frame.piles
        lines.heading("The given axial forces, each as a pair that squeezes the pile and leaves the footing alone")
        lines.call("new_load")
        for pile, force in enumerate(loading.given_axial):
            for place, sign in ((frame.piles.heads[pile], -1), (frame.piles.tips[pile], 1)):
                pushed = sign * force * frame.piles.axes[pile, 2]
                lines.call("ops.load", structure.tag(frame.piles.nodes[place]), *pushed, 0.0, 0.0, 0.0)
        lines.call("apply", 1.0, steps=1)
    loads = frame_loads(frame)
    for name, load, movements in zip(loading.load_names, loads, exported.movements, strict=True):
        lines.heading(f'The load "{name}"')
        lines.call("new_load")
        for node, force in enumerate(_nodal_forces(frame.model, load)):
            if force.any():
                lines.call("ops.load", structure.tag(node), *force)
        for movement in movements:
            table = [(float(depth), float(value)) for depth, value in zip(movement.depth, movement.value, strict=True)]
            lines.call("move_ground", table, along=tuple(map(float, movement.along)))
        if load is not loads[-1]:
            lines.call("apply", 1.0, steps=HELD_STEPS)
    linear = not loading.analysis.p_delta and all(curve.kind == "linear" for curve in structure.curves.numbers)
    steps = PUSH_STEPS if loading.staged else 1 if linear else STATIC_STEPS
    for target in _targets(exported):
        lines.call("apply", target, steps=steps, **control)
    lines += ["", "finish(converged=True)"]
    return lines


def _is_pushed_by_check(exported: Exported) -> bool:
    return any(one.push for one in exported.planned.requirements)


def _targets(exported: Exported) -> list[float]:
    analysis = exported.loading.analysis
    if _is_pushed_by_check(exported):
        exported.note("The case's check decides how far to push. The script goes to the top sway that pilefem reached.")
        top_sway = exported.solution.steps().top_sway
        assert top_sway is not None
        return [float(top_sway[-1])]
    if isinstance(analysis, LoadHistory):
        return list(analysis.targets)
    return [analysis.target or 1.0 if isinstance(analysis, Pushover) else 1.0]


def _control(exported: Exported, structure: Structure, lines: Lines) -> dict[str, object]:
    """The arguments of the script's `apply` that name the movement it controls. None under load control."""
    quantity = "top_sway" if _is_pushed_by_check(exported) else getattr(exported.loading.analysis, "control", "load")
    if quantity == "load":
        return {}
    node, vector = exported.frame.reading(quantity)
    if quantity != "top_sway":
        return {"node": structure.tag(node), "movement": quantity}
    height = vector @ exported.loading.vector("rotation")
    if height:
        lines.heading("The point at which the top sway is read")
    top = structure.on_arm(node, exported.frame.model.position[node] + (0.0, 0.0, height), lines)
    return {"node": top, "movement": "sway"}


def _nodal_forces(model: femcore.Model, load: femcore.Load) -> Array:
    """`[node, 6]` in global axes: the load's forces, with the inertia of the masses under its base acceleration."""
    forces = np.zeros((len(model.position), 6))
    for node, force in load.forces:
        forces[node] += force
    for block in model.blocks:
        if block.inertia:
            own = block.shape.reshape(*block.shape.shape[:2], -1, 3)
            shape = (own @ block.axes[:, None]).reshape(*own.shape[:2], -1, 6)
            acceleration = shape[..., :3].sum(axis=2) @ load.acceleration
            inertia = -(block.weight * block.params[:, 0])[:, None] * acceleration
            np.add.at(forces, block.nodes, np.einsum("pc,pcnf->pnf", inertia, shape))
    return forces * (abs(forces) > 1e-12 * abs(forces).max(axis=1, keepdims=True))
