"""The analyses of a site or of a record, which need no piles."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import materials
from analyses import spectra
from pilefem.case import GroundMode, Oscillator, SiteResponse, Spectrum
from pilefem.case.rules.placing import refused_at
from pilefem.errors import InputError
from pilefem.foundation.planning.plan import Plan
from pilefem.foundation.recovery.solution import Outcome
from pilefem.foundation.site.excitation import Excitation, read_motion, site_column
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import OscillatorRule

PERIODS = np.geomspace(0.05, 5.0, 41).round(4).tolist()  # s


def prepare(group: Group) -> Excitation | None:
    """Reads the record, if there is one, and raises `InputError` for whatever can be found without solving."""
    loading = group.loading
    analysis = loading.analysis
    group.warn_if_no_layer_is_reduced()
    if isinstance(analysis, GroundMode):
        site_column(group)
        return None
    if isinstance(analysis, SiteResponse):
        bottom = sum(layer.thickness for layer in loading.case.ground.layers)
        if max(analysis.depths, default=0.0) > bottom + 1e-6:
            raise InputError.at(f"{loading.key}.depths", f"the layers end at {bottom:g} m; give depths within them")
        if min(analysis.depths, default=np.inf) < (scour := loading.case.ground.scour):
            raise InputError.at(f"{loading.key}.depths", f"scour takes the ground to {scour:g} m; give depths below")
        return read_motion(group, analysis.motion, analysis, loading.key)
    assert isinstance(analysis, Spectrum)
    if analysis.ductilities:
        _oscillator(group, analysis, PERIODS[:1])
    return read_motion(group, analysis.motion, analysis.free_field, loading.key)


class SiteMode(Outcome):
    def __init__(self, plan: Plan) -> None:
        super().__init__(plan.group)
        self.column = site_column(plan.group)
        found = self.column.ground_class()
        self.ground_class = found.name if found else None
        self.working += [self.column.period, *([found.working] if found else [])]


class SiteMotion(Outcome):
    """`response` has the surface as its first depth."""

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan.group)
        analysis = plan.loading.analysis
        assert isinstance(analysis, SiteResponse) and plan.excitation and plan.excitation.site  # noqa: PT018
        self.column = plan.excitation.site.column
        self.response = plan.excitation.response(plan.group, sorted({self.column.surface, *analysis.depths}))


class Spectra(Outcome):
    """`khy[ductility, period]` is None where no ductility is asked for."""

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan.group)
        analysis = plan.loading.analysis
        assert isinstance(analysis, Spectrum) and plan.excitation  # noqa: PT018
        self.motion = plan.excitation.uniform_at(plan.group, 0.0)
        self.ductilities = analysis.ductilities
        record = (self.motion.acceleration, self.motion.interval)
        periods = analysis.periods or PERIODS
        self.khy = None
        with refused_at(plan.loading.key):
            self.elastic = spectra.elastic_spectrum(*record, periods, analysis.damping)
            if self.ductilities:
                spring, damping, self.working = _oscillator(plan.group, analysis, periods)
                self.khy = spectra.required_yield(*record, periods, self.ductilities, **law_of(spring), damping=damping)


def law_of(spring: Oscillator) -> dict[str, Any]:
    """The `law` and `params` of a spring that yields at (1, 1)."""
    corners = ([1.0, 2.0], [1.0, 1.0 + spring.hardening])
    if spring.hysteresis == "masing":
        return {"law": materials.multilinear, "params": materials.multilinear_params(corners)}
    params = materials.clough_params(corners, exponent=spring.unloading_exponent or 0.0)
    return {"law": materials.peak_oriented, "params": params}


def _oscillator(group: Group, analysis: Spectrum, periods: Sequence[float]) -> OscillatorRule:
    """As given, or else the standard's, or else the default."""
    standard = group.loading.standard
    first = analysis.first_to_yield or "structure"
    own = None if analysis.oscillator else standard.oscillator(periods, first)
    return own or OscillatorRule(analysis.oscillator or Oscillator(), [analysis.damping], [])
