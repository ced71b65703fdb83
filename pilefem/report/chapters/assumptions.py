"""What the numbers rest on: coefficients that are not confirmed, the model, signs, and the names in the files."""

from collections.abc import Iterator

from pilefem.report.blocks import Block, Column, Heading, Note, Table
from pilefem.report.job import Job
from pilefem.report.symbols import Symbols


def assumptions(job: Job) -> Iterator[Block]:
    words = job.words
    if job.coefficients:
        yield Heading(words("Unconfirmed coefficients"))
        yield Note(
            words(
                "These values, marked † in the working, were not confirmed against the standard's own text. "
                "Check each before signing. A standard's value is replaced by its key in `[coefficients]`."
            ),
            tone="warn",
        )
        yield _unconfirmed(job)
    if model := list(_model(job)):
        yield Heading(words("Model and methods"))
        yield Note("", model)
    yield Heading(words("Units, signs and names"))
    yield Note("", list(_conventions(job)))
    if job.names.variants and not job.whole:
        rows = [[job.names.numbers[name], f"`{name}`"] for name in job.names.variants]
        columns = [Column(words.label("case")), Column(words("Name in the results"))]
        yield Table("names", words("The names by which commands and files know the analyses"), columns, rows)


def _unconfirmed(job: Job) -> Table:
    words = job.words
    meanings = [words.message(used.meaning, "coefficients") for used in job.coefficients]
    value = Column(words("Value"), style="given")
    if job.whole:
        columns = [Column(words.label("name")), value, Column(words("Meaning"))]
        rows = [[used.name, used.value, meaning] for used, meaning in zip(job.coefficients, meanings, strict=True)]
    else:
        columns = [Column("†"), Column(words("Meaning")), value, Column(words("Key"))]
        symbols = Symbols(words, "coefficients")
        rows = [
            [number, symbols.formula(meaning), used.value, f"`{used.name}`"]
            for number, (used, meaning) in enumerate(zip(job.coefficients, meanings, strict=True), 1)
        ]
    return Table("unconfirmed", words("Unconfirmed coefficients"), columns, rows)


def _conventions(job: Job) -> Iterator[str]:
    words = job.words
    yield words("A number shown without a unit is a ratio, or is in kN, m, s, kPa, t or rad.")
    if words.units == "us":
        yield words(
            "Results are shown in US units. The constants within a standard's formulas, its coefficients, "
            "and the numbers in warnings remain in kN and m."
        )
    yield words(
        "Piles, layers and sections are numbered from 1, in the order of the case file. "
        "Keys and the results file count from 0, so P1 is `piles[0]`."
    )
    if not (job.case.loads or job.case.placed):
        return
    yield words(
        "x and y lie in plan. Depths run down from the ground surface, and distances along a pile from its head."
    )
    yield words(
        "Loads act at x = y = 0 on the footing's underside, or at the pier's top: V downward, H along the load's "
        "direction, and M overturning as a positive H above the footing would."
    )
    yield words(
        "Sway, deflection and shear are positive along the load's direction, settlement downward and axial force in "
        "compression. Under a positive H the moment is negative at a restrained head."
    )


def _model(job: Job) -> Iterator[str]:
    """Each sentence that holds, with the analyses that it holds for unless that is all of them."""
    footing = job.case.footing
    if len(job.case.placed) == 1 and footing.rotation == "free" and not (footing.bearing or footing.front_resistance):
        yield job.words(
            "The pile is a beam on soil springs. "
            "Its footing is free to turn with it, so a fixed head acts as a free one."
        )
    elif job.case.placed:
        yield job.words(
            "Each pile is a beam on soil springs that do not act on one another. "
            "Group effects enter only through the factors shown."
        )
    holds: dict[str, list[str]] = {}
    for name in job.analyses:
        for choice in _choices(job, name):
            if sentence := job.words.term("assumption", choice, ""):
                holds.setdefault(sentence, []).append(name)
    for sentence, names in holds.items():
        yield job.words.aside(sentence, job.names.listed(names) * (len(names) < len(job.analyses)))


def _choices(job: Job, name: str) -> Iterator[str]:
    """What an analysis chose, as the keys of [assumption] in terms.toml."""
    analysis = job.analyses[name]
    kind = analysis.get("type")
    field = job.option(name, "free_field")
    yield "type.free-field" if field and kind == "time-history" else f"type.{kind}"
    if field or (kind == "site-response" and name in job.inputs):
        site = field or job.inputs[name].analysis
        yield f"method.{getattr(site, 'method', None)}"
        yield f"bedrock.{bool(getattr(site, 'bedrock', None))}"
    yield from (key for key in ("railway", "port") if "khy" in (analysis.get(key) or {}))
    if {"pile_shear", "ring_shear"} & set(analysis.get("checks") or ()) and job.kind_of_standard(name) == "aij":
        yield "design_shear"
    if (analysis.get("railway") or {}).get("ground_period"):
        yield "seismic_base"
    if analysis.get("piles"):
        yield f"method.{analysis.get('method')}"
        keys = ["p_delta", "coupling", "element", "soil_model"]
        # The port method's laws are never linear, whatever the condition.
        keys += ["condition"] * (not str(job.option(name, "soil_model")).startswith("phri"))
        yield from (f"{key}.{job.option(name, key)}" for key in keys)
