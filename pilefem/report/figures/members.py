"""Figures of the piles themselves: profiles along them, M-phi, M-N and the soil's curves."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from femcore.arrays import Array
from pilefem.errors import InputError
from pilefem.inputs.messages import shown, suggestion
from pilefem.report.figures.canvas import GREY, RED, finish, legend, line, shown_series, titled
from pilefem.report.job import Data, Groups, Job, checked_piles
from pilefem.report.names import pile_labels
from pilefem.report.numbers import is_nil
from pilefem.report.profiles import along, corners_that_tell, sections_with
from pilefem.report.units import scale
from pilefem.report.words import Words


class SoilCurve(Protocol):
    """What `pilefem.soil_curve` returns: `force` in `unit` against `movement` in `movement_unit`, at a `depth`."""

    @property
    def kind(self) -> str: ...
    @property
    def depth(self) -> float: ...
    @property
    def movement(self) -> Array: ...
    @property
    def force(self) -> Array: ...
    @property
    def unit(self) -> str: ...
    @property
    def movement_unit(self) -> str: ...


def _distances(job: Job, profile: Data) -> Array:
    return shown_series(job, profile, "distance")


def draw_profile(job: Job, name: str, quantity: str, groups: Groups, ax: Axes) -> Axes:
    piles, unit = checked_piles(job.analyses[name]), job.words.unit(quantity, within="profile")
    profiles = [along(piles[group[0]]) for group in groups]
    for number, (group, profile) in enumerate(zip(groups, profiles, strict=True)):
        if quantity not in profile:
            raise InputError.at("quantity", f"a profile has no {shown(quantity)}; {suggestion(quantity, profile)}")
        values = shown_series(job, profile, quantity, "profile")
        ax.plot(
            values * (not is_nil(values, unit)), _distances(job, profile), label=pile_labels(group, 3), **line(number)
        )
    ax.axvline(0, color=GREY, linewidth=0.6)
    if quantity == "reaction":
        _limits(job, profiles, ax)
    ax.set_ylim(max(_distances(job, profile)[-1] for profile in profiles), 0)
    _few_ticks(ax)
    return finish(ax, titled(job, quantity, "profile"), titled(job, "distance"))


def draw_buckling(job: Job, name: str, ax: Axes) -> Axes:
    """The pier and the pile that moves most, along the load and across it."""
    mode = job.analyses[name]["buckling_mode"]
    keys = ("deflection", "cross_deflection")
    shafts = sorted(mode["piles"], key=lambda pile: round(np.hypot(*map(pile.get, keys)).max(), 6))[-1:]
    if pier := mode["pier"]:
        shafts.append(pier | {"distance": np.subtract(pier["distance"], pier["distance"][-1]).tolist()})
    for number, key in enumerate(keys):
        for index, shaft in enumerate(shafts):
            ax.plot(shaft[key], _distances(job, shaft), label=None if index else job.words.label(key), **line(number))
    ax.axvline(0, color=GREY, linewidth=0.6)
    ax.invert_yaxis()
    legend(ax, loc="best")
    return finish(ax, job.words.label("buckling_mode"), titled(job, "distance"))


def _few_ticks(ax: Axes) -> None:
    """So that their numbers do not run together in a narrow panel. Round-off alone gets a plain scale."""
    if max(map(abs, ax.dataLim.intervalx)) < 1e-9:
        ax.set_xlim(-1, 1)
    reach = max(map(abs, ax.get_xlim()))
    ax.locator_params(axis="x", nbins=4 if reach < 1e4 else 2)


def _limits(job: Job, profiles: list[Data], ax: Axes) -> None:
    """The limit grows with depth far past any reaction, so the reaction sets the scale."""
    low, high = ax.get_xlim()
    drawn = False
    for number, profile in enumerate(profiles):
        limit = np.array(profile.get("reaction_limit") or [None], dtype=float) * scale(job.words.unit("reaction_limit"))
        if (limit > 0).any():
            for side in (limit, -limit):
                ax.plot(
                    side, _distances(job, profile), color=line(number)["color"], linewidth=0.8, linestyle=":", zorder=1
                )
            drawn = True
    if drawn:
        ax.plot([], [], color=GREY, linewidth=0.9, linestyle=":", label=job.words("Soil's limit"))
        ax.set_xlim(low - 0.25 * (high - low), high + 0.45 * (high - low))


def draw_profiles(job: Job, name: str, quantities: list[str], groups: Groups, figure: Figure) -> None:
    # A report may hold dozens of these, and fixed margins take half the time of fitted ones.
    figure.set_layout_engine("none")
    margins = {"left": 0.08, "right": 0.985, "bottom": 0.17, "top": 0.9, "wspace": 0.12}
    panels = figure.subplots(1, len(quantities), sharey=True, squeeze=False, gridspec_kw=margins)[0]
    for quantity, ax in zip(quantities, panels, strict=True):
        draw_profile(job, name, quantity, groups, ax).label_outer()
        if len(ax.get_xlabel()) > (26 if job.words.lang == "en" else 16):
            ax.xaxis.label.set_text(ax.get_xlabel().replace(" (", "\n("))
    legend(panels[-1], figure, loc="upper center", ncols=7, columnspacing=1.0)


def draw_pier(job: Job, profile: Data, figure: Figure) -> None:
    for quantity, ax in zip(("deflection", "moment", "shear"), figure.subplots(1, 3, sharey=True), strict=True):
        unit = job.words.unit(quantity, within="profile")
        values = shown_series(job, profile, quantity, "profile")
        ax.plot(values * (not is_nil(values, unit)), _distances(job, profile), **line(0))
        ax.axvline(0, color=GREY, linewidth=0.6)
        ax.set_ylim(_distances(job, profile)[-1], 0)
        _few_ticks(ax)
        finish(ax, titled(job, quantity, "profile"), titled(job, "distance", "pier")).label_outer()


def _section_label(job: Job, analysis: Data, piles: list[int], number: int) -> str:
    several = len(analysis["piles"][piles[0]]["sections"]) > 1
    return pile_labels(piles, 3) + job.words(", section {number}", number=number + 1) * several


def draw_bending(job: Job, name: str, ax: Axes) -> Axes:
    analysis = job.analyses[name]
    for index, (piles, number, curve) in enumerate(sections_with(analysis, "bending")):
        label = _section_label(job, analysis, piles, number) if index < 8 else None
        corners: Data = (
            {"marker": "o", "markersize": 3.5, "markevery": slice(1, None)} if len(curve["moment"]) < 12 else {}
        )
        if (count := corners_that_tell(curve)) < len(curve["moment"]):
            # The plateau is drawn only a little way.
            curve = curve | {"curvature": [*curve["curvature"][:count], 4 * curve["curvature"][count - 1]]}
            corners["markevery"] = slice(1, -1)
        curvature, moment = (shown_series(job, curve, key) for key in ("curvature", "moment"))
        ax.plot([0, *curvature], [0, *moment], label=label, **corners, **line(index))
    ax.set(xlim=(0, None), ylim=(0, None))
    legend(ax, loc="lower right")
    return finish(ax, titled(job, "curvature"), titled(job, "moment"))


def draw_interaction(job: Job, name: str, ax: Axes) -> Axes:
    analysis, outside = job.analyses[name], []
    for index, (piles, number, curve) in enumerate(sections_with(analysis, "allowable")):
        style, label = line(index), _section_label(job, analysis, piles, number) if index < 8 else None
        axial, moment = (shown_series(job, curve, key) for key in ("axial", "moment"))
        ax.plot([axial[0], *axial, axial[-1]], [0, *moment, 0], label=label, **style)
        demands = (analysis["piles"][pile]["sections"][number]["allowable"]["demand"] for pile in piles)
        points = sorted({tuple(float(shown_series(job, one, key)) for key in ("axial", "moment")) for one in demands})
        ax.plot(*zip(*points, strict=True), "o", color=style["color"], markersize=4)
        outside += [(N, M) for N, M in points if not axial[0] <= N <= axial[-1] or np.interp(N, axial, moment) < M]
    ax.plot([], [], "o", color=GREY, markersize=4, label=job.words("Demand"))
    if outside:
        ax.plot(*zip(*outside, strict=True), "x", color=RED, markersize=9, label=job.words("Outside the curve"))
    ax.set_ylim(0, None)
    legend(ax, loc="best")
    return finish(ax, titled(job, "compression"), titled(job, "moment"))


def draw_soil_curves(words: Words, curves: Sequence[SoilCurve], ax: Axes) -> Axes:
    kind = curves[0].kind
    turns = curves[0].movement_unit == "rad"
    movement = "rotation" if turns else "settlement" if kind in ("t-z", "q-z") else "deflection"
    movement_unit = words.unit_for("mrad" if turns else "mm")
    force_unit = words.unit_for(curves[0].unit)
    for number, curve in enumerate(curves):
        label = f"{words.label('depth')} {words.amount(curve.depth, 'm')}"
        ax.plot(scale(movement_unit) * curve.movement, scale(force_unit) * curve.force, label=label, **line(number))
    legend(ax, loc="best")
    force = f"{words.label('friction' if kind == 't-z' else 'reaction')} ({force_unit})"
    return finish(ax, f"{words.label(movement)} ({movement_unit})", force)
