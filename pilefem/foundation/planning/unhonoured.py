"""Keys of a layer that an analysis would pass over, and so refuses."""

from collections.abc import Iterable

from pilefem.case import Case, Ground, LoadTransfer
from pilefem.errors import InputError, Problem
from pilefem.inputs.messages import raise_if_any


def refuse_unused_shafts(case: Case) -> None:
    if case.piles and not any(isinstance(kind.axial, LoadTransfer) for kind in case.pile_types.values()):
        for index, layer in enumerate(case.ground.layers):
            if layer.shaft:
                fault = "would be ignored, as no pile is on t-z curves"
                cure = 'give a pile type axial = { model = "t-z" }, or remove shaft'
                raise InputError.at(f"ground.layers[{index}].shaft", f"{fault}; {cure}")


def refuse_varying_strength(ground: Ground, layers: Iterable[int], purpose: str) -> None:
    """A standard's formulas take one c and one phi for a layer."""
    raise_if_any(
        Problem(
            f"ground.layers[{index}].{key}_bottom",
            f"the standard takes one {key} for a layer in {purpose}; split the layer, and give each part its own {key}",
        )
        for index in layers
        for key in ("c", "phi")
        if getattr(ground.layers[index], f"{key}_bottom") not in (None, getattr(ground.layers[index], key))
    )
