"""Each figure of the report as one call.

Every function draws on `ax`, or on the axes of a new `matplotlib.figure.Figure`, and returns those axes. `analysis`
defaults to the first that has what the figure shows, `lang` is "en" or "ja", and `units` is "si" or "us".
No global setting is changed.
"""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import TYPE_CHECKING, TypeVar

from matplotlib.axes import Axes

from pilefem.errors import InputError
from pilefem.inputs.messages import shown, suggestion
from pilefem.report import profiles
from pilefem.report.chapters.site import PROFILES
from pilefem.report.figures import curves, drawings, histories, members, overlays, sections, site
from pilefem.report.figures.canvas import axes_or_new, legend
from pilefem.report.job import Job
from pilefem.report.words import Words

if TYPE_CHECKING:
    from pilefem.results import Results
    from pilefem.verify import Comparison

_Curve = TypeVar("_Curve", members.SoilCurve, sections.SectionCurve)


def plot_plan(results: "Results", *, ax: Axes | None = None, lang: str = "en", units: str = "si") -> Axes:
    """The pile heads to scale, with their numbers and the way that battered piles lean.

    Args:
        results: From `pilefem.run` or `pilefem.read_results`.
        ax: The axes to draw on, which are returned. By default those of a new figure.
        lang: "en" or "ja".
        units: "si" for kN and m, or "us" for kips, feet and inches.
    """
    job = Job(results, lang, units)
    if not job.case.placed:
        raise InputError.at("piles", "this case has none, so there is no plan to draw")
    return drawings.draw_plan(job, axes_or_new(ax, (5.0, 5.0)))


def plot_section(
    results: "Results", analysis: str | None = None, *, ax: Axes | None = None, lang: str = "en", units: str = "si"
) -> Axes:
    """The piles in their layers, along the analysis's direction, with the boring log to the right of the axes.

    Args:
        results: From `pilefem.run` or `pilefem.read_results`.
        analysis: The name of an analysis. By default the first that has what the figure shows.
        ax: The axes to draw on, which are returned. By default those of a new figure.
        lang: "en" or "ja".
        units: "si" for kN and m, or "us" for kips, feet and inches.
    """
    job = Job(results, lang, units)
    if not job.case.ground.layers:
        raise InputError.at("ground", "this case has no layers, so there is no section to draw")
    return drawings.draw_section(job, job.direction(job.choose(analysis, "ground", bool)), axes_or_new(ax, (6.0, 6.0)))


def plot_curve(
    results: "Results",
    analysis: str | None = None,
    *,
    quantity: str | None = None,
    ax: Axes | None = None,
    lang: str = "en",
    units: str = "si",
) -> Axes:
    """Load against `quantity`, a series of the summary's `curve`, with events and the yield and response points.

    Args:
        results: From `pilefem.run` or `pilefem.read_results`.
        analysis: The name of an analysis. By default the first that has what the figure shows.
        quantity: A series of the summary's `curve`, such as "sway". By default, one that suits the analysis.
        ax: The axes to draw on, which are returned. By default those of a new figure.
        lang: "en" or "ja".
        units: "si" for kN and m, or "us" for kips, feet and inches.
    """
    job = Job(results, lang, units)
    name = job.choose(analysis, "load-displacement curve", lambda one: one.get("curve"))
    return curves.draw_curve(job, name, quantity, axes_or_new(ax))


def plot_curves(
    results: "Results | Mapping[str, Results]",
    analyses: Sequence[str] | None = None,
    *,
    quantity: str | None = None,
    ax: Axes | None = None,
    lang: str = "en",
    units: str = "si",
) -> Axes:
    """The curves of several analyses, by default all, from one run or from several runs under their labels.

    Args:
        results: Those of one run, or of several by their labels.
        analyses: Their names. By default all.
        quantity: A series of the summary's `curve`, such as "sway". By default, one that suits the analysis.
        ax: The axes to draw on, which are returned. By default those of a new figure.
        lang: "en" or "ja".
        units: "si" for kN and m, or "us" for kips, feet and inches.
    """
    found = []
    for label, one in results.items() if isinstance(results, Mapping) else [("", results)]:
        job = Job(one, lang, units)
        having = [name for name, analysis in job.analyses.items() if analysis.get("curve")]
        wanted: Sequence[str | None] = [analyses] if isinstance(analyses, str) else analyses or having or [None]
        for asked in wanted:
            name = job.choose(asked, "load-displacement curve", lambda one: one.get("curve"))
            found.append(
                (f"{label}: {name}" if label and len(wanted) > 1 else str(label) or job.names.title(name), job, name)
            )
    if not found:
        raise InputError.at("results", "is empty; give the results of at least one run")
    return curves.draw_curves(found, quantity, axes_or_new(ax))


