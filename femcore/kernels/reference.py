"""Named tuples of arrays passed by address.

Numba passes a tuple by value, seven words to an array. For the solver's forty arrays that costs more than a small
model's arithmetic, and doubles the time to compile. `refer(arrays)` gives a pointer with the same attributes.
"""

from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model


class Reference(types.Type):
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"&{target}")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return self.target.instance_class.__name__, ()

    def member(self, name: str) -> tuple[int, Any]:
        index = self.target.fields.index(name)
        member = self.target.types[index]
        return index, Reference(member) if isinstance(member, types.BaseNamedTuple) else member


@register_model(Reference)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.target).get_value_type().as_pointer())


@infer_getattr
class _Members(AttributeTemplate):
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return reference.member(name)[1]


@lower_getattr_generic(Reference)
def _load_member(context: Any, code: Any, reference: Reference, pointer: Any, name: str) -> Any:
    index, member = reference.member(name)
    address = cgutils.gep_inbounds(code, pointer, 0, index)
    return address if isinstance(member, Reference) else code.load(address)


@intrinsic
def refer(typing_context: Any, arrays: Any) -> Any:
    """Valid until the calling kernel returns. It counts no references, so only kernels that allocate nothing use it."""
    return Reference(arrays)(arrays), lambda context, code, _, values: cgutils.alloca_once_value(code, values[0])
