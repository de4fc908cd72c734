"""Saturated approaches and blocked exits."""

from statistics import mean, median

import pytest
from sumo_lookahead._model.views import Reason
from support.planners import drawn_planner
from support.scenarios import (
    EW,
    EW_AMBER,
    NS,
    NS_AMBER,
    control,
    crossroads,
    flow,
    program,
    spells,
    states,
    trips,
)

OVERLOAD = "".join(flow(a, b, 1100, until=900) for a, b in ("WE", "EW", "NS", "SN"))


def test_saturated_approaches_get_long_greens_and_lose_little_capacity(home, out):
    summary = control(crossroads(home, routes=OVERLOAD), out, end=900)
    greens = spells([shown for shown in states(out) if shown[0] > 200], 1, "G")
    assert median(greens) >= 20 and summary["solver"]["bound_by_waits"] == {}
    # Two lanes move at a time, 2 s apart; greens of 5 s would pass under 600.
    assert summary["arrived"] > 700


@pytest.mark.parametrize(("max_wait", "is_blamed"), [(60, True), (120, False)])
def test_a_limit_that_only_ends_long_greens_in_turn_is_not_blamed(home, out, max_wait, is_blamed):
    """Raising it from 60 s saves 4 % of the delay here, and from 120 s nothing."""
    path = crossroads(home, routes=OVERLOAD)
    for seed in (2, 4, 5):
        solver = control(path, out / str(seed), end=900, seed=seed, max_wait=max_wait)["solver"]
        assert solver["overrules"]["the longest wait"] >= 5
        assert bool(solver["bound_by_waits"]) == is_blamed


def test_two_roads_that_are_far_over_capacity_take_turns(home, out):
    """If one always came first, the last on the other would lose 350 s."""
    path, seeds = crossroads(home, routes=OVERLOAD), range(1, 9)  # one seed moves it by a fifth
    assert median(control(path, out / str(n), end=900, seed=n)["p99_delay_s"] for n in seeds) < 260


@pytest.mark.parametrize("left_turn", ["r", "g"])
def test_a_queue_before_a_blocked_exit_does_not_hold_the_green(home, out, left_turn):
    breakdown = (
        '<trip id="broken" from="WC" to="CE" depart="0">'
        '<stop lane="CE_0" endPos="20" duration="270"/></trip>'
    )
    routes = breakdown + flow("W", "E", 600, until=280) + flow("N", "S", 500, until=280)
    phases = [(30, NS), (3, NS_AMBER), (30, EW), (3, EW_AMBER)]
    if left_turn == "r":  # the lane then has right of way
        phases = [(time_s, s.replace("GGg", "GGr").replace("yyy", "yyr")) for time_s, s in phases]
    control(crossroads(home, routes=routes, additional=program(*phases)), out)
    blocked = [shown for shown in states(out) if 90 < shown[0] < 280]
    assert 0 < max(spells(blocked, 10, "G")) <= 15  # a queue this long that moved would get 28 s


def test_a_queue_that_is_stranded_before_an_empty_line_does_not_hold_the_green(home, out):
    breakdown = (
        '<trip id="broken" from="WC" to="CE" depart="0">'
        '<stop lane="WC_0" endPos="168" duration="270"/></trip>'
    )
    routes = breakdown + flow("W", "E", 600, until=280) + flow("N", "S", 500, until=280)
    control(crossroads(home, routes=routes), out)
    side_road = [t for t in trips(out) if t["id"].startswith("NS") and float(t["depart"]) < 250]
    assert mean(float(t["waitingTime"]) for t in side_road) < 3


@pytest.mark.parametrize(("unused_s", "uncleared_s"), [(0, 151), (1, 140)])
def test_a_lane_that_leaves_its_green_unused_is_not_short_of_green(unused_s, uncleared_s):
    planner, lanes = drawn_planner([NS, EW])
    scene, north = planner.scene, lanes.index("NC_0")
    scene.outlooks.backlog[north], scene.flows.uncleared_s[north] = 10, 150
    scene.lines.unused_s[north] = unused_s
    planner.wait(1.0)
    assert scene.flows.uncleared_s[north] == uncleared_s


def test_a_turn_on_red_does_not_shorten_the_green_of_its_lane(home, out):
    """Its turners never stop for long, and yet its green has only just begun."""
    routes = "".join(flow(a, b, 900, until=900) for a, b in ("NW", "WE", "EW"))
    phases = [(30, "GGgsrrGGgsrr"), (3, "yyysrryyysrr"), (30, "srrGGgsrrGGg"), (3, "srryyysrryyy")]
    path = crossroads(home, routes=routes, additional=program(*phases))
    control(path, out, end=900, rules=[Reason.LONGEST_WAIT])  # the search alone
    greens = spells([shown for shown in states(out) if shown[0] > 200], 1, "G")
    assert median(greens) >= 15  # 900 an hour queue up for more than the minimum of 5 s
