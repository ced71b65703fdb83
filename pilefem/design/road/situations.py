"""The analyses of a [design] table, with their loads built from the structure."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from pilefem.case import Analysis, Case, DesignCheck, Load, Pushover, Static, StaticCheck
from pilefem.case.design import DIRECTIONS
from pilefem.design.road.site import Liquefactions, reduces
from pilefem.errors import InputError
from pilefem.standards import road
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.working import Derived

Run = tuple[str, Analysis, dict[str, Load], tuple[Derived, ...]]
_TOWARD = {"+x": (1.0, 0.0), "-x": (-1.0, 0.0), "+y": (0.0, 1.0), "-y": (0.0, -1.0)}


def design_runs(case: Case, coefficients: Coefficients, site: Liquefactions) -> Iterator[Run]:
    """Names run as `level1+x_buoyant_liquefied`. A variant that would change nothing is left out."""
    design = _Design(case, coefficients, site)
    for situation in dict.fromkeys(design.table.situations):
        yield from design.normal() if situation == "normal" else design.shaken(situation)
    if design.table.spreading:
        yield from design.spreading()


def water_height(case: Case) -> float:
    """How far (m) the water that gives buoyancy stands above the footing's underside."""
    high = case.design.high_water_depth if case.design else None
    depth = case.ground.water_depth if high is None else high
    return 0.0 if depth is None else case.footing.depth - depth


def _load(direction: str, *parts: road.BuiltLoad) -> Load:
    """V, H and M along the direction, and what lies across it in global components."""
    x, y = _TOWARD[direction]
    hx, hy, mx, my = (sum(values) for values in zip(*((*part.H, *part.M) for part in parts), strict=True))
    keys = {"V": sum(part.V for part in parts), "H": hx * x + hy * y, "M": mx * x + my * y}
    across = {"Fy": hy, "Mx": -my} if x else {"Fx": hx, "My": mx}
    keys |= across | {"T": sum(part.T for part in parts), "direction": DIRECTIONS[direction]}
    return Load.from_dict({key: value for key, value in keys.items() if abs(value) > 1e-9})


class _Design:
    def __init__(self, case: Case, coefficients: Coefficients, site: Liquefactions) -> None:
        assert case.design and case.structure  # noqa: PT018
        self.case = case
        self.table = case.design
        self.structure = case.structure
        self.coefficients = coefficients
        self.site = site
        water = water_height(case)
        self.waters = {"": 0.0} if self.table.buoyancy is not True or water <= 0 else {}
        if self.table.buoyancy and water > 0:
            self.waters["_buoyant"] = water
        self.mesh: dict[str, Any] = {"element": self.table.element, "element_length": self.table.element_length}

    def _permanent(self, water: float, **options: bool) -> road.BuiltLoad:
        return road.permanent_load(self.structure, self.case.footing, self.coefficients, water=water, **options)

    def _static(self, condition: Any, liquefied: bool = False) -> Static:
        check = StaticCheck(structure=self.structure.type)
        return Static(load=condition, condition=condition, liquefied=liquefied, method=self.table.method, check=check)

    def normal(self) -> Iterator[Run]:
        traffic = {"": True, "_no_live": False} if self.structure.superstructure.live else {"": True}
        for (empty, live), (wet, water) in product(traffic.items(), self.waters.items()):
            built = self._permanent(water, normal=True, live=live)
            yield f"normal{empty}{wet}", self._static("normal"), {"normal": _load("+x", built)}, built.working

    def _grounds(self, motion: str) -> dict[str, bool]:
        if not (self.table.liquefied and reduces(self.site.of(motion))):
            return {"": False}
        return {"_liquefied": True} if self.table.liquefied is True else {"": False, "_liquefied": True}

    def shaken(self, motion: Any) -> Iterator[Run]:
        assert self.case.seismic
        site = road.site_of(self.case.ground, self.case.seismic, self.coefficients)
        ground = road.ground_coefficient(site, motion, self.coefficients)
        grounds = self._grounds(motion)
        directions = self.table.directions or (tuple(DIRECTIONS) if self.structure.type == "pier" else ("+x",))
        for direction, (wet, water) in product(dict.fromkeys(directions), self.waters.items()):
            axis = int("y" in direction)
            kh, may_yield, working = self._coefficient(site, motion, axis, ground)
            footing = kh if motion == "level1" else ground.value
            shaking = road.Shaking(_TOWARD[direction], kh, footing, ground.value)
            dead = self._permanent(water)
            quake = road.seismic_load(self.structure, self.case.footing, shaking, self.coefficients, water=water)
            working = (*filter(None, [site.period]), ground, *working, *dead.working, *quake.working)
            for suffix, liquefied in grounds.items():
                name = f"{motion}{direction}{wet}{suffix}"
                if motion == "level1":
                    yield name, self._static("level1", liquefied), {"level1": _load(direction, dead, quake)}, working
                    continue
                check = DesignCheck(
                    structure=self.structure.type, khy_decimals=self.table.khy_decimals, may_yield=may_yield
                )
                push = Pushover(
                    hold=("dead",), push=motion, condition="level2", earthquake=motion, liquefied=liquefied, kh=kh,
                    top_height=self.structure.superstructure.height[axis], check=check, **self.mesh,
                )  # fmt: skip
                yield name, push, {"dead": _load(direction, dead), motion: _load(direction, quake)}, working

    def _coefficient(
        self, site: road.Site, motion: str, axis: int, ground: Derived
    ) -> tuple[float, bool | None, tuple[Derived, ...]]:
        """The structure's coefficient, True where its strength lets the foundation yield, and the working."""
        period = self.case.seismic.period[axis] if self.case.seismic and self.case.seismic.period else None
        if motion == "level1":
            kh = road.seismic_coefficient(site, motion, period, self.coefficients)
            return kh.value, None, (kh,)
        if self.structure.type == "abutment":
            return ground.value, None, ()
        if not self.structure.ultimate_kh:
            cure = "give its ultimate horizontal strength over its equivalent weight, Pu / W"
            raise InputError.at("structure.ultimate_kh", f"missing, and level 2 needs the pier's strength; {cure}")
        ductility = self.structure.allowable_ductility[axis] if self.structure.allowable_ductility else 1.0
        demand = road.pier_demand(site, motion, period, self.structure.ultimate_kh[axis], ductility, self.coefficients)
        return demand.khp.value, demand.strong or None, (demand.khp, demand.khc)

    def spreading(self) -> Iterator[Run]:
        direction = self.table.spreading_direction
        assert direction
        flow = Load(spreading=self.table.spreading, direction=DIRECTIONS[direction])
        motions: list[Any] = [motion for motion in ("type1", "type2") if motion in self.table.situations]
        for motion, (wet, water) in product(motions or ("type1", "type2"), self.waters.items()):
            dead = self._permanent(water)
            push = Pushover(
                hold=("dead",), push="spreading", condition="level2", earthquake=motion, liquefied=True,
                check=DesignCheck(structure=self.structure.type), **self.mesh,
            )  # fmt: skip
            loads = {"dead": _load(direction, dead), "spreading": flow}
            yield f"spreading_{motion}{wet}", push, loads, dead.working
