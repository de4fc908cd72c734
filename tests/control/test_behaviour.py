"""What traffic theory says a good controller does, on the real SUMO."""

from dataclasses import replace
from itertools import pairwise
from statistics import fmean

import pytest
from sumo_lookahead import compare, run
from sumo_lookahead._control.arbiter import RULES
from sumo_lookahead._control.tuning import Tuning
from sumo_lookahead._model.settings import Launch, Settings, SignalSettings
from sumo_lookahead._model.views import Reason
from sumo_lookahead._runtime.installation import install
from sumo_lookahead._runtime.loop_control import LoopControl
from sumo_lookahead._runtime.run import make_run
from support.scenarios import (
    EW,
    EW_AMBER,
    NS,
    NS_AMBER,
    control,
    crossroads,
    flow,
    model,
    program,
    spells,
    states,
    trips,
)

STEADY = '<vType id="DEFAULT_VEHTYPE" sigma="0" speedDev="0"/>'
FLOOD = '<flow id="main" from="WC" to="CE" end="600" period="1.5" departSpeed="max"/>'


def trip(name, start, end, depart, more='departSpeed="max"'):
    return f'<trip id="{name}" from="{start}C" to="C{end}" depart="{depart}" {more}/>'


def test_a_lone_car_never_has_to_stop(home, out):
    cars = [trip(n, *way, 30 * n) for n, way in enumerate(["WE", "NS", "EW", "SN", "WE"], 1)]
    control(crossroads(home, routes=STEADY + "".join(cars)), out)
    assert [float(t["timeLoss"]) < 1 for t in trips(out)] == [True] * 5


@pytest.mark.parametrize("max_wait", [25, 60])
@pytest.mark.parametrize("objective", ["waiting", "throughput"])
def test_a_detected_customer_waits_no_longer_than_the_limit(home, out, max_wait, objective):
    routes = STEADY + FLOOD + "".join(trip(n, "N", "S", 100 * n) for n in range(1, 5))
    control(crossroads(home, routes=routes), out, max_wait=max_wait, objective=objective)
    waits = [float(t["waitingTime"]) for t in trips(out) if not t["id"].startswith("main")]
    assert len(waits) == 4 and max(waits) <= max_wait


def test_a_wait_shorter_than_the_safety_times_allow_is_noted(home, out):
    note, *_ = control(crossroads(home), out, max_wait=5, end=60)["notes"]
    assert "more than the 5 s asked for" in note


def test_fixed_order_never_skips_a_stage(home, out, tmp_path):
    arms = ["".join("GGG" if a == b else "rrr" for b in range(4)) for a in range(4)]
    phases = [p for state in arms for p in ((20, state), (3, state.replace("G", "y")))]
    path = crossroads(home, additional=program(*phases))

    def strides(folder):
        order = [arms.index(state) for _, state in states(folder) if state in arms]
        return {(after - before) % 4 for before, after in pairwise(order)}

    control(path, out, fixed_order=True)
    control(path, tmp_path / "free")
    assert strides(out) == {1} and len(strides(tmp_path / "free")) > 1


def test_vehicles_that_end_their_trip_before_the_line_do_not_hold_the_green(home, out):
    parking = '<flow id="park" from="NC" to="NC" arrivalPos="150" end="600" period="12"/>'
    passing = (
        '<flow id="pass" from="NC" to="CS" end="600" period="150"/>'  # so its loops seem sound
    )
    control(
        crossroads(home, routes=STEADY + parking + passing + flow("W", "E", 400, until=600)), out
    )
    late = [t for t in trips(out) if t["id"].startswith("WE") and float(t["depart"]) > 200]
    assert sum(int(t["waitingCount"]) for t in late) <= 0.1 * len(late)


@pytest.mark.parametrize("seed", [8, 9, 10])
def test_turners_from_two_sides_do_not_lock_a_junction_without_all_red(out, seed):
    summary = control("tram", out, seed=seed)
    assert summary["teleports"] == 0 and summary["p99_delay_s"] < 60


def test_declared_minimum_greens_are_kept(home, out):
    phases = [(30, NS, 'minDur="12" maxDur="50"'), (4, NS_AMBER), (30, EW), (4, EW_AMBER)]
    control(crossroads(home, additional=program(*phases)), out)
    assert min(spells(states(out), 1, "G")) == 12 and min(spells(states(out), 4, "G")) == 5


def delays_s(path, folder, kinds, **options):
    """The mean of each class over three seeds."""
    runs = [control(path, folder / str(seed), seed=seed, **options) for seed in (1, 2, 3)]
    return [fmean(run["by_class"][kind]["mean_delay_s"] for run in runs) for kind in kinds]


def test_priority_spares_the_trams(tmp_path):
    (tram, cars), (tram_without, cars_without) = (
        delays_s("tram", tmp_path / str(is_on), ("tram", "passenger"), priority=is_on, end=1800)
        for is_on in (True, False)
    )
    assert tram < tram_without / 2 and cars < 1.25 * cars_without


def test_a_bus_in_mixed_traffic_gets_priority(home, tmp_path):
    buses = '<vType id="bus" vClass="bus"/>' + flow("N", "S", 60, 'type="bus"', until=1500)
    path = crossroads(home, routes=buses + flow("W", "E", 1000, until=1500) + flow("N", "S", 60))
    [with_it], [without] = (
        delays_s(path, tmp_path / str(is_on), ["bus"], priority=is_on) for is_on in (True, False)
    )
    assert with_it < 0.7 * without


def test_empty_roads_are_not_solved_again(home, out):
    trip = '<trip id="lone" from="NC" to="CS" depart="0"/>'
    summary = control(crossroads(home, routes=trip), out, end=120)
    assert 0 < summary["solver"]["searches"] < 40 < 80 < summary["solver"]["decisions"]


def test_each_rule_is_counted_and_can_be_switched_off(home, tmp_path):
    routes = flow("W", "E", 2200) + flow("N", "S", 200)
    settings = Settings(default=SignalSettings(max_wait_s=25))
    installation, counts = install(model(crossroads(home, routes=routes)), settings), []
    for rules in (RULES, set(RULES) - {Reason.LONGEST_WAIT}):
        (folder := tmp_path / str(len(rules))).mkdir()
        own = replace(installation, tuning=Tuning(rules=frozenset(rules)))
        counts.append(
            make_run(LoopControl(own), Launch(seed=1), folder).control.loops.solver.overrules
        )
    assert list(counts[0]) == list(RULES)
    assert counts[0][Reason.LONGEST_WAIT] > counts[1][Reason.LONGEST_WAIT] == 0


@pytest.mark.parametrize("max_wait", [25, 600])
def test_the_run_and_the_verdict_say_when_the_longest_wait_costs_delay(home, max_wait):
    path = crossroads(home, routes=flow("W", "E", 2200) + flow("N", "S", 200))
    given = {"max_wait": max_wait, "end": 300}
    notes = run(path, seed=1, **given).summary["notes"]
    [verdict] = compare(path, controllers="lookahead,fixed", seeds=1, **given).verdicts.values()
    assert ("--max-wait" in " ".join(notes)) == ("--max-wait" in verdict) == (max_wait == 25)
