"""What the controller learns and is charged, against figures worked out by hand."""

from statistics import fmean

import numpy as np
import pytest
from sumo_lookahead._control.planning.customers import urgency
from sumo_lookahead._control.traffic.learning import learn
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
    """At 0.5 m/s², 15 m of lorry need 7.7 s to leave the loop: twice as long as a stall."""
    routes = both_roads(400, 'accel="0.5" length="15"')
    control(crossroads(home, routes=routes), out, end=900)
    assert fmean(spells(states(out)[10:], 10, "G")) > 20


@pytest.mark.parametrize(("length_m", "stalled_s"), [(1.6, 4), (5, 4), (7.1, 5), (15, 7)])
def test_a_long_vehicle_may_take_longer_to_move_off(length_m, stalled_s):
    planner, lanes = drawn_planner([EW, NS])
    scene, west = planner.scene, lanes.index("WC_0")
    scene.lines.head_since_s[west], scene.lines.head_m[west] = 0.0, length_m
    for now_s in range(1, 9):
        planner.wait(float(now_s))
        assert scene.flows[west].has_stalled == (now_s >= stalled_s)


def test_a_long_vehicle_that_stands_through_two_short_greens_has_stalled():
    planner, lanes = drawn_planner([EW, NS], has_turning_lanes=True)
    scene, west = planner.scene, lanes.index("WC_1")
    scene.lines.head_since_s[west], scene.lines.head_m[west] = 0.0, 15.0
    for start_s, has_stalled in ((0.0, False), (30.0, True)):
        scene.aspects.open_since_s[west] = start_s
        for shown_s in range(1, 6):
            learn(scene, 0, start_s, start_s + shown_s)
        assert scene.flows[west].has_stalled == has_stalled
    assert scene.flows[west].blocked_until_s == 35 + 10  # for as long again as both greens


def test_an_old_queue_weighs_more_and_one_that_holds_others_back_more_still():
    planner, lanes = drawn_planner([NS, EW])
    scene, west = planner.scene, lanes.index("WC_0")
    scene.flows.uncleared_s[west] = 2 * scene.weights[0].uncleared_s
    assert urgency(scene, west) == 3
    scene.outlooks.arrivals, scene.outlooks.holds_back = 4, 2.0
    assert urgency(scene, west) == 3 * 1.5


@pytest.mark.parametrize(("on_each_lane", "factor"), [(0, 1), (1, 2), (4, 17), (9, 21)])
def test_a_wait_in_a_median_weighs_more_the_more_are_coming(on_each_lane, factor):
    """Half of the vehicles that are listed at each of its two lanes will come there."""
    planner, lanes = drawn_planner([NS, EW], has_turning_lanes=True)
    scene, median = planner.scene, [lanes.index("WC_1"), lanes.index("WC_2")]
    scene.lanes.is_median[median] = True
    scene.outlooks.arrivals, scene.arrivals.share = on_each_lane, 0.5
    assert [urgency(scene, queue) for queue in (*median, lanes.index("EC_1"))] == [
        factor,
        factor,
        1,
    ]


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


@pytest.mark.parametrize(("room", "uncleared_s"), [(3, 10), (0, 0)])
def test_a_queue_ages_only_while_more_green_would_help_it(room, uncleared_s):
    planner, lanes = drawn_planner([NS, EW])
    scene, west = planner.scene, lanes.index("WC_0")
    scene.outlooks.backlog[west], scene.outlooks.room[west] = 5, room
    for now_s in range(1, 11):
        planner.wait(float(now_s))
    assert scene.flows[west].uncleared_s == uncleared_s


@pytest.mark.parametrize(("tried", "uncleared_s"), [([1], 10), (slice(None), 0)])
def test_a_queue_ages_until_it_has_stood_through_every_stage_for_its_lane(tried, uncleared_s):
    """A turner who has found no gap may yet get away in a lead-lag stage."""
    planner, lanes = drawn_planner([NS, EW])
    scene, west = planner.scene, lanes.index("WC_0")
    scene.outlooks.backlog[west] = 5
    scene.flows.has_stalled[west] = scene.stalls[tried, west] = True
    for now_s in range(1, 11):
        planner.wait(float(now_s))
    assert scene.flows[west].uncleared_s == uncleared_s


def test_one_that_stands_beside_a_green_for_the_right_turn_has_not_stalled():
    """So its queue goes on ageing, and a bus in it keeps its priority."""
    planner, lanes = drawn_planner([NS[:9] + "grr", EW])
    scene, west = planner.scene, lanes.index("WC_0")
    scene.outlooks.backlog[west], scene.lines.head_since_s[west] = 5, 0.0
    for now_s in range(1, 11):
        planner.wait(float(now_s))
    assert scene.stalls[0, west] and not scene.flows[west].has_stalled
    assert scene.flows[west].uncleared_s == 10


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
    assert flows.queued.any() and (learnt != 2).any()
    flows.has_stalled = planner.scene.stalls[:] = True
    planner.scene.lines.departures += 7  # while its own program ran
    planner.start(500.0)
    assert (flows.headway_s == learnt).all()
    assert (flows.departures == planner.scene.lines.departures).all()
    assert not (flows.has_stalled.any() or planner.scene.stalls.any())
    assert not flows.queued.any() and (planner.scene.wanted_since_s == np.inf).all()
