"""Plain arithmetic on named values, such as `2.5 * pile_types.P.section.diameter`.

A formula is never run as code. Its text is cut into numbers, names and signs, and only the operations listed here are
carried out. Each value is an array with a row for each case, and a column for each point if it is a series. NaN stands
for a missing value, and spreads to whatever is worked out from it.
"""

import ast
import math
import re
from collections.abc import Callable, Mapping
from functools import reduce
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any

import numpy as np

from femcore.arrays import Array
from pilefem.inputs.messages import refusal, shown, suggestion

_LONGEST = 1000  # characters
_TOKEN = re.compile(
    r"""\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    |(?P<function>[^\W\d]\w*)(?=\s*\()
    |(?P<name>[^\W\d]\w*(?:\.(?:\w+|"[^"]+")|\[(?:-?[0-9]+|\*)\])*(?:@-?[0-9.]+)?)
    |\{(?P<braced>[^{}]+)\}
    |(?P<sign>\*\*|<=|>=|[-+*/^(),<>]))""",
    re.VERBOSE,
)
_HOW = "use numbers, names, + - * / ^ and brackets, with no units, and put a name that holds a sign or a space in { }"
_OPERATIONS: dict[type, Callable[..., Array]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.UAdd: np.positive,
    ast.USub: np.negative,
    ast.Lt: np.less,
    ast.LtE: np.less_equal,
    ast.Gt: np.greater,
    ast.GtE: np.greater_equal,
}
_NODES = (ast.BinOp, ast.UnaryOp, ast.Compare, ast.Call, ast.Constant, ast.Name, ast.Load, *_OPERATIONS)


def _sum(series: Array) -> Array:
    return np.where(np.isnan(series).all(axis=1), np.nan, np.nansum(series, axis=1))[:, None]


_FUNCTIONS: dict[str, Callable[..., Array]] = {
    "abs": np.abs,
    "sqrt": np.sqrt,
    "exp": np.exp,
    "ln": np.log,
    "log10": np.log10,
    # Round-off must not lift 3.0000000000000004 to 4.
    "ceil": lambda value: np.ceil(np.round(value, 9)),
    "floor": lambda value: np.floor(np.round(value, 9)),
    "round": lambda value: np.sign(value) * np.floor(np.round(abs(value), 9) + 0.5),
    "sum": _sum,
    "mean": lambda series: _sum(series) / _sum(series * 0 + 1),
    "min": lambda series: np.fmin.reduce(series, axis=1, keepdims=True),
    "max": lambda series: np.fmax.reduce(series, axis=1, keepdims=True),
}
_OF_SEVERAL: dict[str, Callable[[Array, Array], Array]] = {"min": np.minimum, "max": np.maximum}


class Formula:
    """`names` are those of the values that it needs. Raises `InputError` for a text that is not plain arithmetic."""

    def __init__(self, text: str) -> None:
        if len(text) > _LONGEST:
            raise refusal(f"is longer than {_LONGEST} characters; split it into several formulas")
        self.text = text.strip()
        self.names: list[str] = []
        try:
            self._tree = ast.parse(" ".join(self._tokens()), mode="eval").body
        except (SyntaxError, RecursionError, MemoryError):
            raise refusal(f"{shown(self.text)} is not a whole formula; {_HOW}") from None
        for node in ast.walk(self._tree):
            if not isinstance(node, _NODES) or (isinstance(node, ast.Call) and not _is_sound_call(node)):
                cure = f"{_HOW}. Only min and max take more than one value"
                raise refusal(f"{shown(self.text)} is not plain arithmetic; {cure}")

    @property
    def is_comparison(self) -> bool:
        return isinstance(self._tree, ast.Compare)

    def evaluate(self, value_of: Callable[[str], Array], count: int) -> Array:
        """One number for each of `count` cases, NaN where there is none. A comparison gives 1 or 0."""
        values = [value_of(name) for name in self.names]
        try:
            with np.errstate(all="ignore"):
                found = np.broadcast_to(_value(self._tree, values), (count, 1))[:, 0]
        except ValueError:
            cure = "reduce each series with max( ), min( ), sum( ) or mean( )"
            raise refusal(f"{shown(self.text)} does not give one number for each case; {cure}") from None
        except RecursionError:
            raise refusal(f"{shown(self.text)} has too many terms; split it into several formulas") from None
        return np.where(np.isfinite(found), found, np.nan)

    def _tokens(self) -> list[str]:
        """In Python's notation, with each name replaced by `_` and its place in `names`."""
        tokens = []
        place = 0
        while place < len(self.text):
            if not (match := _TOKEN.match(self.text, place)):
                raise refusal(f"cannot be read from {shown(self.text[place:].strip())} on; {_HOW}")
            place = match.end()
            word = match[match.lastindex or 0].strip()
            if match["function"] and word not in _FUNCTIONS:
                raise refusal(f"there is no function {shown(word)}; {suggestion(word, _FUNCTIONS)}")
            if match["number"] or word == "pi":
                number = math.pi if word == "pi" else float(word)
                if math.isinf(number):
                    raise refusal(f"{word} is too large; give a finite number")
                word = repr(number)
            elif match["name"] or match["braced"]:
                if word not in self.names:
                    self.names.append(word)
                word = f"_{self.names.index(word)}"
            tokens.append("**" if word == "^" else word)
        return tokens


def in_working_order(needs: Mapping[str, list[str]]) -> list[str]:
    """The keys of `needs`, each after those of them that it needs. Raises `InputError` for a circle."""
    try:
        return [name for name in TopologicalSorter(needs).static_order() if name in needs]
    except CycleError as error:
        raise refusal(f"{' needs '.join(reversed(error.args[1]))}; no formula can depend on itself") from None


def _is_sound_call(call: ast.Call) -> bool:
    name = call.func.id if isinstance(call.func, ast.Name) else ""
    several = name in _OF_SEVERAL and len(call.args) > 1
    return name in _FUNCTIONS and not call.keywords and (len(call.args) == 1 or several)


def _value(node: Any, values: list[Array]) -> Array:
    match node:
        case ast.Constant(number):
            return np.full((1, 1), number)
        case ast.Name(placeholder):
            return values[int(placeholder[1:])]
        case ast.UnaryOp(sign, operand):
            return _OPERATIONS[type(sign)](_value(operand, values))
        case ast.BinOp(left, sign, right):
            return _OPERATIONS[type(sign)](_value(left, values), _value(right, values))
        case ast.Compare(left, signs, others):
            sides = [_value(side, values) for side in (left, *others)]
            held = (_OPERATIONS[type(sign)](*pair) for sign, pair in zip(signs, pairwise(sides), strict=True))
            return np.where(np.isfinite(sum(sides)), reduce(np.logical_and, held), np.nan)
    arguments = [_value(argument, values) for argument in node.args]
    return reduce(_OF_SEVERAL[node.func.id], arguments) if arguments[1:] else _FUNCTIONS[node.func.id](arguments[0])
