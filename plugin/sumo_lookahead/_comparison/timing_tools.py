"""Calls SUMO's tlsCycleAdaptation and tlsCoordinator on a copy of the network that they read right.

They take each letter of a state for one vehicle connection, in the order of the edges. They pass
over a stage that has no `G`, and they do not escape ids.
"""

import re
import xml.etree.ElementTree as ET
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from sumo_lookahead._comparison.design_flows import Flows, Journey
from sumo_lookahead._scenario.files.spelling import HOUR_S
from sumo_lookahead._scenario.files.tools import run_tool
from sumo_lookahead._scenario.files.xml import tree
from sumo_lookahead._scenario.programs.program import Phase

Phases = Mapping[str, Sequence[Phase]]  # by signal
_AWKWARD = re.compile(r"""[&<>"']|[^ -~]""")
_BY_SIZE = {"bicycle": "bicycle", "moped": "moped", "motorcycle": "moped"}
_BY_SIZE |= dict.fromkeys(("truck", "trailer", "bus", "coach"), "truck")


class TimingTools:
    def __init__(self, network: Path, folder: Path) -> None:
        self._source, self._folder = network, folder

    def greens_s(
        self, stages: Phases, flows: Mapping[str, Flows], arguments: Sequence[object]
    ) -> dict[str, list[float]]:
        """By signal and stage. A signal in whose traffic the tool sees nothing is left out."""
        kinds = [kind for own in flows.values() for kind in own.elements()]
        gap_s = (HOUR_S - 1) / max(len(kinds) - 1, 1)  # it would scale up less than a full hour
        journeys = (Journey(number * gap_s, *kind) for number, kind in enumerate(kinds))
        found = self._run("tlsCycleAdaptation.py", stages, journeys, ["-b", 0, *arguments])
        return {name: [float(p.attrib["duration"]) for p in own] for name, own in found.items()}

    def offsets(self, phases: Phases, demand: Iterable[Journey]) -> dict[str, str]:
        found = self._run("tlsCoordinator.py", phases, demand, [])
        return {name: logic.attrib["offset"] for name, logic in found.items()}

    def _run(
        self, tool: str, phases: Phases, journeys: Iterable[Journey], arguments: Sequence[object]
    ) -> dict[str, ET.Element]:
        network, routes, out = (self._folder / f"webster.{n}.xml" for n in ("net", "rou", "add"))
        _write(self._network_with(phases), network)
        _write(_routes(journeys), routes)
        words = ["-n", network, "-r", routes, "-o", out, *arguments]
        run_tool(tool, [str(word) for word in words], about="it")
        names = {_plain(name): name for name in phases}
        return {names[own.attrib["id"]]: own for own in tree(out) if own.get("id") in names}

    def _network_with(self, phases: Phases) -> ET.Element:
        """With only these signals, and a link for each of their vehicle connections."""
        root, links = tree(self._source), defaultdict[str, list[int]](list)
        root[:] = [element for element in root if element.tag != "tlLogic"]
        for way in sorted(root.iter("connection"), key=lambda way: way.get("from", "")):
            signal, link = way.attrib.pop("tl", ""), int(way.attrib.pop("linkIndex", -1))
            way.attrib.pop("linkIndex2", None)
            is_driven = not any(way.attrib[end].startswith(":") for end in ("from", "to"))
            if signal in phases and link >= 0 and is_driven:
                way.attrib |= {"tl": signal, "linkIndex": str(len(links[signal]))}
                links[signal].append(link)
        for name, own in phases.items():
            logic = ET.Element("tlLogic", id=name, type="static", programID="0", offset="0")
            for phase in own:
                state = "".join(phase.state[link] for link in links[name])
                state = state if "G" in state else state.replace("g", "G")
                ET.SubElement(logic, "phase", state=state, duration=f"{phase.duration_s:g}")
            root.insert(1, logic)
        return root


def _routes(journeys: Iterable[Journey]) -> ET.Element:
    root = ET.Element("routes")
    for number, (depart_s, vehicle_class, edges) in enumerate(journeys):
        vehicle = ET.SubElement(root, "vehicle", id=str(number), depart=f"{depart_s:.2f}")
        vehicle.set("type", _BY_SIZE.get(vehicle_class, "car"))
        ET.SubElement(vehicle, "route", edges=" ".join(edges))
    ET.indent(root)
    return root


def _write(root: ET.Element, path: Path) -> None:
    for element in root.iter():
        element.attrib = {key: _plain(value) for key, value in element.attrib.items()}
    ET.ElementTree(root).write(path, encoding="utf-8")


def _plain(text: str) -> str:
    return _AWKWARD.sub(lambda match: f"~{ord(match[0])}~", text)
