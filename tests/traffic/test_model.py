"""The model of the traffic, against figures worked out by hand and against SUMO."""

from dataclasses import replace
from math import inf

import libsumo
import pytest
from sumo_lookahead._model.network import Connection, Lane, Network, Use
from support.planners import drawn_crossroads
from support.scenarios import EW, EW_AMBER, NS, NS_AMBER, crossroads, model, program
from support.toy_roads import Toy

CRUISE_MPS = 13.89 - 2.6 / 4  # a driver dawdles


def redrawn(network, lanes=(), ways=None):
    own = {**network.lanes, **{lane.id: lane for lane in lanes}}
    return Network(own, network.connections if ways is None else tuple(ways))


def test_a_queue_stands_a_metre_short_of_red_with_a_car_every_seven_and_a_half():
    toy = Toy(*drawn_crossroads([NS, EW]))
    for before_m in (60, 90, 120):
        toy.add("WC_0", before_m, "CE", CRUISE_MPS)
    toy.run(30)
    before_m = 192.8 - toy.traffic.vehicles.position_m[:3]
    assert before_m == pytest.approx([1, 8.5, 16], abs=0.2) and not toy.crossed_s


@pytest.mark.parametrize(("before_m", "crosses"), [(10, True), (16, False)])
def test_only_a_driver_who_cannot_halt_drives_on(before_m, crosses):
    """Braking from 13.24 m/s at 4.5 m/s², in whole seconds, takes 12.9 m."""
    toy = Toy(*drawn_crossroads([NS, EW]))
    toy.add("WC_0", before_m, "CE", CRUISE_MPS)
    toy.run(9)
    assert bool(toy.crossed_s) == crosses


def test_a_bus_that_waits_costs_twenty_cars_and_one_at_its_stop_nothing():
    toy = Toy(*drawn_crossroads([NS, EW]))
    toy.add("WC_0", 1, "CE", weight=20)
    toy.add("NC_0", 50, "CS", weight=20, held_s=10)
    toy.add("NC_0", 57.5, "CS")
    assert toy.run(10) == pytest.approx(10 * (20 + 1))


@pytest.mark.parametrize(("tau_s", "accel"), [(1, 2.6), (1.6, 2.6), (1, 1.3)])
def test_a_queue_discharges_as_in_sumo(home, tau_s, accel):
    routes = f'<vType id="own" tau="{tau_s}" accel="{accel}" speedDev="0"/>'
    routes += '<flow id="f" type="own" from="WC" to="CE" end="80" number="22"/>'
    phases = program((120, NS), (3, NS_AMBER), (60, EW), (3, EW_AMBER))
    path, counts = crossroads(home, routes=routes, additional=phases), []
    for seed in "123":
        libsumo.start(["sumo", "-c", str(path), "--seed", seed])
        libsumo.simulationStep(123 + 30)
        counts.append(22 - libsumo.lane.getLastStepVehicleNumber("WC_0"))
        libsumo.close()
    scenario = model(path)
    junction = scenario.junctions[0]
    toy = Toy(scenario.network, junction)
    toy.table.phase.stage = [stage.state for stage in junction.stages].index(EW)
    toy.queue("WC_0", "CE", 22, headway_s=tau_s, accel_mps2=accel)
    toy.run(30)
    assert len(toy.crossed_s) == pytest.approx(sum(counts) / 3, abs=1)


def oncoming(toy, lane, gap_s):
    return [
        toy.add(lane, 15 + n * gap_s * CRUISE_MPS, "CW", CRUISE_MPS)
        for n in range(2 + (gap_s < 5) * 4)
    ]


@pytest.mark.parametrize(("gap_s", "waits_for"), [(2.5, 6), (9, 1)])
def test_a_turner_takes_the_first_gap_that_is_long_enough(gap_s, waits_for):
    """From standing it needs about 3 s to be out of the way, and leaves a second more."""
    toy = Toy(*drawn_crossroads([EW, NS]))
    stream, turner = oncoming(toy, "EC_0", gap_s), toy.add("WC_0", 1, "CN")
    toy.run(25)
    assert sum(toy.crossed_s[car] < toy.through_s[turner] for car in stream) == waits_for


@pytest.mark.parametrize(("waiting_m", "is_blocked"), [(4, True), (12, False)])
def test_through_traffic_passes_a_turner_only_if_that_waits_deep_inside(waiting_m, is_blocked):
    network, junction = drawn_crossroads([EW, NS])
    ways = [replace(w, waiting_m=waiting_m * bool(w.waiting_m)) for w in network.connections]
    toy = Toy(redrawn(network, ways=ways), junction)
    stream = oncoming(toy, "EC_0", 2.5)
    toy.add("WC_0", 1, "CN")
    follower = toy.add("WC_0", 8.5, "CE")
    toy.run(30)
    assert (toy.through_s[follower] > toy.crossed_s[stream[-1]]) == is_blocked


@pytest.mark.parametrize(
    ("letter", "slowest_mps"), [("G", (8.9, 9)), ("g", (3, 6.4)), ("s", (0, 1))]
)
def test_whoever_must_give_way_slows_down_to_look(letter, slowest_mps):
    """The way across allows 9.6 m/s, less dawdling. Halting within 4.5 m allows 6.4 m/s."""
    toy, speeds_mps = Toy(*drawn_crossroads([f"rrrGGgrrrG{letter}g", NS])), []
    toy.add("WC_0", 60, "CE", CRUISE_MPS)
    for seconds in range(1, 14):
        toy.run(seconds)
        speeds_mps.append(toy.traffic.vehicles[0].speed_mps)
    assert slowest_mps[0] <= min(speeds_mps) < slowest_mps[1] and toy.through_s


