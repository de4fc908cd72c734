"""The options that `run` and `compare` share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.settings import Options
from sumo_lookahead._model.values import plain
from sumo_lookahead._options.reading import read_options

File = str | PathLike[str]


@dataclass(frozen=True)
class Given:
    routes: list[Path]
    sumo_options: list[str]
    config: Path | None
    values: Mapping[str, Any]

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> "Given":
        values = {key: plain(value) for key, value in keywords.items() if value is not None}
        routes, words = values.pop("routes", ()), values.pop("sumo_options", ())
        if isinstance(words, str):
            raise InputError('sumo_options must be a list, such as ["--scale", "2"]')
        config = Path(values.pop("config")) if "config" in values else None
        return cls([Path(path) for path in listed(routes)], list(map(str, words)), config, values)

    def options(self, ignored: Sequence[str] = (), **more: Any) -> Options:
        return read_options(self.config, {**self.values, **more}, ignored)


def listed(files: File | Sequence[File]) -> list[str]:
    return [fspath(file) for file in ([files] if isinstance(files, str | PathLike) else files)]
