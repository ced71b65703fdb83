"""A study: a case, what is varied in it, and what is kept of each variant."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

from pilefem.case import Case, load
from pilefem.case.rules.doubts import absurd_n, doubts
from pilefem.case.variants.variation import Variation, renaming_files, write_case
from pilefem.errors import InputError, Problem
from pilefem.inputs.fields import NAME, TEXT, Names, Reader, list_of, names_of
from pilefem.inputs.files import read_text
from pilefem.inputs.table import Table, rule
from pilefem.inputs.table import table as table_of
from pilefem.inputs.toml_syntax import parse_toml
from pilefem.plugins import load_plugins, read_plugins
from pilefem.study.display import Section, Sheet, fragment, number_shown
from pilefem.study.formulas import Formula
from pilefem.study.inputs.cases import case_number
from pilefem.study.inputs.reading import StudyInputs, errors_under
from pilefem.study.inputs.sampling import Sampling
from pilefem.study.inputs.table import FileName, file_name, table_columns
from pilefem.study.inputs.values import Listed, Range
from pilefem.study.wanted import Wanted

FORMAT = 1
TRIAL_CASES = 200

_AS_GIVEN = Reader(lambda value: value, "give its values")
_PATH = Reader(lambda value: NAME.read(value).strip(), 'give a path such as "push.footing.sway"')
_FORMULA = Reader(
    lambda value: Formula(repr(value) if type(value) in (int, float) else TEXT.read(value)), "give a formula in quotes"
)


class _Keys(Table):
    title: Annotated[str, TEXT] = ""
    case: Annotated[Any, Reader(lambda value: value, 'name the case file, as in case = "pier.toml"')]
    outputs: Annotated[tuple[str, ...], list_of(_PATH, least=0, lone=True)] = ()
    vary: Annotated[Any, names_of(_AS_GIVEN)] = Names()
    table: Annotated[Any, _AS_GIVEN] = None
    sampling: Annotated[Sampling, table_of(Sampling)] | None = None
    follow: Annotated[Any, names_of(_FORMULA)] = Names()
    derive: Annotated[Any, names_of(_FORMULA)] = Names()
    require: Annotated[Any, list_of(_FORMULA, least=0, lone=True)] = ()
    minimise: Annotated[str, _PATH] | None = None
    maximise: Annotated[str, _PATH] | None = None

    @rule("outputs", "derive", "require", "minimise", "maximise")
    def _something_is_asked(self) -> Iterator[Problem]:
        if not (self.outputs or self.derive or self.require or self.minimise or self.maximise):
            yield Problem("outputs", 'missing; give a list of paths, such as ["push.footing.sway"] or ["verdict"]')

    @rule("minimise", "maximise", "sampling")
    def _one_objective(self) -> Iterator[Problem]:
        if self.minimise and self.maximise:
            yield Problem("maximise", "cannot stand beside minimise; keep one of the two")
        if self.sampling and self.sampling.on == "best" and not (self.minimise or self.maximise):
            yield Problem("sampling.on", 'nothing says which design is best; add a key such as minimise = "cost"')


class Study:
    """Variants of a case, numbered from 0. The arguments are the keys of a study file; see docs/how-to/studies.md.

    `case` is a `Case` or a file name, and `outputs` are paths in its summary. `vary` gives keys of the case their
    values, in kN, m, kPa and degrees or with a unit, and `sampling` says how those that are distributions are drawn.
    `table` is a file name, `{"file": ..., "sheet": ...}`, a DataFrame, or a list of rows that each map keys to values.
    `follow` gives keys of the case a formula of other inputs, and `derive` gives new names one of inputs and outputs.
    A case passes if its verdict is OK and each comparison in `require` holds. `minimise` or `maximise` names what the
    best case is chosen by. `plugins` are Python files, run here and in every worker. Raises `InputError`.
    """

    def __init__(
        self,
        case: Case | FileName,
        *,
        outputs: Sequence[str] = (),
        vary: Mapping[str, Any] | None = None,
        table: Any = None,
        sampling: Mapping[str, Any] | None = None,
        follow: Mapping[str, str] | None = None,
        derive: Mapping[str, str] | None = None,
        require: Sequence[str] = (),
        minimise: str | None = None,
        maximise: str | None = None,
        title: str = "",
        plugins: Iterable[FileName] = (),
    ) -> None:
        given = {"case": case, "outputs": outputs, "vary": vary, "table": table, "sampling": sampling, "title": title}
        given |= {"follow": follow, "derive": derive, "require": require, "minimise": minimise, "maximise": maximise}
        self._read({key: value for key, value in given.items() if value is not None}, plugins, None)

    def __len__(self) -> int:
        """Samples that are for the best design only are not counted, as they depend on the results."""
        return self._cases.known

    def __repr__(self) -> str:
        return f"<pilefem.Study of {len(self):,} cases, varying {', '.join(self._cases.keys)}>"

    def _repr_html_(self) -> str:
        cases = self._cases
        goal = self._goal
        inputs = [[key, self._variation.unit(key) or "", values.described()] for key, values in cases.values.items()]
        inputs += [
            [key, self._variation.unit(key) or "", f"= {one.formula.text}"] for key, one in cases.followers.items()
        ]
        lines = [f"{number_shown(len(self))} cases of {self.base.title or self.base.source or 'a case'}."]
        lines += [f"The best of them is then sampled {cases.samples:,} times."] if cases.on_best else []
        lines += [f"Outputs: {', '.join(self.outputs)}."] if self.outputs else []
        lines += [f"{name} = {text}" for name, text in goal.derive.items()]
        lines += [f"A case passes only if {text}." for text in goal.require]
        lines += (
            [f"The best case has the {'largest' if goal.largest else 'least'} {goal.objective}."]
            if goal.objective
            else []
        )
        return fragment(
            self.title or "Study", [Section("", lines, [Sheet(["Input", "Unit", "Values"], inputs, False)])]
        )

    def inputs(self, number: int) -> dict[str, Any]:
        """The value of each varied key in case `number`, in base units."""
        number = case_number(number, len(self))
        return {key: values[0] for key, values in self._cases.columns(number, number + 1).items()}

    def case(self, number: int) -> Case:
        """Variant `number`, to be run in full. Raises `InputError` if it is not valid."""
        return self._located().case(list(self.inputs(number).values()))

    def save_case(self, number: int, path: FileName) -> None:
        """Write variant `number`, valid or not, as the case file `path`."""
        data = self._located().data(list(self.inputs(number).values()))
        write_case(data, Path(), Path(path), f"Case {number} of a study.")

    def _located(self) -> Variation:
        """With every file named by its full path."""
        locate = self._paths.__getitem__
        base = Case.from_dict(renaming_files(self.base.to_dict(), locate))
        return Variation(base, self._cases.keys, locate, self._parameters)

    def _read(self, given: Mapping[str, Any], plugins: Iterable[FileName], source: str | None) -> None:
        self._source = source
        self._plugins = read_plugins(plugins)
        if self._plugins:
            load_plugins(self._plugins)
        try:
            self._take(_Keys.from_dict(given), Path(source or "").parent)
        except InputError as error:
            raise (error if error.source else InputError(error.problems, source)) from None

    def _take(self, keys: _Keys, folder: Path) -> None:
        self.title = keys.title
        self.outputs = keys.outputs
        self._sampling = keys.sampling
        with errors_under("case"):
            self.base = keys.case if isinstance(keys.case, Case) else load(folder / file_name(keys.case))
        with errors_under("table"):
            columns = {} if keys.table is None else table_columns(keys.table, folder)
        formulas = [*keys.derive.values(), *keys.require]
        inputs = StudyInputs(self.base, columns, keys.vary, keys.follow, keys.sampling, formulas)
        self._cases = inputs.cases
        self._variation = inputs.variation
        self._parameters = inputs.parameters
        self._paths = self._named_files()
        try:
            self._contents = {name: Path(path).read_bytes() for name, path in self._paths.items()}
        except OSError as error:
            message = f"cannot be read ({error.strerror}); name files from the case file's folder"
            raise InputError.at("", message, error.filename) from None
        wanted = Wanted(inputs, self._some_variants)
        wanted.add_outputs(keys.outputs)
        aim = "maximise" if keys.maximise else "minimise"
        self._goal = wanted.goal(keys.derive, keys.require, aim, keys.maximise or keys.minimise)
        self._kept = wanted.paths

    def _doubts(self) -> list[str]:
        """Warnings about the base case, and about the largest N that is listed for a layer."""
        found = doubts(self.base)
        for key, listed in self._cases.values.items():
            if key.endswith(".N") and isinstance(listed, Listed):
                found += absurd_n(key, max((n for n in listed.values if isinstance(n, int | float)), default=None))
        return found

    def _some_variants(self) -> Iterator[Case]:
        variation = self._located()
        for row in self._cases.spread(TRIAL_CASES).values():
            with suppress(InputError):
                yield variation.case(row)

    def _named_files(self) -> dict[str, str]:
        """The full path of each file that any variant names, by the name that it is given."""
        folder = Path(self.base.source or "").parent
        paths: dict[str, str] = {}

        def note(name: str) -> str:
            return paths.setdefault(name, str((folder / name).resolve()))

        renaming_files(self.base.to_dict(), note)
        for key, one in self._cases.values.items():
            if not isinstance(one, Range):
                for route in self._variation.routes[key]:
                    renaming_files(list(one.values), note, route[-1])
        return paths


def load_study(path: FileName, *, plugins: Iterable[FileName] = ()) -> Study:
    """Read and validate the study file `path`.

    Args:
        path: The study file, in TOML.
        plugins: Python files, which are run here and in every worker.
    """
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