def test_a_turner_waits_for_the_people_on_a_crossing():
    toy = Toy(*drawn_crossroads(["rrrgGgrrrGGgG", f"{NS}r"]))
    toy.add("EC_0", 1, "CN")
    toy.run(25, crossing_busy_s=16)
    assert toy.through_s[0] == pytest.approx(16 + 3, abs=1)  # 10.4 m at 1.95 m/s²


def test_a_second_stop_line_holds_a_turner_inside():
    network, junction = drawn_crossroads([EW, NS])
    ways = [replace(w, second_link=1) if w.link == 11 else w for w in network.connections]
    toy = Toy(redrawn(network, ways=ways), junction)
    toy.add("WC_0", 1, "CN")
    toy.run(20)
    assert toy.crossed_s and not toy.through_s
    assert toy.traffic.vehicles[0].position_m == pytest.approx(4, abs=0.1)


def test_a_driver_changes_lane_for_a_turn_or_to_where_the_loops_expect_it():
    network, junction = drawn_crossroads([EW, NS], has_turning_lanes=True)
    toy = Toy(network, junction)
    turner = toy.add("WC_0", 150, "CN", CRUISE_MPS)
    toy.run(20)
    assert toy.names[toy.traffic.vehicles[turner].segment] == "CN_2"
    toy = Toy(network, junction)
    car = toy.add("CE_0", 180, "CE", CRUISE_MPS, lane=toy.names.index("CE_2"))
    toy.run(8)
    assert toy.names[toy.traffic.vehicles[car].segment] == "CE_2"


@pytest.mark.parametrize(("turners", "passes"), [(4, True), (6, False)])
def test_a_full_pocket_blocks_the_lane_that_feeds_it(turners, passes):
    """The pocket of 31 m holds four cars."""
    network, junction = drawn_crossroads(["rrrGGrrrrGGr", "GGGrrGGGGrrG"], has_turning_lanes=True)
    lanes = [replace(network.lanes[f"WC_{n}"], length_m=31) for n in range(3)]
    feeds = [Connection("X_0", lane.id, "s", 0, 0) for lane in lanes]
    lanes.append(Lane("X_0", "X", 0, Use.ROAD, 160, 13.89))
    toy = Toy(redrawn(network, lanes, [*network.connections, *feeds]), junction)
    toy.queue("X_0", "CN", turners)
    car = toy.add("X_0", 60, "CE")
    toy.run(30)
    assert (toy.traffic.vehicles[car].segment != toy.names.index("X_0")) == passes


def between_two_signals(greens, neighbours):
    """Traffic from the west passes the signal U 45 m before C, and D 45 m after it."""
    network, junction = drawn_crossroads(greens)
    lanes = [replace(network.lanes[name], length_m=45) for name in ("WC_0", "CE_0")]
    lanes += [Lane(f"{edge}_0", edge, 0, Use.ROAD, 150, 13.89) for edge in ("UW", "ED")]
    ways = [
        Connection("UW_0", "WC_0", "s", 0, 0, "U", 0),
        Connection("CE_0", "ED_0", "s", 0, 0, "D", 0),
    ]
    return Toy(redrawn(network, lanes, [*network.connections, *ways]), junction, neighbours)


def test_no_more_cross_than_fit_into_the_road_beyond():
    toy = between_two_signals([EW, NS], {"CE_0": (99, inf)})
    toy.queue("CE_0", "ED", 4)
    waiting = toy.queue("WC_0", "ED", 6)
    toy.run(30)
    assert sum(car in toy.through_s for car in waiting) == 45 // 7.5 - 4


def changes(toy):
    holding_s, changing_s = toy.costs_s()
    return changing_s < holding_s


@pytest.mark.parametrize("is_full", [True, False])
def test_a_green_is_blocked_by_the_queue_beyond_it(is_full):
    toy = between_two_signals([EW, NS], {"CE_0": (30 * is_full, inf)})
    toy.queue("CE_0", "ED", 6 * is_full)
    toy.queue("WC_0", "ED", 6)
    toy.queue("NC_0", "CS", 2)
    assert changes(toy) == is_full


def test_a_green_is_polled_by_an_empty_green_beyond_it():
    """The three from the west reach D's green only if they get theirs soon."""
    extras_s = []
    for opens_s in (0, 30):
        toy = between_two_signals([NS, EW], {"CE_0": (opens_s, opens_s + 16)})
        toy.queue("WC_0", "ED", 3)
        toy.queue("NC_0", "CS", 4)
        holding_s, changing_s = toy.costs_s()
        extras_s.append(changing_s - holding_s)
    assert extras_s[0] < extras_s[1] - 20


@pytest.mark.parametrize("opens_s", [0, 30])
def test_a_green_forces_the_one_beyond_it(opens_s):
    """A platoon is at U's green, or far enough from its red to halt."""
    toy = between_two_signals([NS, EW], {"UW_0": (opens_s, inf)})
    for place in range(6):
        toy.add("UW_0", (20 if opens_s else 1) + 21 * place, "ED", CRUISE_MPS)
    toy.add("NC_0", 70, "CS", CRUISE_MPS)
    assert changes(toy) == (opens_s == 0)


@pytest.mark.parametrize(("weight", "stage"), [(1, 1), (0.01, 0)])
def test_a_change_must_save_a_second_to_overrule_the_search(weight, stage):
    toy = Toy(*drawn_crossroads([NS, EW]))
    toy.queue("WC_0", "CE", 1, weight=weight)
    assert toy.better_stage(0) == stage


def test_a_hold_need_only_be_cheaper():
    toy = Toy(*drawn_crossroads([NS, EW]))
    toy.add("NC_0", 25, "CS", CRUISE_MPS, weight=0.01)
    assert toy.better_stage(1) == 0
