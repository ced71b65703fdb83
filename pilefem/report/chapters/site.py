"""The results of the ground and of a record: the site's period, its response, and spectra."""

from collections.abc import Iterator

from pilefem.report.blocks import Block, Column, Picture, Table, on_axes, on_figure
from pilefem.report.job import Data, Job
from pilefem.report.tabulating import records, series

FIGURES = ("period", "quarter_wave_period", "ground_class", "layers")
PROFILES = ("peak_motion", "peak_strain", "free_field")
# The summary's table, and the series of it that a page draws side by side.
_PANELS = (
    ("peak_motion", "acceleration"),
    ("peak_motion", "displacement"),
    ("peak_strain", "strain"),
    ("peak_strain", "stress"),
    ("peak_strain", "modulus_ratio"),
    ("free_field", "displacement"),
)
MOST_PERIODS = 12


def site(job: Job, name: str) -> Iterator[Block]:
    analysis, words = job.analyses[name], job.words
    found = {key: analysis.get(key) for key in FIGURES if key != "layers"}
    # A period alone is already among the analyses at a glance.
    if job.whole or analysis.get("quarter_wave_period"):
        yield from records(job, "site", words.label("site"), [found], "site")
    # The working has each velocity, with its formula.
    if not job.whole and sum(row.name == "Vs" for row in job.working(name)) >= len(analysis.get("layers") or ()):
        return
    layers = [{"layer": index, **layer} for index, layer in enumerate(analysis.get("layers") or ())]
    yield from records(job.entire(), "site_layers", words("Shear wave velocity at small strain"), layers, "layers")


def ground_mode(job: Job, name: str) -> Iterator[Block]:
    mode = job.analyses[name]["mode"]
    if not {"depth", "shape"} <= mode.keys():
        raise KeyError("mode")
    yield Picture(job.words.label("mode"), on_axes("histories.draw_mode", job, name), 1.7, 3.2)
    if job.whole:
        yield from series(job, "mode", job.words.label("mode"), mode, "mode")


def profiles(job: Job, name: str) -> Iterator[Block]:
    analysis = job.analyses[name]
    for key in PROFILES if job.whole else ():
        if analysis.get(key):
            yield from series(job, key, job.words.label(key), analysis[key], key)
    panels = [(key, quantity) for key, quantity in _PANELS if quantity in (analysis.get(key) or {})]
    caption = job.words.label("free_field") if analysis.get("free_field") else job.words("The site's response")
    draw = on_figure("site.draw_all_by_depth", [(job, analysis[key], key, quantity) for key, quantity in panels])
    yield Picture(
        job.words("{what}: largest values by depth", what=caption), draw, 3.0, min(2.0 + 1.6 * len(panels), 7)
    )


def spectra(job: Job, name: str) -> Iterator[Block]:
    """A few periods make a table, and many a figure."""
    analysis, words = job.analyses[name], job.words
    elastic, needed = analysis["spectrum"], analysis.get("required_yield")
    where = words("at the surface") if job.option(name, "free_field") else words("of the record")
    damping = 100 * job.option(name, "damping")
    title = words("Elastic spectra {where}, damping {damping:g} %", where=where, damping=damping)
    listed = job.whole or len(elastic["period"]) <= MOST_PERIODS
    if listed:
        yield from series(job, "spectrum", title, elastic, "spectrum")
    else:
        yield Picture(title, on_figure("site.draw_spectra", job, name), 2.5)
    if needed and listed:
        yield yield_table(job, "required_yield", words.label("required_yield"), needed)
    elif needed:
        yield Picture(words.label("required_yield"), on_axes("site.draw_spectrum", job, name, "khy"), 2.8, 5.4)


def yield_table(job: Job, name: str, title: str, spectrum: Data) -> Table:
    """The yield coefficient, with a row for each period and a column for each ductility."""
    columns = [Column(job.words.label("period"), "s")]
    columns += [Column(f"khy, μ = {ductility:g}") for ductility in spectrum["ductilities"]]
    return Table(name, title, columns, list(map(list, zip(spectrum["periods"], *spectrum["khy"], strict=True))))
