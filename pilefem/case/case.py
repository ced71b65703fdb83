"""The whole job, and the checks between its parts."""

import os
from collections.abc import Iterator, Mapping, Sequence
from importlib import import_module
from itertools import chain
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, Field, PrivateAttr

from pilefem.case.analyses import ANALYSIS_NAME, Analysis
from pilefem.case.combinations import resolved
from pilefem.case.design import Design, Seismic
from pilefem.case.footing import Footing
from pilefem.case.ground import Ground
from pilefem.case.layout import overlap_problems, place, tip_problems, turn_problems
from pilefem.case.loads import Load, is_zero
from pilefem.case.pier import Pier
from pilefem.case.piles import MAX_PILES, Piles, PileType, PlacedPile
from pilefem.case.ring import CappingRingHead
from pilefem.case.rules.parts import part_problems
from pilefem.case.rules.road import design_problems
from pilefem.case.rules.standards import needs_ground, standard_problems
from pilefem.case.standards import StandardName
from pilefem.case.structure import Structure
from pilefem.case.tables.named import with_tables
from pilefem.case.variants.variation import with_changes, write_case
from pilefem.case.wharf import Wharf
from pilefem.errors import InputError, Problem
from pilefem.inputs.fields import TEXT, Names, Reader, list_of, names_of, number
from pilefem.inputs.messages import key_part, raise_if_any, refusal, shown, suggestion
from pilefem.inputs.table import Table, rule, rules_of, table

FORMAT = 1

_ENTRIES = list_of(table(Piles), least=0, most=MAX_PILES)


def _is_newer(value: Any) -> bool:
    return type(value) is int and value > FORMAT


_LAYOUT = frozenset({"piles", "pile_types"})


def _read_format(value: Any) -> int:
    if _is_newer(value):
        raise refusal(f"{shown(value)} is newer than format {FORMAT}, which this version reads; upgrade pilefem")
    if type(value) is not int or value != FORMAT:
        raise refusal(f"must be a whole number from 1, without quotes or decimals; write format = {FORMAT}")
    return value


def _read_piles(value: Any) -> tuple[Piles, ...]:
    entries: tuple[Piles, ...] = _ENTRIES.read(value)
    count = sum(len(entry.x) * len(entry.y) for entry in entries)
    if count > MAX_PILES:
        raise refusal(f"makes {count:,} piles and the limit is {MAX_PILES:,}; lists for x and y make a grid, not pairs")
    return entries


