"""Imports a user's modules as a fresh process would, and leaves no trace of them."""

import ast
import os
import site
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import machinery
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import CodeType, ModuleType

_INSTALLED = tuple(
    f"{folder}{os.sep}"
    for folder in (
        *(sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")),
        site.getusersitepackages(),
        Path(__file__).parents[1],
    )
)


def is_users(path: str | Path) -> bool:
    """False for Python itself, for installed packages, and for this package."""
    text = f"{os.path.normpath(Path(path).absolute())}{os.sep}"
    is_installed = text.startswith(_INSTALLED) or "-packages" + os.sep in text
    return not is_installed and not str(path).startswith("<frozen")


def file_of(module: ModuleType | None) -> Path | None:
    path = getattr(module, "__dict__", {}).get("__file__")
    return Path(path).absolute() if isinstance(path, str) else None


def users_folders() -> list[Path]:
    """Those of the import path."""
    return [Path(own).absolute() for own in sys.path if is_users(own) and Path(own).is_dir()]


@contextmanager
def importing_from(folders: Sequence[Path]) -> Iterator[None]:
    """They come after the installed packages, so that a user's `random.py` breaks nothing.

    A module that the caller imported from elsewhere gives way to one in the first folder.
    """
    path, hidden = sys.path[:], _namesakes(folders[0]) if folders else {}
    sys.path[:] = [*(p for p in path if not is_users(p)), *map(str, folders)]
    sys.path += [p for p in path if p not in sys.path]
    for name in hidden:
        del sys.modules[name]
    before = set(sys.modules)
    sys.path_hooks.insert(0, _find_afresh)
    _forget_finders()
    try:
        yield
    finally:
        for name in [n for n in sys.modules.keys() - before if _is_own(sys.modules[n])]:
            del sys.modules[name]
        sys.modules.update(hidden)
        sys.path[:] = path
        sys.path_hooks.remove(_find_afresh)
        _forget_finders()


def with_imports(paths: Iterable[Path], folders: Sequence[Path]) -> set[Path]:
    """With the user's modules that they import, inside functions too."""
    found: set[Path] = set()
    pending = list(paths)
    while pending:
        path = pending.pop()
        if path not in found and path.is_file():
            found.add(path)
            pending.append(path.with_name("__init__.py"))
            for level, name in imported_by(path):
                pending += files_for(name, path.parents[level - 1 : level] if level else folders)
    return found


def imported_by(path: Path) -> Iterator[tuple[int, str]]:
    """Each name with its number of leading dots."""
    with suppress(SyntaxError, ValueError, OSError):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from ((0, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                names = (f"{node.module or ''}.{alias.name}" for alias in node.names)
                yield from ((node.level, name.lstrip(".")) for name in names)


def files_for(name: str, folders: Sequence[Path]) -> list[Path]:
    """Those that importing it would run."""
    parts = name.split(".")
    for folder in folders:
        stems = [folder.joinpath(*parts[:count]) for count in range(1, len(parts) + 1)]
        files = [own for stem in stems for own in (Path(f"{stem}.py"), stem / "__init__.py")]
        if found := [own for own in files if own.is_file()]:
            return found
    return []


class SourceLoader(machinery.SourceFileLoader):
    """Reads the text, as Python's cache can miss a quick edit."""

    def get_code(self, fullname: str) -> CodeType:
        return compile(self.get_data(self.path), self.path, "exec", dont_inherit=True)


def import_file(name: str, path: Path) -> ModuleType:
    loader = SourceLoader(name, str(path))
    spec = spec_from_file_location(name, path, loader=loader)
    module = sys.modules[name] = module_from_spec(spec) if spec else ModuleType(name)
    loader.exec_module(module)
    return module


def _find_afresh(folder: str) -> machinery.FileFinder:
    if not is_users(folder) or not Path(folder).is_dir():
        raise ImportError
    extensions = machinery.ExtensionFileLoader, machinery.EXTENSION_SUFFIXES
    return machinery.FileFinder(folder, extensions, (SourceLoader, machinery.SOURCE_SUFFIXES))


def _forget_finders() -> None:
    for folder in [own for own in sys.path_importer_cache if is_users(own)]:
        del sys.path_importer_cache[folder]


def _is_own(module: ModuleType) -> bool:
    loader = getattr(module, "__dict__", {}).get("__loader__")
    if isinstance(loader, machinery.NamespaceLoader):
        return all(map(is_users, module.__path__))
    return isinstance(loader, SourceLoader)


def _namesakes(folder: Path) -> dict[str, ModuleType]:
    tops = {
        name
        for name, module in list(sys.modules.items())
        if "." not in name and name != "__main__"
        if (path := file_of(module)) and is_users(path)
        if (own := files_for(name, [folder])) and path.resolve() not in map(Path.resolve, own)
    }
    return {name: own for name, own in list(sys.modules.items()) if name.split(".")[0] in tops}
