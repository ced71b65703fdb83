"""Read a case from a TOML file."""

import os
import re
import tomllib
from contextlib import suppress
from pathlib import Path
from typing import Any

from pilefem.case.case import FORMAT, Case
from pilefem.case.files.named_tables import fill_tables
from pilefem.errors import InputError, Problem
from pilefem.inputs.lines import MAX_DEPTH, nests_too_deeply
from pilefem.inputs.messages import refusal, shown
from pilefem.inputs.text import read_text

_POSITION = re.compile(r"(.*) \(at (?:line (\d+), column (\d+)|end of document)\)", re.DOTALL)


def load(path: str | os.PathLike[str]) -> Case:
    """Read and validate a case file and the tables that it names. Raises one InputError that lists the problems."""
    if not isinstance(path, str | os.PathLike):
        raise refusal(f"a case is loaded from a file name, not {shown(path)}; for plain data use Case.from_dict")
    source = os.fsdecode(path)
    try:
        data = _parse(read_text(source))
    except InputError as error:
        raise InputError(error.problems, source) from None
    if "case" in data and "outputs" in data:
        raise InputError.at("", "is a study, not a case; run it with `pilefem study`", source)
    problems = [] if "format" in data else [Problem("format", f"missing; write format = {FORMAT} on the first line")]
    filled = fill_tables(data, Path(source).parent)
    try:
        case = Case.from_dict(filled.data, source)
    except InputError as error:
        problems += error.problems
    if problems := filled.located(problems):
        raise InputError(problems, source)
    return case


def placed_in_files(problems: list[Problem], case: Case) -> InputError:
    """An error about a case that has been read, with each problem's line, and its row if a table gave it."""
    # Only a regular file can be read a second time.
    if case.source and os.path.isfile(case.source):
        with suppress(InputError):
            filled = fill_tables(_parse(read_text(case.source)), Path(case.source).parent)
            problems = [filled.in_row(problem) for problem in problems]
    return InputError(problems, case.source)


def _parse(text: str) -> dict[str, Any]:
    if nests_too_deeply(text):
        raise refusal(f"nests more than {MAX_DEPTH} deep, which no case does; look for brackets left open")
    try:
        data = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError([_syntax_problem(str(error), text)]) from None
    except ValueError:
        raise refusal("holds a number with thousands of digits; shorten it") from None
    if not data:
        raise refusal(f"is empty; a case needs format = {FORMAT}, ground and analyses; `pilefem new` writes one")
    return data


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
