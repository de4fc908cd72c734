"""Has SUMO's routeSampler choose the routes, and writes them as random flows."""

import tempfile
import xml.etree.ElementTree as ET
from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path

from sumo_lookahead._counts.candidates import likeliest_flows
from sumo_lookahead._counts.periods import Period
from sumo_lookahead._counts.roads import Roads, Route, Turn
from sumo_lookahead._files import write_xml
from sumo_lookahead._scenario.files.spelling import HOUR_S
from sumo_lookahead._scenario.files.tools import run_tool
from sumo_lookahead._scenario.files.xml import elements

PREFIX = "counted-"  # of every id
_CAR, _LORRY = f"{PREFIX}car", f"{PREFIX}lorry"
_LEAST_PER_HOUR = 0.01


def sample(
    odds: Mapping[Route, float], counts: Mapping[Turn, float], seed: int
) -> dict[Route, float]:
    """Vehicles an hour. The sampler sees only numbers for the edges, as it trips over some ids."""
    if not any(map(round, counts.values())):
        return {}
    flows = likeliest_flows(odds, counts)
    edges = list(
        dict.fromkeys([*(e for turn in counts for e in turn), *(e for r in flows for e in r)])
    )
    ids, routes, data = (
        {e: str(n) for n, e in enumerate(edges)},
        ET.Element("routes"),
        ET.Element("data"),
    )
    for number, (route, flow) in enumerate(flows.items()):
        if flow > _LEAST_PER_HOUR or sum(turn in counts for turn in pairwise(route)) == 1:
            own = {
                "edges": " ".join(map(ids.__getitem__, route)),
                "probability": f"{flow + 1e-6:f}",
            }
            ET.SubElement(routes, "route", own, id=str(number))
    hour = ET.SubElement(data, "interval", id="counts", begin="0", end=str(HOUR_S))
    for (start, end), count in counts.items():
        ET.SubElement(
            hour, "edgeRelation", {"from": ids[start], "to": ids[end]}, count=str(round(count))
        )
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_xml(folder / "routes.xml", routes)
        write_xml(folder / "counts.xml", data)
        arguments = ["-r", "routes.xml", "-t", "counts.xml", "-o", "out.xml", "--weighted"]
        arguments += ["--seed", str(seed), "--write-route-distribution", "all", "-f", "number"]
        run_tool("routeSampler.py", arguments, about="the counts", folder=folder)
        return {
            tuple(edges[int(n)] for n in route.attrib["edges"].split()): float(
                route.attrib["probability"]
            )
            for route in elements(folder / "out.xml", ["route"])
        }


def write_flows(
    demand: Mapping[Period, Mapping[Route, float]], roads: Roads, lorries: float, path: Path
) -> None:
    """Each is a Poisson stream, so that every seed draws its own traffic."""
    root = ET.Element("routes")
    for kind, vehicle_class in ((_CAR, "passenger"), (_LORRY, "truck")):
        ET.SubElement(root, "vType", id=kind, vClass=vehicle_class)
    for number, (period, flows) in enumerate(demand.items()):
        heavy = {route: lorries * n * roads.admits_lorries(route) for route, n in flows.items()}
        for kind, own in ((_CAR, {r: n - heavy[r] for r, n in flows.items()}), (_LORRY, heavy)):
            if per_hour := sum(own.values()):
                name = f"{kind}-{number}"
                choice = ET.SubElement(root, "routeDistribution", id=name)
                for route, flow in (item for item in own.items() if item[1]):
                    ET.SubElement(choice, "route", edges=" ".join(route), probability=f"{flow:g}")
                times = {"begin": f"{period.begin_s:g}", "end": f"{period.end_s:g}"}
                start = {"departLane": "best", "departSpeed": "max"}
                rate = f"exp({per_hour / HOUR_S:.8f})"
                ET.SubElement(
                    root, "flow", times | start, id=name, type=kind, route=name, period=rate
                )
    write_xml(path, root)
