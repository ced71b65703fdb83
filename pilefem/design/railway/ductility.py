"""The ductility of the whole structure, from its yield point and a spectrum or a record."""

from dataclasses import replace
from typing import NamedTuple

from analyses import spectra
from pilefem.case.rules.placing import refused_at
from pilefem.design.railway.demand import Demand
from pilefem.errors import InputError
from pilefem.foundation.site.excitation import Excitation
from pilefem.foundation.solve.site import law_of
from pilefem.standards import railway
from pilefem.standards.working import Derived


class StructureYield(NamedTuple):
    """The seismic coefficient and the top's sway (m) as the `first` part yields: "structure" or "foundation"."""

    khy: float
    sway: float
    first: str


class Ductility(NamedTuple):
    """Teq, the constants of the oscillator if one was shaken, and mu. `doubt` is a line for what is not checked."""

    period: Derived
    constants: list[Derived]
    mu: Derived
    doubt: str | None = None


def ductility(demand: Demand, at: StructureYield) -> Ductility:
    period = railway.equivalent_period(at.sway, at.khy, demand.group.loading.standard.coefficients)
    if motion := demand.surface_motion:
        return _under_record(demand, motion, at, period)
    return _from_spectrum(demand, at, period)


def _under_record(demand: Demand, motion: Excitation, at: StructureYield, period: Derived) -> Ductility:
    rule = demand.group.loading.standard.oscillator([period.value], at.first)
    assert rule
    record = demand.scale * motion.acceleration
    with refused_at(f"{demand.key}.motion"):
        value = spectra.ductility_demand(
            record, motion.interval, period.value, at.khy, **law_of(rule.spring), damping=rule.damping[0]
        )
    marks = tuple(name for one in rule.working for name in one.unconfirmed)
    inputs = {"Teq": period.value, "khy": at.khy, "zone": demand.scale}
    return Ductility(
        period, rule.working, Derived("mu", value, "", "the oscillator's, under the record", inputs, marks)
    )


def _from_spectrum(demand: Demand, at: StructureYield, period: Derived) -> Ductility:
    site = demand.site
    named = site.ground_class if site else None
    index = _first_that_holds(demand, at.first, named)
    doubt = None
    if index is None and site:
        index = _first_that_holds(demand, at.first, site.class_with_base)
        reason = f"no spectrum is given for it, so that of {site.class_with_base} is read"
        doubt = f"The response on {named} ground is not checked: {reason}."
    if index is None:
        liquefied = str(demand.group.loading.analysis.liquefied).lower()
        state = f"ground_class = {named}, first_to_yield = {at.first}, liquefied = {liquefied}"
        raise InputError.at(f"{demand.key}.spectrum", f"none holds for {state}; add one that does")
    with refused_at(demand.spectrum_key(index)):
        read = demand.spectra[index].ductility(period.value, at.khy, zone=demand.scale)
    return Ductility(period, [], replace(read, inputs={**read.inputs, "spectrum": index}), doubt)


def _first_that_holds(demand: Demand, first: str, ground_class: str | None) -> int | None:
    liquefied = demand.group.loading.analysis.liquefied
    holds = [
        given.ground_class in (None, ground_class)
        and given.first_to_yield in (None, first)
        and given.liquefied in (None, liquefied)
        for given in demand.check.spectra
    ]
    return holds.index(True) if any(holds) else None
