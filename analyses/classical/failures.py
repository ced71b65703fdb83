"""The two ways in which a classical method ends without a result."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .results import Result


class Unsupported(ValueError):
    """A method cannot honour an input.

    `what` names the input, `use` the method that can (None if the input itself must change),
    and `pile` is the index of the pile concerned, if one is.
    """

    def __init__(self, method: str, what: str, use: str | None, pile: int | None = None) -> None:
        super().__init__(method, what, use, pile)
        self.method = method
        self.what = what
        self.use = use
        self.pile = pile

    def __str__(self) -> str:
        where = "" if self.pile is None else f" at piles[{self.pile}]"
        advice = "" if self.use is None else f'; use method "{self.use}"'
        return f'method "{self.method}" cannot take {self.what}{where}{advice}'


class NoEquilibrium(RuntimeError):
    """The group cannot carry the whole load. `result` is the last state in equilibrium, at `factor` times the load."""

    def __init__(self, reason: str, result: "Result") -> None:
        super().__init__(reason, result)
        self.reason = reason
        self.result = result
        self.factor = result.factor

    def __str__(self) -> str:
        return f"no equilibrium beyond {self.factor:.4g} of the load: {self.reason}"
