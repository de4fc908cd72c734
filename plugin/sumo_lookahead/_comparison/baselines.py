"""SUMO's own logic, on each signal's own stages and safety times."""

import xml.etree.ElementTree as ET
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from sumo_lookahead._comparison.controllers import FIXED_CLEARANCE, Logic
from sumo_lookahead._control.safety.sequencer import Sequencer
from sumo_lookahead._model.junction import GREEN, Junction, gains
from sumo_lookahead._scenario.configuration import Configuration
from sumo_lookahead._scenario.library import LINK_MINIMUM
from sumo_lookahead._scenario.program import Phase, Program
from sumo_lookahead._scenario.reader import Scenario
from sumo_lookahead._scenario.xml import is_xml, mentions, tree

BASELINE = "lookahead-baseline"
_MAX_GREEN_S = 60.0  # where a program declares none
_TIGHT_S = 2.0  # the gap that ends a NEMA phase, in the variants with a tight one
PROGRAM_TYPES = {
    Logic.STATIC: "static",
    Logic.WEBSTER: "static",
    Logic.ACTUATED: "actuated",
    Logic.SKIPPING: "actuated",
    Logic.DELAY_BASED: "delay_based",
}


def write_programs(
    scenario: Scenario,
    logic: Logic,
    parameters: Mapping[str, str],
    path: Path,
    retimed: Mapping[str, Program] | None = None,
) -> None:
    """Loaded last, these become the active programs. `retimed` ones replace the scenario's."""
    root, step_s = ET.Element("additional"), scenario.configuration.time_s("step-length", 1.0)
    for junction in scenario.junctions:
        program = (retimed or {}).get(junction.signal) or scenario.program_of(junction)
        if junction.is_nema:
            baseline = _running_free(
                program,
                logic,
                is_tuned=bool(parameters.keys() - {FIXED_CLEARANCE}),
                is_tight="max-gap" in parameters,
            )
        else:
            baseline = _listed(program, junction, logic, parameters, step_s)
        element = ET.SubElement(root, "tlLogic", id=junction.signal, type=baseline.kind)
        element.attrib |= {"programID": BASELINE, "offset": baseline.offset}
        for key, value in baseline.parameters.items():
            ET.SubElement(element, "param", key=key, value=value)
        for phase in baseline.phases:
            ET.SubElement(element, "phase", _attributes(phase, is_nema=junction.is_nema))
    ET.ElementTree(root).write(path, encoding="utf-8")


def has_walk_clearance(scenario: Scenario) -> bool:
    return any(_walk_clearances(scenario.program_of(j), j) for j in scenario.junctions)


def stop_time_switches(configuration: Configuration, signals: Collection[str]) -> None:
    """In an unpacked bundle, keeps a time switch from putting a baseline's program aside."""
    for path in configuration.files("net-file")[0].parent.glob("input-*.xml"):
        if is_xml(path) and mentions(path, "<wautJunction"):
            root = tree(path)
            for parent in list(root.iter()):
                parent[:] = [child for child in parent if child.get("junctionID") not in signals]
            ET.ElementTree(root).write(path, encoding="utf-8")


def put_in_charge(sumo: Any, junctions: Sequence[Junction]) -> None:
    """A loaded state brings back its own program. The baseline carries on from what that shows."""
    lights = sumo.trafficlight
    for junction in (j for j in junctions if lights.getProgram(j.signal) != BASELINE):
        signal = junction.signal
        shown = lights.getRedYellowGreenState(signal)
        [logic] = (own for own in lights.getAllProgramLogics(signal) if own.programID == BASELINE)
        states = [phase.state for phase in logic.phases]
        lights.setProgram(signal, BASELINE)
        if not junction.is_nema:
            lights.setPhase(signal, states.index(shown) if shown in states else 0)


def _running_free(program: Program, logic: Logic, *, is_tuned: bool, is_tight: bool) -> Program:
    """A NEMA program without coordination. Only plain `actuated` keeps the program's recalls."""
    parameters, phases = {**program.parameters, "coordinate-mode": "false"}, program.phases
    if logic is Logic.STATIC:
        parameters["maxRecall"] = ",".join(phase.name for phase in phases)
    elif is_tuned or logic is not Logic.ACTUATED:
        parameters |= {"minRecall": "", "maxRecall": ""}
    if is_tight:
        phases = tuple(
            replace(
                p, extension_s=_TIGHT_S, max_duration_s=max(_MAX_GREEN_S, p.max_duration_s or 0)
            )
            for p in phases
        )
    return replace(program, phases=phases, parameters=parameters)


