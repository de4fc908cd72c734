"""Stages that hold the oncoming traffic, so that turners get away."""

from itertools import groupby, pairwise

import libsumo
import pytest
from sumo_lookahead import Controller
from sumo_lookahead._control.safety.sequencer import Sequencer
from sumo_lookahead._measure.details import read_details
from sumo_lookahead._report.signal_tables import signal_tables
from support.planners import drawn_crossroads
from support.scenarios import (
    EW,
    EW_AMBER,
    NS,
    NS_AMBER,
    PAVEMENTS,
    cli,
    control,
    crossroads,
    flow,
    model,
    program,
    spells,
    states,
    turning_lanes,
)

WEST_ALONE = "rrrrrrrrrGGg"
TWO_STAGES = program((30, NS), (3, NS_AMBER), (30, EW), (3, EW_AMBER))
TURNERS = flow("W", "N", 350, until=900) + flow("E", "W", 800, until=900)
TURNERS += flow("W", "E", 200, until=900) + flow("N", "S", 200, until=900)


def lead_lags(path):
    return {s.state: (s.successors, set(s.unopposed)) for s in model(path).junctions[0].lead_lags}


def test_an_approach_without_an_arrow_is_held_as_a_whole(home):
    assert lead_lags(crossroads(home, additional=TWO_STAGES)) == {
        "GGgrrrrrrrrr": ((0,), {2}),
        "rrrrrrGGgrrr": ((0,), {8}),
        "rrrGGgrrrrrr": ((1,), {5}),
        WEST_ALONE: ((1,), {11}),
    }


def test_a_turn_with_a_head_of_its_own_goes_on_yielding(home):
    arrows = (3, "rrryygrrryyg"), (6, "rrrrrGrrrrrG"), (3, "rrrrryrrrrry")
    own = program((30, NS), (3, NS_AMBER), (30, EW), *arrows)
    path = crossroads(home, edge='numLanes="2"', connections=turning_lanes(), additional=own)
    assert "rrrrrgrrrGGg" in lead_lags(path)


def test_an_oncoming_turn_that_is_always_free_is_held_if_the_turners_give_way_to_it(home, out):
    """Or else they would wait for one who is stuck in the held queue."""
    phases = (30, NS), (3, NS_AMBER), (30, EW), (3, EW_AMBER)
    own = program(*((seconds, state[:3] + "g" + state[4:]) for seconds, state in phases))
    path = crossroads(home, routes=TURNERS + flow("E", "N", 200, until=900), additional=own)
    assert WEST_ALONE in lead_lags(path)
    control(path, out, seed=1)
    right_turn = [letter for letter, _ in groupby(state[3] for _, state in states(out))]
    assert "r" in right_turn and ("g", "r") not in pairwise(right_turn)


def test_there_is_none_where_the_program_has_a_stage_that_is_as_good(home):
    alone = (3, "rrryyyrrrGGg"), (6, "rrrrrrrrrGGG"), (3, "rrrrrrrrryyy")
    found = lead_lags(
        crossroads(home, additional=program((30, NS), (3, NS_AMBER), (30, EW), *alone))
    )
    assert WEST_ALONE not in found and "rrrGGgrrrrrr" in found


def test_turners_who_would_block_their_lane_are_released_first(home, out):
    """`control` also insists that nobody is put in a yellow trap."""
    path = crossroads(home, routes=TURNERS, additional=TWO_STAGES)

    def delay_s(is_on):
        seeds = range(1, 9)  # one seed can double the delay
        runs = (control(path, out / f"{is_on}{n}", seed=n, lead_lag=is_on) for n in seeds)
        return sum(run["mean_delay_s"] for run in runs)

    assert delay_s(True) < 0.7 * delay_s(False)
    assert WEST_ALONE in {state for _, state in states(out / "True1")}
    assert {s for _, s in states(out / "False1") if "y" not in s} <= {NS, EW, "r" * 12}


