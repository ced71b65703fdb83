"""The unit in which a key of a case is read."""

import re
from functools import cache

from pydantic import BaseModel


@cache
def unit_of(table: type[BaseModel], key: str) -> str:
    """The base unit, or "" for a key with none. A key's reader tells it only through the advice that it gives."""
    field = table.model_fields[key]
    found = re.search(r"give (?:a number|one \w+) in ([^,]+),", repr((field.metadata, field.annotation)))
    return found[1] if found else ""
