"""What the numbers rest on: signs, the model, the methods, and coefficients that are not confirmed."""

from collections.abc import Iterator

from pilefem.report.blocks import Block, Column, Heading, Note, Table
from pilefem.report.job import Job

_SIGNS = (
    "A number shown without a unit is a ratio, or is in kN, m, s, kPa, t or rad.",
    "Piles, layers and sections are numbered from 0, in the order of the case file.",
    "x and y lie in plan. Depths run down from the ground surface, and distances along a pile from its head.",
    "Loads act at x = y = 0 on the footing's underside, or at the pier's top: V downward, H along the load's "
    "direction, and M overturning as a positive H above the footing would.",
    "Sway, deflection and shear are positive along the load's direction, settlement downward and axial force in "
    "compression. Under a positive H the moment is negative at a restrained head.",
)


def assumptions(job: Job) -> Iterator[Block]:
    words = job.words
    if table := _unconfirmed(job):
        yield Heading(words("Unconfirmed coefficients"))
        yield Note(
            words(
                "These values were not confirmed against the standard's own text. Check each before signing; "
                "the case's [coefficients] table replaces any of them."
            ),
            tone="warn",
        )
        yield table
    yield Heading(words("Model and methods"))
    yield Note("", list(_model(job)))
    yield Heading(words("Units and signs"))
    yield Note("", [words(sentence) for sentence in (_SIGNS if job.case.loads or job.case.placed else _SIGNS[:2])])


def _model(job: Job) -> Iterator[str]:
    """Each sentence that holds, with the analyses that it holds for unless that is all of them."""
    words, holds = job.words, dict[str, list[str]]()
    for name, analysis in job.analyses.items():
        said = [words.term("assumption", f"type.{analysis.get('type')}", "")]
        field = job.option(name, "free_field")
        if field and analysis.get("type") == "time-history":
            said = [words.term("assumption", "type.free-field")]
        if field or analysis.get("type") == "site-response":
            site = field or job.inputs[name].analysis
            said += [words.term("assumption", f"method.{getattr(site, 'method', None)}", "")]
            said += [words.term("assumption", f"bedrock.{bool(getattr(site, 'bedrock', None))}")]
        said += [words.term("assumption", key) for key in ("railway", "port") if "khy" in (analysis.get(key) or {})]
        if analysis.get("piles"):
            said += [words.term("assumption", f"method.{analysis.get('method')}", "")]
            for key in ("p_delta", "coupling", "element", "condition", "soil_model"):
                said.append(words.term("assumption", f"{key}.{job.option(name, key)}", ""))
            if str(job.option(name, "soil_model")).startswith("phri"):  # these laws are never linear
                said = [
                    one
                    for one in said
                    if one != words.term("assumption", f"condition.{job.option(name, 'condition')}", "")
                ]
        for sentence in filter(None, said):
            holds.setdefault(sentence, []).append(name)
    if job.case.placed:
        yield words(
            "Each pile is a beam on soil springs that do not act on one another. "
            "Group effects enter only through the factors shown."
        )
    for sentence, names in holds.items():
        listed = words.listed([*names[:6], *["…"] * (len(names) > 6)])
        yield sentence if len(names) == len(job.analyses) else f"{sentence} ({listed})"


def _unconfirmed(job: Job) -> Table | None:
    found = dict.fromkeys(used for one in job.inputs.values() for used in one.unconfirmed)
    rows = [list(used) for used in sorted(found, key=lambda used: used.name)]
    columns = [Column(job.words.label("name")), Column(job.words("Value"), style="given"), Column(job.words("Meaning"))]
    return Table("unconfirmed", job.words("Unconfirmed coefficients"), columns, rows) if rows else None
