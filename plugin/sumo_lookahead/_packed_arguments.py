"""Keeps a kernel's arguments in memory as compiled code reads them.

Taking some forty arrays apart for each signal and second took as long as most kernels run.
"""

from typing import Any

import numba
import numpy as np
from numba import types
from numba.core.registry import cpu_target
from numba.extending import (
    NativeValue,
    intrinsic,
    models,
    register_model,
    typeof_impl,
    unbox,
)


class PackType(types.Type):  # type: ignore[misc]
    def __init__(self, contents: tuple[Any, ...]) -> None:
        self.contents = numba.typeof(contents)
        super().__init__(f"pack({self.contents})")
        context = cpu_target.target_context
        self.size = context.get_abi_sizeof(context.get_value_type(self.contents))

    @property
    def mangling_args(self) -> tuple[str, tuple[Any, ...]]:
        """Its name spells out every field, and would go into each symbol of the machine code."""
        return "pack", (self.contents,)


class Pack(int):
    """The address of the memory. It keeps that alive, and the arrays that it points to."""

    kind: PackType
    _kept: Any

    def __new__(cls, kind: PackType, contents: tuple[Any, ...]) -> "Pack":
        memory = np.zeros(kind.size, np.uint8)
        pack = super().__new__(cls, memory.ctypes.data)
        pack.kind, pack._kept = kind, (memory, contents)
        return pack


register_model(PackType)(models.OpaqueModel)
typeof_impl.register(Pack)(lambda pack, _: pack.kind)
unbox(PackType)(lambda _, pack, python: NativeValue(python.pyapi.long_as_voidptr(pack)))


@intrinsic  # type: ignore[untyped-decorator]
def store(_: Any, pack: PackType, contents: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> None:
        builder.store(arguments[1], _pointer(context, builder, pack, arguments[0]))

    return types.none(pack, pack.contents), generate


@intrinsic  # type: ignore[untyped-decorator]
def load(_: Any, pack: PackType) -> Any:
    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        return builder.load(_pointer(context, builder, pack, arguments[0]))

    return pack.contents(pack), generate


def _pointer(context: Any, builder: Any, pack: PackType, address: Any) -> Any:
    return builder.bitcast(address, context.get_value_type(pack.contents).as_pointer())
