"""From an OpenStreetMap extract to a scenario with an hour of traffic."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from shutil import copyfile

from sumo_lookahead._model.errors import InputError
from sumo_lookahead._scenario.files.configuration import Configuration, write_options
from sumo_lookahead._scenario.files.spelling import HOUR_S
from sumo_lookahead._scenario.files.tools import run_tool, sumo_home
from sumo_lookahead._scenario.files.xml import elements, root
from sumo_lookahead._scenario.importing.demand import (
    as_random_flows,
    random_cars,
    random_walks,
)
from sumo_lookahead._scenario.importing.trial import flows
from sumo_lookahead._scenario.reader import Scenario, read_scenario

_NETWORK, _STOPS, _LINES = "network.net.xml", "stops.add.xml", "lines.xml"
_CARS, _WALKS = "cars.rou.xml", "walks.rou.xml"
_NETCONVERT = [
    # A map draws one crossroads as several nodes, with a signal on each approach.
    *("--geometry.remove", "--junctions.join", "--tls.join", "--tls.guess-signals"),
    *("--tls.discard-simple", "--tls.default-type", "actuated"),
    *("--ramps.guess", "--osm.turn-lanes", "--no-turnarounds.except-deadend"),
    *("--keep-edges.components", "1", "--output.street-names"),
]
# Vehicles an hour on the busiest lane: well loaded, but short of what it can carry.
_SIGNALLED_LANE_FLOW, _FREE_LANE_FLOW = 450, 700
_PILOT_TRIPS = 1000
_MOST_TRIALS, _REDUCTION = 8, 0.7  # a rate that jams is tried again at this share
_WALKS_PER_CAR = 0.25
_TRANSIT_PERIOD_S = 900


@dataclass(frozen=True, kw_only=True)
class ImportOptions:
    cars_per_hour: float | None = None  # chosen to suit the network
    seed: int = 1
    left_hand: bool = False
    pedestrians: bool = False
    transit: bool = False
    varies: bool = False


@dataclass(frozen=True)
class Imported:
    path: Path
    scenario: Scenario
    cars_per_hour: float
    transit_lines: int
    jammed_at: tuple[float, ...]  # the rates that failed their trial run


def import_osm(source: Path, folder: Path, options: ImportOptions) -> Imported:
    if (tag := root(source).tag) != "osm":
        raise InputError(f"{source} is not OpenStreetMap XML: it begins with <{tag}>, not <osm>")
    network = folder / _NETWORK
    _convert(source, folder, options)
    scenario = read_scenario(Configuration(source, {}).with_files("net-file", network))
    routes, files = [_CARS, *[_WALKS] * options.pedestrians], {"net-file": _NETWORK}
    lines = sum(1 for _ in elements(folder / _LINES, ["ptLine"])) if options.transit else 0
    if lines:
        routes.append("transit.rou.xml")
        _schedule_transit(source, folder, routes[-1], options.seed)
        files["additional-files"] = _STOPS
    path = folder / "scenario.sumocfg"
    write_options({**files, "route-files": ",".join(routes), "end": str(HOUR_S)}, path)
    if options.cars_per_hour:
        _make_demand(folder, options.cars_per_hour, options)
        return Imported(path, scenario, options.cars_per_hour, lines, jammed_at=())
    first, jammed_at = fitting_rate(scenario, network, options.seed), []
    for trial in range(_MOST_TRIALS):
        rate = max(10.0, round(first * _REDUCTION**trial, -1))
        _make_demand(folder, rate, options)
        if flows(path):
            break
        jammed_at.append(rate)
    return Imported(path, scenario, rate, lines, tuple(jammed_at))


def _make_demand(folder: Path, cars_per_hour: float, options: ImportOptions) -> None:
    network = folder / _NETWORK
    random_cars(network, folder / _CARS, cars_per_hour, options.seed)
    if options.pedestrians:
        random_walks(network, folder / _WALKS, _WALKS_PER_CAR * cars_per_hour, options.seed)
    if options.varies:
        for name in (_CARS, *[_WALKS] * options.pedestrians):
            as_random_flows(folder / name)


def _convert(source: Path, folder: Path, options: ImportOptions) -> None:
    types, classes, arguments = ["", "UrbanDe"], ["passenger"], list(_NETCONVERT)
    if options.left_hand:
        arguments.append("--lefthand")
    if options.pedestrians:
        types.append("Pedestrians")
        classes.append("pedestrian")
        arguments += ["--sidewalks.guess", "--crossings.guess"]
    if options.transit:
        classes += ["bus", "tram"]
        arguments += ["--ptstop-output", _STOPS, "--ptline-output", _LINES]
    maps = sumo_home() / "data" / "typemap"
    arguments += ["--type-files", ",".join(str(maps / f"osmNetconvert{t}.typ.xml") for t in types)]
    arguments += ["--keep-edges.by-vclass", ",".join(classes), "--output-file", _NETWORK]
    copy = copyfile(source, folder / "map.osm")  # netconvert would split a name at a comma
    run_tool("netconvert", ["--osm-files", copy.name, *arguments], about=source, folder=folder)
    copy.unlink()


def fitting_rate(scenario: Scenario, network_file: Path, seed: int) -> float:
    """Routes a sample of trips, and scales it until the busiest lane is well loaded."""
    pilot, network = network_file.with_name("pilot.rou.xml"), scenario.network
    random_cars(network_file, pilot, _PILOT_TRIPS, seed)
    routes = [route.attrib["edges"].split() for route in elements(pilot, ["route"])]
    pilot.unlink()
    if not routes:
        raise InputError(f"{scenario.configuration.source} has no road that a car can drive along")
    signalled = {network.lanes[way.source].edge for way in network.connections if way.signal}
    headroom = (
        (_SIGNALLED_LANE_FLOW if edge in signalled else _FREE_LANE_FLOW)
        * len(network.carriageways[edge])
        / trips
        for edge, trips in Counter(edge for route in routes for edge in route).items()
    )
    return round(len(routes) * min(headroom), -1)


def _schedule_transit(source: Path, folder: Path, routes: str, seed: int) -> None:
    arguments = ["--net-file", _NETWORK, "--ptstops-file", _STOPS, "--ptlines-file", _LINES]
    arguments += ["-o", routes, "--period", str(_TRANSIT_PERIOD_S), "--end", str(HOUR_S)]
    arguments += ["--types", "bus,trolleybus,tram", "--ignore-errors", "--vtype-prefix", "transit_"]
    arguments += ["--random-begin", "--seed", str(seed)]
    before = set(folder.iterdir())
    run_tool("ptlines2flows.py", arguments, about=source, folder=folder)
    for by_product in set(folder.iterdir()) - before - {folder / routes}:
        by_product.unlink()
