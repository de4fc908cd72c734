"""Signals as they really are. `control` fails on any unsafe state."""

import shutil
from itertools import pairwise

import pytest
from sumo_lookahead._measure.safety.audit import read_signal_log
from support.scenarios import (
    ALL_RED,
    EVERY_TURN,
    EW,
    EW_AMBER,
    GAME,
    NS,
    NS_AMBER,
    PAVEMENTS,
    assert_all_served,
    build,
    control,
    crossroads,
    flow,
    model,
    program,
    slow_amber,
    spells,
    states,
    trips,
    with_a_stub,
)

PLAIN = [(30, NS), (3, NS_AMBER), (30, EW), (3, EW_AMBER)]
WALKERS = "".join(
    f'<personFlow id="p{a}" end="300" period="47"><walk from="{a}C" to="C{b}"/></personFlow>'
    for a, b in ("WE", "NS", "EN", "SW")
)


@pytest.mark.parametrize(
    "netconvert",
    [
        "--tls.default-type actuated",
        "--tls.default-type delay_based",
        "--tls.layout incoming --tls.allred.time 2",
        "--tls.group-signals --default.lanenumber 3",
        "--lefthand --default.lanenumber 2",
        "--no-internal-links",
    ],
)
def test_what_netconvert_makes(home, out, netconvert):
    assert_all_served(control(crossroads(home, *netconvert.split()), out))


def test_right_on_red(home, out):
    assert_all_served(control(crossroads(home, node='type="traffic_light_right_on_red"'), out))
    assert any("s" in state for _, state in states(out))


def test_all_red_and_red_amber(home, out):
    phases = [(30, NS), (4, NS_AMBER), (2, ALL_RED), (1, EW_AMBER.replace("y", "u"))]
    phases += [(30, EW), (4, EW_AMBER), (2, ALL_RED), (1, NS_AMBER.replace("y", "u"))]
    assert_all_served(control(crossroads(home, additional=program(*phases)), out))
    assert [state for _, state in states(out)[:9]] == [state for _, state in [*phases, phases[0]]]
    assert set(spells(states(out), 1, "y")) == {4} and set(spells(states(out), 1, "u")) == {1}


def test_a_program_without_amber_gets_none(home, out):
    phases = [(30, NS), (4, ALL_RED), (30, EW), (4, ALL_RED)]
    path = crossroads(home, additional=program(*phases))
    control(path, out / "whole", lead_lag=False)
    assert {state for _, state in states(out / "whole")} == {NS, EW, ALL_RED}
    control(path, out / "parts")
    assert not any("y" in state for _, state in states(out / "parts"))


def test_a_stage_split_over_several_phases_is_one_stage(home, out):
    split = [
        (4, NS, 'minDur="4"'),
        (20, NS, 'minDur="3" maxDur="40"'),
        *PLAIN[1:],
        (2, NS, 'minDur="2"'),
    ]
    path = crossroads(home, additional=program(*split))
    assert {s.state: s.min_green_s for s in model(path).junctions[0].stages} == {NS: 9, EW: 5}
    assert_all_served(control(path, out))


def test_next_overrides_the_order_of_the_list(home, out):
    phases = [(30, NS, 'next="2"'), (30, EW, 'next="3"')]
    phases += [(4, NS_AMBER, 'next="1"'), (4, EW_AMBER, 'next="0"')]
    assert_all_served(control(crossroads(home, additional=program(*phases)), out))
    assert set(spells(states(out), 1, "y")) == {4}


def test_fixed_order_with_a_stage_that_the_program_shows_only_once(home, out):
    phases = [(9, "GGG" + "r" * 9), (3, "yyy" + "r" * 9), *PLAIN[:3], (3, EW_AMBER, 'next="2"')]
    assert_all_served(control(crossroads(home, additional=program(*phases)), out, fixed_order=True))


def test_unused_link_indices(home, out):
    longer = [(duration, state + "rG") for duration, state in PLAIN]
    assert_all_served(control(crossroads(home, additional=program(*longer)), out))


