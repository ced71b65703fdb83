"""Figures of the piles themselves: profiles along them, M-phi, M-N and the soil's curves."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from femcore.arrays import Array
from pilefem.errors import InputError
from pilefem.inputs.messages import shown, suggestion
from pilefem.ranges import ranges
from pilefem.report.figures.canvas import COLOURS, GREY, RED, finish, legend, line, titled
from pilefem.report.job import Data, Groups, Job, alike, checked_piles, forces, governing
from pilefem.report.numbers import is_nil, scale
from pilefem.report.words import Words

_USUAL = ("deflection", "moment", "shear", "reaction")
_ELSEWHERE = ("distance", "rotation", "reaction_limit")


class SoilCurve(Protocol):
    """What `pilefem.soil_curve` returns: `force`, in `unit`, against `movement` (m) at a `depth` (m)."""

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


def along(pile: Data) -> Data:
    """A time history's envelope, or else the profile."""
    return pile.get("envelope") or pile.get("profile") or {}


def _label(job: Job, piles: Sequence[int]) -> str:
    numbers = ranges(piles, 3)
    return (
        job.words("Piles {numbers}", numbers=numbers)
        if len(piles) > 1
        else job.words("Pile {numbers}", numbers=numbers)
    )


def profile_groups(analysis: Data) -> Groups:
    """Piles that differ only in axial force bend alike, and share a line unless that force is drawn."""
    piles = checked_piles(analysis)
    groups = alike(piles, lambda pile: forces(pile | {"head": (pile.get("head") or {}) | {"axial": 0.0}}))
    if piles and "settlement" in along(piles[0]):
        groups = alike(piles, forces)
    return governing(analysis, [group for group in groups if along(piles[group[0]])], len(COLOURS))


def draw_profile(job: Job, name: str, quantity: str, groups: Groups, ax: Axes) -> Axes:
    piles, unit = checked_piles(job.analyses[name]), job.words.unit(quantity, within="profile")
    profiles = [along(piles[group[0]]) for group in groups]
    for number, (group, profile) in enumerate(zip(groups, profiles, strict=True)):
        if quantity not in profile:
            raise InputError.at("quantity", f"a profile has no {shown(quantity)}; {suggestion(quantity, profile)}")
        values = scale(unit) * np.array(profile[quantity], dtype=float)
        ax.plot(values * (not is_nil(values, unit)), profile["distance"], label=_label(job, group), **line(number))
    ax.axvline(0, color=GREY, linewidth=0.6)
    if quantity == "reaction":
        _limits(job, profiles, ax)
    ax.set_ylim(max(profile["distance"][-1] for profile in profiles), 0)
    ax.locator_params(axis="x", nbins=4)
    return finish(ax, titled(job, quantity, "profile"), titled(job, "distance"))


def _limits(job: Job, profiles: list[Data], ax: Axes) -> None:
    """The limit grows with depth far past any reaction, so the reaction sets the scale."""
    low, high = ax.get_xlim()
    drawn = False
    for number, profile in enumerate(profiles):
        limit = np.array(profile.get("reaction_limit") or [None], dtype=float)
        if (limit > 0).any():
            for side in (limit, -limit):
                ax.plot(side, profile["distance"], color=line(number)["color"], linewidth=0.8, linestyle=":", zorder=1)
            drawn = True
    if drawn:
        ax.plot([], [], color=GREY, linewidth=0.9, linestyle=":", label=job.words("Soil's limit"))
        ax.set_xlim(low - 0.25 * (high - low), high + 0.45 * (high - low))


def profile_rows(analysis: Data, groups: Groups) -> list[list[str]]:
    """The quantities worth a panel, four to a row: the usual ones, and any other that is not nil."""
    piles = checked_piles(analysis)
    profiles = [along(piles[group[0]]) for group in groups]
    shared = [key for key in profiles[0] if all(key in profile for profile in profiles)]
    acting = [
        key
        for key in shared
        if key.removeprefix("cross_") not in _ELSEWHERE
        and any(abs(value or 0.0) > 1e-6 for profile in profiles for value in profile[key])
    ]
    across = [f"cross_{key}" for key in _USUAL if f"cross_{key}" in acting]
    others = [key for key in acting if key not in (*_USUAL, *across)]
    # A pile under axial load alone has nothing to show sideways.
    usual = [key for key in _USUAL if key in shared] if len(others) < len(acting) or not acting else []
    rows = [usual, across, *(others[start : start + 4] for start in range(0, len(others), 4))]
    return [row for row in rows if row]