def test_an_early_cut_off_stops_both_directions_where_the_oncoming_turn_has_no_arrow(home, out):
    """That turn would be in a yellow trap. The red revert lasts 2 s."""
    control(crossroads(home, routes=TURNERS, additional=TWO_STAGES), out, seed=1)
    shown = states(out)
    reverts = [
        (red[1], after[0] - red[0])
        for amber, red, after in zip(shown, shown[1:], shown[2:], strict=False)
        if amber[1] == EW_AMBER and after[1] == WEST_ALONE
    ]
    assert reverts and set(reverts) == {("r" * 12, 2)}
    assert (EW_AMBER, WEST_ALONE) not in pairwise(state for _, state in shown)


def test_the_crossing_that_the_turners_pass_is_held_too():
    _, junction = drawn_crossroads([NS + "r", EW + "G"])
    assert {WEST_ALONE + "r", "rrrGGgrrrrrrG"} <= {stage.state for stage in junction.lead_lags}


@pytest.mark.parametrize("lead_lag", range(4))
def test_a_crossing_that_was_held_opens_with_the_whole_stage_beside_one_that_is_open(
    home, lead_lag
):
    junction = model(crossroads(home, *PAVEMENTS)).junctions[0].with_lead_lags()
    part = junction.stages[2 + lead_lag]
    sequencer, whole = Sequencer(junction, 1.0), part.successors[0]
    sequencer.take_over(junction.without_crossings(part.state), 0.0)
    for now_s in range(40):
        if now_s == 20:
            assert sequencer.shown == part.state
            sequencer.request(whole, now_s)
        for group in range(len(junction.groups)):
            sequencer.open_crossing(group, now_s)
        sequencer.advance(now_s)
    assert sequencer.shown == junction.stages[whole].state


def test_a_signal_goes_back_to_its_program_by_way_of_the_whole_stage(home):
    path = crossroads(home, routes=TURNERS, additional=TWO_STAGES)
    controller, shown = Controller(["sumo", "-c", str(path), "--seed", "1"]), [""]
    libsumo.start(controller.command)
    controller.attach(libsumo)
    assert controller.stages("C") == [NS, EW]
    for _ in range(500):
        libsumo.simulationStep()
        if (state := libsumo.trafficlight.getRedYellowGreenState("C")) != shown[-1]:
            shown.append(state)
            if state == WEST_ALONE:
                controller.release("C")
    program_id = libsumo.trafficlight.getProgram("C")
    libsumo.close()
    assert shown[shown.index(WEST_ALONE) + 1] == EW and program_id == "own"


def test_the_minimum_green_of_the_whole_stage_holds(home, out):
    green = 'minDur="9" maxDur="50"'
    own = program((30, NS, green), (3, NS_AMBER), (30, EW, green), (3, EW_AMBER), kind="actuated")
    control(crossroads(home, routes=TURNERS, additional=own), out)
    assert WEST_ALONE in {state for _, state in states(out)}
    assert min(min(spells(states(out), link, "G")) for link in (4, 10)) >= 9


@pytest.mark.parametrize("option", [{"fixed_order": True}, {"objective": "throughput"}])
def test_only_a_free_order_that_the_model_judges_has_them(home, out, option):
    control(crossroads(home, routes=TURNERS, additional=TWO_STAGES), out, end=400, **option)
    assert {s for _, s in states(out) if "y" not in s} <= {NS, EW, "r" * 12}


def test_inspect_and_the_tables_number_them_after_the_stages_of_the_program(home, out):
    path = crossroads(home, routes=TURNERS, additional=TWO_STAGES)
    listed = [line.split() for line in cli("inspect", path).stdout.splitlines()]
    number = next(int(words[0]) for words in listed if WEST_ALONE in words)
    control(path, out, end=400, report=True)
    rows = read_details(out)["signals"]["C"]["stages"]
    assert number >= 2 and rows[number]["state"] == WEST_ALONE and rows[number]["times"]
    assert sum(row["share"] for row in rows) > 0.7


def test_the_page_lists_an_unused_stage_only_if_it_is_the_programs(home, out):
    path = crossroads(home, routes=flow("N", "S", 300), additional=TWO_STAGES)
    control(path, out, end=60, report=True)
    details = read_details(out)
    figures = details["signals"]["C"]
    assert [bool(row["times"]) for row in figures["stages"]][:3] == [True, False, False]
    *_, stages = signal_tables(figures, details["traces"]["C"], "lookahead")
    assert [row[0] for row in stages.rows] == ["0", "1"]
