"""One analysis of a case, written out for other programs."""

from pilefem.export.opensees import opensees_script
from pilefem.export.table import spring_table

__all__ = ["opensees_script", "spring_table"]
