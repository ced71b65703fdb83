"""The port standard behind the interface that the mechanics know."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from pilefem.case.dynamics import Fault
from pilefem.design.port.requirements import requirements
from pilefem.design.port.springs import PortSprings
from pilefem.design.port.states import wharf_states
from pilefem.design.shared.materials import USUAL_MATERIALS, steel_yields
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.recovery.solution import PileEvent, Solution
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Materials, Requirement, Standard, Yield
from pilefem.standards import port
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.working import Derived


class Port(Standard):
    table = port.COEFFICIENTS
    hinge_forces: Sequence[float] | None = None  # kN; where a pushover is repeated, as each pile hinged in the last

    def overridden(self, overrides: Mapping[str, float]) -> Coefficients:
        return port.coefficients(overrides)

    @cached_property
    def materials(self) -> Materials:
        """It has values of its own for steel pipes only."""
        return USUAL_MATERIALS._replace(steel_yield=steel_yields(self.coefficients, "port_"))

    def springs(self, loading: Loading) -> PortSprings:
        return PortSprings(loading, self.hinge_forces)

    def base_acceleration(self, fault: Fault, key: str) -> Derived:
        return port.base_acceleration(fault.magnitude, fault.distance, self.coefficients)

    def revised(self, solution: Solution) -> Loading | None:
        """A level 2 pushover, with each pile's Mp at the force under which it hinges."""
        loading = solution.group.loading
        rules = solution.group.rules
        limited = loading.pushover and loading.analysis.condition == "level2"
        if not (limited and isinstance(rules, PortSprings)) or loading.given_axial:
            return None
        # Imported here because they load Numba.
        from pilefem.design.port.hinges import settled_forces
        from pilefem.design.shared.response import by_elements

        again = copy.copy(self)
        again.hinge_forces = settled_forces(by_elements(solution), rules.hinge_forces)
        return replace(loading, standard=again) if again.hinge_forces else None

    def first_yield(self, loading: Loading, events: Sequence[PileEvent]) -> Yield | None:
        return wharf_states(len(self.case.placed), events).first_yield

    def requirements(self, group: Group) -> list[Requirement]:
        return requirements(group)

    def unused_overrides(self) -> list[str]:
        """Every limit is worked out in planning, so what is not read by then never is."""
        return self.coefficients.unread()
