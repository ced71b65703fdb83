"""A user's own `materials.py`, or the like, beside a script hides the package of ours with that name."""

from importlib.util import find_spec
from pathlib import Path


def refuse_shadowed_packages() -> None:
    ours = Path(__file__).resolve().parents[1]
    for name in ("femcore", "materials", "elements", "analyses"):
        try:
            spec = find_spec(name)
        except ValueError:  # already imported, with no record of from where
            continue
        if spec and spec.origin and Path(spec.origin).resolve().parents[1] != ours:
            raise ImportError(f"{spec.origin} hides pilefem's own package '{name}', so please rename it.")
