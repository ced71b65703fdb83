"""The foundation drawn to scale: its plan, and its section beside the boring log."""

import math
from itertools import accumulate
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection, PolyCollection
from matplotlib.patches import Rectangle

from pilefem.case.sections.base import BoxSection
from pilefem.report.figures.canvas import COLOURS, GREY, INK, entry, finish, legend, literal, short
from pilefem.report.job import Job

_SOILS = {"sand": "#f3e5b5", "clay": "#cfdde0", "gravel": "#e2c9a4", "rock": "#c4bdb8"}
_UNNAMED = ("#ebe6dc", "#ddd6c8")
_CONCRETE = "#c4c9d0"
_MOST_NUMBERED = 150


def _lean(pile: Any) -> tuple[float, float]:
    """From head to tip in plan, in m."""
    reach = pile.type.length * math.sin(math.radians(pile.entry.batter))
    toward = math.radians(pile.entry.batter_direction)
    return reach * math.cos(toward), reach * math.sin(toward)


def _diameter(pile: Any) -> float:
    return float(pile.type.segments[0].section.span)


def _outline(pile: Any) -> Any:
    """The corners in plan (m) of a head that is not round; None for one that is."""
    if not isinstance(section := pile.type.segments[0].section, BoxSection):
        return None
    turn = math.radians(pile.entry.turn)
    axes = np.array([(math.cos(turn), math.sin(turn)), (-math.sin(turn), math.cos(turn))])
    return np.array(section.outline()) @ axes + (pile.x, pile.y)


def draw_plan(job: Job, ax: Axes) -> Axes:
    piles = job.case.placed
    places, sizes = np.array([(pile.x, pile.y) for pile in piles]), np.array(list(map(_diameter, piles)))
    low, high = np.minimum(places.min(axis=0), 0), np.maximum(places.max(axis=0), 0)
    span = max(float((high - low).max()), 4 * sizes.max())
    types = list(dict.fromkeys(pile.type_name for pile in piles))
    colours = [COLOURS[types.index(pile.type_name) % len(COLOURS)] for pile in piles]
    faces = [colour + "30" for colour in colours]
    style: dict[str, Any] = {"units": "xy", "offsets": places, "offset_transform": ax.transData, "linewidths": 0.9}
    outlines = [_outline(pile) for pile in piles]
    circles = sizes * [outline is None for outline in outlines]
    ax.add_collection(EllipseCollection(circles, circles, 0, facecolors=faces, edgecolors=colours, **style))
    if flat := [index for index, outline in enumerate(outlines) if outline is not None]:
        fills, edges = [faces[index] for index in flat], [colours[index] for index in flat]
        ax.add_collection(PolyCollection([outlines[index] for index in flat], fc=fills, ec=edges, linewidths=0.9))
    if len(types) > 1:
        for number, name in enumerate(types[:12]):
            ax.plot([], [], "o", color=COLOURS[number % len(COLOURS)], fillstyle="none", label=entry(name))
    leaning = [pile for pile in piles if pile.entry.batter]
    if leaning:
        ways = np.array([_lean(pile) for pile in leaning])
        ways /= np.hypot(*ways.T)[:, None]
        radii = np.array([[_diameter(pile) / 2] for pile in leaning])
        starts = places[[pile.index for pile in leaning]] + ways * radii
        path = np.stack([starts, starts + 1.6 * ways * radii, np.full_like(starts, np.nan)], axis=1).reshape(-1, 2)
        ax.plot(*path.T, color=INK, linewidth=1.6, label=job.words("Toward a battered tip"))
    inside = sizes.min() / span > 0.055
    for pile in piles if len(piles) <= _MOST_NUMBERED else (piles[0], piles[-1]):
        at = (pile.x, pile.y if inside else pile.y + _diameter(pile) / 2)
        type_size = "small" if len(piles) <= 40 else "xx-small"
        ax.text(*at, str(pile.index), ha="center", va="center" if inside else "bottom", fontsize=type_size, color=INK)
    ax.plot(0, 0, "+", color=COLOURS[1], markersize=9, label=job.words("Load point"))
    if size := job.case.footing.size:
        ax.add_patch(Rectangle((-size[0] / 2, -size[1] / 2), *size, fill=False, edgecolor=GREY, linewidth=0.8))
    margin = 1.4 * sizes.max() + 0.04 * span
    ax.update_datalim([low - margin, high + margin])
    ax.set_aspect("equal", adjustable="datalim")
    ax.autoscale_view()
    legend(ax, loc="lower center", bbox_to_anchor=(0.5, 1.0), ncols=4, handlelength=1.2)
    return finish(ax, "x (m)", "y (m)")


