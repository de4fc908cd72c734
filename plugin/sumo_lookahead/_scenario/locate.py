"""From what a user calls a scenario, or from a SUMO command, to its configuration.

SUMO itself lists the options, as it alone knows all their synonyms. It leaves their values as
they were written, so those are worked out here.
"""

import xml.etree.ElementTree as ET
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from sumo_lookahead._model.errors import InputError
from sumo_lookahead._scenario.bundled import bundled_names, bundled_scenario
from sumo_lookahead._scenario.files.configuration import Configuration, Value
from sumo_lookahead._scenario.files.spelling import expanded, listed_paths
from sumo_lookahead._scenario.files.tools import binary, run_tool
from sumo_lookahead._scenario.files.xml import root

_CONFIGURATION_FLAGS = ("-c", "--configuration-file", "--configuration")


def locate(
    name: str,
    routes: Sequence[Path] = (),
    sumo_options: Sequence[str] = (),
    sumo: Path | None = None,
) -> Configuration:
    """`name` is a `.sumocfg`, a network file or the name of a bundled scenario."""
    path = Path(name if Path(name).exists() else expanded(name))
    if not path.is_file() and name in bundled_names():
        path = bundled_scenario(name)
    elif path.is_dir():
        raise InputError(f"{path} is a folder: name the .sumocfg file in it")
    elif not path.exists():
        raise InputError(
            f"there is no file {path}, nor a bundled scenario of that name "
            f"({', '.join(bundled_names())})"
        )
    if root(path).tag == "net":
        configuration = _read(path, None, sumo_options, sumo).with_files("net-file", path)
    else:
        configuration = _with_a_network(_read(path, path.absolute(), sumo_options, sumo))
    files = [
        file
        for route in routes
        for file in ([route] if route.exists() else _on_the_command_line(str(route)))
    ]
    return configuration.with_files("route-files", *files) if files else configuration


def read_command(words: Sequence[str], sumo: Path | None) -> Configuration:
    """`words` follow the program's name."""
    if len(words) == 1 and not words[0].startswith("-"):
        return locate(words[0], sumo=sumo)
    for place, word in enumerate(words):
        flag, equals, name = word.partition("=")
        if flag in _CONFIGURATION_FLAGS and (equals or place + 1 < len(words)):
            name, rest = (name, place + 1) if equals else (words[place + 1], place + 2)
            return locate(name, (), [*words[:place], *words[rest:]], sumo)
    source = Path(next((word for word in words if not word.startswith("-")), words[0]))
    return _with_a_network(_read(source, None, words, sumo))


def _read(
    source: Path, file: Path | None, words: Sequence[str], sumo: Path | None
) -> Configuration:
    file_options = _file_options(sumo)
    given = _as_written(source, words, None, sumo) if words else {}
    # From the file's own folder, SUMO puts nothing before its paths.
    merged = _as_written(source, ["-c", file.name, *words], file.parent, sumo) if file else given
    options: dict[str, Value] = {}
    for option, text in merged.items():
        if option in file_options:
            own = given.get(option, "")  # at the end, if `+option` has appended it to the file's
            paths = listed_paths(text.removesuffix(own), (file or source).parent, is_escaped=True)
            options[option] = paths + _on_the_command_line(own)
        else:
            options[option] = expanded(text)
    return Configuration(source, options, file, frozenset(given), sumo)


def _on_the_command_line(text: str) -> tuple[Path, ...]:
    return listed_paths(text, Path.cwd(), is_escaped=False)


def _with_a_network(configuration: Configuration) -> Configuration:
    if not configuration.files("net-file"):
        raise InputError(
            f"{configuration.source} names no net-file: is it a SUMO configuration (.sumocfg)?"
        )
    return configuration


def _as_written(
    source: Path, words: Sequence[str], folder: Path | None, sumo: Path | None
) -> dict[str, str]:
    arguments = ["--save-configuration", "stdout", *words]
    saved = _xml_in(run_tool("sumo", arguments, about=source, folder=folder, own=sumo))
    if saved is None:
        raise InputError(f"the SUMO options '{' '.join(words)}' start no simulation")
    return {option.tag: option.attrib["value"] for option in saved.iterfind("*/*[@value]")}


@cache
def _file_options(sumo: Path | None) -> set[str]:
    template = _xml_in(run_tool("sumo", ["--save-template", "stdout"], about="options", own=sumo))
    if template is None:
        raise InputError(f"{binary('sumo', sumo)} is not SUMO's program `sumo`")
    return {option.tag for option in template.iterfind("*/*[@type='FILE']")}


def _xml_in(output: str) -> ET.Element | None:
    """With `verbose`, SUMO prints more before and after it."""
    start, end = output.find("<?xml"), output.rfind("onfiguration>")
    return ET.fromstring(output[start : end + len("onfiguration>")]) if 0 <= start < end else None
