"""The green for a lane that no loop has asked for, in case somebody waits there unseen."""

from math import inf

import numpy as np
import pytest
from sumo_lookahead._control.planning.longest_wait import note_demand
from sumo_lookahead._scenario.detectors import read_layout
from sumo_lookahead._sensing.arrays import PULSE
from sumo_lookahead._sensing.estimator import Estimator
from sumo_lookahead._sensing.layout.placing import place_loops
from support.planners import drawn_crossroads, drawn_planner
from support.scenarios import EW, NS, control, crossroads, flow, states


@pytest.mark.parametrize(("rows_m", "greens", "most_s"), [([30, 75], 2, 960), ([], 5, 240)])
def test_an_empty_road_stops_the_other_seldom_if_two_loops_watch_it(
    home, out, rows_m, greens, most_s
):
    routes = flow("N", "S", 600, until=1300) + flow("S", "N", 600, until=1300)
    path, layout = crossroads(home, routes=routes), home / "layout.toml"
    layout.write_text(f"rows_m = {rows_m}")
    control(path, out, detectors=str(layout), end=1300, seed=1)
    changes = [time_s for time_s, state in states(out) if state[10] in "Gy" and time_s > 0]
    starts, ends = changes[::2], [0, *changes[1::2]]
    assert len(starts) == greens
    assert starts[0] <= 240
    assert most_s - 20 < max(np.subtract(starts, ends[:greens])) <= most_s


@pytest.mark.parametrize(
    ("departures", "may_hide_at_s", "due_s"),
    [(99, inf, 1240), (7, inf, 1500), (0, inf, 1960), (0, 1001, 1240), (0, 1500, 1620)],
    ids=["busy", "one in 125 s", "never used", "a doubt that passed", "a late doubt"],
)
def test_the_recall_comes_the_sooner_the_odder_the_silence_is(departures, may_hide_at_s, due_s):
    """The west's last green was at 1,000 s."""
    planner, lanes = drawn_planner([NS, EW])
    scene, west = planner.scene, lanes.index("WC_0")
    scene.lines.departures[west] = departures
    for stage, now_s in ((1, 1000.0), (0, 1001.0), (0, 1500.0)):
        scene.outlooks.may_hide[west] = now_s == may_hide_at_s
        note_demand(scene, stage, now_s)
    assert scene.clocks.deadline_s[list(scene.needs.queue).index(west)] == due_s


def test_a_lane_may_hide_a_vehicle_that_was_lost_before_its_stop_line():
    network, junction = drawn_crossroads([NS, EW])
    loops = place_loops(network, [junction], read_layout("minimal"))
    estimator = Estimator(network, [junction], loops, is_coupled=False)
    estimator.aspects.open_since_s = 0.0
    pulses = np.zeros(2, PULSE)
    pulses["loop"], pulses["on_s"], pulses["off_s"] = estimator.on_lane["WC_0"][0], 0.2, (inf, 0.8)
    hiding = {}
    for now_s in range(1, 201):
        estimator.step(float(now_s), pulses[: 2 * (now_s == 1)], [])
        hiding[now_s] = list(np.flatnonzero(estimator.forecast.lines.may_hide))
    assert [hiding[now_s] for now_s in (2, 30, 200)] == [[], [estimator.line_at["WC_0"]], []]
