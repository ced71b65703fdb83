"""Sections of sentences, tables and pictures, set as plain text, as a page, or for a notebook."""

import json
from collections.abc import Iterator, Sequence
from importlib.resources import files
from typing import Any, NamedTuple

from pilefem.text.columns import aligned


class Sheet(NamedTuple):
    """A table of texts. With `figures`, all columns but the first are set to the right."""

    headings: list[str]
    rows: list[list[str]]
    figures: bool = True


class Section(NamedTuple):
    """`points` are set as a list after the `lines`. `pictures` pair a caption with a PNG image in base64."""

    title: str
    lines: Sequence[str] = ()
    sheets: Sequence[Sheet] = ()
    points: Sequence[str] = ()
    pictures: Sequence[tuple[str, str]] = ()


def number_shown(value: Any) -> str:
    """Any value of a study for a reader: a number to four digits or to its whole part, and "-" for none."""
    if value is None:
        return "-"
    if isinstance(value, bool | list | dict):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, int | float):
        return f"{value:,.0f}" if 1000 <= abs(value) < 1e15 else f"{value:.4g}"
    return str(value)


def as_text(sections: Sequence[Section]) -> str:
    """For a terminal. Pictures are left out."""
    return "\n\n".join("\n".join(_text_lines(section)) for section in sections)


def page(title: str, lead: str, sections: Sequence[Section], lang: str = "en") -> str:
    """A whole HTML page that needs no other file. `lead` is the answer in a line."""
    return _rendered(title=title, lead=lead, sections=sections, whole=True, lang=lang)


def fragment(title: str, sections: Sequence[Section], lead: str = "") -> str:
    """HTML for a notebook, whose styles touch nothing around it."""
    return _rendered(title=title, lead=lead, sections=sections, whole=False)


def _text_lines(section: Section) -> Iterator[str]:
    yield section.title
    yield from (f"  {line}" for line in section.lines)
    yield from (f"  - {point}" for point in section.points)
    for sheet in section.sheets:
        yield ""
        yield from (line.rstrip() for line in aligned([sheet.headings, *sheet.rows], sheet.figures))


def _rendered(**values: Any) -> str:
    import jinja2

    template = (files("pilefem.study") / "page.html").read_text(encoding="utf-8")
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined)
    return environment.from_string(template).render(**values)