def draw_section(job: Job, direction: float, ax: Axes) -> Axes:
    """Seen across `direction` (degrees). Depths are to scale; widths are stretched to fill the axes."""
    case, words = job.case, job.words
    along = np.array([math.cos(math.radians(direction)), math.sin(math.radians(direction))])
    depth = getattr(case.footing, "depth", 0.0)
    outlines = {}
    for pile in case.placed:
        head, lean = float(along @ (pile.x, pile.y)), float(along @ _lean(pile)) / pile.type.length
        down = math.cos(math.radians(pile.entry.batter))
        for start, end, section in pile.type.segments:
            corners = ((start, -0.5), (start, 0.5), (end, 0.5), (end, -0.5))
            extent = section.extent(direction - pile.entry.turn)
            outline = [(head + lean * s + side * extent, depth + down * s) for s, side in corners]
            outlines[tuple(np.round(outline, 3).ravel())] = outline
    bottoms = list(accumulate(layer.thickness for layer in case.ground.layers))
    size = getattr(case.footing, "size", None)
    half = float(abs(along) @ size) / 2 if size else 0.0
    xs = [x for outline in outlines.values() for x, _ in outline] + [-half, half]
    tips = [z for outline in outlines.values() for _, z in outline]
    bottom = min(bottoms[-1], 1.35 * max(tips)) if tips and max(tips) > 0 else bottoms[-1]
    width = max(max(xs) - min(xs), 0.3 * bottom)
    middle = (min(xs) + max(xs)) / 2
    left, right = middle - 0.75 * width, middle + 1.35 * width
    top = min(0.0, depth)
    if outlines:
        ax.add_collection(PolyCollection(list(outlines.values()), fc="white", ec=INK, linewidths=0.7, zorder=3))
    if outlines or size:
        top = min(top, _footing(job, ax, along, depth, bottom))
    _layers(job, ax, bottoms, bottom, right - 0.02 * width)
    if not _slope(job, ax, along, (left, right)):
        ax.axhline(0, color=INK, linewidth=1.0)
    if (water := case.ground.water_depth) is not None and water < bottom:
        ax.axhline(water, color=COLOURS[0], linewidth=0.9, linestyle=(0, (5, 2)))
        ax.plot(left + 0.08 * width, water, marker=7, color=COLOURS[0], markersize=7)
        top = min(top, water)
    ax.set(xlim=(left, right), ylim=(bottom, top - 0.04 * bottom))
    _log(job, ax, bottoms)
    if not (outlines or size):
        ax.set_xticks([])
        return finish(ax, "", words("Depth (m)"), grid=False)
    named = {0.0: "x (m)", 90.0: "y (m)", 180.0: "−x (m)", 270.0: "−y (m)"}
    across = named.get(direction % 360) or words("Along {angle:g}° (m)", angle=direction)
    return finish(ax, across, words("Depth (m)"), grid=False)


