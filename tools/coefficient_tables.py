"""A standard's coefficients as the rows of a table."""

from pilefem.standards import building, port, railway, road
from pilefem.standards.coefficients import Coefficient
from pilefem.standards.road import edition_1996

TABLES = {
    "jra-2012": road.COEFFICIENTS,
    "jra-1996": {
        name: older for name, older in edition_1996.COEFFICIENTS.items() if older.value != road.COEFFICIENTS[name].value
    },
    "railway-1999": railway.COEFFICIENTS,
    "port-1999": port.COEFFICIENTS,
    "building": building.COEFFICIENTS,
}


def _row(name: str, coefficient: Coefficient) -> list[str]:
    value = "none" if coefficient.value is None else f"{coefficient.value:g}"
    return [f"`{name}`", value, coefficient.meaning.replace("|", "\\|"), "" if coefficient.confirmed else "unconfirmed"]


def coefficient_table(standard: str) -> list[list[str]]:
    """The headings, and a row for each coefficient. The 1996 road code lists only the values that differ from 2012."""
    return [["Name", "Value", "Meaning", "Mark"], *(_row(name, one) for name, one in TABLES[standard].items())]
