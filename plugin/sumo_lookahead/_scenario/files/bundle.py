"""A scenario packed to run anywhere, with none of its own outputs."""

import hashlib
import xml.etree.ElementTree as ET
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from sumo_lookahead._model.errors import InputError
from sumo_lookahead._scenario.files.configuration import Configuration, Value, write_options
from sumo_lookahead._scenario.files.spelling import expanded
from sumo_lookahead._scenario.files.xml import mentions, reading, tree

_XML_INPUTS = ("net-file", "route-files", "additional-files", "weight-files", "load-state")
_OTHER_INPUTS = (
    "astar.all-distances",
    "astar.landmark-distances",
    "device.fcd-replay.file",
    "device.fcd-replay.files",
    "device.ssm.filter-edges.input-file",
)
_INPUT_FOLDERS = ("phemlight-path",)  # stay where they are
_INPUT_ATTRIBUTES = {
    "calibrator": "file",
    "include": "href",
    "rerouter": "file",
    "variableSpeedSign": "file",
}
DEVICE_OUTPUTS = ("device.ssm.file", "device.toc.file")  # options, and parameters of vehicles
_NOWHERE = "NUL"


@dataclass(frozen=True)
class Bundle:
    name: str
    options: Mapping[str, str]
    inputs: Mapping[str, tuple[str, ...]]  # for each list of files, their names in `files`
    files: Mapping[str, bytes]
    sumo: Path | None

    @cached_property
    def fingerprint(self) -> str:
        digest = hashlib.sha256(repr(sorted({**self.options, **self.inputs}.items())).encode())
        for content in self.files.values():
            digest.update(hashlib.sha256(content).digest())
        return digest.hexdigest()

    def unpack(self, folder: Path) -> Configuration:
        for name, content in self.files.items():
            (folder / name).write_bytes(content)
        file = folder / "bundle.sumocfg"
        write_options({**self.options, **{k: ",".join(v) for k, v in self.inputs.items()}}, file)
        options: dict[str, Value] = dict(self.options)
        options |= {k: tuple(folder / name for name in names) for k, names in self.inputs.items()}
        return Configuration(Path(self.name), options, file, sumo=self.sumo)


def pack(name: str, configuration: Configuration) -> Bundle:
    options, inputs, files = {}, {}, dict[str, bytes]()
    for option, value in configuration.options.items():
        paths = configuration.files(option)
        if option in _XML_INPUTS:
            has_outputs = option == "additional-files"
            inputs[option] = tuple(_add_xml(path, files, has_outputs, ()) for path in paths)
        elif option in _OTHER_INPUTS:
            inputs[option] = tuple(_add_as_it_is(path, files) for path in paths)
        elif option in _INPUT_FOLDERS:
            options[option] = configuration.text(option)
        elif option in DEVICE_OUTPUTS:
            options[option] = _NOWHERE
        elif isinstance(value, str) and "output" not in option and not option.startswith("save-"):
            options[option] = value
    return Bundle(name, options, inputs, files, configuration.sumo)


def _add(content: bytes, files: dict[str, bytes]) -> str:
    name = f"input-{len(files)}.xml"
    files[name] = content
    return name


def _add_as_it_is(path: Path, files: dict[str, bytes]) -> str:
    with reading(path):
        return _add(path.read_bytes(), files)


def _add_xml(
    path: Path, files: dict[str, bytes], has_outputs: bool, within: tuple[Path, ...]
) -> str:
    """With all that it refers to, and with its outputs discarded."""
    if path.resolve() in within:
        raise InputError(f"{path} includes itself")
    if not has_outputs and not mentions(path, "<include", 'key="file"', *DEVICE_OUTPUTS):
        return _add_as_it_is(path, files)
    root = tree(path)
    for element in root.iter():
        attributes, source = element.attrib, _INPUT_ATTRIBUTES.get(element.tag)
        for output in {"file", "dest", "output"} & attributes.keys() - {source}:
            attributes[output] = _NOWHERE
        if element.tag == "param" and attributes.get("key") in ("file", *DEVICE_OUTPUTS):
            attributes["value"] = _NOWHERE
        if source and attributes.get(source):
            named = path.parent / expanded(attributes[source])
            attributes[source] = _add_xml(named, files, has_outputs, (*within, path.resolve()))
        attributes.pop("edgesFile", None)  # it only narrows an output
    return _add(ET.tostring(root, encoding="utf-8"), files)