def _footing(job: Job, ax: Axes, along: Any, depth: float, bottom: float) -> float:
    """To its size where the case gives one, else a sketch around the heads. Returns the depth of the highest point."""
    heads = [float(along @ (pile.x, pile.y)) for pile in job.case.placed] or [0.0]
    edge = max(map(_diameter, job.case.placed), default=1.0)
    thickness = job.case.footing.thickness or min(1.5 * edge, 0.08 * bottom)
    left, right = min(heads) - edge, max(heads) + edge
    if size := job.case.footing.size:
        right = float(abs(along) @ size) / 2
        left = -right
    ax.add_patch(
        Rectangle((left, depth - thickness), right - left, thickness, fc=_CONCRETE, ec=INK, linewidth=0.7, zorder=4)
    )
    if not (pier := job.case.pier):
        return depth - thickness
    width = pier.section.extent(math.degrees(math.atan2(along[1], along[0])))
    ax.add_patch(
        Rectangle((-width / 2, depth - pier.height), width, pier.height, fc=_CONCRETE, ec=INK, lw=0.7, zorder=3)
    )
    return depth - max(thickness, pier.height)


def _slope(job: Job, ax: Axes, along: Any, edges: tuple[float, float]) -> bool:
    """The seabed, straight between the piles that give it and level beyond them. Returns whether there is one."""
    if not any(pile.entry.seabed for pile in job.case.placed):
        return False
    points = sorted({(float(along @ (pile.x, pile.y)), pile.entry.seabed or 0.0) for pile in job.case.placed})
    xs, depths = zip((edges[0], points[0][1]), *points, (edges[1], points[-1][1]), strict=True)
    ax.fill_between(xs, -0.1, depths, color="white", linewidth=0, zorder=1)
    ax.plot(xs, depths, color=INK, linewidth=1.0)
    if job.case.wharf and (depth := job.case.wharf.design_depth):
        ax.axhline(depth, color=COLOURS[1], linewidth=0.8, linestyle=":")
        label = job.words.label("design_depth")
        ax.text(edges[1], depth, f"{label} ", **literal(ha="right", va="top", fontsize="x-small", color=COLOURS[1]))
    return True


def _layers(job: Job, ax: Axes, bottoms: list[float], bottom: float, right: float) -> None:
    last = -math.inf
    for index, (layer, foot) in enumerate(zip(job.case.ground.layers, bottoms, strict=True)):
        head, foot = foot - layer.thickness, min(foot, bottom)
        if head >= bottom:
            break
        colour = _SOILS.get(layer.soil or "", _UNNAMED[index % 2])
        ax.axhspan(head, foot, facecolor=colour, edgecolor=GREY, linewidth=0.4, zorder=0)
        if (middle := (head + foot) / 2) - last > 0.035 * bottom:
            name = short(layer.name or job.words.term("choice", layer.soil or ""), 16)
            ax.text(right, middle, f"[{index}] {name}".strip(), **literal(ha="right", va="center", fontsize="small"))
            last = middle


def _log(job: Job, ax: Axes, bottoms: list[float]) -> None:
    """N by depth beside the section; failing that, the first figure that the layers do have."""
    layers = job.case.ground.layers
    choices = {
        job.words.label("N"): [layer.N for layer in layers],
        "Vs (m/s)": [getattr(layer, "Vs", None) for layer in layers],
        "kh (MN/m³)": [(kh := getattr(layer.lateral, "kh", None)) and kh / 1e3 for layer in layers],
    }
    label = next((label for label, values in choices.items() if any(values)), None)
    if label is None:
        return
    values = np.array(choices[label], dtype=float)
    log = ax.inset_axes((1.03, 0.0, 0.3, 1.0), sharey=ax)
    steps, depths = np.repeat(values, 2), np.repeat([0.0, *bottoms], 2)[1:-1]
    log.fill_betweenx(depths, steps, color=COLOURS[0], alpha=0.15, linewidth=0)
    log.plot(steps, depths, color=COLOURS[0], linewidth=1.2)
    log.set_xlim(0, 1.15 * np.nanmax(values))
    log.tick_params(labelleft=False)
    log.locator_params(axis="x", nbins=3)
    finish(log, label, "")
