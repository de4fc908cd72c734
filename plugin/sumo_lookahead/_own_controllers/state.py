"""A class as it stands in memory, with all that a script has changed since it was imported."""

import inspect
import io
import os
import pickle
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import cloudpickle

from sumo_lookahead._model.errors import ControllerError
from sumo_lookahead._own_controllers.imports import (
    file_of,
    files_for,
    import_file,
    is_users,
    users_folders,
)

Address = tuple[str, ...]  # a module, any classes inside it, and an attribute
# cloudpickle gives each class that it copies a random id, which would change the digest.
_CLASS_IDS: Mapping[str, type] = getattr(
    cloudpickle.cloudpickle, "_DYNAMIC_CLASS_TRACKER_BY_ID", {}
)


@dataclass(frozen=True)
class State:
    kind: bytes  # by name if it can be imported, and else whole
    modules: Mapping[str, Path]
    values: Mapping[Address, bytes | str]  # for what cannot be pickled, the name of its type

    def restore(self, moved: Mapping[str, str]) -> type:
        """Imports the modules and sets what differs. `moved` has paths that are now elsewhere."""
        for name, path in self.modules.items():
            try:
                import_module(name)
            except ModuleNotFoundError:  # a script may have loaded it from its path
                import_file(name, Path(moved.get(str(path), path)))
        for address, pickled in self.values.items():
            module, *classes, name = address
            owner = sys.modules[module]
            for own in classes:
                owner = getattr(owner, own)
            fresh = _Pickler().packed(vars(owner)[name]) if name in vars(owner) else None
            if pickled == fresh:
                continue
            if isinstance(pickled, str):
                raise ControllerError(
                    f"{'.'.join(address)} was set to a {pickled}, which cannot be copied to "
                    "another process: make it in `__init__`"
                )
            setattr(owner, name, _Unpickler(pickled, moved).load())
        kind: type = _Unpickler(self.kind, moved).load()
        return kind


def capture(kind: type) -> tuple[State, set[Path]]:
    """With the files of the modules that the class leans on."""
    pickler = _Pickler()
    if isinstance(pickled := pickler.packed(kind), str):
        raise ControllerError(
            f"{kind.__name__} cannot be copied to another process ({pickler.failure}): "
            "make such things in `__init__`, or put the class in a file of its own"
        )
    if _is_by_name(kind):
        pickler.modules |= {kind.__module__}  # also if it is installed
    values: dict[Address, bytes | str] = {}
    done: set[str] = set()
    while pending := sorted(pickler.modules - done):
        done.add(name := pending[0])
        code = _code_in_file(sys.modules[name])
        for address, value in _settable(sys.modules[name], (name,), code):
            values[address] = pickler.packed(value)
    modules = {name: path for name in sorted(done) if (path := file_of(sys.modules[name]))}
    return State(pickled, modules, values), {*modules.values(), *pickler.files}


def _is_by_name(item: Any) -> bool:
    """Whether pickle refers to a class or function. Any other is copied whole."""
    found = sys.modules.get(item.__module__)
    if item.__module__ == "__main__" or not file_of(found):
        return False
    for name in item.__qualname__.split("."):
        found = getattr(found, name, None)
    return found is item


def _settable(
    owner: Any, address: Address, code: set[CodeType] | None
) -> Iterator[tuple[Address, Any]]:
    """All but the functions and classes that stand where the file defines them."""
    for name, value in list(vars(owner).items()):
        inner = getattr(value, "fget", None) if isinstance(value, property) else value
        with suppress(Exception):
            inner = inspect.unwrap(inner) if inner else inner
        is_as_defined = isinstance(inner, FunctionType | type) and (
            (inner.__module__, inner.__qualname__) == (address[0], ".".join([*address[1:], name]))
        )
        if not is_as_defined:
            if isinstance(inner, FunctionType) or not name.startswith(("__", "_abc_", "@")):
                yield (*address, name), value
        elif isinstance(inner, type):
            yield from _settable(inner, (*address, name), code)
        elif isinstance(inner, FunctionType) and code is not None:
            is_generated = inner.__code__.co_filename.startswith("<")
            if not is_generated and inner.__code__ not in code:
                raise ControllerError(
                    f"{inner.__code__.co_filename} has changed since it was imported: "
                    "import it again, or name the controller as FILE.py:CLASS"
                )


def _code_in_file(module: ModuleType) -> set[CodeType] | None:
    """None if the module's loader may have rewritten it."""
    loader = module.__loader__
    if not isinstance(loader, SourceFileLoader):
        return None
    found = []
    with suppress(OSError, SyntaxError):
        found = [loader.source_to_code(loader.get_data(loader.path), loader.path)]
    for code in found:
        found += [own for own in code.co_consts if isinstance(own, CodeType)]
    return set(found)


class _Pickler:
    """Notes the user's modules that the values refer to."""

    def __init__(self) -> None:
        self.modules: set[str] = set()
        self.files: set[Path] = set()  # of those that are imported only inside a function
        self.failure = ""
        self._classes: dict[str, int] = {}

    def packed(self, value: Any) -> bytes | str:
        note = self._note

        class Noting(cloudpickle.Pickler):  # type: ignore[misc]
            def persistent_id(self, item: Any) -> Any:
                return note(item)

        try:
            Noting(buffer := io.BytesIO()).dump(value)
        except Exception as error:  # an object's own way of pickling may raise anything
            self.failure = str(error)
            return type(value).__name__
        return buffer.getvalue()

    def _note(self, item: Any) -> tuple[bool, bytes] | None:
        """For a path, or a class's id: whether it is a `Path`, and its text."""
        if isinstance(item, ModuleType):
            self._note_module(item.__name__)
        elif isinstance(item, type | FunctionType):
            for own in filter(_is_by_name, getattr(item, "__mro__", [item])):
                self._note_module(own.__module__)
        elif isinstance(item, CodeType):
            for name in item.co_names:
                found = files_for(name, users_folders())
                self.files.update(found)
                self._note_module(name if found else "")
        elif isinstance(item, Path) and item.is_absolute():
            return True, os.fsencode(item)
        elif type(item) is str and item in _CLASS_IDS:
            return False, b"class %d" % self._classes.setdefault(item, len(self._classes))
        elif type(item) is str and Path(item[:4]).is_absolute():
            return False, os.fsencode(item)
        return None

    def _note_module(self, name: str) -> None:
        path = file_of(sys.modules.get(name))
        if name != "__main__" and path and path.suffix == ".py" and is_users(path):
            self.modules.add(name)


class _Unpickler(pickle.Unpickler):
    def __init__(self, pickled: bytes, moved: Mapping[str, str]) -> None:
        super().__init__(io.BytesIO(pickled))
        self._moved = moved

    def persistent_load(self, pid: tuple[bool, bytes]) -> Any:
        is_path, text = pid[0], os.fsdecode(pid[1])
        return (Path if is_path else str)(self._moved.get(text, text))
