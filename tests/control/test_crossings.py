"""Crossings open on their button, and otherwise stay red."""

import xml.etree.ElementTree as ET
from itertools import pairwise
from statistics import fmean

import libsumo
import pytest
from sumo_lookahead import Controller
from sumo_lookahead._control.planning.crossings import Crossings
from sumo_lookahead._control.planning.longest_wait import MAY_WALK, fair_stage
from sumo_lookahead._control.planning.weights import Weights
from support.planners import drawn_planner
from support.scenarios import (
    EVERY_TURN,
    EW,
    NS,
    PAVEMENTS,
    build,
    control,
    crossroads,
    flow,
    model,
    spells,
    states,
)


def walkers(period, start="WC", end="CE", until=600):
    walk = f'<walk from="{start}" to="{end}" arrivalPos="20"/>'
    return f'<personFlow id="p" end="{until}" period="{period}" departPos="170">{walk}</personFlow>'


def waits(folder):
    people = ET.parse(folder / "tripinfo.xml").iter("personinfo")
    return [float(person.attrib["waitingTime"]) for person in people]


def test_a_clearance_is_no_stage_and_crossings_stay_red_with_nobody_about(home, out):
    path = crossroads(home, *PAVEMENTS, routes=EVERY_TURN)
    assert len(model(path).junctions[0].stages) == 2
    control(path, out)
    assert {state[12:] for time_s, state in states(out) if time_s >= 10} == {"rrrr"}


def test_each_person_gets_one_walk_of_at_least_its_minimum(home, out):
    routes = walkers(120) + flow("N", "S", 500, until=700) + flow("W", "E", 500, until=700)
    control(crossroads(home, *PAVEMENTS, routes=routes), out)
    walks = spells([shown for shown in states(out) if shown[0] >= 10], 14, "G")
    assert 5 <= len(walks) <= 6 and min(walks) >= 5 and max(waits(out)) < 30


@pytest.fixture
def mid_block(home):
    def with_traffic(per_hour):
        nodes = '<node id="W" x="-200" y="0"/><node id="E" x="200" y="0"/>'
        nodes += '<node id="C" x="0" y="0" type="traffic_light"/>'
        ways = ("WC", "CW", "EC", "CE")
        edges = "".join(
            f'<edge id="{a}{b}" from="{a}" to="{b}" sidewalkWidth="2"/>' for a, b in ways
        )
        routes = walkers(41, end="CW") + "".join(
            flow(*w, per_hour, until=700) for w in ("WE", "EW")
        )
        crossing = '<crossing node="C" edges="WC CW"/>'
        return build(home, nodes, edges, routes, connections=crossing)

    return with_traffic


def test_a_mid_block_crossing_answers_soon_and_never_stops_traffic_for_nobody(mid_block, out):
    control(mid_block(500), out)
    assert fmean(waits(out)) <= 15 and max(waits(out)) <= 45
    after_amber = [after for (_, before), (_, after) in pairwise(states(out)) if before == "yyr"]
    assert len(after_amber) > 10 and set(after_amber) == {"rrG"}


def test_people_have_a_longest_wait_of_their_own(mid_block, out, tmp_path):
    path = mid_block(1700)
    control(path, out, **{"max-walk-wait": 20})
    control(path, tmp_path / "default")
    assert max(waits(out)) <= 20 < max(waits(tmp_path / "default")) <= 60


def test_the_button_tells_how_many_come(home):
    """A Poisson stream of 180 an hour, of which the button sees only each first."""
    routes = walkers("exp(0.05)", until=3000) + flow("N", "S", 900, until=3000)
    controller = Controller(["sumo", "-c", crossroads(home, *PAVEMENTS, routes=routes)])
    libsumo.start(controller.command)
    controller.attach(libsumo)
    rates, people = [], 0
    for _ in range(3000):
        libsumo.simulationStep()
        rates.append(controller._listener.driver.estimator.forecast.lines.walkers_per_s.max())
        people += libsumo.simulation.getDepartedPersonNumber()
    libsumo.close()
    assert fmean(rates[900:]) == pytest.approx(people / 3000, rel=0.3)


@pytest.mark.parametrize(
    ("pressed_s", "queued", "stays_open"), [(19, 0, True), (15, 0, False), (19, 9, False)]
)
def test_a_walk_does_not_end_on_somebody_who_is_stepping_up_to_the_kerb(
    pressed_s, queued, stays_open
):
    """Unless the vehicles outweigh that person."""
    planner, lanes = drawn_planner([EW + "G", NS + "r"])
    scene, crossing = planner.scene, lanes.index("c")
    planner.sequencer.advance(0.0)
    scene.outlooks.arrivals[crossing], scene.wanted_since_s[crossing] = 1, pressed_s
    scene.flows.queued[lanes.index("NC_0")] = queued
    Crossings(planner.sequencer, scene, Weights()).serve([(0, 0.0), (1, 20.0)], MAY_WALK, 20.0)
    assert planner.sequencer.is_open(12) == stays_open


@pytest.mark.parametrize(("next_due", "stage"), [("EC_0", 1), ("WC_0", 3)])
def test_an_overdue_walk_comes_with_the_approach_that_is_due_next(next_due, stage):
    alone = ["rrr" * arm + "GGg" + "rrr" * (3 - arm) + "rG"[arm % 2] for arm in range(4)]
    planner, lanes = drawn_planner(alone)
    scene, due_s = planner.scene, {"c": 20.0, next_due: 60.0}
    scene.clocks.deadline_s = [due_s.get(lanes[need.queue], 100.0) for need in scene.needs]
    assert fair_stage(scene, planner._task, 0, MAY_WALK, 20.0, 1.0) == stage
