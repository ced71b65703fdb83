"""The options that say how numbers and words are shown."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from pilefem.report.words import Words


class Language(StrEnum):
    en = "en"
    ja = "ja"


class System(StrEnum):
    si = "si"
    us = "us"


Lang = Annotated[Language, typer.Option(help="The language of what is shown.", case_sensitive=False)]
Units = Annotated[
    System,
    typer.Option(help="Show kN and m, or kips, feet and inches. JSON and HDF5 stay in kN and m.", case_sensitive=False),
]


def words_in(lang: Language = Language.en, units: System = System.si) -> "Words":
    from pilefem.report.words import Words

    return Words(lang.value, units.value)
