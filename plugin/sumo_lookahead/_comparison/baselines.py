"""SUMO's own logic, on each signal's own stages and safety times."""

import xml.etree.ElementTree as ET
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from sumo_lookahead._comparison.controllers import Logic
from sumo_lookahead._control.sequencer import Sequencer
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._scenario.program import Phase, Program
from sumo_lookahead._scenario.reader import Scenario

BASELINE = "lookahead-baseline"
_MAX_GREEN_S = 60.0  # where a program declares none
PROGRAM_TYPES = {
    Logic.STATIC: "static",
    Logic.ACTUATED: "actuated",
    Logic.SKIPPING: "actuated",
    Logic.DELAY_BASED: "delay_based",
}


def write_programs(
    scenario: Scenario, logic: Logic, parameters: Mapping[str, str], path: Path
) -> None:
    """Loaded last, these become the active programs."""
    root, step_s = ET.Element("additional"), scenario.configuration.time_s("step-length", 1.0)
    for junction in scenario.junctions:
        program = scenario.programs[junction.signal]
        element = ET.SubElement(root, "tlLogic", id=junction.signal, type=PROGRAM_TYPES[logic])
        element.set("programID", BASELINE)
        phases = list(program.phases) if logic is Logic.STATIC else _adaptive(program, junction)
        # Given a choice of stages with crossings, SUMO leaves some lanes red until they teleport.
        has_crossings = any(queue.is_crossing for queue in junction.queues)
        if logic is Logic.SKIPPING and len(junction.stages) > 2 and not has_crossings:
            phases = _in_any_order(phases, junction, step_s)
        else:
            element.set("offset", program.offset)
        for key, value in parameters.items():
            ET.SubElement(element, "param", key=key, value=value)
        for phase in phases:
            ET.SubElement(element, "phase", _attributes(phase))
    ET.ElementTree(root).write(path, encoding="utf-8")


def _adaptive(program: Program, junction: Junction) -> list[Phase]:
    """A phase adapts only if its limits differ, and SUMO does not say when they do not."""
    phases = list(program.phases)
    for stage in junction.stages:
        for index in stage.phases:
            phase = phases[index]
            if phase.min_duration_s is None:
                least_s = min(stage.min_green_s, phase.duration_s)
                most_s = phase.max_duration_s or max(_MAX_GREEN_S, phase.duration_s)
                phases[index] = replace(phase, min_duration_s=least_s, max_duration_s=most_s)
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
    sequencer.take_over(before, 0.0)
    sequencer.advance(0.0)
    sequencer.request(after, sequencer.earliest_end_s)
    for (start_s, state), (end_s, _) in pairwise(sequencer.script()):
        yield Phase(state, end_s - start_s)


def _attributes(phase: Phase) -> dict[str, str]:
    times = {
        "duration": phase.duration_s,
        "minDur": phase.min_duration_s,
        "maxDur": phase.max_duration_s,
    }
    attributes = {name: f"{time_s:.3f}" for name, time_s in times.items() if time_s is not None}
    if phase.successors:
        attributes["next"] = " ".join(map(str, phase.successors))
    return {"state": phase.state, **attributes}
