"""From what a user calls a scenario to its configuration."""

from collections.abc import Sequence
from pathlib import Path

from sumo_lookahead._model.errors import InputError
from sumo_lookahead._scenario.bundled import bundled_names, bundled_scenario
from sumo_lookahead._scenario.configuration import Configuration, read_configuration
from sumo_lookahead._scenario.xml import root_tag


def locate(
    name: str, routes: Sequence[Path] = (), sumo_options: Sequence[str] = ()
) -> Configuration:
    """`name` is a `.sumocfg`, a network file or the name of a bundled scenario."""
    path = Path(name)
    if not path.is_file() and name in bundled_names():
        path = bundled_scenario(name)
    elif path.is_dir():
        raise InputError(f"{path} is a folder: name the .sumocfg file in it")
    elif not path.exists():
        raise InputError(
            f"there is no file {path}, nor a bundled scenario of that name "
            f"({', '.join(bundled_names())})"
        )
    is_network = root_tag(path) == "net"
    options = ["--net-file" if is_network else "--configuration-file", str(path.absolute())]
    if routes:
        options += ["--route-files", ",".join(str(route.absolute()) for route in routes)]
    return read_configuration(path, [*options, *sumo_options])
