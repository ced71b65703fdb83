"""The damage of the piles and the pier, against the performance that is asked for."""

from dataclasses import replace
from typing import NamedTuple

from pilefem.case import RailwayCheck
from pilefem.design.railway.pile_kinds import axial_strength, is_filled_phc
from pilefem.design.shared.pile_checks import critical_forces
from pilefem.foundation.recovery.damage import Deformation
from pilefem.foundation.recovery.state import State
from pilefem.foundation.springs.derivation import Group
from pilefem.standards import railway
from pilefem.standards.railway.performance import allowed_pile_damage
from pilefem.standards.working import Check, Derived

_PAST_M = 3  # the damage level beyond the largest moment, which ends at N


class Damage(NamedTuple):
    """The checks by name, and the damage level of each pile or each part of the pier."""

    checks: dict[str, Check]
    working: list[Derived]

    @property
    def levels(self) -> list[int]:
        return [int(level.value) for level in self.working]


def pile_damage(group: Group, piles: list[list[Deformation]], state: State, check: RailwayCheck) -> Damage:
    """Each check takes the section of a pile that is nearest to that check's limit."""
    loading = group.loading
    coefficients = loading.standard.coefficients
    filled = is_filled_phc(loading.case, check)

    def against(level: int, name: str) -> dict[str, Check]:
        worst = [max(own, key=lambda one: one.deformation / one.limits[level - 1]) for own in piles]
        curvatures = [one.deformation for one in worst]
        limits = [one.limits for one in worst]
        found = railway.check_piles(
            loading.heads, loading.sense, curvatures, limits, check.performance, coefficients, filled_phc=filled
        )
        return {name: found.checks[name]}

    allowed = allowed_pile_damage(check.performance, coefficients, filled_phc=filled)
    checks = against(allowed, "pile_damage") | against(_PAST_M, "worst_pile_damage") | _axial_check(group, state)
    levels = [replace(_level(own), name=f"damage level of pile {index}") for index, own in enumerate(piles)]
    if any(level.value >= _PAST_M for level in levels):
        group.warn(loading.label, "a pile passes M, beyond which its curvature depends on element_length")
    return Damage(checks, levels)


def _level(sections: list[Deformation]) -> Derived:
    levels = [railway.damage_level(one.deformation, one.limits) for one in sections]
    return max(levels, key=lambda level: level.value)


def _axial_check(group: Group, state: State) -> dict[str, Check]:
    """The worst of all sections that give their strength. M-phi alone would let a pile carry any axial force."""
    found = []
    for springs, pile in zip(group.piles, state.piles, strict=True):
        for segment in springs.segments:
            if strength := axial_strength(segment.section, group.loading.standard):
                forces = [one.axial for one in critical_forces(pile, segment)]
                if "axial" in pile.lengthwise and segment.start > 0:
                    del forces[0]  # the head's, of which the shaft above has shed a part
                found += [Check(abs(axial), strength.push if axial > 0 else strength.pull, "kN") for axial in forces]
    return {"axial_strength": max(found, key=lambda one: one.utilisation)} if found else {}


def pier_damage(group: Group, parts: list[Deformation], check: RailwayCheck) -> Damage:
    """The last of the `parts` is the hinge, if there is one."""
    found = Damage({}, [])
    for part in parts:
        own = railway.check_pier(part.deformation, part.limits, check.performance, group.loading.standard.coefficients)
        name = "pier_damage" if part is parts[-1] else "pier_section_damage"
        new = replace(own.checks["pier_damage"], unit=part.unit)
        found.checks[name] = max(found.checks.get(name, new), new, key=lambda one: one.utilisation)
        found.working.append(replace(own.working[0], name="damage level of the pier"))
    return found
