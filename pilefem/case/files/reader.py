"""Read a case from a TOML file."""

import os
from contextlib import suppress
from pathlib import Path

from pilefem.case.case import FORMAT, Case
from pilefem.case.tables.named import fill_tables
from pilefem.errors import InputError, Problem
from pilefem.inputs.files import read_text
from pilefem.inputs.messages import refusal, shown
from pilefem.inputs.toml_syntax import parse_toml


def load(path: str | os.PathLike[str]) -> Case:
    """Read and validate a case file and the tables that it names. Raises one InputError that lists the problems.

    Args:
        path: The case file, in TOML.

    Examples:
        The other examples of this reference read the file that this one writes.

        >>> import pathlib, pilefem
        >>> text = '''
        ... format = 1
        ... ground.layers = [{ thickness = 30, lateral = { model = "linear", kh = 10000 } }]
        ... pile_types.P = { length = 25, section = { shape = "circle", diameter = "800 mm", E = 2.5e7 } }
        ... piles = [{ type = "P", x = 0, y = 0 }]
        ... loads.wind = { H = 100 }
        ... analyses.wind = { type = "static", load = "wind" }
        ... '''
        >>> _ = pathlib.Path("pile.toml").write_text(text)
        >>> pilefem.load("pile.toml").pile_types["P"].section.diameter
        0.8
    """
    if not isinstance(path, str | os.PathLike):
        raise refusal(f"a case is loaded from a file name, not {shown(path)}; for plain data use Case.from_dict")
    source = os.fsdecode(path)
    try:
        data = parse_toml(read_text(source))
    except InputError as error:
        raise InputError(error.problems, source) from None
    if not data:
        cure = f"a case needs format = {FORMAT}, ground and analyses; `pilefem new` writes one"
        raise InputError.at("", f"is empty; {cure}", source)
    if "case" in data and data.keys() & {"outputs", "vary", "table"}:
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
            filled = fill_tables(parse_toml(read_text(case.source)), Path(case.source).parent)
            problems = [filled.in_row(problem) for problem in problems]
    return InputError(problems, case.source)
