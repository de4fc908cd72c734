"""A user's controller, packed for the runs of a comparison."""

import hashlib
import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

from sumo_lookahead._model.errors import ControllerError
from sumo_lookahead._own_controllers.enclosure import Enclosure
from sumo_lookahead._own_controllers.imports import (
    file_of,
    importing_from,
    is_users,
    users_folders,
    with_imports,
)
from sumo_lookahead._own_controllers.loading import find_class, folders_of, ready
from sumo_lookahead._own_controllers.naming import Named
from sumo_lookahead._own_controllers.state import State, capture

_MOST_BYTES = 500_000_000
_MOST_NEIGHBOURS = 2000


@dataclass(frozen=True)
class Source:
    """All that a machine with no shared disk needs to make the class."""

    digest: str
    named: Named = field(repr=False)
    state: State | None = field(repr=False)  # of a class that was given itself
    working_folder: Path = field(repr=False)
    folders: Sequence[Path] = field(repr=False)  # to import from
    files: Mapping[Path, bytes] = field(repr=False)
    neighbours: Sequence[Path] = field(repr=False)  # files beside those, which are not sent


def pack(named: Named) -> Source:
    """With the user's modules that it imports, and the data that it lists in `files`."""
    here, state = Path.cwd(), None
    enclosure, before = Enclosure(named.name, here), set(sys.modules)
    with enclosure.installed(), importing_from(folders_of(named, here)):
        was_imported = not named.place or named.place in sys.modules
        path_before = sys.path[:]
        kind = find_class(named, here, enclosure)
        ready(named, kind, enclosure)  # so that a bad one is refused before any run
        modules = [kind.__module__, *(sys.modules.keys() - before)]
        code = {path for name in modules if (path := file_of(sys.modules.get(name)))}
        if was_imported:
            state, code = capture(kind)
        folders = [own for own in users_folders() if was_imported or str(own) in path_before]
        code = with_imports(filter(is_users, code), users_folders())
        home = file_of(sys.modules.get(kind.__module__))
        data = _listed_files(kind, here)
    files = _read(code | data)
    contents = [*files.values(), *_installed_code(kind.__module__, home)]
    contents += [state.kind, repr(state.values).encode()] if state else []
    name = named.kind if isinstance(named.kind, str) else kind.__qualname__
    facts = sorted(named.keywords.items()), name, [own.name for own in files]
    digests = [hashlib.sha256(content).hexdigest() for content in contents]
    digest = hashlib.sha256(repr((facts, digests)).encode()).hexdigest()
    if state:
        named = replace(named, place="", kind=kind.__name__)
    elif named.place.endswith(".py"):
        named = replace(named, place=str(Path(named.place).expanduser().absolute()))
    neighbours = _neighbours({own.parent for own in files} | {here})
    return Source(digest, named, state, here, folders, files, neighbours)


def _listed_files(kind: type, here: Path) -> set[Path]:
    """Their names start from the file of the class that lists them."""
    owner = next((own for own in kind.__mro__ if "files" in vars(own)), kind)
    listed, file = getattr(kind, "files", ()), file_of(sys.modules.get(owner.__module__))
    names = [listed] if isinstance(listed, str | os.PathLike) else listed
    paths = [Path(os.path.normpath((file.parent if file else here) / name)) for name in names]
    return {own for path in paths for own in (_files_in(path) if path.is_dir() else [path])}


def _installed_code(module: str, file: Path | None) -> list[bytes]:
    if not file or is_users(file):
        return []
    top = (file, *file.parents)[module.count(".") + (file.name == "__init__.py")]
    return [own.read_bytes() for own in sorted({file, *top.rglob("*.py")})]


def _neighbours(folders: set[Path]) -> list[Path]:
    return [own for folder in folders for own in islice(_files_in(folder), _MOST_NEIGHBOURS)]


def _files_in(top: Path) -> Iterator[Path]:
    for folder, inner, names in islice(os.walk(top), _MOST_NEIGHBOURS):
        inner[:] = [name for name in inner if not name.startswith((".", "__pycache__"))]
        yield from (Path(folder, name) for name in names)


def _read(paths: set[Path]) -> dict[Path, bytes]:
    try:
        if sum(path.stat().st_size for path in paths) > _MOST_BYTES:
            raise ControllerError(f"a controller's files may have up to {_MOST_BYTES:,} bytes")
        return {path: path.read_bytes() for path in sorted(paths)}
    except OSError as error:
        raise ControllerError(f"cannot read {error.filename}: {error.strerror}") from error
