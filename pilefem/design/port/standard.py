"""The port standard behind the interface that the mechanics know."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from pilefem.case import WharfCheck
from pilefem.design.port.requirements import requirements
from pilefem.design.port.springs import PortSprings
from pilefem.design.port.states import wharf_states
from pilefem.design.shared.materials import USUAL_MATERIALS
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.recovery.solution import PileEvent
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Materials, Requirement, Standard, Yield
from pilefem.standards import port
from pilefem.standards.coefficients import Coefficients


class Port(Standard):
    table = port.COEFFICIENTS

    def overridden(self, overrides: Mapping[str, float]) -> Coefficients:
        return port.coefficients(overrides)

    @cached_property
    def materials(self) -> Materials:
        return USUAL_MATERIALS

    def springs(self, loading: Loading) -> PortSprings:
        return PortSprings(loading)

    def first_yield(self, loading: Loading, events: Sequence[PileEvent]) -> Yield | None:
        return wharf_states(len(self.case.placed), events).first_yield

    def requirements(self, group: Group) -> list[Requirement]:
        check = group.loading.check
        return requirements(group, check) if isinstance(check, WharfCheck) else []
