"""A study: a case, what is varied in it, and what is kept of each variant."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from operator import index as as_index
from pathlib import Path
from typing import Annotated, Any

from pilefem.case import Case, load
from pilefem.case.variants.keys import routes_of
from pilefem.case.variants.variation import Variation, renaming_files, write_case
from pilefem.design.schedule import schedule
from pilefem.errors import InputError, Problem
from pilefem.inputs.fields import NAME, TEXT, Names, Reader, list_of, names_of
from pilefem.inputs.files import read_text
from pilefem.inputs.messages import join_keys, key_part, raise_if_any, refusal, shown, suggestion, under
from pilefem.inputs.table import Table
from pilefem.inputs.table import table as table_of
from pilefem.inputs.toml_syntax import parse_toml
from pilefem.plugins import load_plugins, read_plugins
from pilefem.study.inputs.cases import CaseList
from pilefem.study.inputs.sampling import MAX_CASES, Sampling
from pilefem.study.inputs.values import Distribution, Listed, Range, Values, read_list, read_values

FORMAT = 1
FileName = str | os.PathLike[str]

_AS_GIVEN = Reader(lambda value: value, "give its values")


class _TableFile(Table):
    file: Annotated[str, NAME]
    sheet: Annotated[str, NAME] | None = None


class _Keys(Table):
    title: Annotated[str, TEXT] = ""
    case: Annotated[Any, Reader(lambda value: value, 'name the case file, as in case = "pier.toml"')]
    outputs: Annotated[
        tuple[str, ...], list_of(Reader(NAME.read, 'give a path such as "push.footing.sway"'), lone=True)
    ]
    vary: Annotated[Any, names_of(_AS_GIVEN)] = Names()
    table: Annotated[Any, _AS_GIVEN] = None
    sampling: Annotated[Sampling, table_of(Sampling)] | None = None


class Study:
    """Variants of a case, numbered from 0. The arguments are the keys of a study file; see docs/studies.md.

    `case` is a `Case` or a file name. `table` is a file name, `{"file": ..., "sheet": ...}`, or a list of rows that
    each map keys to values. `plugins` are Python files, run here and in every worker. Raises `InputError`.
    """

    def __init__(
        self,
        case: Case | FileName,
        *,
        outputs: Sequence[str],
        vary: Mapping[str, Any] | None = None,
        table: FileName | Mapping[str, str] | Sequence[Mapping[str, Any]] | None = None,
        sampling: Mapping[str, Any] | None = None,
        title: str = "",
        plugins: Iterable[FileName] = (),
    ) -> None:
        given = {"case": case, "outputs": outputs, "vary": vary, "table": table, "sampling": sampling, "title": title}
        self._read({key: value for key, value in given.items() if value is not None}, plugins, None)

    def __len__(self) -> int:
        return self._cases.count

    def __repr__(self) -> str:
        return f"<pilefem.Study of {len(self):,} cases, varying {', '.join(self._cases.values)}>"

    def inputs(self, number: int) -> dict[str, Any]:
        """The value of each varied key in one case, in base units."""
        number = case_number(number, len(self))
        return {key: values[0] for key, values in self._cases.columns(number, number + 1).items()}

    def case(self, number: int) -> Case:
        """One variant, to be run in full. Raises `InputError` if it is not valid."""
        return self._located().case(list(self.inputs(number).values()))

    def save_case(self, number: int, path: FileName) -> None:
        """Write one variant as a case file."""
        data = self._located().data(list(self.inputs(number).values()))
        write_case(data, Path(), Path(path), f"Case {number} of a study.")

    def _located(self) -> Variation:
        locate = self._paths.__getitem__
        return Variation(Case.from_dict(renaming_files(self.base.to_dict(), locate)), list(self._cases.values), locate)

    def _read(self, given: Mapping[str, Any], plugins: Iterable[FileName], source: str | None) -> None:
        self._source, folder = source, Path(source or "").parent
        self._plugins = read_plugins(plugins)
        if self._plugins:
            load_plugins(self._plugins)
        try:
            keys = _Keys.from_dict(given)
            self.title, self.outputs, self._sampling = keys.title, tuple(map(str.strip, keys.outputs)), keys.sampling
            with _under("case"):
                self.base = keys.case if isinstance(keys.case, Case) else load(folder / _file_name(keys.case))
            with _under("table"):
                columns = {} if keys.table is None else _columns(keys.table, folder)
            self._cases = self._designed(columns, keys.vary)
            raise_if_any(self._problems())
            self._paths, self._contents = self._files()
        except InputError as error:
            raise (error if error.source else InputError(error.problems, source)) from None

    def _designed(self, columns: Mapping[str, list[Any]], vary: Mapping[str, Any]) -> CaseList:
        places = [(key, join_keys("table", key_part(key))) for key in columns]
        places += [(key, join_keys("vary", key_part(key))) for key in vary]
        if not places:
            raise InputError.at("vary", 'missing; under [vary] give a key and its values: "loads.quake.H" = [10, 20]')
        for key, place in places:
            with _under(place):
                routes_of(key)
        self._variation = variation = Variation(self.base, [key for key, _ in places])
        table: dict[str, Listed] = {}
        varied: dict[str, Values] = {}
        problems = []
        for key, place in places:
            try:
                variation.check(key)
                if key in vary:
                    varied[key] = read_values(vary[key], partial(variation.number, key))
                else:
                    values = read_list(columns[key], partial(variation.number, key))
                    own = variation.base_value(key) if None in values else None
                    table[key] = Listed([own if value is None else value for value in values])
            except InputError as error:
                problems += under(place, error.problems)
        raise_if_any(problems)
        sampled = any(isinstance(one, Distribution) for one in varied.values())
        if sampled and not self._sampling:
            raise InputError.at("sampling", "missing; a distribution needs sampling = { count = 1000, seed = 1 }")
        if self._sampling and not sampled:
            raise InputError.at("sampling", "has nothing to sample; give a key a distribution, or remove sampling")
        return CaseList(table, varied, self._sampling)

    def _problems(self) -> Iterator[Problem]:
        if self._cases.count > MAX_CASES:
            yield Problem("vary", f"makes {self._cases.count:,} cases and the limit is {MAX_CASES:,}; sample instead")
        for number, path in enumerate(self.outputs):
            analysis = path.split(".")[0]
            if path in self.outputs[:number]:
                yield Problem(f"outputs[{number}]", f"{shown(path)} is given twice; keep one")
            elif analysis not in (known := schedule(self.base)) and "analyses" not in self._cases.values:
                cure = suggestion(analysis, known)
                yield Problem(f"outputs[{number}]", f"starts with {shown(analysis)}, which is no analysis; {cure}")

    def _files(self) -> tuple[dict[str, str], dict[str, bytes]]:
        """The full path and the content of each file that any variant names, by the name it is given."""
        folder = Path(self.base.source or "").parent
        paths: dict[str, str] = {}

        def note(name: str) -> str:
            return paths.setdefault(name, str((folder / name).resolve()))

        renaming_files(self.base.to_dict(), note)
        for key, one in self._cases.values.items():
            if not isinstance(one, Range):
                for route in self._variation.routes[key]:
                    renaming_files(list(one.values), note, route[-1])
        try:
            return paths, {name: Path(path).read_bytes() for name, path in paths.items()}
        except OSError as error:
            message = f"cannot be read ({error.strerror}); name files from the case file's folder"
            raise InputError.at("", message, error.filename) from None


def load_study(path: FileName, *, plugins: Iterable[FileName] = ()) -> Study:
    """Read and validate a study file. `plugins` are Python files, run here and in every worker."""
    source = os.fspath(path)
    try:
        data = parse_toml(read_text(source, "study"))
    except InputError as error:
        raise InputError(error.problems, source) from None
    if "pile_types" in data:
        raise InputError.at("", "is a case, not a study; solve it with `pilefem run`, or name it in a study", source)
    version = data.pop("format", None)
    if type(version) is not int or version != FORMAT:
        newer = type(version) is int and version > FORMAT
        message = "is newer than this version reads; upgrade pilefem" if newer else f"write format = {FORMAT}"
        raise InputError.at("format", message, source)
    study = Study.__new__(Study)
    study._read(data, plugins, source)
    return study


def case_number(number: int, count: int) -> int:
    if not 0 <= as_index(number) < count:
        raise refusal(f"there is no case {number}; give a number from 0 to {count - 1}")
    return as_index(number)


@contextmanager
def _under(key: str) -> Iterator[None]:
    """An error about another file keeps its own place."""
    try:
        yield
    except InputError as error:
        raise (error if error.source else InputError(under(key, error.problems))) from None


def _file_name(value: Any) -> FileName:
    if not isinstance(value, str | os.PathLike):
        raise refusal(f"{shown(value)} is not a file name; put the name in quotes")
    return value


def _columns(table: Any, folder: Path) -> dict[str, list[Any]]:
    """The table's values by key, with None for a blank."""
    if isinstance(table, list | tuple):
        if not table or not all(isinstance(row, Mapping) and row for row in table):
            raise refusal("must name a file, or list rows that each give keys and their values")
        return {NAME.read(key): [row.get(key) for row in table] for key in {key: 0 for row in table for key in row}}
    from pilefem.case.tables.entries import read_variants

    named = _TableFile.from_dict(table if isinstance(table, Mapping) else {"file": os.fspath(_file_name(table))})
    return read_variants(folder / named.file, sheet=named.sheet)
