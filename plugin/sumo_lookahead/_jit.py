"""Compiles the per-step kernels once and keeps them on disk."""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any, NamedTuple, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numba import NumbaError
from numba.extending import register_jitable
from numpy.typing import NDArray

from sumo_lookahead._inlining import InlinedOnly
from sumo_lookahead._kernel_cache import can_write, discard, is_sound, kernel_folder, seal
from sumo_lookahead._machine import usable_cores
from sumo_lookahead._packed_arguments import Pack, PackType, load, store

Records: TypeAlias = "np.recarray[Any, Any]"
Record: TypeAlias = Any  # one element of `Records`
Integers: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
_Function = TypeVar("_Function", bound=Callable[..., Any])
_Result = TypeVar("_Result")
_CHECKS_TYPES = bool(os.environ.get("SUMO_LOOKAHEAD_CHECK_TYPES"))
_owners: list[Any] = []  # of the machine code


def _private_options() -> dict[str, bool]:
    """Those that this numba knows. Kernels allocate nothing, and so need not count references."""
    try:
        known = import_module("numba.core.cpu").CPUTargetOptions
    except (ImportError, AttributeError):
        return {}
    wanted = {"_nrt": False, "no_cfunc_wrapper": True}
    return {name: value for name, value in wanted.items() if hasattr(known, name)}


_OPTIONS: dict[str, Any] = {"error_model": "numpy", **_private_options()}


def fields(**types: type) -> np.dtype[np.void]:
    return np.dtype(list(types.items()), align=True)


def records(shape: int | tuple[int, ...], dtype: np.dtype[np.void]) -> Records:
    """Made of bytes, as those take up no memory until they are used."""
    memory = np.zeros(np.prod(shape) * dtype.itemsize, np.uint8)
    return np.recarray(shape, dtype, memory.data)


def boxed(values: NamedTuple) -> Records:
    """The same fields as the only record of an array, which is the quickest way into a kernel.

    A tuple would be copied at every call, and a bare record would have its format spelled out.
    """
    types = {name: type(default) for name, default in values._field_defaults.items()}
    return np.array([values], fields(**types)).view(np.recarray)


def kernel(function: _Function) -> _Function:
    """A function that is compiled into whichever `compiled` one calls it."""
    return cast(
        _Function,
        register_jitable(forceinline=True, pipeline_class=InlinedOnly, **_OPTIONS)(function),
    )


def compiled(function: _Function) -> _Function:
    """A kernel for Python to call, always with arguments of the types of its first call.

    Numba would otherwise look at every field of every array on each call, which takes longer
    than most kernels run. The tests set SUMO_LOOKAHEAD_CHECK_TYPES, which makes a slip an error.
    """
    entry = kinds = None

    def call(*arguments: Any) -> Any:
        nonlocal entry, kinds
        if entry is None:
            entry, kinds = _compile(function, arguments), _kinds(arguments)
        elif _CHECKS_TYPES and _kinds(arguments) != kinds:
            raise TypeError(f"{function.__name__} was compiled for arguments of other types")
        return entry(*arguments)

    return function if numba.config.DISABLE_JIT else cast(_Function, call)


def binder(function: Callable[..., _Result]) -> Callable[..., Callable[..., _Result]]:
    """Like `partial` of a compiled kernel, whose first arguments are arrays or tuples of them."""
    if numba.config.DISABLE_JIT or "_nrt" not in _OPTIONS:  # a pack counts no references
        return partial(partial, compiled(function))

    def fill(pack: Any, first: Any) -> None:
        store(pack, first)

    def call(pack: Any, rest: Any) -> _Result:
        return function(*(load(pack) + rest))

    fill.__name__, call.__name__ = f"pack_for_{function.__name__}", function.__name__
    compiled_fill, compiled_call, kind = compiled(fill), compiled(call), None

    def bind(*first: Any) -> Callable[..., _Result]:
        nonlocal kind
        kind = kind or PackType(first)
        pack = Pack(kind, first)
        compiled_fill(pack, first)
        return lambda *rest: compiled_call(pack, rest)

    return bind


@contextmanager
def compiling_beside(rehearse: Callable[[], None]) -> Iterator[None]:
    """Calls `rehearse` after the block. On a first start, a second process calls it meanwhile.

    Numba compiles on one core. Whatever the helper fails to leave in the cache is compiled here.
    """
    folder = kernel_folder()
    is_first_start = not (numba.config.DISABLE_JIT or any(folder.rglob("*.nbi")))
    can_help = is_first_start and usable_cores() > 1 and can_write(folder)
    with _helper(rehearse) if can_help else nullcontext():
        yield
    rehearse()


@contextmanager
def _helper(call: Callable[[], None]) -> Iterator[None]:
    command = [sys.executable, "-P", "-c", "import pickle, sys; pickle.load(sys.stdin.buffer)()"]
    variables = os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    helper, quiet = None, subprocess.DEVNULL
    with suppress(OSError), TemporaryFile() as job:
        pickle.dump(call, job)
        job.seek(0)
        helper = subprocess.Popen(command, stdin=job, stdout=quiet, stderr=quiet, env=variables)
    try:
        yield
    except BaseException:
        if helper:
            helper.kill()
        raise
    finally:
        if helper:
            helper.wait()


def _compile(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """Whatever is wrong with the cache, the kernel is compiled again."""
    types, folder = tuple(map(numba.typeof, arguments)), kernel_folder()
    if not can_write(folder):
        return _entry(function, types, None)
    folder /= function.__name__.strip("<>")
    if not is_sound(folder):
        discard(folder)
    try:
        return _entry(function, types, folder)
    except NumbaError:
        raise
    except Exception:  # unpickling can raise anything
        discard(folder)
        return _entry(function, types, folder)


def _entry(function: Callable[..., Any], types: tuple[Any, ...], folder: Path | None) -> Any:
    default, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
    try:
        dispatcher = numba.njit(cache=bool(folder), **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = default
    if loaded := _loaded(dispatcher, types):
        _owners.append(loaded)
        return loaded.entry_point
    _owners.append(dispatcher)
    entry = dispatcher.compile(types)
    if folder and dispatcher.stats.cache_misses:
        seal(folder)
    return entry if callable(entry) else dispatcher  # numba does not promise to return it


def _loaded(dispatcher: Any, types: tuple[Any, ...]) -> Any:
    """From the cache, or None. Numba's public way first imports all that it could compile."""
    load = getattr(getattr(dispatcher, "_cache", None), "_load_overload", None)
    return load(types, dispatcher.targetctx) if load and "_nrt" in _OPTIONS else None


def _kinds(value: Any) -> Any:
    """All that decides how compiled code reads an argument."""
    if isinstance(value, np.ndarray):
        return value.dtype, value.ndim, value.flags.c_contiguous
    if isinstance(value, tuple):
        return tuple(map(_kinds, value))
    return Pack if isinstance(value, Pack) else np.dtype(type(value))
