"""Makes an hour of seeded traffic for a network with SUMO's randomTrips."""

import tempfile
import xml.etree.ElementTree as ET
from pathlib import Path
from shutil import copyfile, move

from sumo_lookahead._files import replacing
from sumo_lookahead._scenario.files.spelling import HOUR_S
from sumo_lookahead._scenario.files.tools import run_tool
from sumo_lookahead._scenario.files.xml import tree


def random_cars(network: Path, out: Path, per_hour: float, seed: int) -> None:
    """Mostly through traffic on the larger roads, as in a real extract."""
    options = ["--vehicle-class", "passenger", "--prefix", "car", "--lanes"]
    options += ["--speed-exponent", "2", "--fringe-factor", "10", "--min-distance", "100"]
    options += ["--trip-attributes", 'departLane="best" departSpeed="max"']
    _random_trips(network, out, per_hour, seed, options)


def random_walks(network: Path, out: Path, per_hour: float, seed: int) -> None:
    options = ["--pedestrians", "--prefix", "walk", "--max-distance", "1000"]
    _random_trips(network, out, per_hour, seed, options)


def _random_trips(network: Path, out: Path, per_hour: float, seed: int, options: list[str]) -> None:
    """Works on a copy, as the script leaves files behind and trips over some names."""
    arguments = ["--net-file", "net.xml", "--route-file", "routes.xml", "--end", str(HOUR_S)]
    arguments += ["--insertion-rate", str(per_hour), "--seed", str(seed), "--random-depart"]
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        copyfile(network, scratch / "net.xml")
        run_tool(
            "randomTrips.py", [*arguments, "--validate", *options], about=network, folder=scratch
        )
        move(scratch / "routes.xml", out)


def as_random_flows(path: Path) -> None:
    """Each trip becomes a Poisson stream that sends one in the hour, on average."""
    root = tree(path)
    for trip in root:
        if tag := {"vehicle": "flow", "trip": "flow", "person": "personFlow"}.get(trip.tag):
            trip.tag = tag
            del trip.attrib["depart"]
            trip.attrib |= {"begin": "0", "end": str(HOUR_S), "period": f"exp({1 / HOUR_S:.8f})"}
    with replacing(path) as draft:
        ET.ElementTree(root).write(draft, encoding="utf-8", xml_declaration=True)
