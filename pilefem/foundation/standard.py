"""What the mechanics ask of a design standard. The standards themselves are in `pilefem.design`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple, TypeVar

from pilefem.case import Analysis, Case, Load, Oscillator, PlacedPile, RCCircle
from pilefem.case.dynamics import Fault
from pilefem.errors import InputError
from pilefem.foundation.springs.records import LayerSprings
from pilefem.standards.blanks import ask
from pilefem.standards.coefficients import Coefficient, Coefficients
from pilefem.standards.ground import GroundClass
from pilefem.standards.working import Derived

if TYPE_CHECKING:
    from materials.sections import Concrete
    from pilefem.foundation.actions.loading import Loading, Scheduled
    from pilefem.foundation.recovery.solution import PileEvent, Solution
    from pilefem.foundation.springs.derivation import Group
    from pilefem.foundation.springs.records import Axial, Curve, PileSprings

_Value = TypeVar("_Value")

Progress = Callable[[float], None] | None  # is told the share of an analysis that is done
Solve = Callable[["Loading"], "Solution"]  # solves the same foundation under other loads, and checks nothing
Judge = Callable[["Solution", Solve], None]  # adds checks to a solution
Push = Callable[["Solution", Progress], None]  # applies the last load, after the held ones


@dataclass(frozen=True)
class Requirement:
    """One thing that a standard asks of a situation. It is listed before anything is solved.

    It is met by any one of the `checks`, which `judge` makes. If none of them is made, the results say that `subject`
    is not checked, and give the `reason`. Requirements may share a judge, which is then called once.
    """

    subject: str  # such as "The footing's rotation"
    checks: tuple[str, ...] = ()
    judge: Judge | None = None
    reason: str = "the analysis ends before the state in which it is checked"
    judges_failure: bool = False  # whether `judge` is also called where the last load is not carried
    push: Push | None = None  # where the check decides how far to push


class Materials(NamedTuple):
    """The values that sections take where the case gives none, for piles and pier alike. Stresses are in kPa."""

    unit_weights: Mapping[str, float]  # kN/m3, of "steel" and "concrete"
    steel_yield: Mapping[str, float]  # by grade, such as "SKK400"
    bar_modulus: float
    concrete_peak_strain: float  # without hoops
    concrete_crushing_strain: float  # without hoops
    concrete_tension_factor: float  # bending tensile strength over fck^(2/3), both in N/mm2
    confined_concrete: Callable[[RCCircle, str], tuple[Concrete, float]]  # and its crushing strain, by section and key
    concrete_tension_exponent: float = 2 / 3  # the power of fck in the bending tensile strength


class Yield(NamedTuple):
    """The event at which a foundation yields, and the condition that it meets, in words."""

    event: PileEvent
    cause: str


class OscillatorRule(NamedTuple):
    """The spring of a required-yield spectrum, its damping ratio at each period, and their working."""

    spring: Oscillator
    damping: list[float]
    working: list[Derived]


class SpringRules:
    """A standard's springs for one analysis. It is asked only for what the case does not give, in the order below.

    It adds each derived value to the pile's `working`, and raises `InputError` for an input that it lacks.
    As it stands, this class derives nothing.
    """

    has_soil = True  # False where the piles are held in some other way
    heeds_slope = False  # whether the layers that it derives have a rule for `ground.slope`

    def __init__(self, loading: Loading) -> None:
        self.loading = loading
        self.case = loading.case
        self.ground = loading.case.ground
        self.coefficients = loading.standard.coefficients

    def place_of(self, pile: PlacedPile) -> Hashable:
        """What the standard makes of a pile's position. Like piles in equal places share their springs."""
        return None

    def bending(self, pile: PlacedPile, segment: int, springs: PileSprings) -> Curve | None:
        """M-phi of one section; None leaves it elastic."""
        return None

    def embed(self, pile: PlacedPile, springs: PileSprings) -> None:
        """May change where the pile meets the soil, or where it ends."""

    def given_layer(self, part: LayerSprings, springs: PileSprings) -> LayerSprings:
        """The springs of a layer that gives its own `lateral`, as this pile is to have them."""
        return part

    def layer(self, pile: PlacedPile, layer: int, start: float, end: float, springs: PileSprings) -> list[LayerSprings]:
        """The soil of one layer between two distances (m) from the head, in one or more parts from the top down."""
        cure = 'give lateral = { model = "linear", kh = ... }, or set a standard to derive it'
        key = f"ground.layers[{layer}].lateral"
        kh = ask(self.loading.case.ground, key, f"missing, and a pile passes this layer; {cure}", 1e4)
        return [LayerSprings(layer, (start, end), kh, None)]

    def axial(self, pile: PlacedPile, springs: PileSprings) -> Axial | None:
        """The spring at the head; None leaves the pile an elastic bar held at its tip."""
        return None

    def finish(self, group: Group) -> None:
        """Once every pile has its springs, adds warnings and what else the ground does, such as flow."""

    def condition_for(self, purpose: str) -> str:
        """The analysis's design condition, which `purpose` cannot do without."""
        if (condition := self.loading.analysis.condition) is None:
            cure = 'choose from "normal", "level1", "level2"'
            raise InputError.at(f"{self.loading.key}.condition", f"missing, and {purpose} depends on it; {cure}")
        return condition


