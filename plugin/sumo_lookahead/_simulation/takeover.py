"""When a signal can be taken from its program."""

from typing import Any

from sumo_lookahead._model.junction import Junction


def shown_stage(sumo: Any, junction: Junction) -> int | None:
    """The stage that a signal's program shows, or None in the middle of a change."""
    if sumo.trafficlight.getProgram(junction.signal) != junction.program:
        return None
    state = sumo.trafficlight.getRedYellowGreenState(junction.signal)
    return next((n for n, stage in enumerate(junction.stages) if stage.state == state), None)
