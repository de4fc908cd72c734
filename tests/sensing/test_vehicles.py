"""The model as the estimate, from loops alone, against SUMO's true vehicles."""

import numpy as np
import pytest
from sumo_lookahead._model.settings import Launch, Settings
from sumo_lookahead._options.reading import read_options
from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._runtime.installation import install
from sumo_lookahead._traffic.arrays import DRIVING, NONE
from sumo_lookahead._traffic.sightings import SAMPLES
from support.planners import planner_after
from support.recordings import every_turn
from support.scenarios import (
    EW,
    EW_AMBER,
    NS,
    NS_AMBER,
    crossroads,
    flow,
    model,
    simulate_with_loops,
)

from benchmarks.estimate import measure


@pytest.mark.parametrize(
    ("edge", "options", "most", "most_m"),
    [
        ("", {}, 0.1, 1.0),
        ('speed="22"', {}, 0.1, 1.0),
        ('numLanes="2"', {}, 0.25, 1.0),
        ("", {"faults": "tick=0.1,length=0.12"}, 0.15, 2.0),
        ("", {"faults": "dead=0.15"}, 0.3, 3.0),
    ],
)
def test_the_vehicles_are_counted_and_placed(home, edge, options, most, most_m):
    scenario = model(crossroads(home, routes=every_turn(110), edge=edge))
    errors = measure(install(scenario, read_options(None, options).settings))
    assert np.mean(errors.counts) < most * np.mean(errors.vehicles)
    assert np.median(errors.places_m) < most_m


def test_a_queue_behind_a_car_that_stands_at_green_keeps_its_length_and_spacing(home, out):
    routes = '<trip id="first" from="WC" to="CE" depart="0">'
    routes += '<stop lane="WC_0" endPos="-1" duration="200"/></trip>'
    routes += '<flow id="f" from="WC" to="CE" begin="3" end="27" number="8"/>'
    sightings = planner_after(crossroads(home, routes=routes), out, 90)[0].judge.model.sightings
    for sample in sightings.present[:, : sightings.tally[0].present]:
        assert (sample.status == DRIVING).sum() == 9
        assert np.diff(np.sort(sample.position_m[1:])) == pytest.approx([7.5] * 7, abs=2.5)


def test_a_fast_vehicle_is_taken_to_be_fast_from_its_first_loop_on(home, out):
    car = '<vType id="even" sigma="0" speedDev="0"/>'
    car += '<trip id="car" type="even" from="WC" to="CE" depart="0" departSpeed="max"/>'
    planner, _ = planner_after(crossroads(home, routes=car, edge='speed="25"'), out, 5)
    assert planner.judge.model.sightings.present[0, 0].speed_mps == pytest.approx(25, abs=1.5)


class Counting(Driver):
    """Notes in how many samples there is a vehicle before the stop line."""

    def __init__(self, sumo, installation):
        super().__init__(sumo, installation)
        self.counts = []

    def step(self, now_s):
        super().step(now_s)
        roads, _, sightings, *_ = self.control.planners["C"].judge.model
        cars = sightings.present[:, : sightings.tally[0].present]
        is_before = roads.routes.link[cars.segment, cars.goal] != NONE
        self.counts.append(int((is_before & (cars.status == DRIVING)).sum()))


@pytest.mark.parametrize(
    ("driver", "start_m"), [('carFollowModel="IDM"', 5), ("", 13), ('speedFactor="1.15"', 15)]
)
def test_a_car_that_brakes_for_red_is_never_lost(home, tmp_path, driver, start_m):
    car = f'<vType id="own" speedDev="0" {driver}/><trip id="car" type="own" from="WC" to="CE" '
    car += f'depart="0" departSpeed="max" departPos="{start_m}"/>'
    long_red = f'<tlLogic id="C" programID="long" type="actuated"><phase state="{NS}" '
    long_red += f'duration="60" minDur="60" maxDur="90"/><phase state="{NS_AMBER}" duration="3"/>'
    long_red += (
        f'<phase state="{EW}" duration="9"/><phase state="{EW_AMBER}" duration="3"/></tlLogic>'
    )
    installation = install(model(crossroads(home, routes=car, additional=long_red)), Settings())
    session = simulate_with_loops(installation, Launch(seed=1, end_s=30), tmp_path, Counting)
    assert min(session.stepper.counts[6:]) >= SAMPLES - 1


