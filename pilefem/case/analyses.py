"""The analyses that a case asks for."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

from pydantic import ValidationInfo, field_validator

from pilefem.case.dynamics import Modal, TimeHistory
from pilefem.case.options import HOLD, AnalysisOptions
from pilefem.case.railway import RailwayCheck
from pilefem.case.site import Comparison, GroundMode, SiteResponse, Spectrum
from pilefem.case.wharf import WharfCheck
from pilefem.errors import Problem
from pilefem.inputs.fields import NAME, Reader, list_of, number, positive, whole
from pilefem.inputs.messages import refusal, shown
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import LENGTH, RATIO, ROTATION

Control = Literal["load", "sway", "top_sway", "rotation", "settlement"]
Method = Literal["fe", "transfer-matrix", "displacement", "chang"]


def _read_analysis_name(value: Any) -> str:
    name: str = NAME.read(value)
    if any(character in name for character in "/.[]@"):
        raise refusal(f"{shown(name)} cannot name an analysis, as it becomes part of a path; leave out / . [ ] and @")
    return name


ANALYSIS_NAME = Reader(_read_analysis_name, NAME.hint)


class StaticCheck(Table):
    """The standard's allowable values held against a static analysis. A `storm` raises those of "normal"."""

    structure: Literal["pier", "abutment"]
    storm: bool = False


class Static(AnalysisOptions):
    """Equilibrium under the load named by `load`."""

    type: Literal["static"] = "static"
    load: Annotated[str, NAME]
    method: Method = "fe"
    check: Annotated[StaticCheck, table(StaticCheck)] | None = None

    @rule("check", "condition")
    def _check_has_its_condition(self) -> Iterator[Problem]:
        if self.check and self.condition not in ("normal", "level1"):
            yield Problem("condition", 'a static check needs "normal" or "level1"; level 2 is checked in a pushover')
        elif self.check and self.check.storm and self.condition != "normal":
            yield Problem("check.storm", 'goes with condition = "normal"; set that, or remove storm')


class DesignCheck(Table):
    """The standard's verdict on a pushover. `khy_decimals` rounds the seismic coefficient at yield.

    `may_yield` overrides the standard's view of that, and `response_kh` a pier's coefficient in the energy rule.
    """

    structure: Literal["abutment", "pier"]
    khy_decimals: Annotated[int, whole(1, 6)] | None = None
    may_yield: bool | None = None
    response_kh: Annotated[float, positive()] | None = None

    @rule("structure", "response_kh")
    def _response_is_a_piers(self) -> Iterator[Problem]:
        if self.response_kh and self.structure != "pier":
            yield Problem("response_kh", "is for a pier; an abutment responds to the analysis's kh, so remove it")


def _read_check(value: Any) -> Any:
    """Each standard's check has keys of its own, which tell them apart."""
    if isinstance(value, RailwayCheck | WharfCheck):
        return value
    keys = value if isinstance(value, Mapping) else {}
    if keys.get("structure") == "wharf" or "level1_class" in keys:
        return WharfCheck.from_dict(keys)
    if "structure" not in keys and keys.keys() & RailwayCheck.model_fields.keys():
        return RailwayCheck.from_dict(keys)
    return table(DesignCheck).read(value)


_CHECK = Reader(_read_check, "give a table with structure, or for the railway standard with performance")


class Pushover(AnalysisOptions):
    """The loads in `hold` are applied in turn and kept; then `push` is scaled from 0.

    Under load control the factor ends at 1, where the seismic coefficient is `kh`. Under any other `control` the push
    ends where that quantity reaches `target` (m, or rad for rotation). `top_height` (m above the footing's underside)
    is where `top_sway` is read.
    """

    type: Literal["pushover"] = "pushover"
    hold: Annotated[tuple[str, ...], HOLD] = ()
    push: Annotated[str, NAME]
    kh: Annotated[float, positive()] | None = None
    top_height: Annotated[float, number(LENGTH, least=0)] | None = None
    control: Control = "load"
    target: float | None = None
    exact_events: bool = False
    check: Annotated[DesignCheck | RailwayCheck | WharfCheck, _CHECK] | None = None

    @field_validator("target", mode="before")
    @classmethod
    def _read_target(cls, value: Any, info: ValidationInfo) -> float | None:
        # Without a sound `control` the target's dimension is unknown, and the error there is enough.
        if value is None or "control" not in info.data:
            return None
        target: float = number(ROTATION if info.data["control"] == "rotation" else LENGTH).read(value)
        if target == 0:
            raise refusal("must not be 0; give the displacement or rotation at which the push ends")
        return target

    @rule("control", "target")
    def _target_goes_with_control(self) -> Iterator[Problem]:
        if self.control == "load" and self.target is not None:
            yield Problem("target", 'has no use under load control; remove it, or set control, for example to "sway"')
        if self.control != "load" and self.target is None:
            unit = "rad" if self.control == "rotation" else "m"
            yield Problem("target", f"missing; give the {self.control}, in {unit}, at which the push ends")

    @rule("check", "condition", "control")
    def _check_has_its_inputs(self) -> Iterator[Problem]:
        if self.check is None:
            return
        if self.condition != "level2":
            yield Problem("condition", 'check is made for level 2 only; set condition = "level2", or remove check')
        if self.control != "load":
            yield Problem("control", "check needs load control; remove control and target, or remove check")


class LoadHistory(AnalysisOptions):
    """After the loads in `hold`, `push` is driven to each of `targets` in turn, in at least `steps` steps each.

    Targets are factors under load control, and otherwise m, or rad for rotation.
    """

    type: Literal["load-history"] = "load-history"
    hold: Annotated[tuple[str, ...], HOLD] = ()
    push: Annotated[str, NAME]
    top_height: Annotated[float, number(LENGTH, least=0)] | None = None
    control: Control = "load"
    targets: tuple[float, ...]

    @field_validator("targets", mode="before")
    @classmethod
    def _read_targets(cls, value: Any, info: ValidationInfo) -> tuple[float, ...]:
        if "control" not in info.data:
            return ()
        dimension = {"load": RATIO, "rotation": ROTATION}.get(info.data["control"], LENGTH)
        targets: tuple[float, ...] = list_of(number(dimension), most=1000).read(value)
        return targets


class Buckling(AnalysisOptions):
    """The factor on `load` at which the foundation buckles, after the loads in `hold`, which are not scaled."""

    type: Literal["buckling"] = "buckling"
    load: Annotated[str, NAME]
    hold: Annotated[tuple[str, ...], HOLD] = ()
    p_delta: bool = True

    @rule("p_delta", "steps", "element")
    def _options_apply(self) -> Iterator[Problem]:
        if not self.p_delta:
            yield Problem("p_delta", "is what makes a foundation buckle, so it cannot be false; remove it")
        if self.steps is not None:
            yield Problem("steps", "has no use in a buckling analysis; remove it")
        if self.element != "converged":
            yield Problem("element", "is for static analyses only; remove it")


Analysis = (
    Static | Pushover | LoadHistory | Buckling | Modal | TimeHistory | GroundMode | SiteResponse | Spectrum | Comparison
)
