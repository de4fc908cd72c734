"""Reads a configuration by asking SUMO, which alone knows all its spellings."""

import os
import tempfile
import xml.etree.ElementTree as ET
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote, unquote

from sumo_lookahead._model.errors import InputError
from sumo_lookahead._scenario.tools import run_tool
from sumo_lookahead._scenario.xml import elements, is_true, reading, seconds


@dataclass(frozen=True)
class Configuration:
    """SUMO's options under their full names, with absolute, %-escaped paths."""

    source: Path
    options: Mapping[str, str]

    @property
    def name(self) -> str:
        """A short name: the file's, or its folder's where the file's says nothing."""
        stem = self.source.name.partition(".")[0]
        return (
            self.source.absolute().parent.name if stem in ("", "scenario", "run", "osm") else stem
        )

    def files(self, option: str) -> list[Path]:
        names = self.options.get(option, "").split(",")
        return [Path(unquote(name.strip())) for name in names if name.strip()]

    def is_set(self, option: str) -> bool:
        return is_true(self.options.get(option, ""))

    def time_s(self, option: str, default_s: float) -> float:
        with reading(self.source):
            return seconds(self.options[option]) if option in self.options else default_s

    def updated(self, options: Mapping[str, str | None]) -> "Configuration":
        """With other values for some options. None takes one back to SUMO's default."""
        merged = {**self.options, **options}
        return Configuration(self.source, {k: v for k, v in merged.items() if v is not None})

    def with_files(self, option: str, *paths: Path) -> "Configuration":
        return self.updated({option: ",".join(_escaped(path) for path in paths)})

    def write(self, path: Path) -> None:
        root = ET.Element("configuration")
        for option, value in self.options.items():
            ET.SubElement(root, option, value=value)
        ET.indent(root)
        ET.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)


def read_configuration(source: Path, sumo_options: Sequence[str]) -> Configuration:
    """All the options that a SUMO command line amounts to. `source` names it in messages."""
    with tempfile.TemporaryDirectory() as folder:
        saved = Path(folder) / "saved.sumocfg"
        run_tool("sumo", [*sumo_options, "--save-configuration", saved], about=source)
        if not saved.exists():
            raise InputError(f"the SUMO options '{' '.join(sumo_options)}' start no simulation")
        options = {
            option.tag: _anchored(option, folder)
            for section in elements(saved)
            for option in section
        }
    if "net-file" not in options:
        raise InputError(f"{source} names no net-file: is it a SUMO configuration (.sumocfg)?")
    return Configuration(source, options)


def _escaped(path: Path) -> str:
    return "".join(quote(char) if char in " %;" else char for char in str(path.absolute()))


def _anchored(option: ET.Element, folder: str) -> str:
    """SUMO saves a relative path as seen from the saved file, which is about to go."""
    items = option.attrib["value"].split(",")
    if option.tag != "output-prefix":
        items = [os.path.normpath(Path(folder, i)) if i.startswith("../") else i for i in items]
    return ",".join(items)