def test_the_exits_tell_who_turns(home, out):
    """A first guess would send a fifth of them to the left."""
    routes = flow("W", "N", 450, until=900) + flow("W", "E", 150, until=900)
    path = crossroads(home, routes=routes)
    planner, _ = planner_after(path, out, 900)
    installation = install(model(path), Settings())
    goals = installation.cutouts(installation.new_estimator())["C"].goals
    sightings = planner.judge.model.sightings
    drawn = sightings.recent.goal[50 : sightings.tally[0].recent]
    assert np.mean(drawn == goals["CN"]) == pytest.approx(0.75, abs=0.12)


def test_a_turner_who_finds_no_gap_is_known_to_wait_inside(home, out):
    routes = '<vType id="even" sigma="0" speedDev="0"/>'
    routes += '<flow id="f" type="even" from="EC" to="CW" end="60" period="2" departSpeed="max"/>'
    routes += '<trip id="turner" from="WC" to="CN" depart="20"/>'
    planner, _ = planner_after(crossroads(home, routes=routes), out, 50)
    roads, _, sightings, *_ = planner.judge.model
    present = sightings.present[:, : sightings.tally[0].present]
    are_waiting = (roads.segments.waiting_m[present.segment] > 0) & (present.status == DRIVING)
    assert are_waiting.sum(axis=1).mean() == pytest.approx(1, abs=0.35)


class Comparing(Driver):
    """Notes by how much each sample is faster than the only car, while that covers the line."""

    def __init__(self, sumo, installation):
        super().__init__(sumo, installation)
        self.vehicles, self.errors_mps = sumo.vehicle, []

    def step(self, now_s):
        super().step(now_s)
        judge = self.control.planners["C"].judge
        tie, samples = judge.estimate.ties[0], judge.model.sightings.present[:, 0]
        if tie.is_on_loop and judge.estimate.spots[tie.spot].is_at_line:
            self.errors_mps += list(samples.speed_mps - self.vehicles.getSpeed("car"))


def test_a_car_that_is_late_at_a_green_line_is_taken_to_be_slow(home, tmp_path):
    """If it were taken to have crossed, its green would end and it would halt after all."""
    car = '<vType id="even" sigma="0" speedDev="0" decel="2.5"/>'
    car += '<trip id="car" type="even" from="NC" to="CS" depart="0" departSpeed="max">'
    car += '<stop lane="NC_0" startPos="-5" endPos="-0.1" speed="4"/></trip>'
    installation = install(model(crossroads(home, routes=car)), Settings())
    session = simulate_with_loops(installation, Launch(seed=1, end_s=22), tmp_path, Comparing)
    assert session.stepper.errors_mps and np.mean(session.stepper.errors_mps) < 3


def test_a_car_that_stood_at_green_is_still_taken_for_a_turner_at_red(home, out):
    routes = '<trip id="first" from="WC" to="CE" depart="0">'
    routes += '<stop lane="WC_0" endPos="-1" duration="200"/></trip>'
    planner, _ = planner_after(crossroads(home, routes=routes + flow("N", "S", 900)), out, 60)
    roads, _, sightings, *_ = planner.judge.model
    first = sightings.present[:, 0]
    assert planner.sequencer.shown[11] == "r"
    assert list(roads.routes.link[first.segment, first.goal]) == [11] * SAMPLES  # to the left


def learnt_driver(home, out, tau_s, accel, seed=1, follows_by="Krauss"):
    routes = f'<vType id="DEFAULT_VEHTYPE" tau="{tau_s}" accel="{accel}" '
    routes += f'carFollowModel="{follows_by}"/>'
    routes += "".join(flow(a, b, 450, until=1200) for a, b in ("WE", "EW", "NS", "SN"))
    planner, _ = planner_after(crossroads(home, routes=routes), out, 1200, seed)
    [driver] = planner.judge.estimate.drivers
    return driver


@pytest.mark.parametrize(("tau_s", "accel"), [(1, 2.6), (1.6, 1.6)])
def test_the_drivers_are_learnt(home, out, tau_s, accel):
    driver = learnt_driver(home, out, tau_s, accel)
    assert (driver.headway_s, driver.accel_mps2) == pytest.approx((tau_s, accel), rel=0.2)


@pytest.mark.parametrize(("follows_by", "halting_s"), [("Krauss", 0.5), ("IDM", 1.3)])
def test_how_gently_they_halt_is_learnt(home, out, follows_by, halting_s):
    driver = learnt_driver(home, out, 1, 2.6, follows_by=follows_by)
    assert driver.halting_s == pytest.approx(halting_s, abs=0.3)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_an_acceleration_that_is_a_third_of_the_first_guess_is_learnt(home, out, seed):
    assert learnt_driver(home, out, 1, 0.8, seed).accel_mps2 == pytest.approx(0.8, rel=0.2)