def test_a_second_link_index(home, out):
    path = crossroads(home, *PAVEMENTS, routes=WALKERS + EVERY_TURN)
    net = home / "net.xml"
    text = net.read_text().replace('from=":C_c0" to', 'tl="C" linkIndex="14" from=":C_c0" to')
    net.write_text(text)
    assert (12, 14) in [queue.links for queue in model(path).junctions[0].queues]
    assert control(path, out)["pedestrians"]["walks"] == 28


def test_the_program_loaded_last_is_the_one(home, out):
    control(crossroads(home, additional=slow_amber(4, "z") + slow_amber(6, "a")), out)
    assert set(spells(states(out), 1, "y")) == {6}


def test_it_takes_over_only_once_a_change_is_complete(home, out):
    control(crossroads(home, additional=slow_amber(6, "a")), out, "--begin", "32")
    assert states(out)[:2] == [(32, NS_AMBER), (36, EW)]


def two_junctions(home, *netconvert, gap=25):
    ends = {"W": (-200, 0), "E": (200 + gap, 0), "N": (0, 200), "S": (gap, -200)}
    nodes = "".join(f'<node id="{name}" x="{x}" y="{y}"/>' for name, (x, y) in ends.items())
    nodes += '<node id="A" x="0" y="0" type="traffic_light"/>'
    nodes += f'<node id="B" x="{gap}" y="0" type="traffic_light"/>'
    roads = [way for road in ("WA", "AB", "BE", "NA", "SB") for way in (road, road[::-1])]
    edges = "".join(f'<edge id="{a}{b}" from="{a}" to="{b}"/>' for a, b in roads)
    routes = "".join(
        f'<flow id="{a}" from="{a}" to="{b}" end="300" period="exp(0.06)"/>'
        for a, b in (("WA", "BE"), ("EB", "AW"), ("NA", "BS"), ("SB", "AN"))
    )
    return build(home, nodes, edges, routes, *netconvert)


def test_joined_signals(home, out):
    summary = control(two_junctions(home, "--tls.join", "--tls.join-dist", "40"), out)
    assert summary["signals"]["controlled"] == ["joinedS_A_B"]
    assert_all_served(summary)


def test_the_signals_not_chosen_run_their_own_programs_as_before(home, out):
    summary = control(two_junctions(home, gap=150), out, signals="A")
    assert summary["signals"]["left_alone"] == {"B": "it was not selected"}
    log = read_signal_log(out / "signals.xml")
    assert {shown.program for shown in log["B"]} == {"0"} and log["A"][-1].program == "online"
    assert set(spells(states(out, "B"), 0, "y")) == {3} and log["B"][4].time_s == 90


@pytest.mark.parametrize(
    ("additional", "reason"),
    [
        (program((80, "G" * 12), (3, "y" * 12), (5, ALL_RED)), "fewer than two stages"),
        ('<tlLogic id="C" programID="off" type="static"/>', "switched off"),
    ],
)
def test_a_signal_with_no_choice_is_left_alone(home, additional, reason):
    assert reason in model(crossroads(home, additional=additional)).left_alone["C"]


def test_rail_signals_and_level_crossings_keep_their_logic(out):
    signals = control("berlin", out, end=120)["signals"]
    assert len(signals["controlled"]) == 15
    assert set(signals["left_alone"].values()) == {"it is a rail signal", "it is a level crossing"}


def test_cars_are_seen_before_an_approach_of_20_cm(home, out):
    path = with_a_stub(home, flow("N", "S", 200) + flow("W", "E", 700))
    assert model(path).network.lanes["stub_0"].length_m == 0.2
    assert_all_served(control(path, out))
    assert max(float(trip["waitingTime"]) for trip in trips(out)) < 40


def test_a_stop_line_that_is_set_back(home, out):
    path = crossroads(home)
    net = home / "net.xml"
    net.write_text(
        net.read_text().replace('to="C" priority="-1">', 'to="C"><stopOffset value="8"/>')
    )
    assert model(path).network.lanes["NC_0"].stop_offset_m == 8
    assert control(path, out)["p99_delay_s"] < 60


