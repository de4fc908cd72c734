"""Compiles the per-step kernels once and keeps them on disk."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from sumo_lookahead._paths import cache_folder

Records: TypeAlias = "np.recarray[Any, Any]"
Record: TypeAlias = Any  # one element of `Records`
Integers: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
_Function = TypeVar("_Function", bound=Callable[..., Any])


def fields(**types: type) -> np.dtype[np.void]:
    return np.dtype(list(types.items()), align=True)


def records(shape: int | tuple[int, ...], dtype: np.dtype[np.void]) -> Records:
    return np.zeros(shape, dtype).view(np.recarray)


def kernel(function: _Function) -> _Function:
    """A compiled function that allocates nothing, and so need not count references."""
    default = numba.config.CACHE_DIR
    root = Path(default or cache_folder() / "kernels")
    numba.config.CACHE_DIR = str(root / _fingerprint())
    try:
        options = {"cache": True, "error_model": "numpy", "forceinline": True, "_nrt": False}
        return cast(_Function, numba.njit(**options)(function))
    finally:
        numba.config.CACHE_DIR = default


def direct(function: _Function) -> _Function:
    """A kernel for one call site, whose arguments always have the types of its first call.

    Numba would otherwise look at every field of every array on each call, which takes longer
    than most kernels run.
    """
    entry = None

    def call(*arguments: Any) -> Any:
        nonlocal entry
        entry = entry or cast(Any, function).compile(tuple(map(numba.typeof, arguments)))
        return entry(*arguments)

    return function if numba.config.DISABLE_JIT else cast(_Function, call)


@cache
def _fingerprint() -> str:
    """Numba misses a change to a kernel that another file calls, so each edit gets a new cache."""
    sources = (path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
    compiled = b"".join(
        source for source in sources if b"\n@kernel" in source or b"= fields(" in source
    )
    return hashlib.sha256(compiled).hexdigest()[:16]
