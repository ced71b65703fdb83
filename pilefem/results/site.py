"""The summaries and arrays of the analyses of a site or of a record."""

from typing import TYPE_CHECKING, Any

import numpy as np

from femcore.store import Variable
from pilefem.foundation.recovery.solution import Outcome
from pilefem.results.arrays import table, working_table
from pilefem.results.summary import Summary, closing

if TYPE_CHECKING:
    from pilefem.foundation.site.column import SiteColumn
    from pilefem.foundation.solve.site import SiteMode, SiteMotion, Spectra

_MOTION = {"acceleration": "m/s2", "velocity": "m/s", "displacement": "m"}
_SPECTRUM = {"period": "s", "pseudo_acceleration": "m/s2"} | _MOTION
_PROFILE = {"depth": "m", "acceleration": "m/s2", "displacement": "m"}
_SLICES = {"depth": "m", "strain": "1", "stress": "kPa", "modulus_ratio": "1", "damping": "1"}
_LAYER = {"top": "m", "bottom": "m", "Vs": "m/s"}


def framed(outcome: Outcome, found: Summary) -> Summary:
    """With the keys that every analysis has."""
    loading = outcome.group.loading
    head = {
        "type": loading.analysis.type,
        "standard": loading.standard.name,
        "liquefied": bool(loading.analysis.liquefied),
    }
    return head | {"status": "solved", "failure": None} | found | closing(outcome)


def _layers(column: "SiteColumn") -> list[Summary]:
    bounds = np.cumsum([column.surface, *(layer.thickness for layer in column.layers)]).tolist()
    return [dict(zip(_LAYER, (*bounds[i : i + 2], one.Vs), strict=True)) for i, one in enumerate(column.layers)]


def _columns(dimension: str, units: dict[str, str], series: Summary) -> dict[str, Variable]:
    return table(dimension, units, list(zip(*map(series.__getitem__, units), strict=True)))


def _common(outcome: Outcome, summary: Summary) -> dict[str, Variable]:
    return working_table(outcome) | table("layer", _LAYER, [list(one.values()) for one in summary.get("layers", ())])


def mode_summary(solution: "SiteMode") -> Summary:
    mode = solution.column.mode
    found = {"period": mode.period, "quarter_wave_period": mode.quarter_wave_period}
    shape = {"depth": mode.depth.tolist(), "shape": mode.shape.tolist()}
    rest = {"ground_class": solution.ground_class, "layers": _layers(solution.column), "mode": shape}
    return framed(solution, found | rest)


def mode_arrays(solution: "SiteMode", summary: Summary) -> dict[str, Variable]:
    return _common(solution, summary) | _columns("mode", {"depth": "m", "shape": "1"}, summary["mode"])


def response_summary(solution: "SiteMotion") -> Summary:
    response = solution.response
    peaks = solution.response.peaks
    history = {"time": response.time, "base_acceleration": response.base_acceleration}
    history |= {f"surface_{name}": getattr(response, name)[:, 0] for name in _MOTION}
    largest = {name: float(abs(values).max()) for name, values in history.items() if name != "time"}
    found = {
        "period": solution.column.mode.period,
        "layers": _layers(solution.column),
        "peak": largest | {"strain": float(peaks.strain.max())},
        "history": {name: values.tolist() for name, values in history.items()},
        "peak_motion": {name: getattr(peaks, name).tolist() for name in _PROFILE},
        "peak_strain": {name: getattr(peaks, name.replace("depth", "middle")).tolist() for name in _SLICES},
    }
    return framed(solution, found)


def response_arrays(solution: "SiteMotion", summary: Summary) -> dict[str, Variable]:
    response = solution.response
    found = {
        "time": Variable(("time",), response.time, "s"),
        "level_depth": Variable(("level",), response.depth, "m"),
        "base_acceleration": Variable(("time",), response.base_acceleration, "m/s2"),
    }
    found |= {name: Variable(("time", "level"), getattr(response, name), unit) for name, unit in _MOTION.items()}
    found |= _columns("peak", _PROFILE, summary["peak_motion"]) | _columns("slice", _SLICES, summary["peak_strain"])
    return _common(solution, summary) | found


def spectrum_summary(solution: "Spectra") -> Summary:
    spectrum = {name: getattr(solution.elastic, name.replace("period", "periods")).tolist() for name in _SPECTRUM}
    found: dict[str, Any] = {"peak": {"acceleration": float(abs(solution.motion.acceleration).max())}}
    found |= {"spectrum": spectrum, "required_yield": None}
    if solution.khy is not None:
        ductilities = list(solution.ductilities or ())
        found["required_yield"] = {
            "periods": spectrum["period"],
            "ductilities": ductilities,
            "khy": solution.khy.tolist(),
        }
    return framed(solution, found)


def spectrum_arrays(solution: "Spectra", summary: Summary) -> dict[str, Variable]:
    found = _common(solution, summary) | _columns("spectrum", _SPECTRUM, summary["spectrum"])
    if solution.khy is not None:
        found["curve_ductility"] = Variable(("curve",), np.array(solution.ductilities))
        found["required_yield"] = Variable(("curve", "spectrum"), solution.khy)
    return found
