"""What the controller learns and is charged, against figures worked out by hand."""

from statistics import fmean

import numpy as np
import pytest
from sumo_lookahead._control.planning.customers import urgency
from sumo_lookahead._control.planning.posing import _platoon_lead_s, pose
from sumo_lookahead._sensing.forecast.arrays import QUEUED
from sumo_lookahead._solver.arrays import new_task, new_tree
from sumo_lookahead._solver.search import search
from support.planners import drawn_planner, planner_after
from support.scenarios import ARMS, EW, NS, build, control, crossroads, flow, spells, states, trips


def scene_after(path, folder, end_s):
    planner, lanes = planner_after(path, folder, end_s)
    return planner.scene, lanes.index("WC_0")


def both_roads(per_hour, kind=""):
    own = f'<vType id="DEFAULT_VEHTYPE" sigma="0" speedDev="0" {kind}/>'
    return own + flow("W", "E", per_hour, until=900) + flow("N", "S", per_hour, until=900)


@pytest.mark.parametrize("tau_s", [1, 2.5])
def test_the_saturation_headway_is_learnt(home, out, tau_s):
    """A follower keeps `tau` behind, plus 7.5 m at its speed, which is about 11 m/s at the line."""
    scene, west = scene_after(crossroads(home, routes=both_roads(1300, f'tau="{tau_s}"')), out, 900)
    assert scene.flows[west].headway_s == pytest.approx(tau_s + 7.5 / 11, rel=0.15)


def test_slow_lorries_are_not_taken_for_a_blocked_exit(home, out):
    """At 0.5 m/s², 15 m of lorry need 7.7 s to leave the loop: twice the first stall limit."""
    routes = both_roads(400, 'accel="0.5" length="15"')
    scene, west = scene_after(crossroads(home, routes=routes), out, 900)
    assert scene.flows[west].stall_s > 6
    assert fmean(spells(states(out)[10:], 10, "G")) > 20


def test_the_load_is_websters_sum_and_an_old_queue_weighs_more():
    planner, lanes = drawn_planner([NS, EW])
    scene, west = planner.scene, lanes.index("WC_0")
    weights = scene.weights[0]
    scene.flows.headway_s, scene.lines.flow_per_s = 2.0, 360 / 3600
    scene.lines.flow_per_s[west] = 1080 / 3600  # 0.6 in its stage, and 0.2 in the other
    assert _platoon_lead_s(scene) == pytest.approx(weights.platoon_lead_s * 0.8**3)
    scene.flows.uncleared_s[west] = 2 * weights.uncleared_s
    assert urgency(weights, scene.flows[west], scene.outlooks[west]) == 3
    scene.outlooks.arrivals, scene.outlooks.holds_back = 4, 2.0
    assert urgency(weights, scene.flows[west], scene.outlooks[west]) == 3 * 1.5


@pytest.mark.parametrize(
    ("side_road_m", "side_road", "favour"), [(8, "JK", 20), (8, "KJ", 1), (40, "JK", 1)]
)
def test_a_wait_across_a_way_out_weighs_more(home, out, side_road_m, side_road, favour):
    """A one-way street meets the west arm. Whoever turns into it must cross the queue."""
    places = ARMS | {"J": (-side_road_m, 0), "K": (-side_road_m - 50, -100)}
    nodes = '<node id="C" x="0" y="0" type="traffic_light"/>'
    nodes += "".join(f'<node id="{name}" x="{x}" y="{y}"/>' for name, (x, y) in places.items())
    roads = ["NC", "CN", "EC", "CE", "SC", "CS", "WJ", "JW", "JC", "CJ", side_road]
    edges = "".join(f'<edge id="{a}{b}" from="{a}" to="{b}"/>' for a, b in roads)
    planner, lanes = planner_after(build(home, nodes, edges, flow("N", "S", 300)), out, 5)
    favours = dict(zip(lanes, planner.scene.lanes.favour, strict=True))
    assert favours == pytest.approx({"JC_0": favour, "NC_0": 1, "EC_0": 1, "SC_0": 1})