class Standard(ABC):
    """A design standard as one case uses it. What has a default here is neutral, and belongs to no standard."""

    table: ClassVar[Mapping[str, Coefficient]] = {}  # the coefficients that a case may override
    liquefaction_lowers_velocity = False  # whether `shear_wave_velocity` heeds `liquefied`
    # Who answers for the piles' strength: its "own" requirements, or the "building" rules of allowable stress.
    # With None, those rules do so only where a head or a section calls for them.
    pile_checks: Literal["own", "building"] | None = "own"
    checks_phc = False  # whether it has a rule of its own for PHC piles

    def __init__(self, name: str | None, case: Case) -> None:
        self.name = name
        self.case = case
        overrides = {key: value for key, value in case.coefficients.items() if key in self.table}
        self.coefficients = self.overridden(overrides)
        self._known: dict[Hashable, Any] = {}

    def once(self, work_out: Callable[[], _Value], *key: Hashable) -> _Value:
        """What `work_out` gives, or gave for an equal `key` in another analysis of this run. Nobody may change it."""
        if key not in self._known:
            self._known[key] = work_out()
        return self._known[key]

    @property
    def analyses(self) -> dict[str, Analysis]:
        """Those that the case lists and that are under this standard, by name."""
        case = self.case
        return {name: one for name, one in case.analyses.items() if (one.standard or case.standard) == self.name}

    def overridden(self, overrides: Mapping[str, float]) -> Coefficients:
        """The `table` with the case's overrides. Raises `InputError` for one that is out of range."""
        return Coefficients(self.table, overrides)

    def situations(self) -> Iterable[tuple[str, Scheduled]]:
        """The analyses that the case's [design] table stands for, by name."""
        raise InputError.at("design", "the standard in force has no set of design situations; list the analyses")

    def load(self, given: Load) -> tuple[Load, tuple[Derived, ...]]:
        """A load as the standard applies it, and the working of whatever it derived. It is never a combination."""
        return given, ()

    @property
    @abstractmethod
    def materials(self) -> Materials: ...

    def materials_in(self, loading: Loading) -> Materials:
        """Those of one analysis, where they depend on its earthquake."""
        return self.materials

    @abstractmethod
    def springs(self, loading: Loading) -> SpringRules: ...

    def shear_wave_velocity(self, layer: int, liquefied: bool) -> Derived | None:
        """A layer's Vs (m/s); None where it is neither given nor derived."""
        given = self.case.ground.layers[layer].Vs
        return Derived("Vs", given, "m/s", "Vs as given") if given else None

    def seismic_base(self) -> int:
        """The index of the first layer that does not count in the period by which the site is classed."""
        return len(self.case.ground.layers)

    def ground_class(self, period: float) -> GroundClass | None:
        """The site's class, if there are classes. `period` (s) is that above the base."""
        return None

    def base_acceleration(self, fault: Fault, key: str) -> Derived:
        """The peak (m/s2) that an earthquake on this fault gives. `key` is the fault's in the case."""
        raise InputError.at(key, "the standard in force has no formula for the peak; remove it, and give scale")

    def oscillator(self, periods: Sequence[float], first_to_yield: str) -> OscillatorRule | None:
        """The standard's own for a required-yield spectrum, if it has one. `periods` are in s."""
        return None

    @abstractmethod
    def first_yield(self, loading: Loading, events: Sequence[PileEvent]) -> Yield | None:
        """Where a pushover with these events yields; None if it does not."""

    @abstractmethod
    def requirements(self, group: Group) -> list[Requirement]:
        """All that the standard asks of this situation. Raises `InputError` for whatever would stop a check."""

    def unused_overrides(self) -> list[str]:
        """Once every analysis is planned, the overridden coefficients that are known to change nothing."""
        return []

    def revised(self, solution: Solution) -> Loading | None:
        """The analysis to be solved again, where the springs rest on forces that this solution does not confirm."""
        return None

    def review(self, solution: Solution) -> None:  # noqa: B027
        """May warn that a solution has left the range in which the standard's springs hold."""
