"""The calculation report, its tables and its figures, drawn from results alone.

```python
write_report(results, "abutment.html", lang="ja")
write_tables(results, "abutment.xlsx")
plot_curve(results).figure.savefig("curve.png")
```
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pilefem.report.export import write_tables
    from pilefem.report.page import notebook_html, write_report
    from pilefem.report.plots import (
        plot_bending,
        plot_curve,
        plot_curves,
        plot_history,
        plot_interaction,
        plot_mode,
        plot_overlay,
        plot_plan,
        plot_profile,
        plot_section,
        plot_section_curves,
        plot_site,
        plot_soil_curves,
        plot_spectrum,
    )

__all__ = [
    "notebook_html",
    "plot_bending",
    "plot_curve",
    "plot_curves",
    "plot_history",
    "plot_interaction",
    "plot_mode",
    "plot_overlay",
    "plot_plan",
    "plot_profile",
    "plot_section",
    "plot_section_curves",
    "plot_site",
    "plot_soil_curves",
    "plot_spectrum",
    "write_report",
    "write_tables",
]

# Imported on first use, so that a notebook's summary does not wait for matplotlib.
_HOMES = {"write_tables": "export", "write_report": "page", "notebook_html": "page"}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'plots')}"), name)


def __dir__() -> list[str]:
    return __all__
