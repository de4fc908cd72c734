"""A change of stage for turners, against figures worked out by hand."""

import pytest
from sumo_lookahead._control.planning.turners import relieving_stage
from support.planners import drawn_planner
from support.scenarios import EW, NS

WEST_ALONE = "rrrrrrrrrGGG"


@pytest.mark.parametrize(
    ("other", "standing_s", "oncoming", "stage"),
    [(WEST_ALONE, 4, 0, 0), (WEST_ALONE, 6, 0, 1), (WEST_ALONE, 6, 1, 0), (NS, 30, 0, 0)],
)
def test_a_stuck_turner_gets_an_arrow_once_that_saves_more_than_it_costs(
    other, standing_s, oncoming, stage
):
    """A round trip takes 3 + 5 + 3 s, of which the turner's lane loses 4.4 s.

    After 6 s of standing its five vehicles gain 8 s in all, and one that is stopped loses 22 s.
    Whether a red light would free it is for the play-outs to say.
    """
    planner, lanes = drawn_planner([EW, other, NS])
    scene, task, west = planner.scene, planner._task, lanes.index("WC_0")
    task.setup.stage, scene.lines.flow_per_s, scene.flows.queued = 0, 0.0, 0.0
    scene.flows.queued[[west, lanes.index("EC_0")]] = 5, oncoming
    scene.flows.standing_s[west], scene.lines.head_since_s[west] = standing_s, 100 - standing_s
    scene.stalls[0, west] = True
    assert relieving_stage(scene, task, 100.0) == stage
