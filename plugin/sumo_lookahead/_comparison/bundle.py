"""A scenario packed to run anywhere, without touching the user's folder."""

import gzip
import hashlib
import xml.etree.ElementTree as ET
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from sumo_lookahead._scenario.configuration import Configuration
from sumo_lookahead._scenario.xml import elements, is_packed, reading

_INPUTS = ("net-file", "route-files", "additional-files", "weight-files", "load-state")
_LOGS = ("log", "message-log", "error-log", "netstate-dump", "gui-settings-file")
_READS_ITS_FILE = ("variableSpeedSign", "rerouter", "calibrator")


@dataclass(frozen=True)
class Bundle:
    name: str
    options: Mapping[str, str]  # with the inputs under the names of `files`
    files: Mapping[str, bytes]

    @cached_property
    def fingerprint(self) -> str:
        digest = hashlib.sha256(repr(sorted(self.options.items())).encode())
        for content in self.files.values():
            digest.update(hashlib.sha256(content).digest())
        return digest.hexdigest()

    def unpack(self, folder: Path) -> Configuration:
        for name, content in self.files.items():
            (folder / name).write_bytes(content)
        configuration = Configuration(Path(self.name), self.options)
        for option in set(_INPUTS) & set(self.options):
            paths = (folder / path for path in configuration.files(option))
            configuration = configuration.with_files(option, *paths)
        return configuration


def pack(name: str, configuration: Configuration) -> Bundle:
    """The scenario's own outputs are left out: many runs at once would write over each other."""
    options = {k: v for k, v in configuration.options.items() if not _is_output(k)}
    files: dict[str, bytes] = {}
    for option in (option for option in _INPUTS if option in options):
        names = []
        for number, path in enumerate(configuration.files(option)):
            names.append(f"{option}-{number}.xml")
            with reading(path):
                content = path.read_bytes()
                plain = gzip.decompress(content) if is_packed(content) else content
            is_whole = option != "additional-files" and b"<include" not in plain
            files[names[-1]] = content if is_whole else _self_contained(path, files)
        options[option] = ",".join(names)
    return Bundle(name, options, files)


def stop_time_switches(configuration: Configuration, signals: Collection[str]) -> None:
    """In an unpacked bundle, keeps a time switch from putting a baseline's program aside."""
    for path in configuration.files("additional-files"):
        tree = ET.parse(path)
        for switch in tree.findall("wautJunction"):
            if switch.get("junctionID") in signals:
                tree.getroot().remove(switch)
        tree.write(path, encoding="utf-8")


def _is_output(option: str) -> bool:
    is_device_file = option.startswith("device.") and option.endswith(".file")
    return "output" in option or option.startswith("save-") or option in _LOGS or is_device_file


def _self_contained(path: Path, files: dict[str, bytes]) -> bytes:
    """With its includes in place, and its outputs discarded."""
    root = ET.Element("additional")
    for element in elements(path):
        if element.tag in _READS_ITS_FILE and "file" in element.attrib:
            name = f"input-{len(files)}.xml"
            files[name] = (path.parent / element.attrib["file"]).read_bytes()
            element.set("file", name)
        elif "file" in element.attrib:
            element.set("file", "NUL")
        for attribute in {"dest", "output"} & set(element.attrib):
            element.set(attribute, "NUL")
        root.append(element)
    return bytes(ET.tostring(root, encoding="utf-8"))
