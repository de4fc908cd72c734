"""A packed controller, in the process of one run."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from sumo_lookahead._model.errors import ControllerError
from sumo_lookahead._own_controllers.enclosure import Enclosure
from sumo_lookahead._own_controllers.imports import importing_from, is_users
from sumo_lookahead._own_controllers.loading import OwnController, find_class, ready
from sumo_lookahead._own_controllers.packing import Source

_SYSTEM = ("/dev/", "/etc/", "/proc/", "/sys/", "/usr/share/")


class Unpacked:
    """Where this machine has the files as they were packed, it runs among them, as under `run`.

    Elsewhere it runs in a copy of them.
    """

    def __init__(self, source: Source, scratch: Path) -> None:
        self._source, self._scratch = source, scratch
        self._is_copy = not all(_holds(path, content) for path, content in source.files.items())
        self._is_copy |= not source.working_folder.is_dir()
        self._known = {str(self._place(path)) for path in source.files}
        self._stand_ins = {str(self._place(path)) for path in source.neighbours} - self._known
        self.enclosure = Enclosure(source.named.name, self._place(source.working_folder))
        self.unlisted: set[str] = set()  # files that it read, and that the digest does not cover

    @contextmanager
    def loaded(self, seed: int) -> Iterator[OwnController]:
        source, named, enclosure = self._source, self._source.named, self.enclosure
        moved = self._write_copy() if self._is_copy else {}
        named = replace(named, place=moved.get(named.place, named.place))
        sys.addaudithook(self._note_reading)
        with enclosure.installed(), importing_from([self._place(own) for own in source.folders]):
            enclosure.seed(seed)
            if source.state:
                with enclosure.calling():
                    named = replace(named, kind=source.state.restore(moved))
            kind = find_class(named, self._place(source.working_folder), enclosure)
            yield ready(named, kind, enclosure)

    def _place(self, path: Path) -> Path:
        return self._scratch.joinpath(*path.parts[1:]) if self._is_copy else path

    def _write_copy(self) -> dict[str, str]:
        """Each file that was not sent has an empty stand-in, so that looking for it is noticed."""
        source = self._source
        self._place(source.working_folder).mkdir(parents=True, exist_ok=True)
        for path, content in {**dict.fromkeys(source.neighbours, b""), **source.files}.items():
            self._place(path).parent.mkdir(parents=True, exist_ok=True)
            self._place(path).write_bytes(content)
        paths = {own for path in source.files for own in (path, path.parent)}
        return {str(path): str(self._place(path)) for path in paths}

    def _note_reading(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event != "open" or not self.enclosure.is_inside or isinstance(arguments[0], int):
            return
        path, flags = os.path.normpath(Path(os.fsdecode(arguments[0])).absolute()), arguments[2]
        if flags & os.O_WRONLY or not is_users(path) or path.startswith(_SYSTEM):
            return
        if self._is_copy and path in self._stand_ins:
            raise ControllerError(f"{Path(path).name} is not on this machine: list it in `files`")
        if path not in self._known and Path(path).is_file() and not path.endswith(".pyc"):
            self.unlisted.add(Path(path).name)


def _holds(path: Path, content: bytes) -> bool:
    with suppress(OSError):
        return path.read_bytes() == content
    return False
