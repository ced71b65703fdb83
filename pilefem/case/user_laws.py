"""Users' own laws under names that a case can give as a `model`. The case holds only the name and the numbers."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple, get_args

from pydantic import create_model

from pilefem.errors import InputError
from pilefem.inputs.fields import NAME, Reader, number
from pilefem.inputs.messages import key_part, refusal, shown, suggestion
from pilefem.inputs.table import Table, table
from pilefem.inputs.varying import Varying, varying
from pilefem.plugins import load_plugins

if TYPE_CHECKING:
    from femcore import Law

SUPPLIED = ("depth", "diameter", "stress")  # parameters that come from the pile and the ground, not from the case
MAX_PARAMETERS = 100

_PARAMETER = Annotated[Varying, varying(number())]


class Registered(NamedTuple):
    """`keys` are the parameters that a case gives, and `limit` names the one that is the greatest force."""

    law: "Law"
    keys: tuple[str, ...]
    limit: str | None


_laws: dict[str, Registered] = {}
_built_in: set[str] = set()


class UserLaw(Table):
    """A law of your own, registered under the name `model`. Its other keys are that law's parameters.

    `user_law` is set in a stored case, which can then be read where the law is not at hand.
    """

    tag = "model"
    model: Annotated[str, NAME]
    user_law: bool = True

    @property
    def parameters(self) -> dict[str, Varying]:
        """Each as one number, or as (top, bottom)."""
        return {key: value for key, value in vars(self).items() if key not in UserLaw.model_fields}

    def __reduce__(self) -> tuple[Any, ...]:
        return _stored, (self.to_dict(),)


def register_law(name: str, law: "Law", *, limit: str | None = None) -> None:
    """Let a case use `law` wherever a built-in one can stand, with `model = name` and a key for each parameter.

    The law is made by `femcore.law` or `femcore.rate_law`. As a layer's `lateral` or `shaft` it gives kN per m of pile
    against movement in m. Parameters named `depth` (m), `diameter` (m) and `stress` (vertical effective, kPa) are
    filled in at each point. A name registered again takes the new law.

    It can also be a section's `bending` (kN m against 1/m), a pile's `head` or a pier's `hinge` (kN m against rad), the
    `tip` of a t-z pile (kN), or a moment or base spring.

    Args:
        name: What a case gives as the `model`.
        law: A law of one component with named parameters, in kN, m and rad.
        limit: The name of the parameter that is the greatest force, for the results to report.

    Examples:
        >>> import femcore, pilefem
        >>> @femcore.law(params=("k", "pu"))
        ... def hyperbola(y, params, state, trial):
        ...     secant = params[0] / (1 + params[0] * abs(y) / params[1])
        ...     return secant * y, secant**2 / params[0]
        >>> pilefem.register_law("my-hyperbola", hyperbola, limit="pu")
        >>> soil = {"model": "my-hyperbola", "k": 8000, "pu": 80}
        >>> case = pilefem.load("pile.toml").replace({"ground.layers[0].lateral": soil})
        >>> pilefem.soil_curve(case, 2.0, movement=[0.01]).force.round(1).tolist()
        [40.0]
    """
    from femcore import Law

    if not isinstance(law, Law):
        raise TypeError(f"expected a law made by @femcore.law(params=...), not {type(law).__name__}")
    if not (isinstance(name, str) and name.strip() and name.isprintable()) or name in _built_in:
        raise ValueError(f"{name!r} cannot name a law; give visible text that is not the name of a built-in model")
    if law.params is None or law.components != 1:
        raise ValueError(f'the law {law.name} must have one component and named parameters, as in params=("k", "pu")')
    keys = tuple(key for key in law.params if key not in SUPPLIED)
    if taken := [key for key in keys if not _may_be_key(key)]:
        raise ValueError(f"a case cannot give a parameter named {taken[0]!r}; rename it in the law {law.name}")
    if limit is not None and limit not in keys:
        raise ValueError(f"limit must name one of the parameters {', '.join(keys)}, not {limit!r}")
    _laws[name] = Registered(law, keys, limit)


def registered(name: str, built_in: Iterable[str] = ()) -> Registered:
    """Raises `InputError`, at the key `model`, if no law has that name."""
    if name not in _laws:
        own = dict(_laws)
        load_plugins()
        _laws.update(own)
    if name not in _laws:
        known = [*built_in, *_laws]
        cure = "for a law of your own, name the file that registers it with --plugin FILE"
        raise InputError.at(
            "model", f"{shown(name)} is not known; {f'{suggestion(name, known)}; ' * bool(known)}{cure}"
        )
    return _laws[name]


def parameter_names() -> list[str]:
    """Those of every law registered so far."""
    return list(dict.fromkeys(key for one in _laws.values() for key in one.keys))


def checked(given: UserLaw) -> Registered:
    """The law behind a table, which may have been stored with another version of it. Raises `InputError`."""
    found = registered(given.model)
    _kind(frozenset(found.keys)).from_dict(given.to_dict())
    return found


def model_names(kinds: Iterable[Any]) -> list[str]:
    """The `model` of each of these that is a built-in table with one."""
    tagged = [kind for kind in kinds if getattr(kind, "tag", None) == "model" and kind is not UserLaw]
    return [kind.model_fields["model"].default for kind in tagged]


def or_user_law(kinds: Any) -> Reader:
    """Read what `table(kinds)` does, or a user's law: a table with a `model` that none of these kinds has."""
    usual = table(kinds)
    names = model_names(get_args(kinds) or (kinds,))
    _built_in.update(names)

    def read(value: Any) -> Any:
        if isinstance(value, UserLaw):
            return value
        if not isinstance(value, Mapping) or not isinstance(name := value.get("model"), str) or name in names:
            return usual.read(value)
        if value.get("user_law") is True:
            return _stored(value)
        return _kind(frozenset(registered(name, names).keys)).from_dict({**value, "user_law": True})

    return Reader(read, usual.hint)


def _stored(data: Mapping[str, Any]) -> UserLaw:
    keys = frozenset(data.keys() - UserLaw.model_fields.keys())
    if len(keys) > MAX_PARAMETERS:
        raise refusal(f"has too many keys; a law takes at most {MAX_PARAMETERS} parameters")
    for key in keys:
        if not _may_be_key(key):
            raise InputError.at(key_part(str(key)), "cannot name a law's parameter; remove it")
    return _kind(keys).from_dict(data)


def _may_be_key(key: object) -> bool:
    if not isinstance(key, str) or not key.isidentifier() or key.startswith(("_", "model")):
        return False
    return key not in UserLaw.model_fields and key not in (*type.__dir__(UserLaw), "Config", "file")


@cache
def _kind(keys: frozenset[str]) -> type[UserLaw]:
    """A class with these parameters as its keys, so that they are checked and varied like any others."""
    fields: dict[str, Any] = dict.fromkeys(sorted(keys), (_PARAMETER, ...))
    return create_model("UserLaw", __base__=UserLaw, **fields)
