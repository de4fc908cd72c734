"""Converts one program to one of SUMO's logics, as a user would by hand."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from sumo_lookahead._comparison.controllers import FIXED_CLEARANCE, RESTING, Logic
from sumo_lookahead._control.safety.sequencer import Sequencer
from sumo_lookahead._model.junction import GREEN, Junction, Stage, gains
from sumo_lookahead._scenario.programs.library import LINK_MINIMUM
from sumo_lookahead._scenario.programs.program import Phase, Program

_MAX_GREEN_S = 60.0  # where a program declares none
_TIGHT_S = 2.0  # the gap that ends a NEMA phase, in the variants with a tight one
PROGRAM_TYPES = {
    Logic.STATIC: "static",
    Logic.WEBSTER: "static",
    Logic.ACTUATED: "actuated",
    Logic.SKIPPING: "actuated",
    Logic.DELAY_BASED: "delay_based",
}


def converted(
    program: Program, junction: Junction, logic: Logic, parameters: Mapping[str, str], step_s: float
) -> Program:
    for_sumo = {k: v for k, v in parameters.items() if k not in (FIXED_CLEARANCE, RESTING)}
    if junction.is_nema:
        is_tight = "max-gap" in for_sumo
        return _running_free(program, logic, is_tuned=bool(for_sumo), is_tight=is_tight)
    phases, offset, kind = list(program.phases), program.offset, PROGRAM_TYPES[logic]
    if kind != "static":
        phases = _adaptive(program, junction, is_clearance_fixed=FIXED_CLEARANCE in parameters)
    if kind != "actuated":  # these logics heed no link's minimum, and choose no successor
        phases = _with_link_minimums(replace(program, phases=tuple(phases)))
        if not (logic is Logic.STATIC and program.kind == "static"):
            phases = [replace(phases[n], successors=()) for n in one_round(program, junction)]
        return Program(program.signal, program.id, kind, tuple(phases), offset, for_sumo)
    for_sumo |= {f"{LINK_MINIMUM}{k}": f"{s:g}" for k, s in program.link_min_green_s.items()}
    # Given a choice of stages with crossings, SUMO leaves some lanes red until they teleport.
    if not any(queue.is_crossing for queue in junction.queues):
        stages = list(junction.stages)
        if logic is Logic.SKIPPING and len(stages) > 2:
            phases, offset = _in_any_order(phases, junction, step_s), "0"
            stages = [replace(stage, phases=(number,)) for number, stage in enumerate(stages)]
        if RESTING in parameters:
            phases = _resting(replace(program, phases=tuple(phases)), stages, parameters[RESTING])
    return Program(program.signal, program.id, kind, tuple(phases), offset, for_sumo)


def one_round(program: Program, junction: Junction) -> list[int]:
    """The phases in the order in which they run. Where it branches, every stage gets a turn."""
    order = [0]
    while (after := program.after(order[-1])[0]) not in order:
        order.append(after)
    if after == 0 and all(stage.phases[0] in order for stage in junction.stages):
        return order
    heads = [stage.phases[0] for stage in junction.stages]
    for first in heads:  # the first stages may be shown only once, at the start
        order = [first]
        while onward := _way(program, order[-1], set(heads) - set(order)):
            order += onward
        if back := _way(program, order[-1], {first}):
            return order + back[:-1]
    return list(range(len(program.phases)))


def _way(program: Program, start: int, goals: set[int]) -> list[int]:
    """The fewest phases after `start` that lead to one of the goals, if any do."""
    ways, seen = [[start]], set[int]()
    for way in ways:
        for after in program.after(way[-1]):
            if after in goals:
                return [*way[1:], after]
            if after not in seen:
                seen.add(after)
                ways.append([*way, after])
    return []


def _resting(program: Program, stages: list[Stage], which: str) -> list[Phase]:
    """A phase stays green while nobody else calls only if it is its own first successor."""
    phases = list(program.phases)

    def weight(stage: Stage) -> tuple[float, int]:
        return sum(phases[n].duration_s for n in stage.phases), stage.state.count("G")

    for stage in stages if which == "any" else [max(stages, key=weight)]:
        last = stage.phases[-1]
        successors = tuple(dict.fromkeys((last, *program.after(last))))
        phases[last] = replace(phases[last], successors=successors)
    return phases


def _running_free(program: Program, logic: Logic, *, is_tuned: bool, is_tight: bool) -> Program:
    """A NEMA program without coordination. Only plain `actuated` keeps the program's recalls."""
    parameters, phases = {**program.parameters, "coordinate-mode": "false"}, program.phases
    if PROGRAM_TYPES[logic] == "static":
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
