"""The results of what is not a pile: the pier, the ground under the footing, and a flexible footing's beams."""

from collections.abc import Iterator

from pilefem.report.blocks import Block, Picture, on_figure
from pilefem.report.job import Data, Job
from pilefem.report.tabulating import cut_note, records, series, without

PARTS = ("pier", "bearing", "grillage")
MOST_BEAMS = 10


def _checked(job: Job, name: str, part: str) -> tuple[Data, str]:
    """A part at the response where there is one, and a title that says so."""
    analysis, label = job.analyses[name], job.words.label(part)
    if found := (analysis.get("response") or {}).get(part):
        return found, job.words.aside(label, job.words("at the response"))
    return analysis[part], label


def pier(job: Job, name: str) -> Iterator[Block]:
    found, title = _checked(job, name, "pier")
    shaken = "envelope" in found
    along, rest = found["envelope" if shaken else "profile"], without(found, ("profile", "envelope", "base"))
    rest |= {f"base_{key}": value for key, value in found.get("base", {}).items()}
    if shaken:
        title = job.words.aside(title, job.words.label("envelope"))
        rest |= {key: max(values) for key, values in without(along, ["distance"]).items()}
    if not job.whole:
        rest = {key: value for key, value in rest.items() if not isinstance(value, float) or abs(value) > 1e-6}
    yield from records(job, "pier", title, [rest], "pier")
    if job.whole:
        yield from series(job, "pier_profile", title, along, "pier")
    # With forces at its top alone, the table says all that straight lines would.
    elif shaken or max(along["shear"]) - min(along["shear"]) > 1e-6 * max(1.0, *map(abs, along["shear"])):
        yield Picture(title, on_figure("members.draw_pier", job, along), 2.0, 6.2)


def bearing(job: Job, name: str) -> Iterator[Block]:
    found, title = _checked(job, name, "bearing")
    yield from records(job, "bearing", title, [found], "bearing")


def grillage(job: Job, name: str) -> Iterator[Block]:
    found, title = _checked(job, name, "grillage")
    yield from records(job, "grillage", title, [without(found, ["beams"])], "grillage")
    beams = [dict(zip(found["beams"], row, strict=True)) for row in zip(*found["beams"].values(), strict=True)]
    shown = beams if job.whole else sorted(beams, key=lambda beam: -max(map(abs, beam["moment"])))[:MOST_BEAMS]
    rows = []
    for beam in shown:
        row = {
            f"{axis}{end}": at
            for end, place in enumerate(beam["ends"], 1)
            for axis, at in zip("xy", place, strict=True)
        }
        for key, value in without(beam, ["ends"]).items():
            row |= {f"{key}1": value[0], f"{key}2": value[1]} if isinstance(value, list) else {key: value}
        rows.append(row)
    for table in records(job, "beams", job.words("The beams with the largest moments"), rows, "grillage", keep=4):
        table.note = cut_note(job, len(shown), len(beams))
        yield table