@pytest.mark.parametrize(
    ("uncleared_s", "cross_per_s", "holds"), [(100, 0.3, False), (30, 0.3, True), (100, 0.1, True)]
)
def test_an_overloaded_lane_holds_its_green_unless_that_wastes_capacity(
    uncleared_s, cross_per_s, holds
):
    """It discharges 0.5 cars a second. The junction passes 0.2 from it, and 0.6 or 0.2 across."""
    planner, lanes = drawn_planner([NS, EW])
    scene, north = planner.scene, lanes.index("NC_0")
    scene.lines.flow_per_s[[lanes.index("EC_0"), lanes.index("WC_0")]] = cross_per_s
    scene.lines.flow_per_s[north], scene.lines.last_departure_s[north] = 0.2, 9.0
    scene.outlooks.arrivals[north], scene.flows.queued[north] = 5, 5
    scene.arrivals.share[north], scene.arrivals.status[north] = 1.0, QUEUED
    scene.flows.recent_s, scene.flows.recent_departures = 8.0, 4.0
    scene.flows.uncleared_s[north] = uncleared_s
    pose(scene, planner._task, 0, 0.0, 10.0)
    assert planner._task.customers.binding[north, :5].tolist() == [holds] * 5


@pytest.mark.parametrize(("room", "uncleared_s"), [(3, 10), (0, 0)])
def test_a_queue_ages_only_while_more_green_would_help_it(room, uncleared_s):
    planner, lanes = drawn_planner([NS, EW])
    scene, west = planner.scene, lanes.index("WC_0")
    scene.outlooks.backlog[west], scene.outlooks.room[west] = 5, room
    for now_s in range(1, 11):
        planner.wait(float(now_s))
    assert scene.flows[west].uncleared_s == uncleared_s


@pytest.mark.parametrize(("first_pace", "cost"), [(0, 20 + 11), (5, 0 + 3 + 11 + 13 + 15 + 17)])
def test_a_queue_that_only_trickles_is_left_and_served_again(first_pace, cost):
    """Five wait at green and one at red; a headway is 2 s, a change 3 s and a green at least 5 s.

    At the usual pace the five go at 0 to 8 s, and the other at 11 s. At a fifth of it they would
    take 40 s. So one goes at once, the other at 3 s, and the last four from 11 s on.
    """
    task = new_task(2, 5, [5.0, 5.0], np.full((2, 2), 3.0))
    task.queues.length, task.queues.first_pace, task.service.pace = (
        [5, 1],
        [first_pace, 0],
        np.eye(2),
    )
    task.queues.ready_s = [0, np.inf]
    task.customers.weight, task.customers.hold_s = 1.0, 2.0
    task.setup.budget, task.setup.exhaustive = 1000, True
    tree = new_tree(task, 10)
    search(task, tree)
    assert tree.tally.cost[0] == cost


def test_a_tram_at_a_stop_on_the_line_loses_its_priority(home, out):
    tram = '<vType id="tram" vClass="bus"/><trip id="t" type="tram" from="WC" to="CE" depart="0">'
    tram += '<stop lane="WC_0" endPos="-1.5" duration="250"/></trip>'
    control(crossroads(home, routes=tram + flow("N", "S", 700, until=250)), out)
    assert fmean(float(t["waitingTime"]) for t in trips(out) if t["id"] != "t") < 8


def test_free_traffic_on_a_slow_road_is_no_queue(home, out):
    """At 20 km/h a car is slower than one that crawls on a main road."""
    car = '<trip id="car" from="WC" to="CE" depart="0" departSpeed="max"/>'
    scene, west = scene_after(crossroads(home, routes=car, edge='speed="5.5"'), out, 15)
    assert scene.outlooks[west].arrivals == 1 and scene.flows[west].queued == 0


def test_a_take_over_keeps_only_what_was_learnt(home, out):
    planner, _ = planner_after(crossroads(home, routes=both_roads(900)), out, 300)
    flows, learnt = planner.scene.flows, planner.scene.flows.headway_s.copy()
    assert flows.green_since_s.min() < 300 and flows.queued.any() and (learnt != 2).any()
    flows.has_stalled = planner.scene.stage_flows.has_stalled = True
    planner.scene.lines.departures += 7  # while its own program ran
    planner.start(500.0)
    assert (flows.headway_s == learnt).all() and (flows.green_since_s == np.inf).all()
    assert (flows.departures == planner.scene.lines.departures).all()
    assert not (flows.has_stalled.any() or planner.scene.stage_flows.has_stalled.any())
    assert not flows.queued.any() and (planner.scene.wanted_since_s == np.inf).all()
