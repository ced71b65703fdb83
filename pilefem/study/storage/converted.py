"""A study's file as it is shown in US units."""

from collections.abc import Generator, Sequence
from functools import cache

from femcore.arrays import Array
from pilefem.report.paths import unit_at
from pilefem.report.units import scale
from pilefem.report.words import Words
from pilefem.study.storage.reading import Masked, StudyFile


class ConvertedFile(StudyFile):
    """Each column whose unit is known is converted. A formula's value has none, and stays as it was worked out."""

    def __init__(self, file: StudyFile, words: Words) -> None:
        vars(self).update(vars(file))
        self._units = cache(lambda name: unit_at(words, name, file.unit(name) or ""))

    def unit(self, name: str) -> str | None:
        return self._units(name)

    def factor(self, name: str) -> float:
        return scale(self.unit(name) or "")

    def column(self, name: str, rows: slice | Array = slice(None)) -> Masked:
        return self._converted(name, super().column(name, rows))

    def blocks(self, names: Sequence[str]) -> Generator[list[Masked], None, None]:
        for block in super().blocks(names):
            yield list(map(self._converted, names, block))

    def _converted(self, name: str, values: Masked) -> Masked:
        return values if self.factor(name) == 1 else values * self.factor(name)


def in_units(file: StudyFile, units: str) -> StudyFile:
    """`units` is "si" or "us"."""
    return file if units == "si" else ConvertedFile(file, Words(units=units))
