"""Each derived value with its formula and numbers. A formula that is used many times is written once, over a grid."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from pilefem.ranges import ranges
from pilefem.report.blocks import Column, Formula, Table
from pilefem.report.job import Data, Job, Working, alike, governing
from pilefem.report.numbers import without_round_off
from pilefem.report.symbols import Symbols
from pilefem.report.tabulating import cut_note, mark_analyses, without
from pilefem.report.units import scale

MOST_KINDS = 12
MOST_GRID_COLUMNS = 14
MOST_LAYER_ROWS = 24
_NUMBERED_BY = {"layers": "layer", "shaft": "layer", "site": "layer", "friction": "layer", "sections": "section"}


@dataclass
class _Line:
    """A derived value, the piles and analyses that share it, and the number of its layer or section."""

    value: Working
    piles: list[int]
    number: int | None
    analyses: list[str] = field(default_factory=list)
    unconfirmed: list[str] = field(default_factory=list)

    @property
    def topic(self) -> str:
        return self.value.part.partition("[")[0]

    @property
    def inputs(self) -> Data:
        found: Data = json.loads(self.value.inputs)
        return found


def working_tables(job: Job, names: Sequence[str]) -> dict[str, list[Table]]:
    """By topic, for these analyses together. What they share stands once."""
    shared: dict[object, _Line] = {}
    left_out: dict[str, int] = {}
    for name in names:
        repeats: dict[object, int] = {}
        shown = _piles_shown(job, name)
        for line in _lines(job, name):
            if line.piles and not shown.intersection(line.piles):
                left_out[line.topic] = left_out.get(line.topic, 0) + 1
                continue
            row = line.value
            numbers = tuple(f"{one:.6g}" for one in (row.value, *line.inputs.values()) if not isinstance(one, str))
            key = (line.topic, row.name, row.formula, numbers, tuple(line.piles), line.number)
            # The same value in two analyses is one line, but twice in one analysis it is two.
            repeats[key] = repeats.get(key, 0) + 1
            kept = shared.setdefault((key, repeats[key]), line)
            kept.analyses.append(name)
            kept.unconfirmed.append(row.unconfirmed)
    topics: dict[str, list[_Line]] = {}
    for line in shared.values():
        topics.setdefault(line.topic, []).append(line)
    tables = {}
    for topic, lines in topics.items():
        lines.sort(key=lambda line: (topic == "site" and line.number is None, line.number or 0))
        tables[topic] = list(_tables(job, topic, lines))
        if topic in left_out:
            tables[topic][-1].note = cut_note(job, len(lines), len(lines) + left_out[topic])
    return tables


def flag(job: Job, analyses: Iterable[str], unconfirmed: str) -> str:
    """The mark of these coefficients, such as "†2, 5", by their numbers in the assumptions. Exported, their keys."""
    names = dict.fromkeys(unconfirmed.split())
    if job.whole or not names:
        return ", ".join(names)
    used = {one for analysis in analyses for one in job.inputs[analysis].unconfirmed if one.name in names}
    return "†" + ranges(sorted(job.coefficients.index(one) + 1 for one in used))


def _made_of(pile: Data) -> object:
    sections = [without(section, ["allowable"]) for section in pile.get("sections") or ()]
    joint = pile.get("joint") or {}
    springs = without(pile.get("springs") or {}, ("K1", "K2", "K3", "K4"))
    return pile.get("type"), springs, sections, joint.get("stiffness"), joint.get("capacity")


def _sharing(job: Job, name: str) -> dict[int, list[int]]:
    """The results hold a value under the first pile that it is for. The others are those that are made alike."""
    owners = {row.pile for row in job.working(name)}
    sharing: dict[int, list[int]] = {}
    for group in alike(job.analyses[name].get("piles") or [], _made_of):
        first = next((pile for pile in group if pile in owners), -1)
        for pile in group:
            sharing.setdefault(pile if pile in owners else first, []).append(pile)
    sharing.pop(-1, None)
    return sharing


def _piles_shown(job: Job, name: str) -> set[int]:
    kinds = list(_sharing(job, name).values())
    return {
        pile for group in (kinds if job.whole else governing(job.analyses[name], kinds, MOST_KINDS)) for pile in group
    }


def _lines(job: Job, name: str) -> list[_Line]:
    """Of one analysis, but for the parts of its loads."""
    sharing = _sharing(job, name)
    lines: dict[object, _Line] = {}
    repeats: dict[Working, int] = {}
    for row in job.working(name):
        if (row.part, row.name) == ("loads", "F"):
            continue
        if row.name in ("Tg", "TG", "G"):
            row = row._replace(part="site")
            if row in repeats:
                continue
        own: list[int] = []
        if match := re.fullmatch(r"(.+) of pile (\d+)", row.name):
            row = row._replace(name=match[1])
            own = [int(match[2])]
        # The same value in two piles is one line, but twice in one pile it is two.
        repeats[row] = 1 if own else repeats.get(row, 0) + 1
        number = _number(job.analyses[name], row)
        key = (row.part.partition("[")[0], row._replace(pile=row.pile < 0, part=""), number, repeats[row])
        lines.setdefault(key, _Line(row, [], number)).piles.extend(own or sharing.get(row.pile, ()))
    for line in lines.values():
        line.piles.sort()
    return list(lines.values())


def _number(analysis: Data, row: Working) -> int | None:
    """From 1. A pile's `layers[j]` counts from its head, and is shown under the number of the ground's layer."""
    topic, _, rest = row.part.partition("[")
    if not (digits := rest.partition("]")[0]).isdecimal():
        return None
    if topic == "layers" and row.pile >= 0:
        return int(analysis["piles"][row.pile]["springs"]["layers"][int(digits)]["layer"]) + 1
    return int(digits) + 1


def _tables(job: Job, topic: str, lines: list[_Line]) -> Iterator[Table]:
    if job.whole:
        yield _exported(job, topic, lines)
        return
    by_formula: dict[object, list[_Line]] = {}
    for line in lines:
        symbols = Symbols(job.words, topic, line.value.name)
        by_formula.setdefault(
            (line.value.formula, _value(job, line)[1], *map(symbols.of_input, line.inputs)), []
        ).append(line)
    least = 2 if topic in _NUMBERED_BY else 3
    grids = [same for same in by_formula.values() if len(same) >= least and topic != "site"]
    in_grids = {id(line) for same in grids for line in same}
    if single := [line for line in lines if id(line) not in in_grids]:
        yield _listed(job, topic, single)
    joined: list[tuple[list[_Line], Table]] = []
    for every in grids:
        same = _thinned(every) if topic == "layers" else every
        grid = _grid(job, topic, same)
        grid.note = cut_note(job, len(same), len(every))
        if not any(_places(same) == _places(first) and _join(table, grid) for first, table in joined):
            joined.append((same, grid))
    for same, table in joined:
        yield _led(job, topic, same, table)


def _thinned(lines: list[_Line]) -> list[_Line]:
    """Of many: the top layer, which shows how the piles differ, and all the layers of the last piles."""
    if len(lines) <= MOST_LAYER_ROWS:
        return lines
    last = max(pile for line in lines for pile in line.piles or [0])
    return [line for line in lines if line.number == lines[0].number or last in (line.piles or [last])]


def _places(lines: list[_Line]) -> list[object]:
    return [(line.analyses, line.piles, line.number) for line in lines]


def _join(table: Table, other: Table) -> bool:
    """Add the columns of another grid with the same rows, if there is room. A column that both have stands once."""
    known = list(zip(table.columns, zip(*table.rows, strict=True), strict=True))
    added = [pair for pair in zip(other.columns, zip(*other.rows, strict=True), strict=True) if pair not in known]
    if len(known) + len(added) > MOST_GRID_COLUMNS:
        return False
    table.columns += [column for column, _ in added]
    table.rows = [[*row, *(values[place] for _, values in added)] for place, row in enumerate(table.rows)]
    table.formulas += other.formulas
    return True


def _led(job: Job, topic: str, lines: list[_Line], table: Table) -> Table:
    """With first columns for the analyses, the piles and the layer or section, as far as the lines have any."""
    leads: dict[str, list[Any]] = {
        "piles": [job.named(line.piles) or None for line in lines],
        _NUMBERED_BY.get(topic, "number"): [line.number for line in lines],
    }
    leads = {key: values for key, values in leads.items() if job.whole or any(values)}
    table.columns[:0] = [Column(job.words.label(key)) for key in leads]
    table.rows = [[*(values[place] for values in leads.values()), *row] for place, row in enumerate(table.rows)]
    table.keep = len(leads)
    mark_analyses(job, table, [line.analyses for line in lines])
    return table


def _table(job: Job, topic: str, columns: list[Column], rows: list[list[Any]]) -> Table:
    title = job.words("Working: {topic}", topic=job.words.label(topic, within="working"))
    return Table(f"working.{topic}", title, columns, rows)


def _meaning(job: Job, line: _Line) -> str:
    name = line.value.name
    return job.words.term("derived", f"{line.topic}.{name}", "") or job.words.term("derived", name)


def _item(job: Job, line: _Line) -> str:
    """What a value is, with its symbol if it has one."""
    symbol = Symbols(job.words, line.topic, line.value.name).of_value(line.value.name, line.value.unit)
    is_word = line.value.name.isalpha() and line.value.name.islower() and len(line.value.name) > 5
    return f"{_meaning(job, line)} {'' if is_word else symbol.text}".strip()


def _formula(job: Job, lines: list[_Line], inputs: Data, item: str = "") -> Formula:
    first = lines[0]
    symbols = Symbols(job.words, first.topic, first.value.name)
    text = symbols.formula(job.words.message(first.value.formula), [first.value.name, *first.inputs])
    numbers = [symbols.equated(name, value, 10 if job.whole else None) for name, value in inputs.items()]
    analyses = {name for line in lines for name in line.analyses}
    marks = flag(job, analyses, " ".join(names for line in lines for names in line.unconfirmed))
    # Only the spaces between two numbers may break.
    joined = ", ".join(one if job.whole else one.replace(" ", "\u00a0") for one in numbers)
    return Formula(item, text, joined, marks)


def _value(job: Job, line: _Line) -> tuple[float, str]:
    """As it is shown, and its unit."""
    row = line.value
    unit = Symbols(job.words, line.topic, row.name).of_value(row.name, row.unit).unit
    return (row.value * scale(unit) if job.whole else without_round_off(row.value * scale(unit), unit)), unit


def _listed(job: Job, topic: str, lines: list[_Line]) -> Table:
    words = job.words
    order = list(dict.fromkeys(line.value.name for line in lines))
    if topic != "site":
        lines.sort(key=lambda line: order.index(line.value.name))
    columns = [Column(words("Item")), Column(words("Formula and numbers"))]
    columns += [Column(words("Value"), style="mixed"), Column(words("Unit"), style="unit")]
    rows = []
    before = None
    for line in lines:
        item = _item(job, line)
        formula = _formula(job, [line], line.inputs)
        # A formula that is used again in the next row is not written again.
        again = (item, formula.text, formula.flag) == before and formula.numbers
        before = (item, formula.text, formula.flag)
        rows.append(
            ["" if again else item, formula._replace(text="", flag="") if again else formula, *_value(job, line)]
        )
    return _led(job, topic, lines, _table(job, topic, columns, rows))


def _exported(job: Job, topic: str, lines: list[_Line]) -> Table:
    words = job.words
    columns = [Column(words("Symbol")), Column(words("Meaning")), Column(words("Formula")), Column(words("With"))]
    columns += [Column(words.label("unconfirmed")), Column(words("Value")), Column(words("Unit"))]
    rows = []
    for line in lines:
        _, text, numbers, marks = _formula(job, [line], line.inputs)
        rows.append([line.value.name, _meaning(job, line), text, numbers, marks, *_value(job, line)])
    return _led(job, topic, lines, _table(job, topic, columns, rows))


def _grid(job: Job, topic: str, lines: list[_Line]) -> Table:
    """A column for each number that changes, and one for the value. The other numbers stand with the formula."""
    first = lines[0].value
    symbols = Symbols(job.words, topic, first.name)
    inputs = [line.inputs for line in lines]
    fixed = {key: value for key, value in inputs[0].items() if all(one[key] == value for one in inputs)}
    one_item = all(line.value.name == first.name for line in lines)
    columns: list[tuple[Column, list[Any]]] = []
    if not one_item:
        columns.append((Column(job.words("Item")), [_item(job, line) for line in lines]))
    for key in without(inputs[0], fixed):
        text, unit = symbols.of_input(key)
        columns.append(
            (Column(text, unit, "mixed"), [without_round_off(one[key] * scale(unit), unit) for one in inputs])
        )
    text, unit = symbols.of_value(first.name, first.unit)
    heading = (text or _meaning(job, lines[0])) if one_item else job.words("Value")
    columns.append((Column(heading, unit, "mixed"), [_value(job, line)[0] for line in lines]))
    rows = [list(row) for row in zip(*(values for _, values in columns), strict=True)]
    table = _table(job, topic, [column for column, _ in columns], rows)
    table.formulas = [_formula(job, lines, fixed, _item(job, lines[0]) if one_item else "")]
    return table
