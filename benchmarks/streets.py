"""Cuts small scenarios from real networks: the streets around one signal, with made-up traffic.

python -m benchmarks.streets OUT COUNT SCENARIO...

It takes up to COUNT signals from each, by lot, with their own programs and their neighbours.
"""

import sys
from collections.abc import Sequence
from pathlib import Path
from random import Random

from sumo_lookahead._measure.sites import Site, find_sites
from sumo_lookahead._scenario.files.configuration import write_options
from sumo_lookahead._scenario.files.tools import run_tool
from sumo_lookahead._scenario.importing.demand import as_random_flows, random_cars
from sumo_lookahead._scenario.importing.osm import fitting_rate
from sumo_lookahead._scenario.locate import locate
from sumo_lookahead._scenario.reader import read_scenario

_RADIUS_M, _END_S = 200, 1200
_LOADS = (0.7, 1.0, 1.3)  # times that of `import-osm`
_LEAST_APPROACHES = 3


def cut_out(source: Path, site: Site, load: float, folder: Path) -> None:
    folder.mkdir(parents=True)
    (x, y), network, cars = site.centre, folder / "net.xml", folder / "cars.rou.xml"
    box = f"{x - _RADIUS_M},{y - _RADIUS_M},{x + _RADIUS_M},{y + _RADIUS_M}"
    arguments = ["--keep-edges.in-boundary", box, "--keep-edges.by-vclass", "passenger"]
    arguments += ["--keep-edges.components", "1"]
    run_tool("netconvert", ["-s", source, *arguments, "-o", network], about=source)
    rate = load * fitting_rate(read_scenario(locate(str(network))), network, seed=1)
    random_cars(network, cars, rate, seed=1)
    as_random_flows(cars)
    options = {"net-file": network.name, "route-files": cars.name, "end": str(_END_S)}
    write_options(options, folder / "run.sumocfg")


def main(out: Path, count: int, scenarios: Sequence[str]) -> None:
    for configuration in map(locate, scenarios):
        scenario, [network] = read_scenario(configuration), configuration.files("net-file")
        lanes = scenario.network.lanes
        sites = [
            site
            for site in find_sites(scenario)
            if len({m.edge for m in site.movements if any(lanes[n].admits_cars for n in m.lanes)})
            >= _LEAST_APPROACHES
            and site.signal in scenario.models
        ]
        for number, site in enumerate(Random(1).sample(sites, min(count, len(sites)))):
            folder = out / f"{configuration.name}-{number + 1}"
            cut_out(network, site, _LOADS[number % len(_LOADS)], folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3:])