class Case(Table):
    """A validated, immutable job. Every number in it is in kN, m, kPa or degrees, except rotations in rad."""

    tag = "format"  # so that to_dict always says which format it wrote
    format: Annotated[int, Reader(_read_format, f"write format = {FORMAT}")] = FORMAT
    title: Annotated[str, TEXT] = ""
    bridge_axis: Literal["x", "y"] | None = None  # for the report alone
    standard: StandardName | None = None
    coefficients: Annotated[Mapping[str, float], names_of(number())] = Names()
    ground: Annotated[Ground, table(Ground)] = Field(default_factory=lambda: Ground.model_construct(layers=()))
    footing: Annotated[Footing, table(Footing)] = Field(default_factory=Footing)
    pile_types: Annotated[Mapping[str, PileType], names_of(table(PileType))] = Names()
    piles: Annotated[Sequence[Piles], Reader(_read_piles, "add a [[piles]] table with type, x and y")] = ()
    pier: Annotated[Pier, table(Pier)] | None = None
    loads: Annotated[Mapping[str, Load], names_of(table(Load))] = Names()
    analyses: Annotated[Mapping[str, Analysis], names_of(table(Analysis), name=ANALYSIS_NAME, least=1)] = Names()
    seismic: Annotated[Seismic, table(Seismic)] | None = None
    structure: Annotated[Structure, table(Structure)] | None = None
    design: Annotated[Design, table(Design)] | None = None
    wharf: Annotated[Wharf, table(Wharf)] | None = None

    _source: str | None = PrivateAttr(None)
    _placed: tuple[PlacedPile, ...] | None = PrivateAttr(None)

    @property
    def source(self) -> str | None:
        """The file that the case came from, for messages. It plays no part in equality."""
        kept: Any = self.__pydantic_private__  # reading an attribute of it through pydantic is slow
        return kept["_source"]

    @property
    def placed(self) -> tuple[PlacedPile, ...]:
        """Every pile in pile order: entries as given, and x outermost within a grid."""
        kept: Any = self.__pydantic_private__
        if kept["_placed"] is None:
            kept["_placed"] = place(self.piles, self.pile_types)
        return kept["_placed"]

    @classmethod
    def from_dict(cls, data: Mapping[str, Any], source: str | os.PathLike[str] | None = None) -> Self:
        """Validate plain data, laid out as in a case file. `source` names the file in messages."""
        try:
            case = with_tables(super().from_dict, data)
        except InputError as error:
            problems = error.problems
            if isinstance(data, Mapping) and _is_newer(data.get("format")):
                # The other keys may well be right in the newer format.
                problems = [problem for problem in problems if problem.key == "format"] or problems
            raise InputError(problems, source) from None
        case._source = None if source is None else os.fspath(source)
        return case

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """A copy with some keys changed, validated afresh. It keeps `source`."""
        case = super().model_copy(update=update, deep=deep)
        case._source = self._source
        return case

    def replace(self, changes: Mapping[str, Any]) -> "Case":
        """A validated copy with new values: `case.replace({"ground.layers[0].N": 12, "footing.depth": "150 cm"})`.

        `changes` maps keys, written as in a study, to values, written as in a case file: in kN, m, kPa and degrees, or
        with a unit. None leaves a key out. Files are named from the case file's folder. Raises `InputError`.
        """
        case = with_changes(self, changes)
        case._source = self._source
        return case

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the case as the TOML file `path`, in base units. A file already there is replaced only by a whole one.

        Tables of layers, piles and loads are written into it. A record of ground motion stays where it is, and is
        named from the new folder.
        """
        write_case(self, Path(self.source or "").parent, Path(path))

    def _with_built(self, parts: Mapping[str, Any]) -> Self:
        """A copy with no `source`, and these top-level values of other valid cases.

        All rules are run again, but for those on a layout that has not changed.
        """
        case = BaseModel.__copy__(self)
        moved = not _LAYOUT.isdisjoint(parts)
        vars(case).update(parts)
        case.model_fields_set.update(parts)
        kept: Any = case.__pydantic_private__
        kept.update(_source=None, _placed=None if moved else self.placed)
        raise_if_any(chain.from_iterable([one(case) for one in rules_of(Case) if moved or one.reads != _LAYOUT]))
        return case

    @rule("piles", "pile_types")
    def _pile_types_exist(self) -> Iterator[Problem]:
        for index, entry in enumerate(self.piles):
            if entry.type not in self.pile_types:
                cure = suggestion(entry.type, self.pile_types)
                yield Problem(f"piles[{index}].type", f"no pile type is named {shown(entry.type)}; {cure}")

    @rule("piles", "pile_types", "ground", "footing")
    def _tips_are_in_the_ground(self) -> Iterator[Problem]:
        return tip_problems(self.piles if self.ground.layers else (), self.pile_types, self.ground, self.footing)

    @rule("ground", "footing", "piles")
    def _ground_surface_suits_the_footing(self) -> Iterator[Problem]:
        ground = self.ground
        footing = self.footing
        if footing.bearing and ground.scour > max(footing.depth, 0.0):
            yield Problem("ground.scour", "takes the soil that footing.bearing rests on; remove one of the two")
        if ground.slope and not self.piles:
            yield Problem("ground.slope", "would be ignored, as only piles feel it; remove it")

    @rule("ground")
    def _ground_is_given(self) -> Iterator[Problem]:
        # Only the spectrum of a record as it stands does without.
        analyses = self.analyses.values()
        if not self.ground.layers and (self.piles or not analyses or any(map(needs_ground, analyses))):
            yield Problem("ground", "missing; give a table with layers")

    @rule("piles", "pile_types")
    def _heads_are_apart(self) -> Iterator[Problem]:
        return overlap_problems(self.placed)

    @rule("piles", "pile_types")
    def _turned_piles_are_not_round(self) -> Iterator[Problem]:
        return turn_problems(self.piles, self.pile_types)

    @rule("piles", "pile_types")
    def _anchors_have_a_ring(self) -> Iterator[Problem]:
        for index, entry in enumerate(self.piles):
            kind = self.pile_types.get(entry.type)
            if entry.anchors and kind and not isinstance(kind.head, CappingRingHead):
                cure = 'give the pile type a head with model = "capping-ring", or remove anchors'
                yield Problem(f"piles[{index}].anchors", f"would be ignored, as the head has no ring; {cure}")

    @rule("piles", "loads")
    def _every_pile_has_its_axial_force(self) -> Iterator[Problem]:
        count = sum(len(entry.x) * len(entry.y) for entry in self.piles)
        for name, load in self.loads.items():
            if load.axial and len(load.axial) != count:
                message = f"has {len(load.axial)} forces for {count} piles; give one for each, in pile order"
                yield Problem(f"loads.{key_part(name)}.axial", message)

    @rule("analyses", "loads")
    def _loads_exist(self) -> Iterator[Problem]:
        for key, analysis in self._keyed_analyses():
            for part, name in analysis.named_loads():
                if name not in self.loads:
                    cure = suggestion(name, self.loads) if self.loads else "add it under [loads]"
                    yield Problem(f"{key}.{part}", f"no load is named {shown(name)}; {cure}")
                elif part == "push" and is_zero(resolved(self.loads, name)):
                    cure = "give it a force, a moment or a ground displacement"
                    yield Problem(f"{key}.push", f"the load {shown(name)} is zero, so nothing is pushed; {cure}")

    @rule("analyses", "standard")
    def _standard_is_in_force(self) -> Iterator[Problem]:
        for key, analysis in self._keyed_analyses():
            if self.standard is None and analysis.standard is None:
                for part in ("condition", "liquefied", "earthquake", "check"):
                    if getattr(analysis, part, None):
                        cure = f'set standard, for example to "jra-2012", or remove {part}'
                        yield Problem(f"{key}.{part}", f"would be ignored, as no standard is in force; {cure}")

    @rule("analyses", "loads", "standard", "footing", "seismic", "structure", "design")
    def _design_has_its_parts(self) -> Iterator[Problem]:
        return design_problems(self)

    @rule("analyses", "loads", "standard", "piles", "pier", "design", "wharf")
    def _keys_have_their_standard(self) -> Iterator[Problem]:
        return standard_problems(self)

    @rule("analyses", "loads", "footing", "piles", "pier", "design", "structure", "ground")
    def _analyses_have_their_parts(self) -> Iterator[Problem]:
        return part_problems(self)

    @rule("analyses", "footing")
    def _controlled_rotation_is_free(self) -> Iterator[Problem]:
        for key, analysis in self._keyed_analyses():
            if getattr(analysis, "control", None) == "rotation" and self.footing.rotation == "fixed":
                cure = 'control "sway" instead, or set footing.rotation = "free"'
                yield Problem(f"{key}.control", f"a fixed footing cannot be rotated; {cure}")

    def _repr_html_(self) -> str:
        # By name, since the report lies above the case.
        return str(import_module("pilefem.report.page").case_html(self))

    def _keyed_analyses(self) -> Iterator[tuple[str, Analysis]]:
        return ((f"analyses.{key_part(name)}", analysis) for name, analysis in self.analyses.items())