def test_pedestrians_are_served_on_the_button_with_their_whole_clearance(home, out):
    routes = WALKERS + flow("W", "E", 1100, until=500)
    path = crossroads(home, *PAVEMENTS, "--tls.crossing-clearance.time", "9", routes=routes)
    summary = control(path, out, max_wait=40)
    assert summary["pedestrians"]["walks"] == 28
    people = (out / "tripinfo.xml").read_text().split("<personinfo ")[1:]
    waits = [float(text.split('waitingTime="')[1].split('"')[0]) for text in people]
    assert max(waits) <= 2 * 40  # some cross two arms
    shown, closed_s, clearances = states(out), None, []
    for (_, before), (time_s, after) in pairwise(shown):
        closed_s = time_s if before[13] + after[13] == "Gr" else closed_s  # across the east arm
        if closed_s and before[10] + after[10] == "rG":  # from the west
            clearances.append(time_s - closed_s)
    assert min(clearances) == 9 + 3


def with_walk_ends(*letters):
    """The walks beside each stage end with these letters, for 7 s each."""
    phases = []
    for cars, walks in (("gGgrrrgGgrrr", "r#r#"), ("rrrgGgrrrgGg", "#r#r")):
        phases += [(20, cars + walks.replace("#", "G"))]
        phases += [(7, cars + walks.replace("#", letter)) for letter in letters]
        phases += [(3, cars.lower().replace("g", "y") + "rrrr")]
    return program(*phases)


def test_the_flashing_end_of_a_walk_is_shown_as_part_of_its_clearance(home, out):
    routes = WALKERS + EVERY_TURN
    path = crossroads(home, *PAVEMENTS, routes=routes, additional=with_walk_ends("o", "r"))
    summary = control(path, out)
    assert_all_served(summary)
    assert summary["pedestrians"]["walks"] == 28 and len(model(path).junctions[0].stages) == 2
    assert set(spells(states(out), 13, "o")) == {7}
    closed_s, clearances = None, []
    for (_, before), (time_s, after) in pairwise(states(out)):
        closed_s = time_s if before[13] + after[13] == "Go" else closed_s
        if closed_s and before[10] + after[10] == "rG":
            clearances.append(time_s - closed_s)
    assert min(clearances) == 7 + 7 + 3


@pytest.mark.parametrize("letters", ["O", "ro"])
def test_a_crossing_that_is_dark_at_any_other_time_is_left_alone(home, letters):
    path = crossroads(home, *PAVEMENTS, additional=with_walk_ends(*letters))
    assert "switches some links off" in model(path).left_alone["C"]


def test_bicycles_on_their_own_lanes_are_served(home, out):
    bikes = '<vType id="bike" vClass="bicycle"/>' + flow("N", "S", 150, 'type="bike"')
    path = crossroads(home, edge='bikeLaneWidth="1.5"', routes=bikes + flow("W", "E", 700))
    summary = control(path, out)
    assert_all_served(summary)
    assert summary["by_class"]["bicycle"]["mean_delay_s"] < 20


@pytest.mark.parametrize(("name", "end"), [("fkk_in", 400), ("fokr_bs_demo", "15:03:00")])
def test_the_wheels_awkward_scenarios(name, end, out, home):
    shutil.copytree(GAME / name, home / name)  # they write outputs of their own
    for file in (f"{name}.sumocfg", "input_additional.add.xml"):
        shutil.copy(GAME / file, home)
    summary = control(home / f"{name}.sumocfg", out, end=end)
    assert summary["signals"]["controlled"] and summary["teleports"] == 0
    assert summary["arrived"] > 20


def test_a_link_that_opens_only_beside_an_amber_is_named(home, out):
    phases = (30, "GGrrrrGGgrrr"), (3, "yyrrrryyyrrr"), (30, EW), (9, "rrGyyyrrryyy")
    path = crossroads(
        home, routes=flow("W", "E", 300), additional=program(*phases, (3, "rryrrrrrrrrr"))
    )
    assert any("links 2 of C never get green" in note for note in control(path, out)["notes"])
