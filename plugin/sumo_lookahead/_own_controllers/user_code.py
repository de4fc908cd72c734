"""Finds a user's controller class, packs its source for other machines, and loads it again."""

import ast
import hashlib
import sys
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from importlib import import_module, invalidate_caches
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import Any

import cloudpickle

from sumo_lookahead._model.errors import ControllerError, InputError, unknown

_PACKAGE = Path(__file__).parents[1]
_MOST_BYTES = 500_000_000


@dataclass(frozen=True)
class Source:
    """All that a machine with no shared disk needs to make the class."""

    spelling: str  # FILE.py:CLASS or module:CLASS, from the folder that holds `files`
    digest: str
    files: Mapping[str, bytes] = field(default_factory=dict, repr=False)
    pickled: bytes = field(default=b"", repr=False)  # for a class that has no file

    def unpack(self, folder: Path) -> type:
        for name, content in self.files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
        if self.pickled:
            with blaming(self.spelling):
                return _checked(cloudpickle.loads(self.pickled), self.spelling)
        return load(self.spelling, folder)


def name_of(controller: str | type) -> str:
    return controller.strip() if isinstance(controller, str) else controller.__name__


def load(controller: str | type, folder: Path | None = None) -> type:
    """A file's or module's name starts from `folder`, or else from the working directory."""
    if not isinstance(controller, str):
        return _checked(controller, getattr(controller, "__name__", repr(controller)))
    place, _, name = controller.strip().rpartition(":")
    if not place or not name.isidentifier():
        raise InputError(f"name a controller as FILE.py:CLASS or module:CLASS, not '{controller}'")
    folder = (folder or Path()).absolute()
    if place.endswith(".py"):
        module = _from_file(folder / Path(place).expanduser(), controller)
    else:
        _put_on_path(folder)
        with blaming(controller):
            module = import_module(place)
    classes = [key for key, value in vars(module).items() if isinstance(value, type)]
    if name not in classes:
        raise ControllerError(f"{place}: {unknown('class', name, classes)}")
    return _checked(getattr(module, name), controller)


def pack(controller: str | type) -> Source:
    """With the modules beside it that it imports, and the data that it lists in `files`."""
    kind = load(controller)
    if not isinstance(controller, str):
        pickled = cloudpickle.dumps(kind)  # by value if it is from a notebook or a script
        if kind.__module__ == "__main__" or "<locals>" in kind.__qualname__:
            return Source(kind.__name__, hashlib.sha256(pickled).hexdigest(), {}, pickled)
        controller = f"{kind.__module__}:{kind.__name__}"
    place, _, name = controller.strip().rpartition(":")
    if place.endswith(".py"):
        path = Path(place).expanduser().absolute()
        root, place = path.parent, path.name
    else:
        spec = find_spec(place)
        path = Path(spec.origin if spec and spec.origin else place)
        root = path.parents[place.count(".") + (path.name == "__init__.py")]
    is_installed = root.name in ("site-packages", "dist-packages")
    top = root / path.relative_to(root).parts[0]
    code = {path, *top.rglob("*.py")} if is_installed else _with_imports(path, root, set())
    files = _read({*code, *(path.parent / own for own in getattr(kind, "files", ()))}, root)
    digests = [(own, hashlib.sha256(content).hexdigest()) for own, content in files.items()]
    digest = hashlib.sha256(repr((name, digests)).encode()).hexdigest()
    return Source(f"{place}:{name}", digest, {} if is_installed else files)


@contextmanager
def blaming(name: str) -> Iterator[None]:
    """Turns whatever the user's code raises into an error that shows their own line."""
    try:
        yield
    except (Exception, SystemExit) as error:
        frames = [
            frame
            for frame in traceback.extract_tb(error.__traceback__)
            if not Path(frame.filename).is_relative_to(_PACKAGE)
            and not frame.filename.startswith((sys.prefix, sys.base_prefix, "<frozen"))
        ]
        where = ""
        if isinstance(error, SyntaxError):
            where = _line(error.filename or "", error.lineno, error.text)
        elif frames:
            where = _line(frames[-1].filename, frames[-1].lineno, frames[-1].line)
        reason = " ".join(f"{type(error).__name__}: {error}".split())
        raise ControllerError(f"{name} failed{where} with {reason}") from error


def _line(file: str, number: int | None, text: str | None) -> str:
    return f" in {Path(file).name}, line {number} (`{(text or '').strip()}`),"


def _checked(kind: Any, name: str) -> type:
    if not isinstance(kind, type) or not callable(getattr(kind, "choose", None)):
        raise ControllerError(f"{name} is no class with a method `choose(self, view)`")
    return kind


def _from_file(path: Path, spelling: str) -> ModuleType:
    """From its text, as Python's cache can miss a quick edit."""
    try:
        text = path.read_bytes()
    except OSError as error:
        raise ControllerError(f"cannot read {path}: {error.strerror}") from error
    module = ModuleType(f"controller_{hashlib.sha256(bytes(path)).hexdigest()[:8]}")
    module.__file__, sys.modules[module.__name__] = str(path), module
    _put_on_path(path.parent)
    with blaming(spelling):
        exec(compile(text, path, "exec", dont_inherit=True), vars(module))
    return module


def _put_on_path(folder: Path) -> None:
    if str(folder) not in sys.path:
        sys.path.append(str(folder))  # last, so that a user's `random.py` breaks nothing of ours
    invalidate_caches()


def _with_imports(path: Path, root: Path, found: set[Path]) -> set[Path]:
    if path in found or not path.is_file() or not path.is_relative_to(root):
        return found
    found.add(path)
    _with_imports(path.parent / "__init__.py", root, found)
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            level, module = getattr(node, "level", 0), getattr(node, "module", None) or ""
            base = (path.parents[level - 1] if level else root).joinpath(*module.split("."))
            for target in (base.joinpath(*alias.name.split(".")) for alias in node.names):
                for part in (target, *target.parents):
                    _with_imports(part.parent / f"{part.name}.py", root, found)
                    _with_imports(part / "__init__.py", root, found)
    return found


def _read(paths: set[Path], root: Path) -> dict[str, bytes]:
    try:
        if sum(path.stat().st_size for path in paths) > _MOST_BYTES:
            raise ControllerError(f"a controller's files may have up to {_MOST_BYTES:,} bytes")
        if outside := [path for path in paths if ".." in path.parts or root not in path.parents]:
            raise ControllerError(f"{outside[0]} must lie within the controller's folder, {root}")
        return {path.relative_to(root).as_posix(): path.read_bytes() for path in sorted(paths)}
    except OSError as error:
        raise ControllerError(f"cannot read {error.filename}: {error.strerror}") from error
