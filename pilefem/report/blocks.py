"""What a report is made of, before it becomes HTML or a spreadsheet."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, Literal, NamedTuple


class Heading(NamedTuple):
    text: str
    level: int = 3


class Note(NamedTuple):
    """A sentence or a list. The tones "fail" and "warn" are boxed; "pass" is for a verdict."""

    text: str
    items: Sequence[str] = ()
    tone: Literal["plain", "pass", "warn", "fail", "none"] = "plain"


class Picture(NamedTuple):
    """`draw` fills a matplotlib figure of this size in inches. It is called only for a page that shows it."""

    caption: str
    draw: Callable[[Any], object]
    height: float = 3.2
    width: float = 7.0


class Column(NamedTuple):
    """Numbers are `aligned` to one decimal place, `mixed` in size, as `given`, a `ratio`, or a `usage` with a bar."""

    heading: str
    unit: str = ""
    style: Literal["aligned", "mixed", "given", "ratio", "usage", "verdict", "unit"] = "aligned"


@dataclass
class Table:
    """`name` names its sheet or file, in any language. `keep` columns are repeated where a wide table is cut."""

    name: str
    title: str
    columns: list[Column]
    rows: list[list[Any]]
    note: str = ""
    keep: int = 1
    analyses: list[str] = field(default_factory=list)  # that it is for, where that needs saying
    formula: tuple[str, str, str] | None = None  # of the last column: its text, fixed numbers and flag
    working: bool = False  # laid out as formulas, on a page


Block = Heading | Note | Picture | Table


def on_axes(function: str, *arguments: Any) -> Callable[[Any], object]:
    """Matplotlib is imported only once a figure is drawn, which exporting tables never does."""
    module, _, name = function.partition(".")
    return lambda figure: getattr(import_module(f"pilefem.report.figures.{module}"), name)(
        *arguments, figure.add_subplot()
    )
