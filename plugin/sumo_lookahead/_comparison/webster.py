"""The fixed plan that an engineer would make for the demand, by SUMO's own tools."""

import xml.etree.ElementTree as ET
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import median

from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.names import first_few
from sumo_lookahead._model.settings import Launch
from sumo_lookahead._scenario.program import Phase, Program
from sumo_lookahead._scenario.reader import Scenario
from sumo_lookahead._scenario.tools import run_tool
from sumo_lookahead._scenario.xml import elements, tree

_HOUR_S = 3600
_ROUTE_OPTIONS = ("write-unfinished", "last-route", "intended-depart")
_LOST_MOVING_OFF_S = 1  # beyond the intergreen: 2 s of start-up, less the amber that is used
_BY_SIZE = {"bicycle": "bicycle", "moped": "moped", "motorcycle": "moped"}
_BY_SIZE |= dict.fromkeys(("truck", "trailer", "bus", "coach"), "truck")


class Webster:
    """The tools know one amber for all, and no minimum greens. So they are shown only the stages,
    and their greens are put back among the program's own safety times.
    """

    def __init__(
        self, scenario: Scenario, launch: Launch, parameters: Mapping[str, str], folder: Path
    ) -> None:
        self._scenario, self._parameters, self._folder = scenario, parameters, folder
        self._routes, self._network = folder / "webster.rou.xml", folder / "webster.net.xml"
        self._junctions = {j.signal: j for j in scenario.junctions if not j.is_nema}
        self.given_up = {j.signal: "it has a NEMA program" for j in scenario.junctions if j.is_nema}
        self.programs = {name: _in_one_cycle(scenario, j) for name, j in self._junctions.items()}
        for name in [name for name, program in self.programs.items() if not program.phases]:
            self.given_up[name] = "its program branches"
            del self._junctions[name], self.programs[name]
        if self._junctions:
            self._write_demand(launch)
            self._plan()

    def notes(self) -> list[str]:
        by_reason = defaultdict(list)
        for name, reason in sorted(self.given_up.items()):
            by_reason[reason].append(name)
        return [
            f"webster made no full plan for {first_few(names, 3)}, because {reason}. "
            "The program's own times stand in there."
            for reason, names in by_reason.items()
        ]

    def _plan(self) -> None:
        greens_s = self._greens_s(list(self._junctions))
        for name in self._junctions.keys() - greens_s.keys():
            self.given_up.setdefault(name, "no vehicle passes it")
        for name, own in greens_s.items():
            self.programs[name] = _timed(self.programs[name], self._junctions[name], own)
        if self._parameters["cycle"] == "common" and len(greens_s) > 1:
            cycle_s = max(_cycle_s(self.programs[name]) for name in greens_s)
            for name, own in greens_s.items():
                scale = 1 + (cycle_s - _cycle_s(self.programs[name])) / sum(own)
                longer = _timed(
                    self.programs[name], self._junctions[name], [g * scale for g in own]
                )
                self.programs[name] = _with_cycle(longer, self._junctions[name], cycle_s)
            self._coordinate(list(greens_s))

    def _greens_s(self, names: Sequence[str]) -> dict[str, list[float]]:
        """By signal and stage. Where the tool fails, halving finds the signals that it fails on."""
        stages = {n: [Phase(s.state, 30) for s in self._junctions[n].stages] for n in names}
        lost_s = round(median(_lost_s(self.programs[n], self._junctions[n]) for n in names))
        headway_s = self._parameters["headway"]
        arguments = ["-y", lost_s, "-l", lost_s + _LOST_MOVING_OFF_S, "-g", 5, "-b", 0]
        try:
            found = self._run("tlsCycleAdaptation.py", stages, *arguments, "-H", headway_s)
        except InputError as error:
            if len(names) > 1:
                return self._greens_s(names[::2]) | self._greens_s(names[1::2])
            self.given_up[names[0]] = f"tlsCycleAdaptation fails on it ({str(error)[-60:]})"
            return {}
        return {n: [float(phase.attrib["duration"]) for phase in own] for n, own in found.items()}

    def _coordinate(self, names: Sequence[str]) -> None:
        phases = {name: self.programs[name].phases for name in names}
        try:
            found = self._run("tlsCoordinator.py", phases)
        except InputError as error:
            self.given_up |= dict.fromkeys(names, f"tlsCoordinator fails ({str(error)[-60:]})")
            return
        for name, logic in found.items():
            self.programs[name] = replace(self.programs[name], offset=logic.attrib["offset"])

    def _run(
        self, tool: str, phases: Mapping[str, Sequence[Phase]], *arguments: object
    ) -> dict[str, ET.Element]:
        """On a copy of the network that has only these signals, with these phases."""
        root, out = tree(self._scenario.configuration.files("net-file")[0]), self._folder / "w.xml"
        root[:] = [element for element in root if element.tag != "tlLogic"]
        for way in root.iter("connection"):
            if way.get("tl") not in phases:
                way.attrib.pop("tl", None)
        for name, own in phases.items():
            logic = ET.Element("tlLogic", id=name, type="static", programID="0", offset="0")
            for phase in own:
                ET.SubElement(logic, "phase", state=phase.state, duration=f"{phase.duration_s:g}")
            root.insert(1, logic)
        ET.ElementTree(root).write(self._network, encoding="utf-8")
        words = ["-n", self._network, "-r", self._routes, "-o", out, *arguments]
        run_tool(tool, [str(word) for word in words], about="it")
        return {logic.attrib["id"]: logic for logic in tree(out) if logic.get("id") in phases}

    def _write_demand(self, launch: Launch) -> None:
        """The routes of a run with no delays, as one hour at the same rate."""
        configuration, driven = self._scenario.configuration, self._folder / "driven.xml"
        options = {"mesosim": "true", "time-to-teleport": "10", "seed": str(launch.seed or 0)}
        options |= {f"vehroute-output.{key}": "true" for key in _ROUTE_OPTIONS}
        options |= {"end": str(launch.end_s)} if launch.end_s else {}
        quick = configuration.updated(options).with_files("vehroute-output", driven)
        run_tool("sumo", quick.arguments(self._folder), about="the demand", own=configuration.sumo)
        inputs = configuration.files("route-files") + configuration.files("additional-files")
        kinds = {t.get("id"): t.get("vClass", "") for p in inputs for t in elements(p, ["vType"])}
        vehicles = sorted(
            (float(v.attrib["depart"]), kinds.get(v.get("type"), ""), route.attrib["edges"])
            for v in elements(driven, ["vehicle"])
            for route in list(v.iter("route"))[-1:]
            if v.attrib["depart"][0].isdigit()
        )
        span_s = max(vehicles[-1][0] - vehicles[0][0], 60.0) if vehicles else _HOUR_S
        count, root = round(len(vehicles) * _HOUR_S / span_s), ET.Element("routes")
        for number in range(count):
            _, kind, edges = vehicles[number * len(vehicles) // count]
            depart = f"{number * (_HOUR_S - 1) / max(count - 1, 1):.1f}"
            vehicle = ET.SubElement(root, "vehicle", id=str(number), depart=depart)
            vehicle.set("type", _BY_SIZE.get(kind, "car"))
            ET.SubElement(vehicle, "route", edges=edges)
        ET.indent(root)
        ET.ElementTree(root).write(self._routes, encoding="utf-8")


def _in_one_cycle(scenario: Scenario, junction: Junction) -> Program:
    """With no phases if `next` does not lead through all of them in one round."""
    program, order = scenario.program_of(junction), [0]
    while (after := program.after(order[-1])[0]) not in order:
        order.append(after)
    is_cycle = after == 0 and all(stage.phases[0] in order for stage in junction.stages)
    phases = [replace(p, successors=program.after(n)[:1]) for n, p in enumerate(program.phases)]
    return replace(program, phases=tuple(phases) * is_cycle, offset="0")


def _cycle_s(program: Program) -> float:
    return sum(phase.duration_s for phase in program.phases)


def _lost_s(program: Program, junction: Junction) -> float:
    greens_s = sum(program.phases[p].duration_s for s in junction.stages for p in s.phases)
    return max(0.0, _cycle_s(program) - greens_s) / len(junction.stages)


def _timed(program: Program, junction: Junction, greens_s: Sequence[float]) -> Program:
    """A stage's later phases, such as a pedestrian clearance, keep their length."""
    phases = list(program.phases)
    for stage, green_s in zip(junction.stages, greens_s, strict=True):
        first, *later = stage.phases
        links = (k for k, letter in enumerate(stage.state) if letter in "Gg")
        least_s = max((junction.groups[junction.group_of[k]].min_green_s for k in links), default=0)
        left_s = round(green_s - sum(phases[phase].duration_s for phase in later))
        phases[first] = replace(phases[first], duration_s=max(left_s, least_s, stage.min_green_s))
    return replace(program, phases=tuple(phases))


def _with_cycle(program: Program, junction: Junction, cycle_s: float) -> Program:
    """The longest green makes up for rounding."""
    phases = list(program.phases)
    stage = max(junction.stages, key=lambda stage: phases[stage.phases[0]].duration_s)
    own = phases[stage.phases[0]]
    duration_s = max(stage.min_green_s, own.duration_s + cycle_s - _cycle_s(program))
    phases[stage.phases[0]] = replace(own, duration_s=duration_s)
    return replace(program, phases=tuple(phases))
