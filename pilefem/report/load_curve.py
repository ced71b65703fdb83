"""Reading a stored load-displacement curve: what measures its load, and where on it an event lies."""

from typing import NamedTuple

import numpy as np

from pilefem.report.job import Data, Job


class Measure(NamedTuple):
    """A measure of the load, under its `key` in the word lists: `start` + `slope` times the push's factor, in kN."""

    key: str
    start: float
    slope: float

    def at(self, factor: float) -> float:
        return self.start + self.slope * factor


def measures(job: Job, name: str) -> list[Measure]:
    """Those that apply to an analysis, the most telling first."""
    analysis = job.analyses[name]
    found = [Measure("seismic_kh", 0.0, kh)] if (kh := job.option(name, "kh")) else []
    names = [job.option(name, "push"), *(job.option(name, "hold") or ())]
    loads = analysis.get("loads") or {}
    # The summary's forces leave out those on the masses and along the piles.
    given = job.inputs[name].loads
    known = [one in loads and not (given[one].inertia or given[one].on_piles) for one in names]
    if analysis["type"] in ("pushover", "load-history") and all(known):
        force = "V" if movement(job, name) == "settlement" else "H"
        push, *held = (loads[one][force] for one in names)
        if abs(push) > 1e-9:
            found.append(Measure(f"total_{force}", sum(held), push))
    return [*found, Measure("factor", 0.0, 1.0)]


def movement(job: Job, name: str) -> str:
    """The series that shows best how the foundation moves."""
    curve = job.analyses[name]["curve"]
    if (control := job.option(name, "control")) in curve:
        return str(control)
    if "sway" in curve and np.ptp(curve["sway"]) < 1e-9:
        return next((key for key in curve if key != "factor" and np.ptp(curve[key]) > 1e-9), "sway")
    return "top_sway" if job.has_top(name) and "top_sway" in curve else "sway"


def place_on(curve: Data, factor: float, sway: float) -> float | None:
    """The step, with a fraction, at which the curve has this factor and sway; None off the curve.

    Both are needed, as a curve may pass a factor twice.
    """
    points = np.array([curve["factor"], curve["sway"]]).T
    size = np.maximum(np.ptp(points, axis=0), 1e-9)
    offsets = ((factor, sway) - points[:-1]) / size
    steps = np.diff(points, axis=0) / size
    if not len(steps):
        return None
    share = np.clip((offsets * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-300), 0, 1)
    misses = np.hypot(*(offsets - share[:, None] * steps).T)
    step = int(misses.argmin())
    return step + float(share[step]) if misses[step] < 0.02 else None


def value_at(curve: Data, key: str, place: float) -> float:
    """One series at a place that `place_on` gave."""
    return float(np.interp(place, range(len(curve[key])), curve[key]))


def pushed_events(job: Job, name: str) -> list[Data]:
    """The events that lie on the curve, which are those not under a held load."""
    held = set(job.option(name, "hold") or ()) - {job.option(name, "push")}
    events = job.analyses[name].get("events") or ()
    return [one for one in events if one.get("load") not in held and None not in (one.get("factor"), one.get("sway"))]
