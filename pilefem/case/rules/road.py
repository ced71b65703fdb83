"""Checks between the parts of a case that only the road bridge code reads."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from pilefem.case.analyses import Analysis, DesignCheck, Pushover
from pilefem.case.sections import PhcSection
from pilefem.case.standards import PORT, RAILWAY, ROAD_STANDARDS
from pilefem.errors import Problem
from pilefem.inputs.messages import key_part

if TYPE_CHECKING:
    from pilefem.case.case import Case

_SET_ONE = 'set standard = "jra-2012" or "jra-1996", or remove it'


def design_problems(case: "Case") -> Iterator[Problem]:
    if not case.design:
        if not case.analyses:
            yield Problem("analyses", "missing; give at least one analysis, or a [design] table")
        if case.structure:
            yield Problem("structure", "would be ignored; add a [design] table, which builds its loads")
    else:
        if case.standard not in ROAD_STANDARDS:
            yield Problem("design", f"needs the road bridge code; {_SET_ONE}")
        if not case.structure:
            yield Problem("structure", "missing, and [design] builds its loads from it; describe the pier or abutment")
        if not case.seismic and (case.design.spreading or set(case.design.situations) != {"normal"}):
            yield Problem("seismic", 'missing; give the zone, or set design.situations = "normal"')
    road = case.design or any((one.standard or case.standard) in ROAD_STANDARDS for one in case.analyses.values())
    for key, given in (("seismic", case.seismic), ("footing.front_resistance", case.footing.front_resistance)):
        if given and not road:
            yield Problem(key, f"would be ignored, as the road bridge code is not in force; {_SET_ONE}")
    for name, analysis in case.analyses.items():
        yield from _analysis_problems(case, f"analyses.{key_part(name)}", analysis)


def road_doubts(case: "Case") -> Iterator[str]:
    """Warnings about keys that only the road code's level 2 reads."""
    pushed = case.design and (case.design.spreading or {"type1", "type2"} & set(case.design.situations))
    own = (one for one in case.analyses.values() if (one.standard or case.standard) in ROAD_STANDARDS)
    level2 = pushed or any(one.condition == "level2" for one in own)
    for name, kind in case.pile_types.items():
        has_tendons = any(isinstance(one, PhcSection) and one.tendons for _, _, one in kind.segments)
        if has_tendons and (kind.axial or not level2):
            doubt = "its tendons have no effect, as only the road code's derived axial limits at level 2 use them"
            yield f"pile_types.{key_part(name)}: {doubt}"


def _analysis_problems(case: "Case", key: str, analysis: Analysis) -> Iterator[Problem]:
    names = [name for _, name in analysis.named_loads()]
    flowing = [name for name in names if name in case.loads and case.loads[name].spreading]
    standard = analysis.standard or case.standard
    if standard not in ROAD_STANDARDS:
        for part in ("earthquake",) if standard in (RAILWAY, PORT) else ("check", "earthquake"):
            if standard and getattr(analysis, part, None):
                yield Problem(f"{key}.{part}", f"belongs to the road bridge code; {_SET_ONE}")
        for name in flowing:
            yield Problem(f"loads.{key_part(name)}.spreading", f"needs the road bridge code in {key}; {_SET_ONE}")
        return
    if analysis.earthquake and analysis.condition != "level2":
        yield Problem(f"{key}.earthquake", 'is for level 2 only; set condition = "level2", or remove it')
    if flowing and (analysis.liquefied is not True or analysis.condition != "level2"):
        yield Problem(f"{key}.liquefied", 'lateral spreading needs liquefied = true and condition = "level2"')
    if case.seismic and analysis.liquefied and analysis.condition != "level1" and not analysis.earthquake:
        yield Problem(
            f"{key}.earthquake", 'missing, and liquefaction depends on it; give "type1" or "type2" at level 2'
        )
    if len(flowing) > 1:
        yield Problem(f"{key}.hold", "applies lateral spreading twice; keep one such load")
    elif flowing and analysis.type not in ("static", "pushover", "load-history"):
        yield Problem(f"{key}.hold", "cannot hold lateral spreading; make that load the push of a pushover")
    elif flowing and flowing != names[-1:] and getattr(analysis, "check", None):
        yield Problem(f"{key}.hold", "cannot hold lateral spreading under a check; make that load the push")
    elif flowing == names[-1:] and analysis.type == "load-history":
        yield Problem(f"{key}.push", "lateral spreading does not go to and fro; hold that load, or use a pushover")
    if not (isinstance(analysis, Pushover) and isinstance(analysis.check, DesignCheck)):
        return
    if flowing:
        for part in ("khy_decimals", "may_yield", "response_kh"):
            if getattr(analysis.check, part) is not None:
                yield Problem(f"{key}.check.{part}", "has no use in lateral spreading; remove it")
    else:
        if analysis.kh is None:
            yield Problem(f"{key}.kh", "missing; check needs the seismic coefficient that the whole push stands for")
        if analysis.top_height is None and not case.pier:
            yield Problem(f"{key}.top_height", "missing; check needs the height, in m, of the superstructure's inertia")