def plot_profile(
    results: "Results",
    analysis: str | None = None,
    *,
    quantity: str = "moment",
    piles: int | Iterable[int] | None = None,
    ax: Axes | None = None,
    lang: str = "en",
    units: str = "si",
) -> Axes:
    """A series of `profile` down the piles, by default those that govern. "reaction" comes with its limit.

    It is drawn at the response where there is one, as the envelope of a time history, and else at the last step.

    Args:
        results: From `pilefem.run` or `pilefem.read_results`.
        analysis: The name of an analysis. By default the first that has what the figure shows.
        quantity: A series of a pile's `profile`, such as "deflection", "moment" or "shear".
        piles: Their numbers, counted from 0.
        ax: The axes to draw on, which are returned. By default those of a new figure.
        lang: "en" or "ja".
        units: "si" for kN and m, or "us" for kips, feet and inches.

    Examples:
        >>> import pilefem
        >>> case = pilefem.load("pile.toml")
        >>> axes = pilefem.report.plot_profile(pilefem.run(case), quantity="moment")
        >>> axes.figure.savefig("moment.png")
    """
    job = Job(results, lang, units)
    name = job.choose(analysis, "pile profiles", lambda one: any(map(profiles.along, one.get("piles") or ())))
    groups, count = profiles.profile_groups(job.analyses[name]), len(job.analyses[name]["piles"])
    if piles is not None:
        groups = [[pile] for pile in (piles if isinstance(piles, Iterable) else [piles])]
        if not groups or not all(isinstance(pile, Integral) and 0 <= pile < count for (pile,) in groups):
            raise InputError.at("piles", f"give one or more numbers from 0 to {count - 1}")
    ax = members.draw_profile(job, name, quantity, groups, axes_or_new(ax, (4.0, 5.5)))
    legend(ax, loc="best")
    return ax


def plot_bending(
    results: "Results", analysis: str | None = None, *, ax: Axes | None = None, lang: str = "en", units: str = "si"
) -> Axes:
    """Moment against curvature (M-phi), for each section that differs.

    Args:
        results: From `pilefem.run` or `pilefem.read_results`.
        analysis: The name of an analysis. By default the first that has what the figure shows.
        ax: The axes to draw on, which are returned. By default those of a new figure.
        lang: "en" or "ja".
        units: "si" for kN and m, or "us" for kips, feet and inches.
    """
    job = Job(results, lang, units)
    name = job.choose(analysis, "M-phi curve", lambda one: profiles.sections_with(one, "bending"))
    return members.draw_bending(job, name, axes_or_new(ax))


def plot_interaction(
    results: "Results", analysis: str | None = None, *, ax: Axes | None = None, lang: str = "en", units: str = "si"
) -> Axes:
    """Each allowable M-N curve, with the piles' demands.

    Args:
        results: From `pilefem.run` or `pilefem.read_results`.
        analysis: The name of an analysis. By default the first that has what the figure shows.
        ax: The axes to draw on, which are returned. By default those of a new figure.
        lang: "en" or "ja".
        units: "si" for kN and m, or "us" for kips, feet and inches.
    """
    job = Job(results, lang, units)
    name = job.choose(analysis, "M-N curve", lambda one: profiles.sections_with(one, "allowable"))
    return members.draw_interaction(job, name, axes_or_new(ax))


def plot_soil_curves(
    curves: Iterable[members.SoilCurve], *, ax: Axes | None = None, lang: str = "en", units: str = "si"
) -> Axes:
    """Curves of one kind from `pilefem.soil_curve`, such as p-y at several depths.

    Args:
        curves: From `pilefem.soil_curve`.
        ax: The axes to draw on, which are returned. By default those of a new figure.
        lang: "en" or "ja".
        units: "si" for kN and m, or "us" for kips, feet and inches.
    """
    found = _of_one_kind(curves)
    return members.draw_soil_curves(Words(lang, units), found, axes_or_new(ax))


def plot_section_curves(
    curves: Iterable[sections.SectionCurve], *, ax: Axes | None = None, lang: str = "en", units: str = "si"
) -> Axes:
    """Curves of one kind from `pilefem.section_curve`, such as M-phi under several axial forces.

    Args:
        curves: From `pilefem.section_curve`.
        ax: The axes to draw on, which are returned. By default those of a new figure.
        lang: "en" or "ja".
        units: "si" for kN and m, or "us" for kips, feet and inches.
    """
    found = _of_one_kind(curves)
    return sections.draw_section_curves(Words(lang, units), found, axes_or_new(ax))


