"""Compiles the per-step kernels once and keeps them on disk."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from sumo_lookahead._paths import cache_folder

Records: TypeAlias = "np.recarray[Any, Any]"
Record: TypeAlias = Any  # one element of `Records`
Integers: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
_Tuple = TypeVar("_Tuple", bound=NamedTuple)
_Function = TypeVar("_Function", bound=Callable[..., Any])
# Kernels allocate nothing, and so need not count references.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False}
_dispatchers: list[Any] = []  # they own the machine code


def fields(**types: type) -> np.dtype[np.void]:
    return np.dtype(list(types.items()), align=True)


def records(shape: int | tuple[int, ...], dtype: np.dtype[np.void]) -> Records:
    return np.zeros(shape, dtype).view(np.recarray)


def as_record(values: _Tuple) -> _Tuple:
    """The same fields for a kernel, which passes a record on by address, but a tuple by value."""
    types = {name: type(default) for name, default in values._field_defaults.items()}
    return cast(_Tuple, np.array([values], fields(**types))[0])


def kernel(function: _Function) -> _Function:
    """A function that is compiled into whichever `compiled` one calls it."""
    return cast(_Function, register_jitable(forceinline=True, **_OPTIONS)(function))


def compiled(function: _Function) -> _Function:
    """A kernel for Python to call, always with arguments of the types of its first call.

    Numba would otherwise look at every field of every array on each call, which takes longer
    than most kernels run.
    """
    entry = None

    def call(*arguments: Any) -> Any:
        nonlocal entry
        entry = entry or _compile(function, arguments)
        return entry(*arguments)

    return function if numba.config.DISABLE_JIT else cast(_Function, call)


def _compile(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    default = numba.config.CACHE_DIR
    root = Path(default or cache_folder() / "kernels")
    numba.config.CACHE_DIR = str(root / _fingerprint())
    try:
        dispatcher = numba.njit(cache=True, no_cfunc_wrapper=True, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = default
    _dispatchers.append(dispatcher)
    return dispatcher.compile(tuple(map(numba.typeof, arguments)))


@cache
def _fingerprint() -> str:
    """Numba misses a change to a kernel that another file calls, so each edit gets a new cache."""
    sources = (path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
    kernels = b"".join(
        source for source in sources if b"\n@kernel" in source or b"= fields(" in source
    )
    return hashlib.sha256(kernels).hexdigest()[:16]
