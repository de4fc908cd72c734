"""SUMO's own logic, on each signal's own stages, safety times and time-of-day switches."""

import xml.etree.ElementTree as ET
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from sumo_lookahead._comparison.controllers import Logic
from sumo_lookahead._comparison.conversion import converted
from sumo_lookahead._model.timetable import Timetable
from sumo_lookahead._scenario.files.configuration import Configuration
from sumo_lookahead._scenario.files.xml import is_xml, mentions, tree
from sumo_lookahead._scenario.programs.program import NEMA, ONLINE, Phase, Program
from sumo_lookahead._scenario.reader import Scenario

BASELINE = "lookahead-baseline"  # begins the id of each added program
Retimed = Mapping[tuple[str, str], Program]  # by signal and program


def added_programs(
    scenario: Scenario, logic: Logic, parameters: Mapping[str, str], retimed: Retimed | None = None
) -> ET.Element:
    """One for each program that the look-ahead controls. `retimed` ones replace the scenario's."""
    root, step_s = ET.Element("additional"), scenario.configuration.time_s("step-length", 1.0)
    for signal in (junction.signal for junction in scenario.junctions):
        for name, junction in scenario.models[signal].items():
            own = (retimed or {}).get((signal, name)) or scenario.program_of(junction)
            baseline = converted(own, junction, logic, parameters, step_s)
            root.append(_element(replace(baseline, id=_added_id(name))))
        if timetable := scenario.timetables.get(signal):
            root.extend(_time_switch(signal, timetable, scenario.models[signal]))
    return root


def write_programs(
    scenario: Scenario,
    logic: Logic,
    parameters: Mapping[str, str],
    path: Path,
    retimed: Retimed | None = None,
) -> None:
    """Loaded last, these become the active programs."""
    root = added_programs(scenario, logic, parameters, retimed)
    ET.ElementTree(root).write(path, encoding="utf-8")


def stop_time_switches(configuration: Configuration, signals: Collection[str]) -> None:
    """In an unpacked bundle. The scenario's own would put the added programs aside."""
    for path in configuration.files("net-file")[0].parent.glob("input-*.xml"):
        if is_xml(path) and mentions(path, "<wautJunction"):
            root = tree(path)
            for parent in list(root.iter()):
                parent[:] = [child for child in parent if child.get("junctionID") not in signals]
            ET.ElementTree(root).write(path, encoding="utf-8")


def put_in_charge(sumo: Any, scenario: Scenario) -> None:
    """A loaded state brings back its own program. The baseline carries on from what that shows."""
    lights = sumo.trafficlight
    for first in scenario.junctions:
        signal, running = first.signal, lights.getProgram(first.signal)
        if junction := first if running == ONLINE else scenario.models[signal].get(running):
            shown, name = lights.getRedYellowGreenState(signal), _added_id(junction.program)
            [logic] = (own for own in lights.getAllProgramLogics(signal) if own.programID == name)
            states = [phase.state for phase in logic.phases]
            lights.setProgram(signal, name)
            if not junction.is_nema:
                lights.setPhase(signal, states.index(shown) if shown in states else 0)


def _added_id(program: str) -> str:
    return f"{BASELINE}:{program}"


def _time_switch(signal: str, timetable: Timetable, added: Collection[str]) -> Iterator[ET.Element]:
    """A program that the look-ahead leaves alone, such as `off`, keeps its hours."""

    def due(program: str) -> str:
        return _added_id(program) if program in added else program

    name = f"{BASELINE}:{signal}"
    waut = ET.Element("WAUT", id=name, refTime="0", startProg=due(timetable.first))
    waut.set("period", f"{timetable.period_s:.3f}")
    for at_s, program in timetable.switches:
        ET.SubElement(waut, "wautSwitch", time=f"{at_s:.3f}", to=due(program))
    yield waut
    yield ET.Element("wautJunction", wautID=name, junctionID=signal)


def _element(program: Program) -> ET.Element:
    element = ET.Element("tlLogic", id=program.signal, type=program.kind)
    element.attrib |= {"programID": program.id, "offset": program.offset}
    for key, value in program.parameters.items():
        ET.SubElement(element, "param", key=key, value=value)
    for phase in program.phases:
        ET.SubElement(element, "phase", _attributes(phase, is_nema=program.kind == NEMA))
    return element


def _attributes(phase: Phase, *, is_nema: bool) -> dict[str, str]:
    times = {
        "duration": phase.duration_s,
        "minDur": phase.min_duration_s,
        "maxDur": phase.max_duration_s,
    }
    if is_nema:
        times |= {"yellow": phase.amber_s, "red": phase.red_s, "vehext": phase.extension_s}
    attributes = {name: f"{time_s:.3f}" for name, time_s in times.items() if time_s is not None}
    if is_nema:
        attributes["name"] = phase.name
    if phase.successors:
        attributes["next"] = " ".join(map(str, phase.successors))
    return {"state": phase.state, **attributes}
