"""How the ground moves: a record as it is read, and as the layers carry it upward."""

import math
from itertools import accumulate, pairwise
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from femcore.arrays import Array
from pilefem.case import FreeField, Motion, TimeHistory
from pilefem.errors import InputError, Problem
from pilefem.foundation.springs.derivation import Group

if TYPE_CHECKING:
    from analyses.site import Response
    from pilefem.foundation.site.column import SiteColumn

# Into about so many pieces the free field is cut beside the piles. Each adds a load to every step.
PIECES = 24


class Site(NamedTuple):
    """The `column` that a record is to pass through, the `field` that says how, and that table's `key` in the case."""

    column: "SiteColumn"
    field: FreeField
    key: str


class Excitation(NamedTuple):
    """The base's `acceleration` (m/s2) every `interval` (s), and any free-field `displacement[time, depth]` (m) of the
    ground from that base, at rising `depths` (m). While there is a `site`, its response is still to be found."""

    interval: float
    acceleration: Array
    depths: Array = np.empty(0)
    displacement: Array = np.empty((0, 0))
    site: Site | None = None

    def response(self, group: Group, depths: Array | list[float]) -> "Response":
        assert self.site
        column, field, key = self.site
        found = column.respond(field, self.acceleration, self.interval, depths, key)
        for note in found.notes:
            group.warn(key, note)
        return found

    def uniform_at(self, group: Group, depth: float) -> "Excitation":
        """The motion of the ground at one depth (m)."""
        return Excitation(self.interval, self.response(group, [depth]).acceleration[:, 0]) if self.site else self

    def along_piles(self, group: Group) -> "Excitation":
        if not self.site:
            return self
        found = self.response(group, self.depths)
        return Excitation(
            self.interval, found.base_acceleration, self.depths, found.displacement - found.displacement[0]
        )


def read_motion(group: Group, motion: Motion, field: FreeField | None, key: str) -> Excitation:
    """The scaled record, and the site that it is to pass through. `key` is that of the table which holds both."""
    from pilefem.readers import read_record

    path = Path(group.loading.case.source or "").parent / motion.file
    try:
        record = read_record(path, component=motion.component, unit=motion.unit, time_step=motion.time_step)
    except InputError as error:
        raise InputError([Problem(f"{key}.motion.file", line) for line in str(error).splitlines()]) from None
    scale = motion.scale
    if motion.fault:
        peak = group.loading.standard.base_acceleration(motion.fault, f"{key}.motion.fault")
        group.working.append(("site", peak))
        scale *= peak.value / (float(abs(record.acceleration).max()) or 1.0)
    found = Excitation(record.time_step, scale * record.acceleration)
    if not field:
        return found
    column = site_column(group)
    column.refuse_unsuited(field)
    return found._replace(site=Site(column, field, key if field is group.loading.analysis else f"{key}.free_field"))


def site_column(group: Group) -> "SiteColumn":
    """Its working is added to the group's."""
    from pilefem.foundation.site.column import SiteColumn

    column = SiteColumn.of(group.loading)
    group.working += [value for value in column.working if value not in group.working]
    return column


def excitation_of(group: Group) -> Excitation | None:
    loading = group.loading
    analysis = loading.analysis
    if not isinstance(analysis, TimeHistory):
        return None
    found = read_motion(group, analysis.motion, analysis.free_field, loading.key)
    if found.site and analysis.liquefied and not loading.standard.liquefaction_lowers_velocity:
        group.warn(f"{loading.key}.liquefied", "lowers the springs, but not the Vs of the free field")
    return found._replace(depths=_depths(group)) if found.site and analysis.foundation == "piles" else found


def _depths(group: Group) -> Array:
    """From the top of the footing to the deepest tip, with every layer's boundary unless there are too many."""
    case = group.loading.case
    bounds = list(accumulate(layer.thickness for layer in case.ground.layers))
    scour = case.ground.scour
    top = min(max(case.footing.depth - (case.footing.thickness or 0.0), scour), (scour + bounds[-1]) / 2)
    tips = (springs.depth_at(springs.length) for springs in group.piles)
    bottom = min(max(top + 0.1, case.footing.depth, *tips), bounds[-1])
    inside = [depth for depth in bounds if top + 0.01 < depth < bottom - 0.01]
    marks = [top, *(inside if len(inside) <= PIECES else ()), bottom]
    size = (bottom - top) / PIECES
    pieces = (np.linspace(a, b, math.ceil((b - a) / size - 1e-9) + 1)[1:] for a, b in pairwise(marks))
    return np.concatenate([[top], *pieces])
