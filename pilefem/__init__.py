"""Pile foundations as beams on nonlinear springs.

    case = pilefem.load("abutment.toml")
    results = pilefem.run(case)
    results.summary()
    results.save("abutment.h5")

The classes for building a case in Python are in `pilefem.case`, and parametric studies in `pilefem.study`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pilefem.errors import InputError
from pilefem.shadowing import refuse_shadowed_packages as _refuse_shadowed_packages

if TYPE_CHECKING:
    from pilefem.backbones import soil_curve
    from pilefem.case import Case, load
    from pilefem.case.user_laws import register_law
    from pilefem.job import run
    from pilefem.open_model import OpenModel, build
    from pilefem.results import NoEquilibrium, Results, read_results
    from pilefem.section_curves import section_curve

__all__ = [
    "Case",
    "InputError",
    "NoEquilibrium",
    "OpenModel",
    "Results",
    "build",
    "load",
    "read_results",
    "register_law",
    "run",
    "section_curve",
    "soil_curve",
]

_refuse_shadowed_packages()

# Imported on first use, so that `pilefem --help` answers at once.
_HOMES = {
    **dict.fromkeys(("Case", "load"), "case"),
    **dict.fromkeys(("NoEquilibrium", "Results", "read_results"), "results"),
    **dict.fromkeys(("OpenModel", "build"), "open_model"),
    "register_law": "case.user_laws",
    "run": "job",
    "section_curve": "section_curves",
    "soil_curve": "backbones",
}
_PACKAGES = ("case", "export", "readers", "report", "study")


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("pilefem")
    if name in _PACKAGES:
        return import_module(f"pilefem.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'pilefem' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"pilefem.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, *_PACKAGES]
