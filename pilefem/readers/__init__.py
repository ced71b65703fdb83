"""Tables, boring logs and strong-motion records, as engineers hold them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pilefem.case.tables.entries import Entries, read_layers, read_loads, read_piles
    from pilefem.readers.boring import Boring, read_boring
    from pilefem.readers.layer_table import write_layer_table
    from pilefem.readers.records import Record, read_record
    from pilefem.sheets.tables import read_table

__all__ = [
    "Boring",
    "Entries",
    "Record",
    "read_boring",
    "read_layers",
    "read_loads",
    "read_piles",
    "read_record",
    "read_table",
    "write_layer_table",
]

# Imported on first use, so that reading a table does not load NumPy.
_HOMES = {
    "readers.boring": ("Boring", "read_boring"),
    "case.tables.entries": ("Entries", "read_layers", "read_loads", "read_piles"),
    "readers.layer_table": ("write_layer_table",),
    "readers.records": ("Record", "read_record"),
    "sheets.tables": ("read_table",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"pilefem.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
