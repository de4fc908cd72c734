"""Output folders that never replace earlier work."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from sumo_lookahead._model.errors import InputError


def unused_folder(name: str) -> Path:
    """Claims the first free one of runs/NAME-1, runs/NAME-2, ..."""
    for number in count(1):
        folder = Path("runs") / f"{name}-{number}"
        if not folder.exists():
            try:
                folder.mkdir(parents=True)
            except FileExistsError:
                continue  # another run was quicker
            break
    return folder


@contextmanager
def fresh_folder(wanted: Path | None, name: str) -> Iterator[Path]:
    """An empty folder. If the work in it fails, it is left as it was found."""
    existed = wanted is not None and wanted.exists()
    try:
        folder = wanted or unused_folder(name)
        folder.mkdir(parents=True, exist_ok=True)
        is_used = any(folder.iterdir())
    except OSError as error:
        raise InputError(f"cannot make the folder {error.filename}: {error.strerror}") from error
    if is_used:
        raise InputError(f"{folder} is not empty: remove it, or choose another with --out")
    try:
        yield folder
    except BaseException:
        for path in list(folder.iterdir()):
            shutil.rmtree(path) if path.is_dir() else path.unlink()
        if not existed:
            folder.rmdir()
        raise
