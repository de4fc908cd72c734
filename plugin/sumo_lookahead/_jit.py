"""Compiles the per-step kernels once and keeps them on disk."""

import hashlib
import os
import pickle
import subprocess
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any, NamedTuple, TypeAlias, TypeVar, cast

import numba
import numpy as np
from llvmlite import binding as llvm
from numba.core.codegen import get_host_cpu_features
from numba.extending import register_jitable
from numpy.typing import NDArray

from sumo_lookahead._machine import usable_cores
from sumo_lookahead._paths import cache_folder

Records: TypeAlias = "np.recarray[Any, Any]"
Record: TypeAlias = Any  # one element of `Records`
Integers: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
_Function = TypeVar("_Function", bound=Callable[..., Any])
# Kernels allocate nothing, and so need not count references.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_WITH_KERNELS = ("_control/**/*.py", "_sensing/**/*.py", "_solver/**/*.py", "_model/vehicles.py")
_dispatchers: list[Any] = []  # they own the machine code


def fields(**types: type) -> np.dtype[np.void]:
    return np.dtype(list(types.items()), align=True)


def records(shape: int | tuple[int, ...], dtype: np.dtype[np.void]) -> Records:
    return np.zeros(shape, dtype).view(np.recarray)


def boxed(values: NamedTuple) -> Records:
    """The same fields as the only record of an array, which is the quickest way into a kernel.

    A tuple would be copied at every call, and a bare record would have its format spelled out.
    """
    types = {name: type(default) for name, default in values._field_defaults.items()}
    return np.array([values], fields(**types)).view(np.recarray)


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


@contextmanager
def compiling_beside(rehearse: Callable[[], None]) -> Iterator[None]:
    """Calls `rehearse` after the block. On a first start, a second process calls it meanwhile.

    Numba compiles on one core. Whatever the helper fails to leave in the cache is compiled here.
    """
    folder = _folder()
    is_first_start = not (numba.config.DISABLE_JIT or any(folder.rglob("*.nbi")))
    can_help = is_first_start and usable_cores() > 1 and _can_write(folder)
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


def _folder() -> Path:
    return Path(numba.config.CACHE_DIR or cache_folder() / "kernels") / _platform() / _fingerprint()


def _compile(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    default, folder = numba.config.CACHE_DIR, _folder()
    numba.config.CACHE_DIR, may_keep = str(folder), _can_write(folder)
    try:
        dispatcher = numba.njit(cache=may_keep, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = default
    _dispatchers.append(dispatcher)
    return dispatcher.compile(tuple(map(numba.typeof, arguments)))


@cache
def _can_write(folder: Path) -> bool:
    """Numba would otherwise write into the package, or fail if that is read-only too."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=folder).close()
    except OSError as error:
        warnings.warn(
            f"cannot keep the compiled kernels in {folder} ({error.strerror}), so every start "
            "compiles them: set XDG_CACHE_HOME to a folder that you can write to",
            stacklevel=1,
        )
        return False
    return True


@cache
def _platform() -> str:
    """The nodes of a cluster share a home folder, but not their processors."""
    processor = numba.config.CPU_NAME or llvm.get_host_cpu_name()
    features = numba.config.CPU_FEATURES or get_host_cpu_features()
    digest = hashlib.sha256(f"{features} {np.__version__} {sys.version}".encode()).hexdigest()
    return f"numba-{numba.__version__}-{processor}-{digest[:8]}"


@cache
def _fingerprint() -> str:
    """Numba misses a change to a kernel that another file calls, so each edit gets a new cache."""
    package, digest = Path(__file__).parent, hashlib.sha256()
    for part in _WITH_KERNELS:
        for path in sorted(package.glob(part)):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
