"""Changes of stage for turners, against figures worked out by hand."""

import pytest
from sumo_lookahead._control.planning.turners import clearing_stage, relieving_stage
from sumo_lookahead._model.settings import Settings
from sumo_lookahead._runtime.installation import install
from support.planners import drawn_planner
from support.scenarios import EW, NS, crossroads, model

PAVEMENTS = ("--sidewalks.guess", "--crossings.guess")


@pytest.mark.parametrize(("standing_s", "oncoming", "stage"), [(8, 0, 0), (10, 0, 1), (10, 1, 0)])
def test_a_stuck_turner_is_freed_once_that_saves_more_than_it_costs(standing_s, oncoming, stage):
    """A round trip takes 3 + 5 + 3 s, of which the turner's lane loses 8.8 s.

    After 10 s of standing its five vehicles gain 6 s in all, and one that is stopped loses 22 s.
    """
    planner, lanes = drawn_planner([EW, NS])
    scene, task, west = planner.scene, planner._task, lanes.index("WC_0")
    task.setup.stage, scene.lines.flow_per_s, scene.flows.queued = 0, 0.0, 0.0
    scene.flows.queued[[west, lanes.index("EC_0")]] = 5, oncoming
    scene.flows.standing_s[west], scene.lines.head_since_s[west] = standing_s, 100 - standing_s
    scene.stage_flows.has_stalled[0, west] = True
    assert relieving_stage(scene, task, 100.0) == stage


@pytest.mark.parametrize(
    ("inside", "across_in_s", "has_arrow"), [(1, 12, 1), (1, 2, 0), (0, 12, 0)]
)
def test_the_arrow_is_not_skipped_while_turners_wait_at_a_crossing(inside, across_in_s, has_arrow):
    """The cross traffic would start in 3 s, and people are out of the way 3 s before the kerb."""
    greens = ["rrrgGgrrrGGgG", "rrrrrGrrrrrGr", "GGgrrrGGgrrrr"]
    planner, lanes = drawn_planner(greens, has_turning_lanes=True)
    scene, task, junction = planner.scene, planner._task, planner.sequencer.junction
    turn = max(n for n, lane in enumerate(lanes) if lane.startswith("WC"))
    letters = [stage.state[junction.queues[turn].links[0]] for stage in junction.stages]
    task.setup.stage, scene.flows.inside[turn] = letters.index("g"), inside
    scene.outlooks.stepped_off_s = 100 + across_in_s - scene.lanes.across_s
    wish = letters.index("r")
    assert clearing_stage(scene, task, wish, 100.0) == (letters.index("G") if has_arrow else wish)


@pytest.mark.parametrize(("options", "places"), [(PAVEMENTS, {(3.0, 7.0)}), ((), set())])
def test_a_loop_watches_for_through_traffic_behind_a_turner_at_a_crossing(home, options, places):
    loops = install(model(crossroads(home, *options, edge='numLanes="2"')), Settings()).loops
    assert {(o.position_m, o.length_m) for o in loops if o.lane.startswith(":C")} == places