def plot_history(
    results: "Results",
    analysis: str | None = None,
    *,
    quantity: str = "sway",
    ax: Axes | None = None,
    lang: str = "en",
    units: str = "si",
) -> Axes:
    """A series of the summary's `history` over time, with its peak.

    Args:
        results: From `pilefem.run` or `pilefem.read_results`.
        analysis: The name of an analysis. By default the first that has what the figure shows.
        quantity: A series of the summary's `history`.
        ax: The axes to draw on, which are returned. By default those of a new figure.
        lang: "en" or "ja".
        units: "si" for kN and m, or "us" for kips, feet and inches.
    """
    job = Job(results, lang, units)
    history = job.analyses[job.choose(analysis, "time history", lambda one: one.get("history"))]["history"]
    return histories.draw_history(job, history, quantity, "history", axes_or_new(ax, (7.0, 3.0)))


def plot_mode(
    results: "Results", analysis: str | None = None, *, ax: Axes | None = None, lang: str = "en", units: str = "si"
) -> Axes:
    """The ground's first mode by depth.

    Args:
        results: From `pilefem.run` or `pilefem.read_results`.
        analysis: The name of an analysis. By default the first that has what the figure shows.
        ax: The axes to draw on, which are returned. By default those of a new figure.
        lang: "en" or "ja".
        units: "si" for kN and m, or "us" for kips, feet and inches.
    """
    job = Job(results, lang, units)
    name = job.choose(analysis, "ground mode", lambda one: one.get("mode"))
    return histories.draw_mode(job, name, axes_or_new(ax, (4.0, 5.5)))


def plot_site(
    results: "Results",
    analysis: str | None = None,
    *,
    quantity: str = "displacement",
    ax: Axes | None = None,
    lang: str = "en",
    units: str = "si",
) -> Axes:
    """The ground's largest `quantity` by depth: a series of `peak_motion`, `peak_strain` or `free_field`.

    Args:
        results: From `pilefem.run` or `pilefem.read_results`.
        analysis: The name of an analysis. By default the first that has what the figure shows.
        quantity: The name of the series.
        ax: The axes to draw on, which are returned. By default those of a new figure.
        lang: "en" or "ja".
        units: "si" for kN and m, or "us" for kips, feet and inches.
    """
    job = Job(results, lang, units)
    found = job.analyses[job.choose(analysis, "site response", lambda one: any(map(one.get, PROFILES)))]
    homes = {key: home for home in PROFILES for key in found.get(home) or () if key != "depth"}
    if quantity not in homes:
        raise InputError.at("quantity", f"the site's response has no {shown(quantity)}; {suggestion(quantity, homes)}")
    return site.draw_by_depth(job, found[homes[quantity]], homes[quantity], quantity, axes_or_new(ax, (4.0, 5.5)))


def plot_spectrum(
    results: "Results",
    analysis: str | None = None,
    *,
    quantity: str = "acceleration",
    ax: Axes | None = None,
    lang: str = "en",
    units: str = "si",
) -> Axes:
    """A series of the summary's `spectrum` over the period, or "khy" for the yield that each ductility requires.

    Args:
        results: From `pilefem.run` or `pilefem.read_results`.
        analysis: The name of an analysis. By default the first that has what the figure shows.
        quantity: The name of the series.
        ax: The axes to draw on, which are returned. By default those of a new figure.
        lang: "en" or "ja".
        units: "si" for kN and m, or "us" for kips, feet and inches.
    """
    job = Job(results, lang, units)
    name = job.choose(analysis, "response spectrum", lambda one: one.get("spectrum"))
    return site.draw_spectrum(job, name, quantity, axes_or_new(ax))


def plot_overlay(
    results: "Results",
    comparisons: Iterable["Comparison"],
    *,
    series: str | None = None,
    ax: Axes | None = None,
    lang: str = "en",
    units: str = "si",
) -> Axes:
    """The rows of `pilefem.verify.compare` over the `series` that they sample, such as "push.curve.sway".

    The default is the series with most rows. With none, each row's difference is drawn against its tolerance.

    Args:
        results: From `pilefem.run` or `pilefem.read_results`.
        comparisons: What `pilefem.verify.compare` gave.
        series: Its path in the summary.
        ax: The axes to draw on, which are returned. By default those of a new figure.
        lang: "en" or "ja".
        units: "si" for kN and m, or "us" for kips, feet and inches.
    """
    job, rows = Job(results, lang, units), list(comparisons)
    found = overlays.by_series(job, rows)
    if series is not None and series not in found:
        cure = suggestion(series, found) if found else "no row has an @, so leave it out"
        raise InputError.at("series", f"no row samples {shown(series)}; {cure}")
    if not found:
        return overlays.draw_differences(job, rows, axes_or_new(ax))
    path = series or max(found, key=lambda path: len(found[path]))
    return overlays.draw_overlay(job, path, found[path], axes_or_new(ax))


def _of_one_kind(curves: Iterable[_Curve]) -> list[_Curve]:
    found = list(curves)
    if len({curve.kind for curve in found}) != 1:
        raise InputError.at("curves", "give one or more curves, all of one kind")
    return found
