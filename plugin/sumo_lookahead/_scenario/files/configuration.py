"""SUMO's options for one scenario, and two ways to hand them to SUMO."""

import xml.etree.ElementTree as ET
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from sumo_lookahead._files import write_xml
from sumo_lookahead._model.names import scenario_name
from sumo_lookahead._scenario.files.spelling import (
    for_command_line,
    for_configuration,
    is_true,
    listed_paths,
    seconds,
)
from sumo_lookahead._scenario.files.xml import reading

Value = str | tuple[Path, ...]  # the files of a list are absolute
# SUMO looks for these beside the configuration file, although they are unset or no file options.
_BESIDE_THE_FILE = {
    "save-state.prefix": "state",
    "phemlight-path": "PHEMlight",
    "device.ssm.file": "",
    "device.toc.file": "",
}


@dataclass(frozen=True)
class Configuration:
    source: Path  # names the scenario in messages
    options: Mapping[str, Value]  # under their full names, with variables replaced
    file: Path | None = None  # the configuration file, if there is one
    overridden: frozenset[str] = frozenset()  # the options whose value is not the file's
    sumo: Path | None = None  # the user's own program

    @property
    def name(self) -> str:
        return scenario_name(self.source.absolute())

    def text(self, option: str, default: str = "") -> str:
        value = self.options.get(option, default)
        return value if isinstance(value, str) else ",".join(map(str, value))

    def files(self, option: str) -> list[Path]:
        value = self.options.get(option, ())
        return [] if isinstance(value, str) else list(value)

    def is_set(self, option: str) -> bool:
        return is_true(self.text(option))

    def time_s(self, option: str, default_s: float) -> float:
        with reading(self.source):
            return seconds(self.text(option)) if option in self.options else default_s

    def updated(self, options: Mapping[str, Value]) -> "Configuration":
        overridden = self.overridden.union(options)
        return replace(self, options={**self.options, **options}, overridden=overridden)

    def with_files(self, option: str, *paths: Path) -> "Configuration":
        return self.updated({option: tuple(path.absolute() for path in paths)})

    def arguments(self, links: Path) -> list[str]:
        """With the user's own file, so that all that SUMO finds or puts beside it stays there."""
        words = ["-c", for_command_line(self.file, links, also_avoid="%")] if self.file else []
        for option, value in self.options.items():
            if option in self.overridden or not self.file:
                if not isinstance(value, str):
                    value = ",".join(for_command_line(path, links) for path in value)
                words += [f"--{option}", value]
        return words

    def write(self, path: Path) -> None:
        """All in one new file, which leaves the command line free for further options."""
        options, folder = dict(self.options), self.file.parent if self.file else Path.cwd()
        for option, default in _BESIDE_THE_FILE.items():
            if isinstance(name := options.get(option, default), str) and name:
                options[option] = listed_paths(name, folder, is_escaped=bool(self.file))
        texts = {
            option: value
            if isinstance(value, str)
            else ",".join(for_configuration(file, path.parent) for file in value)
            for option, value in options.items()
        }
        write_options(texts, path)


def write_options(options: Mapping[str, str], path: Path) -> None:
    root = ET.Element("configuration")
    for option, value in options.items():
        ET.SubElement(root, option, value=value)
    write_xml(path, root)
