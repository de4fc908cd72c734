"""Gives a signal back to its program. That has run on unseen, and could be in any phase."""

from typing import Any

from sumo_lookahead._control.safety.sequencer import Sequencer
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._scenario.programs.program import NEMA, Program

_MEETING_S = 30.0  # how long a stage waits for a NEMA controller to come round to it


def shown_stage_state(sumo: Any, junction: Junction) -> str | None:
    """The state of a signal that runs this program, unless it is in the middle of a change."""
    if sumo.trafficlight.getProgram(junction.signal) != junction.program:
        return None
    state: str = sumo.trafficlight.getRedYellowGreenState(junction.signal)
    return None if junction.stage_showing(state) is None else state


def hand_back(sumo: Any, sequencer: Sequencer, program: Program, now_s: float) -> bool:
    """Takes the next step towards that, with a settled sequencer. True once it is done."""
    lights, junction = sumo.trafficlight, sequencer.junction
    if program.id != junction.program and not sequencer.is_stopped:
        sequencer.stop(now_s)  # nothing is known about its stages, but any may follow red
        return False
    if junction.stages[sequencer.stage].unopposed and not sequencer.is_stopped:
        sequencer.request(junction.stages[sequencer.stage].successors[0], now_s)
        return False
    if program.kind == NEMA and not sequencer.is_stopped:
        return _meet(lights, sequencer, now_s)
    phases = [0]
    if not sequencer.is_stopped:
        own = junction.stages[sequencer.stage].phases
        phases = [phase for phase in own if program.phases[phase].state == sequencer.shown]
    if not phases:  # an actuated program might end a crossing's green as soon as it began
        _open_crossings(sequencer, now_s)
        return False
    _restore(lights, program)
    lights.setProgram(program.signal, program.id)
    if program.phases and program.kind != NEMA:
        lights.setPhase(program.signal, phases[0])
    return True


def _meet(lights: Any, sequencer: Sequencer, now_s: float) -> bool:
    """A NEMA controller cannot be put to a phase, so the signal goes to where that is."""
    junction = sequencer.junction
    lights.setProgram(junction.signal, junction.program)
    state = lights.getRedYellowGreenState(junction.signal)
    if state == sequencer.shown:
        return True
    lights.setRedYellowGreenState(junction.signal, sequencer.shown)
    stage = junction.stage_showing(state)
    if stage is not None and now_s - sequencer.start_s >= _MEETING_S:
        sequencer.request(stage, now_s)
    _open_crossings(sequencer, now_s)
    return False


def _open_crossings(sequencer: Sequencer, now_s: float) -> None:
    for group in range(len(sequencer.junction.groups)):
        sequencer.open_crossing(group, now_s)


def _restore(lights: Any, program: Program) -> None:
    """A script may have overwritten the program with one that is not meant to run by itself."""
    for live in lights.getAllProgramLogics(program.signal):
        is_changed = [p.state for p in live.phases] != [p.state for p in program.phases]
        if live.programID == program.id and program.phases and is_changed:
            phases = [
                lights.Phase(p.duration_s, p.state, p.duration_s, p.duration_s, p.successors)
                for p in program.phases
            ]
            lights.setProgramLogic(program.signal, lights.Logic(program.id, live.type, 0, phases))
