"""The finite-element kernel: laws, models, and the solution of any frame on springs.

What solves is imported on first use, so that describing a law or a model does not load Numba.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from femcore.contract import Law, LawError, law, rate_law, vector_law
from femcore.model import Block, Load, Model

if TYPE_CHECKING:
    from femcore.conformance import check_element, check_law
    from femcore.path import Failure, Path
    from femcore.shaking import Shaking
    from femcore.system import System
    from femcore.tracing import trace
    from femcore.watch import Event, Gauges

__all__ = [
    "Block",
    "Event",
    "Failure",
    "Gauges",
    "Law",
    "LawError",
    "Load",
    "Model",
    "Path",
    "Shaking",
    "System",
    "check_element",
    "check_law",
    "law",
    "rate_law",
    "trace",
    "vector_law",
]

_LATE = {
    "Event": "watch",
    "Failure": "path",
    "Gauges": "watch",
    "Path": "path",
    "Shaking": "shaking",
    "System": "system",
    "check_element": "conformance",
    "check_law": "conformance",
    "trace": "tracing",
}


def __getattr__(name: str) -> Any:
    if name not in _LATE:
        raise AttributeError(f"module 'femcore' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"femcore.{_LATE[name]}"), name)
    return globals()[name]
