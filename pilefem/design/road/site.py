"""What the road bridge code makes of a case's site: its liquefaction."""

from pilefem.case import Case
from pilefem.standards import road
from pilefem.standards.blanks import if_known
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.road.liquefaction import Sample


class Liquefactions:
    """The boring log in each earthquake, worked out once. A `motion` is "level1", "type1", "type2" or None."""

    def __init__(self, case: Case, coefficients: Coefficients) -> None:
        self.case = case
        self.coefficients = coefficients
        self._by_layer = bool(case.seismic and case.seismic.liquefaction_by == "layer")
        self._found: dict[tuple[str | None, bool], road.Liquefaction] = {}
        self._samples: dict[tuple[int, float], Sample] = {}

    def of(self, motion: str | None) -> road.Liquefaction:
        """From the boring log where the case has [seismic]; else each layer's own DE."""
        return self._assessed(motion, self._by_layer)

    def if_known(self, motion: str | None) -> road.Liquefaction | None:
        """The liquefaction for an analysis that can do without it: None where the log lacks a value."""
        return if_known(self.case.ground, lambda: self.of(motion))

    def hidden(self, motion: str | None) -> list[road.Stratum]:
        """The soil that is worse than the mean of its layer says, where the case asks for that mean."""
        means = self.if_known(motion) if self._by_layer else None
        if not means:
            return []
        return [
            one
            for one in self._assessed(motion, False).strata
            for mean in means.strata
            if mean.top <= one.top < mean.bottom and (one.DE < mean.DE or one.liquefies > mean.liquefies)
        ]

    def _assessed(self, motion: str | None, by_layer: bool) -> road.Liquefaction:
        if (motion, by_layer) not in self._found:
            self._found[motion, by_layer] = self._assess(motion, by_layer)
        return self._found[motion, by_layer]

    def _assess(self, motion: str | None, by_layer: bool) -> road.Liquefaction:
        ground = self.case.ground
        seismic = self.case.seismic
        if not (seismic and motion):
            return road.given_liquefaction(ground)
        site = road.site_of(ground, seismic, self.coefficients)
        khg = road.ground_coefficient(site, motion, self.coefficients, liquefaction=True)
        formula = seismic.liquefaction_formula
        found = road.assess_liquefaction(
            ground, khg, motion, self.coefficients, formula, by_layer=by_layer, samples=self._samples
        )
        return found._replace(working=(site.period, *found.working)) if site.period else found


def motion_of(analysis: object) -> str | None:
    """The earthquake in which an analysis takes the ground."""
    return "level1" if getattr(analysis, "condition", None) == "level1" else getattr(analysis, "earthquake", None)


def reduces(liquefaction: road.Liquefaction | None) -> bool:
    return bool(liquefaction and any(stratum.DE < 1 for stratum in liquefaction.strata))
