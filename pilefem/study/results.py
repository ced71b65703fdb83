"""The results of a study, read from its file as they are asked for."""

import logging
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from pilefem.case import Case
from pilefem.case.variants.variation import Variation, renaming_files, write_case
from pilefem.errors import InputError
from pilefem.inputs.messages import refusal
from pilefem.report.words import Words
from pilefem.saving import explaining_disk_faults, writing
from pilefem.study import display
from pilefem.study.batch import PENDING, Row
from pilefem.study.conclusions import ranking, reliability
from pilefem.study.conclusions.findings import Findings, outputs_section
from pilefem.study.conclusions.reliability import FailureProbability
from pilefem.study.inputs.cases import case_number
from pilefem.study.inputs.table import FileName
from pilefem.study.storage import tables
from pilefem.study.storage.checkpoint import SUFFIX, checkpoint_path, latest_version
from pilefem.study.storage.converted import in_units
from pilefem.study.storage.definition import digest
from pilefem.study.storage.reading import StudyFile

if TYPE_CHECKING:
    from matplotlib.figure import Figure

log = logging.getLogger("pilefem.study")

# An unfinished study is shown with all its pending cases, unless they would outnumber the others by far.
_MOST_PENDING = 100_000
_PENDING_FOR_EACH_FINISHED = 10


class StudyResults:
    """Made by `run_study` or `read_study`. `inputs` and `outputs` are the names of the columns.

    `results[name]` is a masked array with one row a case, in kN, m and rad. Besides those names it takes "status",
    "reason", "passes", and each part of a checked case's verdict, such as "verdict.utilisation".
    """

    def __init__(self, path: FileName) -> None:
        self.path = Path(path)
        if (
            self.path.suffix != SUFFIX
            and self.path.name
            and not self.path.exists()
            and checkpoint_path(self.path).exists()
        ):
            self.path = checkpoint_path(self.path)
        unfinished = self.path.suffix == SUFFIX and self.path.is_file()
        self._file = _as_it_stands(self.path) if unfinished else StudyFile(self.path)
        self.title = self._file.definition.title
        self.inputs = self._file.inputs
        self.outputs = self._file.outputs

    def __len__(self) -> int:
        return self._file.count

    def __repr__(self) -> str:
        return f"<pilefem.StudyResults of {len(self):,} cases in {self.path}>"

    def _repr_html_(self) -> str:
        findings = Findings(self._file, Words())
        sections = [display.Section("", findings.tally()), *findings.sections(), outputs_section(findings)]
        return display.fragment(self._heading(findings.words), list(filter(None, sections)), findings.closing_line())

    def __getitem__(self, name: str) -> np.ma.MaskedArray:
        return self._file.column(name)

    def case(self, number: int) -> Case:
        """Variant `number`, to be run in full. Load the study's plug-ins first. Raises `InputError` if not valid."""
        return self._variation().case(self._row(number))

    def save_case(self, number: int, path: FileName) -> None:
        """Write variant `number`, valid or not, as the case file `path`."""
        write_case(self._variation().data(self._row(number)), Path(), Path(path), f"Case {number} of a study.")

    def ranking(self, by: str | None = None, *, largest: bool = False) -> list[int]:
        """The numbers of the cases that pass, best first: `results.case(results.ranking("cost")[0])`.

        `by` is a column of numbers, whose least value is best unless `largest` is set. Left out, it is what the study
        minimises or maximises. Where nothing is checked or required, every solved case takes part.
        """
        return ranking.ranking(self._file, by, largest)

    def failure_probabilities(self) -> list[FailureProbability]:
        """How likely each sampled design is to fail: its `probability`, from `low` to `high` with 95 % confidence.

        A sample with no equilibrium fails. Invalid ones are counted in `left_out`, and nowhere else.
        """
        return reliability.failure_probabilities(self._file)

    def influence(self, output: str = "verdict.utilisation") -> dict[str, float]:
        """How strongly each sampled input moves the column `output`, from 0 to about 1. The strongest is first.

        It is negative if a larger input lowers the output. Nothing is given if the output is constant, or there are
        too few samples. docs/how-to/study-conclusions.md gives the method.
        """
        return reliability.influences(self._file, output).strength

    def to_dataframe(self) -> Any:
        """A pandas DataFrame with a row for each case, and the columns of `save_csv`. It needs pandas."""
        return tables.data_frame(self._file)

    def save_csv(self, path: FileName, *, units: str = "si") -> None:
        """Write the CSV file `path`: a line a case, a column for each point of a series, and blanks for no value.

        With `units="us"`, each column that has a unit is in kips, feet and inches.
        """
        tables.save_csv(in_units(self._file, units), Path(path))

    def save_report(self, path: FileName, *, lang: str = "en", units: str = "si") -> None:
        """Write the conclusions and their plots as one HTML file, `path`, that needs no other.

        `lang` is "en" or "ja". With `units="us"`, each column that has a unit is in kips, feet and inches.
        """
        from pilefem.study.conclusions.pictures import page_sections

        findings = Findings(in_units(self._file, units), Words(lang))
        text = display.page(self._heading(findings.words), findings.closing_line(), page_sections(findings), lang)
        with writing(Path(path)) as temporary:
            temporary.write_text(text, encoding="utf-8", errors="replace", newline="\n")

    def plot(self, output: str, *, lang: str = "en", units: str = "si") -> "Figure":
        """A matplotlib figure of one output against each input, in `lang` "en" or "ja" and `units` "si" or "us"."""
        from pilefem.study.conclusions.plots import figure

        return figure(in_units(self._file, units), output, Words(lang))

    def _heading(self, words: Words) -> str:
        return self.title or self._file.definition.case.get("title") or words("Study")

    def _row(self, number: int) -> Row:
        number = case_number(number, len(self))
        if ranking.value_in(self._file, "status", number) == PENDING:
            raise refusal(f"case {number} is not finished yet; take it from the study file instead")
        return self._file.input_rows(number, number + 1)[0]

    def _variation(self) -> Variation:
        definition = self._file.definition
        for name, path in self._file.paths.items():
            if not os.path.isfile(path) or digest(Path(path).read_bytes()) != definition.files[name]:
                raise InputError.at("", "has moved or changed since the study ran; put it back as it was", path)
        locate = self._file.paths.__getitem__
        base = Case.from_dict(renaming_files(definition.case, locate))
        return Variation(base, self.inputs, locate, definition.parameters)


def read_study(path: FileName) -> StudyResults:
    """Open the file `path` that `run_study` or `pilefem study` wrote. Raises `InputError` if it is anything else.

    A study that was stopped, or is still running, is read as it stands. Its unfinished cases have the status 4.

    Args:
        path: The HDF5 file.
    """
    return StudyResults(path)


def _as_it_stands(checkpoint: Path) -> StudyFile:
    from pilefem.study.storage.writing import snapshot

    with latest_version(checkpoint) as version, explaining_disk_faults(checkpoint, "set TMPDIR to another folder"):
        finished = version.finished()
        planned = version.definition.count
        log.warning("%s is unfinished: %s of %s cases are solved.", checkpoint, f"{finished:,}", f"{planned:,}")
        count = min(planned, _MOST_PENDING + _PENDING_FOR_EACH_FINISHED * finished)
        return snapshot(version, version.end_of_batch(count))
