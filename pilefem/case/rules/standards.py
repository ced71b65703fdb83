"""Checks that the keys of the site, the railway standard and the port standard are in force where they are given."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from pilefem.case.analyses import Analysis, DesignCheck, Pushover, StaticCheck
from pilefem.case.combinations import resolved
from pilefem.case.loads import is_zero
from pilefem.case.options import AnalysisOptions
from pilefem.case.railway import RailwayCheck
from pilefem.case.site import Comparison, SiteAnalysis, Spectrum
from pilefem.case.standards import PORT, RAILWAY, ROAD_STANDARDS
from pilefem.case.wharf import WharfCheck
from pilefem.errors import Problem
from pilefem.inputs.messages import key_part, shown, suggestion

if TYPE_CHECKING:
    from pilefem.case.case import Case

_CHECKS = {
    RAILWAY: (RailwayCheck, 'give a pushover { performance = "II", spectrum = ... }'),
    PORT: (WharfCheck, 'give a pushover { structure = "wharf" }'),
} | dict.fromkeys(ROAD_STANDARDS, (DesignCheck | StaticCheck, 'give { structure = "pier" }, or "abutment"'))


def _needs(standard: str) -> str:
    return f'is read by "{standard}" only; set that standard, or remove it'


def standard_problems(case: "Case") -> Iterator[Problem]:
    in_force = {case.standard} if case.design else set()
    for name, analysis in case.analyses.items():
        key = f"analyses.{key_part(name)}"
        standard = analysis.standard or case.standard
        if isinstance(analysis, Comparison):
            yield from _comparison_problems(case, key, analysis)
        elif isinstance(analysis, SiteAnalysis):
            for part in ("liquefied", "first_to_yield"):
                if getattr(analysis, part, None) and standard != RAILWAY:
                    yield Problem(f"{key}.{part}", _needs(RAILWAY))
        else:
            in_force.add(standard)
            yield from _analysis_problems(case, key, analysis, standard)
    if case.wharf and PORT not in in_force:
        yield Problem("wharf", _needs(PORT))
    elif case.wharf and case.wharf.N_per_metre and all(one.soil_model != "phri-s" for one in case.analyses.values()):
        yield Problem("wharf.N_per_metre", 'would be ignored; set an analysis\'s soil_model = "phri-s", or remove it')
    if case.wharf and case.wharf.axial_springs and all(one.axial for one in case.pile_types.values()):
        yield Problem("wharf.axial_springs", "would be ignored, as every pile type has its own axial; remove it")
    for index, entry in enumerate(case.piles):
        if entry.seabed and in_force - {PORT}:
            yield Problem(f"piles[{index}].seabed", f'needs "{PORT}" in every analysis; set that, or remove seabed')
        for part, readers in (("spacing", set()), ("row", {RAILWAY})):
            if getattr(entry, part) and in_force and in_force <= {RAILWAY, PORT} - readers:
                yield Problem(f"piles[{index}].{part}", "would be ignored by the standards in force; remove it")
    for name, load in case.loads.items():
        if load.ground_spreading and not is_zero(load.model_copy(update={"ground_spreading": None})):
            cure = "hold the dead load, and leave out inertia and any other ground movement"
            yield Problem(f"loads.{key_part(name)}.ground_spreading", f"acts alone; {cure}")


def needs_ground(analysis: Analysis) -> bool:
    return not isinstance(analysis, Spectrum) or bool(analysis.free_field)


def _comparison_problems(case: "Case", key: str, analysis: Comparison) -> Iterator[Problem]:
    pushovers = [name for name, one in case.analyses.items() if isinstance(one, Pushover)]
    if not pushovers:
        yield Problem(key, "has nothing to compare; add a pushover for each standard")
    for name in analysis.analyses or () if pushovers else ():
        if name not in pushovers:
            yield Problem(f"{key}.analyses", f"no pushover is named {shown(name)}; {suggestion(name, pushovers)}")


def _analysis_problems(case: "Case", key: str, analysis: AnalysisOptions, standard: str | None) -> Iterator[Problem]:
    for part, owner in (("equivalent_grid", RAILWAY), ("soil_model", PORT)):
        if getattr(analysis, part) and standard != owner:
            yield Problem(f"{key}.{part}", _needs(owner))
    loads = {name: resolved(case.loads, name) for _, name in analysis.named_loads() if name in case.loads}
    for name in (name for name, load in loads.items() if load.ground_spreading):
        if standard != RAILWAY:
            yield Problem(f"loads.{key_part(name)}.ground_spreading", _needs(RAILWAY))
        elif analysis.liquefied is not True:
            yield Problem(f"{key}.liquefied", "lateral spreading needs liquefied = true")
    if not (check := getattr(analysis, "check", None)) or standard not in _CHECKS:
        return
    kind, cure = _CHECKS[standard]
    if not isinstance(check, kind):
        yield Problem(f"{key}.check", f'is not a check of "{standard}"; {cure}, or remove it')
    elif isinstance(analysis, Pushover) and standard in (RAILWAY, PORT) and analysis.push in loads:
        push = loads[analysis.push]
        yield from _pushover_problems(case, key, analysis, bool(push.ground_displacement or push.ground_spreading))


def _pushover_problems(case: "Case", key: str, analysis: Pushover, ground_moves: bool) -> Iterator[Problem]:
    check = analysis.check
    if ground_moves and isinstance(check, RailwayCheck):
        for part in sorted(check.model_fields_set - {"performance", "filled_hinges"}):
            yield Problem(f"{key}.check.{part}", "has no use where the push itself moves the ground; remove it")
        return
    if ground_moves:
        yield Problem(f"{key}.check", "is for a push of inertia; remove it, or the push's ground displacement")
    if analysis.kh is None:
        yield Problem(f"{key}.kh", "missing; check needs the seismic coefficient that the whole push stands for")
    if isinstance(check, RailwayCheck):
        if not (check.spectrum or check.motion):
            yield Problem(f"{key}.check.spectrum", "missing; give the design spectrum, or a motion to compute it from")
        if analysis.top_height is None and not case.pier:
            yield Problem(f"{key}.top_height", "missing; check needs the height, in m, of the superstructure's inertia")
