"""The analyses of a foundation in motion."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pilefem.case.options import HOLD, AnalysisOptions
from pilefem.errors import Problem
from pilefem.inputs.fields import NAME, TEXT, Reader, list_of, number, positive, whole
from pilefem.inputs.messages import refusal
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import ANGLE, FORCE_PER_VOLUME, LENGTH, TIME, VELOCITY


def _read_fault_distance(value: Any) -> float:
    distance: float = positive(LENGTH).read(value)
    if distance < _LEAST_FAULT_DISTANCE:
        raise refusal(f'{distance:g} m is too near; a bare number is in m, so write "{distance:g} km" if you mean that')
    return distance


_LEAST_FAULT_DISTANCE = 300.0  # m; less is likely to be meant in km
FAULT_DISTANCE = Reader(_read_fault_distance, 'give a distance, as in "12 km"', LENGTH)


class Fault(Table):
    """An earthquake of this `magnitude`, on a fault whose plane is a `distance` (m) away."""

    magnitude: Annotated[float, number(least=4, most=10)]
    distance: Annotated[float, FAULT_DISTANCE]


class Motion(Table):
    """A strong-motion record, times `scale`. `file` is relative to the case.

    `component` picks one of several in the file. `unit` and `time_step` (s) supply what plain columns do not state.
    With `fault`, the record is first scaled to the peak that the standard's attenuation formula gives.
    """

    file: Annotated[str, NAME]
    scale: Annotated[float, number()] = 1.0
    component: Annotated[str, TEXT] | None = None
    unit: Annotated[str, TEXT] | None = None
    time_step: Annotated[float, positive(TIME)] | None = None
    fault: Annotated[Fault, table(Fault)] | None = None


class Damping(Table):
    """Rayleigh damping on mass and initial stiffness, which equals `ratio` at both `periods` (s)."""

    ratio: Annotated[float, number(least=0, below=1)]
    periods: Annotated[tuple[float, ...], list_of(positive(TIME), least=2, most=2)]


class Bedrock(Table):
    """Elastic rock under the layers: `Vs` in m/s and `unit_weight` in kN/m3."""

    Vs: Annotated[float, positive(VELOCITY)]
    unit_weight: Annotated[float, positive(FORCE_PER_VOLUME)]


class FreeField(Table):
    """How the layers carry a motion upward. It is that of a rigid base, or of the `bedrock` where it crops out.

    `strain_ratio` is the effective strain over the peak, by default 0.65. `max_frequency` (Hz) sizes the slices.
    """

    method: Literal["equivalent-linear", "nonlinear"] = "equivalent-linear"
    bedrock: Annotated[Bedrock, table(Bedrock)] | None = None
    strain_ratio: Annotated[float, number(least=0.01, most=1)] | None = None
    max_frequency: Annotated[float, number(least=1, most=200)] = 25.0

    @rule("method", "strain_ratio")
    def _ratio_applies(self) -> Iterator[Problem]:
        if self.strain_ratio and self.method == "nonlinear":
            yield Problem("strain_ratio", "is for the equivalent-linear method; remove it")


class _Dynamic(AnalysisOptions):
    hold: Annotated[tuple[str, ...], HOLD] = ()
    top_height: Annotated[float, number(LENGTH, least=0)] | None = None

    @rule("steps", "element", "p_delta", "hold")
    def _options_apply(self) -> Iterator[Problem]:
        if self.steps is not None:
            yield Problem("steps", "has no use in a dynamic analysis; remove it")
        if self.element != "converged":
            yield Problem("element", "is for static analyses only; remove it")
        if self.p_delta and not self.hold:
            yield Problem("p_delta", "needs an axial force; name the dead load in hold, or remove p_delta")


class Modal(_Dynamic):
    """The `count` longest periods, after the loads in `hold`. `direction` (degrees) keeps those in its plane."""

    type: Literal["modal"] = "modal"
    direction: Annotated[float, number(ANGLE)] | None = None
    count: Annotated[int, whole(1, 200)] = 6


class TimeHistory(_Dynamic):
    """The response to a `motion` of the ground along `direction` (degrees), with the loads in `hold` kept on.

    `substeps` cuts each interval of the record. With `foundation = "sway-rocking"` the piles are replaced by two
    springs, taken from their own pushover. With `free_field` the motion is that of the base of the layers, whose
    response moves the far ends of the springs.
    """

    type: Literal["time-history"] = "time-history"
    motion: Annotated[Motion, table(Motion)]
    damping: Annotated[Damping, table(Damping)]
    direction: Annotated[float, number(ANGLE)] = 0.0
    substeps: Annotated[int, whole(1, 1000)] | None = None
    foundation: Literal["piles", "sway-rocking"] = "piles"
    free_field: Annotated[FreeField, table(FreeField)] | None = None
