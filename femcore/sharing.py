"""Sharing geometry between many small models, most of which differ from the last in parameters or forces alone."""

from collections import deque
from collections.abc import Callable
from typing import Any, TypeVar

from femcore.model import Model

Made = TypeVar("Made")
_MOST_KEPT = 12  # of each name

Kept = dict[str, deque[tuple[Any, Any]]]


class SharingModel(Model):
    """A model that shares with all others that are given the same `kept`. Only one thread may use them."""

    def __init__(self, kept: Kept) -> None:
        super().__init__()
        self.kept = kept


def shared(model: Model, name: str, key: Callable[[], Any], make: Callable[[], Made]) -> Made:
    """What `make` gives, or gave a short while ago for an equal key. A plain model shares nothing.

    The key must hold everything that `make` reads, and nobody may change what it made.
    """
    if not isinstance(model, SharingModel):
        return make()
    wanted = key()
    recent = model.kept.setdefault(name, deque(maxlen=_MOST_KEPT))
    for known, made in recent:
        if known == wanted:
            return made
    recent.appendleft((wanted, made := make()))
    return made