def draw_profiles(job: Job, name: str, quantities: list[str], groups: Groups, figure: Figure) -> None:
    # A report may hold dozens of these, and fixed margins take half the time of fitted ones.
    figure.set_layout_engine("none")
    margins = {"left": 0.07, "right": 0.985, "bottom": 0.14, "top": 0.88, "wspace": 0.12}
    panels = figure.subplots(1, len(quantities), sharey=True, squeeze=False, gridspec_kw=margins)[0]
    for quantity, ax in zip(quantities, panels, strict=True):
        draw_profile(job, name, quantity, groups, ax).label_outer()
        if len(ax.get_xlabel()) > (26 if job.words.lang == "en" else 16):
            ax.xaxis.label.set_text(ax.get_xlabel().replace(" (", "\n("))
    legend(panels[-1], figure, loc="upper center", ncols=5 if len(groups) < 5 else 4)


def draw_pier(job: Job, profile: Data, figure: Figure) -> None:
    for quantity, ax in zip(_USUAL, figure.subplots(1, 3, sharey=True), strict=False):
        unit = job.words.unit(quantity, within="profile")
        values = scale(unit) * np.array(profile[quantity])
        ax.plot(values * (not is_nil(values, unit)), profile["distance"], **line(0))
        ax.axvline(0, color=GREY, linewidth=0.6)
        ax.set_ylim(profile["distance"][-1], 0)
        ax.locator_params(axis="x", nbins=4)
        finish(ax, titled(job, quantity, "profile"), titled(job, "distance", "pier")).label_outer()


def sections_with(analysis: Data, key: str) -> list[tuple[list[int], int, Data]]:
    """The piles, the section's number and its `bending` or `allowable` curve, for each curve that differs."""
    piles, found = analysis.get("piles") or [], []

    def curves(pile: Data) -> list[Data | None]:
        return [(curve := section.get(key)) and {**curve, "demand": None} for section in pile.get("sections") or ()]

    for group in alike(piles, curves):
        found += [(group, number, curve) for number, curve in enumerate(curves(piles[group[0]])) if curve]
    return found


def _section_label(job: Job, analysis: Data, piles: list[int], number: int) -> str:
    several = len(analysis["piles"][piles[0]]["sections"]) > 1
    return _label(job, piles) + job.words(", section {number}", number=number) * several


def draw_bending(job: Job, name: str, ax: Axes) -> Axes:
    analysis = job.analyses[name]
    for index, (piles, number, curve) in enumerate(sections_with(analysis, "bending")):
        label = _section_label(job, analysis, piles, number) if index < 8 else None
        corners: Data = (
            {"marker": "o", "markersize": 3.5, "markevery": slice(1, None)} if len(curve["moment"]) < 12 else {}
        )
        ax.plot([0, *curve["curvature"]], [0, *curve["moment"]], label=label, **corners, **line(index))
    ax.set(xlim=(0, None), ylim=(0, None))
    legend(ax, loc="lower right")
    return finish(ax, titled(job, "curvature"), titled(job, "moment"))


def draw_interaction(job: Job, name: str, ax: Axes) -> Axes:
    analysis, outside = job.analyses[name], []
    for index, (piles, number, curve) in enumerate(sections_with(analysis, "allowable")):
        style, label = line(index), _section_label(job, analysis, piles, number) if index < 8 else None
        axial, moment = curve["axial"], curve["moment"]
        ax.plot([axial[0], *axial, axial[-1]], [0, *moment, 0], label=label, **style)
        demands = (analysis["piles"][pile]["sections"][number]["allowable"]["demand"] for pile in piles)
        points = sorted({(demand["axial"], demand["moment"]) for demand in demands})
        ax.plot(*zip(*points, strict=True), "o", color=style["color"], markersize=4)
        outside += [(N, M) for N, M in points if not axial[0] <= N <= axial[-1] or np.interp(N, axial, moment) < M]
    ax.plot([], [], "o", color=GREY, markersize=4, label=job.words("Demand"))
    if outside:
        ax.plot(*zip(*outside, strict=True), "x", color=RED, markersize=9, label=job.words("Outside the curve"))
    ax.set_ylim(0, None)
    legend(ax, loc="best")
    return finish(ax, job.words("Axial force, compression positive (kN)"), titled(job, "moment"))


def draw_soil_curves(words: Words, curves: Sequence[SoilCurve], ax: Axes) -> Axes:
    for number, curve in enumerate(curves):
        ax.plot(1000 * curve.movement, curve.force, label=f"{words.label('depth')} {curve.depth:.4g} m", **line(number))
    legend(ax, loc="best")
    kind = curves[0].kind
    force = f"{words.label('friction' if kind == 't-z' else 'reaction')} ({curves[0].unit})"
    return finish(ax, f"{words.label('deflection' if kind == 'p-y' else 'settlement')} (mm)", force)
