"""Finds the class that a user named, and holds it ready for one run."""

import hashlib
import inspect
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from sumo_lookahead._model.errors import ControllerError, unknown
from sumo_lookahead._model.interface import Signal
from sumo_lookahead._own_controllers.enclosure import Enclosure
from sumo_lookahead._own_controllers.imports import (
    file_of,
    import_file,
    imported_by,
    importing_from,
    is_users,
    users_folders,
    with_imports,
)
from sumo_lookahead._own_controllers.naming import Named

_PATIENCE_S = 60.0  # for one answer


@dataclass(frozen=True)
class OwnController:
    """A controller other than the look-ahead."""

    name: str
    new: Callable[[Signal], Any]
    enclosure: Enclosure
    keeps_longest_wait: bool = False
    imports_sumo: bool = False  # so it may read the traffic without asking for `view.sumo`
    patience_s: float = _PATIENCE_S


@contextmanager
def loaded(named: Named, folder: Path, seed: int | None) -> Iterator[OwnController]:
    """A file's or module's name starts from `folder`."""
    enclosure = Enclosure(named.name, Path.cwd())
    with enclosure.installed(), importing_from(folders_of(named, folder)):
        enclosure.seed(seed or 0)
        yield ready(named, find_class(named, folder, enclosure), enclosure)


def folders_of(named: Named, folder: Path) -> list[Path]:
    """Where its modules are looked for first."""
    if named.place.endswith(".py"):
        return [(folder / Path(named.place).expanduser()).absolute().parent]
    return [folder.absolute()] if named.place else []


def find_class(named: Named, folder: Path, enclosure: Enclosure) -> type:
    if isinstance(named.kind, type):
        return named.kind
    if named.place.endswith(".py"):
        module = _from_file((folder / Path(named.place).expanduser()).absolute(), enclosure)
    else:
        with enclosure.calling():
            module = import_module(named.place)
    classes = {key: value for key, value in vars(module).items() if isinstance(value, type)}
    if named.kind not in classes:
        raise ControllerError(f"{named.place}: {unknown('class', named.kind, classes)}")
    return classes[named.kind]


def ready(named: Named, kind: type, enclosure: Enclosure) -> OwnController:
    if not callable(getattr(kind, "choose", None)):
        raise ControllerError(f"{named.name} is no class with a method `choose(self, view)`")
    try:
        inspect.signature(kind).bind("signal", **named.keywords)
    except TypeError as error:
        raise ControllerError(
            f"{named.name} does not fit its `__init__`, which must take the signal and then "
            f"any keywords: {error}"
        ) from None
    except ValueError:
        pass  # a compiled class shows no signature
    return OwnController(
        named.name,
        lambda signal: kind(signal, **deepcopy(dict(named.keywords))),
        enclosure,
        keeps_longest_wait=bool(getattr(kind, "longest_wait", True)),
        imports_sumo=_imports_sumo([sys.modules.get(own.__module__) for own in kind.__mro__]),
        patience_s=float(getattr(kind, "patience_s", _PATIENCE_S)),
    )


def _from_file(path: Path, enclosure: Enclosure) -> ModuleType:
    try:
        path.open("rb").close()
    except OSError as error:
        raise ControllerError(f"cannot read {path}: {error.strerror}") from error
    with enclosure.calling():
        return import_file(f"controller_{hashlib.sha256(bytes(path)).hexdigest()[:8]}", path)


def _imports_sumo(modules: Sequence[ModuleType | None]) -> bool:
    files = [path for path in map(file_of, modules) if path and is_users(path)]
    names = [name for path in with_imports(files, users_folders()) for _, name in imported_by(path)]
    names += [
        value.__name__
        for module in modules
        for value in getattr(module, "__dict__", {}).values()
        if isinstance(value, ModuleType)
    ]
    return any(name.partition(".")[0] in ("traci", "libsumo") for name in names)
