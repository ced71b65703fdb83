"""What a report is made of, before it becomes HTML or a spreadsheet."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, Literal, NamedTuple


class Heading(NamedTuple):
    text: str
    level: int = 3


class Note(NamedTuple):
    """A sentence or a list. Any tone but "plain" is boxed. A verdict also lists what is `not_checked`."""

    text: str
    items: Sequence[str] = ()
    tone: Literal["plain", "pass", "partial", "warn", "fail", "none"] = "plain"
    not_checked: Sequence[str] = ()


class Picture(NamedTuple):
    """`draw` fills a matplotlib figure of this size in inches. It is called only for a page that shows it."""

    caption: str
    draw: Callable[[Any], object]
    height: float = 3.2
    width: float = 7.0


Style = Literal["aligned", "mixed", "given", "ratio", "usage", "verdict", "unit"]


class Column(NamedTuple):
    """Numbers are `aligned` to one decimal place, `mixed` in size, as `given`, a `ratio`, or a `usage` with a bar."""

    heading: str
    unit: str = ""
    style: Style = "aligned"


class Judged(NamedTuple):
    """A cell that holds a demand beside its limit, and is marked if it is not `ok`."""

    text: str
    ok: bool


class Formula(NamedTuple):
    """The `item` that it gives, its `text`, the `numbers` put into it, and a `flag` for unconfirmed coefficients."""

    item: str
    text: str
    numbers: str
    flag: str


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
    formulas: list[Formula] = field(default_factory=list)  # of its columns


Block = Heading | Note | Picture | Table


def on_figure(function: str, *arguments: Any) -> Callable[[Any], object]:
    """A function of the folder figures/, such as "members.draw_pier", which takes the figure last.

    Matplotlib is imported only once a figure is drawn, which exporting tables never does.
    """
    module, _, name = function.partition(".")
    return lambda figure: getattr(import_module(f"pilefem.report.figures.{module}"), name)(*arguments, figure)


def on_axes(function: str, *arguments: Any) -> Callable[[Any], object]:
    """As `on_figure`, for a function that takes one pair of axes last."""
    return lambda figure: on_figure(function, *arguments)(figure.add_subplot())
