"""TOML text as plain data, with a cure for each slip of syntax."""

import re
import tomllib
from typing import Any

from pilefem.errors import InputError, Problem
from pilefem.inputs.messages import refusal, shown
from pilefem.text.toml_lines import MAX_DEPTH, nests_too_deeply

_POSITION = re.compile(r"(.*) \(at (?:line (\d+), column (\d+)|end of document)\)", re.DOTALL)


def parse_toml(text: str) -> dict[str, Any]:
    """The plain data in TOML text. A slip of syntax is refused with its line and its likely cure."""
    if nests_too_deeply(text):
        raise refusal(f"nests more than {MAX_DEPTH} deep, which no job needs; look for brackets left open")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError([_syntax_problem(str(error), text)]) from None
    except ValueError:
        raise refusal("holds a number with thousands of digits; shorten it") from None


def _syntax_problem(error: str, text: str) -> Problem:
    match = _POSITION.fullmatch(error)
    reason, row, column = match.groups() if match else (error, None, None)
    reason = reason[0].lower() + reason[1:120]
    if row is None or column is None:
        cure = "the file ends too early, so look for a bracket or quote left open"
        return Problem("", f"not valid TOML: {reason}; {cure}", text.rstrip().count("\n") + 1)
    line = text.split("\n")[int(row) - 1]
    cure = _syntax_cure(reason, line[: int(column) - 1], line[int(column) - 1 :])
    return Problem("", f"not valid TOML at column {column}: {reason}; {cure}", int(row))


def _syntax_cure(reason: str, before: str, rest: str) -> str:
    """The likely cure, from the parser's reason and the line's text either side of where it stopped."""
    if re.search("overwrite|twice|duplicate|redefine|immutable", reason):
        return "give each key and each [table] once, and head each group of piles with [[piles]]"
    if "\\" in before[-3:]:
        return "inside double quotes, write a backslash as \\\\"
    if rest[:1].isspace() and not rest[0].isascii():
        return "replace the full-width or no-break space there with an ordinary one"
    if not rest[:1].isascii():
        return (
            f'{shown(rest[0])} may stand only inside straight quotes, as in [analyses."常時"]; type the rest in ASCII'
        )
    if re.search(r"[0-9],\Z", before[-1:] + rest[:1]) and rest[1:2].isdigit():
        return "write numbers with a point for decimals and no thousands separator"
    if re.match(r"\.[0-9]", rest) or (rest.startswith(".") and before[-1:].isdigit()):
        return "put a digit on both sides of a decimal point, as in 0.5 and 2.0"
    if "inline table" in reason or "key part" in reason:
        return 'keep { ... } on one line with commas only between its keys, and quote units, as in "24 MPa"'
    if "array" in reason:
        return 'put commas between entries, close the list with ], and quote units, as in "24 MPa"'
    return 'write key = value, with text, units and fractions in quotes, as in "sand", "24 MPa" and "1/3"'