def _listed(
    program: Program, junction: Junction, logic: Logic, parameters: Mapping[str, str], step_s: float
) -> Program:
    phases, offset = list(program.phases), program.offset
    own = {key: value for key, value in parameters.items() if key != FIXED_CLEARANCE}
    if logic is not Logic.STATIC:
        phases = _adaptive(program, junction, is_clearance_fixed=FIXED_CLEARANCE in parameters)
    if PROGRAM_TYPES[logic] == "actuated":
        own |= {f"{LINK_MINIMUM}{k}": f"{s:g}" for k, s in program.link_min_green_s.items()}
    else:
        phases = _with_link_minimums(replace(program, phases=tuple(phases)))
    # Given a choice of stages with crossings, SUMO leaves some lanes red until they teleport.
    has_crossings = any(queue.is_crossing for queue in junction.queues)
    if logic is Logic.SKIPPING and len(junction.stages) > 2 and not has_crossings:
        phases, offset = _in_any_order(phases, junction, step_s), "0"
    return Program(program.signal, BASELINE, PROGRAM_TYPES[logic], tuple(phases), offset, own)


def _walk_clearances(program: Program, junction: Junction) -> set[int]:
    phases = program.phases
    return {
        after
        for number, phase in enumerate(() if junction.is_nema else phases)
        for after in program.after(number)
        if phases[after].is_green and junction.geometry.clears(phase.state, phases[after].state)
    }


def _adaptive(program: Program, junction: Junction, *, is_clearance_fixed: bool) -> list[Phase]:
    """A phase adapts only if its limits differ, and SUMO does not say when they do not."""
    phases, clearances = list(program.phases), _walk_clearances(program, junction)
    for stage in junction.stages:
        for index in stage.phases:
            phase, is_clearance = phases[index], index in clearances
            if phase.min_duration_s is None and not (is_clearance and is_clearance_fixed):
                least_s = (
                    phase.duration_s if is_clearance else min(stage.min_green_s, phase.duration_s)
                )
                most_s = phase.max_duration_s or max(_MAX_GREEN_S, phase.duration_s)
                phases[index] = replace(phase, min_duration_s=least_s, max_duration_s=most_s)
    return phases


def _with_link_minimums(program: Program) -> list[Phase]:
    """For a logic that does not heed them: the phase that opens a link lasts that long."""
    phases = list(program.phases)
    for number, before in enumerate(program.phases):
        for after in program.after(number):
            phase = phases[after]
            opened = (k for k in gains(before.state, phase.state) if before.state[k] not in GREEN)
            least_s = max((program.link_min_green_s.get(k, 0.0) for k in opened), default=0.0)
            if phase.min_duration_s is not None and phase.min_duration_s < least_s:
                most_s = max(least_s, phase.max_duration_s or 0.0)
                phases[after] = replace(phase, min_duration_s=least_s, max_duration_s=most_s)
    return phases


def _in_any_order(phases: list[Phase], junction: Junction, step_s: float) -> list[Phase]:
    """One phase for each stage, then the sequencer's change from each stage to each other."""
    count, greens, changes = len(junction.stages), [], list[Phase]()
    for number, stage in enumerate(junction.stages):
        successors = []
        for after in ((number + ahead) % count for ahead in range(1, count)):
            steps = list(_change(junction, number, after, step_s))
            successors.append(count + len(changes) if steps else after)
            for left, step in zip(range(len(steps) - 1, -1, -1), steps, strict=True):
                following = count + len(changes) + 1 if left else after
                changes.append(replace(step, successors=(following,)))
        most_s = sum(phases[p].max_duration_s or phases[p].duration_s for p in stage.phases)
        # SUMO chooses among successors only at the end of a phase that can stretch.
        most_s = max(most_s, stage.min_green_s + step_s)
        duration_s = sum(phases[p].duration_s for p in stage.phases)
        greens.append(Phase(stage.state, duration_s, stage.min_green_s, most_s, tuple(successors)))
    return greens + changes


def _change(junction: Junction, before: int, after: int, step_s: float) -> Iterator[Phase]:
    """As if every other link had closed only just before the stage began."""
    sequencer = Sequencer(junction, step_s)
    sequencer.take_over(junction.stages[before].state, 0.0)
    sequencer.advance(0.0)
    sequencer.request(after, sequencer.earliest_end_s)
    for (start_s, state), (end_s, _) in pairwise(sequencer.script()):
        yield Phase(state, end_s - start_s)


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
