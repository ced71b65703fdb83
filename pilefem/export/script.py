"""The lines of an OpenSeesPy script: its text, and the numbered curves and sections that it defines once."""

import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np

from pilefem.export.curves import REACH, Curve

WIDTH = 120
UNLIMITED = 1e20  # stands for a limit that is never reached


class Name(str):
    """Text that is written as it is, without quotes."""


def literal(value: Any) -> str:
    """Python's text for numbers, and for any nesting of them."""
    if isinstance(value, str):
        return value if isinstance(value, Name) else f'"{value}"'
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{literal(key)}: {literal(one)}" for key, one in value.items()) + "}"
    if isinstance(value, list | np.ndarray):
        return "[" + ", ".join(map(literal, value)) + "]"
    if isinstance(value, tuple):
        return "(" + ", ".join(map(literal, value)) + "," * (len(value) == 1) + ")"
    if isinstance(value, float):
        text = f"{value + 0.0:.12g}"
        return text if {".", "e"} & set(text) else f"{text}.0"  # OpenSees tells integers from floats
    return str(value)


def comment(text: str, first: str = "# ") -> str:
    """Any text, made safe as lines of comment."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text)
    return textwrap.fill(shown, WIDTH, initial_indent=first, subsequent_indent="#".ljust(len(first)))


class Lines(list[str]):
    def heading(self, text: str) -> None:
        self += ["", comment(text)]

    def call(self, function: str, *arguments: Any, **named: Any) -> None:
        parts = [*map(literal, arguments), *(f"{key}={literal(value)}" for key, value in named.items())]
        self.add(f"{function}({', '.join(parts)})")

    def add(self, line: str) -> None:
        self.append(textwrap.fill(line, WIDTH, subsequent_indent="    ", break_on_hyphens=False))


class Curves:
    """Gives each different curve a number, and writes its entry of the script's table."""

    def __init__(self) -> None:
        self.lines = Lines()
        self.numbers: dict[Curve, int] = {}

    def number(self, curve: Curve) -> int:
        if curve not in self.numbers:
            self.numbers[curve] = len(self.numbers) + 1
            self.lines.add(f"CURVES[{len(self.numbers)}] = {literal((curve.kind, _values(curve)))}")
        return self.numbers[curve]

    def linear(self, stiffness: float) -> int:
        line = ((1.0, float(stiffness)),)
        return self.number(Curve(line, line))


def _values(curve: Curve) -> Any:
    if curve.kind == "linear":
        return curve.stiffness
    if curve.kind == "plastic":
        limits = [UNLIMITED if side[0][0] >= REACH else side[0][1] for side in curve]
        return [curve.stiffness, *limits]
    if curve.kind == "unsymmetric":
        return [*[(-movement, -force) for movement, force in reversed(curve.negative)], (0.0, 0.0), *curve.positive]
    return list(curve.positive)
