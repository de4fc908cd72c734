"""Makes seeded traffic for a network with SUMO's randomTrips."""

from pathlib import Path

from sumo_lookahead._scenario.tools import run_tool

HOUR_S = 3600


def random_trips(network: Path, out: Path, per_hour: float, seed: int, *options: str) -> None:
    """An hour of trips that can all be routed, arriving at random."""
    arguments = ["--net-file", str(network.absolute()), "--output-trip-file", "trips.tmp.xml"]
    arguments += ["--route-file", out.name, "--end", str(HOUR_S), "--insertion-rate", str(per_hour)]
    arguments += ["--seed", str(seed), "--random-depart", "--validate", *options]
    run_tool("randomTrips.py", arguments, about=network, folder=out.parent)
    (out.parent / "trips.tmp.xml").unlink()


def random_cars(network: Path, out: Path, per_hour: float, seed: int) -> None:
    """Mostly through traffic on the larger roads, as in a real extract."""
    options = [
        "--vehicle-class",
        "passenger",
        "--prefix",
        "car",
        "--lanes",
        "--speed-exponent",
        "2",
    ]
    options += ["--fringe-factor", "10", "--min-distance", "300", "--min-distance.fringe", "100"]
    options += ["--trip-attributes", 'departLane="best" departSpeed="max"']
    random_trips(network, out, per_hour, seed, *options)
