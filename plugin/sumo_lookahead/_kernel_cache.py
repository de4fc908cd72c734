"""Where compiled kernels are kept, and whether what lies there is sound."""

import sys
import warnings
from contextlib import suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryFile

import numba
import numpy as np
from llvmlite import binding as llvm

from sumo_lookahead._files import checksum, write_text
from sumo_lookahead._model.errors import LookaheadError
from sumo_lookahead._paths import cache_folder

_WITH_KERNELS = (
    "_control/**/*.py",
    "_sensing/**/*.py",
    "_solver/**/*.py",
    "_traffic/*.py",
    "_model/classes.py",
    "_model/vehicles.py",
)
_SEAL = "checksum"


def kernel_folder() -> Path:
    return Path(numba.config.CACHE_DIR or cache_folder() / "kernels") / _platform() / _fingerprint()


@cache
def can_write(folder: Path) -> bool:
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


def is_sound(folder: Path) -> bool:
    """Numba would load damaged machine code unasked. Another process may still be writing."""
    try:
        return (folder / _SEAL).read_text(errors="replace") == _checksum(folder)
    except OSError:
        return not (folder / _SEAL).exists()


def seal(folder: Path) -> None:
    with suppress(OSError, LookaheadError):
        write_text(folder / _SEAL, _checksum(folder))


def discard(folder: Path) -> None:
    for path in (folder / _SEAL, *folder.rglob("*.nb[ci]")):
        with suppress(OSError):
            path.unlink()


def _checksum(folder: Path) -> str:
    return checksum(path.read_bytes() for path in sorted(folder.rglob("*.nb[ci]")))


@cache
def _platform() -> str:
    """The nodes of a cluster share a home folder, but not their processors."""
    config, processor = numba.config, numba.config.CPU_NAME or llvm.get_host_cpu_name()
    features = config.CPU_FEATURES or ""
    with suppress(RuntimeError):  # not every system tells them
        features = features or llvm.get_host_cpu_features().flatten()
    facts = f"{features} {np.__version__} {sys.version} {config.BOUNDSCHECK}"
    return f"numba-{numba.__version__}-{processor}-{checksum([facts.encode()])[:8]}"


@cache
def _fingerprint() -> str:
    """Numba misses a change to a kernel that another file calls, so each edit gets a new cache."""
    paths = (path for part in _WITH_KERNELS for path in sorted(Path(__file__).parent.glob(part)))
    return checksum(path.read_bytes() for path in paths)[:16]
