"""NEMA, declared minimum greens and time-of-day switches. `control` fails on any unsafe state."""

import csv
import re
from itertools import groupby, pairwise

import libsumo
import pytest
from sumo_lookahead import Controller
from sumo_lookahead._measure.safety.audit import faults, read_signal_log
from sumo_lookahead._measure.safety.times import Shown
from support.scenarios import (
    ALL_RED,
    ARMS,
    EW,
    EW_AMBER,
    NS,
    NS_AMBER,
    assert_all_served,
    cli,
    control,
    crossroads,
    flow,
    model,
    program,
    slow_amber,
    spells,
    states,
    trips,
    with_two_rings,
)

BUSY = "".join(flow(a, b, 120, until=600) for a in ARMS for b in ARMS if a != b)


@pytest.fixture
def nema(home):
    return with_two_rings(home, BUSY)


def stages_shown(path, folder):
    junction = model(path).junctions[0]
    shown = (junction.stage_showing(state) for _, state in states(folder))
    return junction.stages, [stage for stage in shown if stage is not None]


def test_nema_shows_any_phase_of_one_ring_with_any_of_the_other(nema, out):
    assert_all_served(control(nema, out))
    stages, shown = stages_shown(nema, out)
    assert len(stages) == 8 and {1, 2, 5, 6} & set(shown)  # a turn beside its own through traffic
    assert any(after not in stages[before].successors for before, after in pairwise(shown))


def test_nema_in_fixed_order_keeps_the_order_of_its_rings(nema, out):
    assert_all_served(control(nema, out, fixed_order=True))
    stages, shown = stages_shown(nema, out)
    assert all(b == a or b in stages[a].successors for a, b in pairwise(shown))


@pytest.mark.parametrize("moment", [40, 47, 101])
def test_nema_is_handed_back_safely(nema, moment):
    controller, shown = Controller(["sumo", "-c", nema]), []
    libsumo.start(controller.command)
    controller.attach(libsumo)
    for step in range(400):
        if step == moment:
            controller.release("C")
        libsumo.simulationStep()
        shown.append(Shown(step, libsumo.trafficlight.getRedYellowGreenState("C")))
    assert libsumo.trafficlight.getProgram("C") == "0"
    libsumo.close()
    assert faults(model(nema).written["C"]["0"], shown) == []


def test_nema_baselines_run_free_with_and_without_recalls(home, out):
    routes = flow("W", "E", 400) + flow("N", "S", 60)
    path = with_two_rings(home, routes)
    names = "fixed,actuated,actuated-tuned,max-pressure"
    done = cli("compare", path, "--controllers", names, "--seeds", 1, "--out", out)
    assert done.returncode == 0 and "not in charge" not in done.stdout
    rows = list(csv.DictReader((out / "results.csv").read_text().splitlines()))
    fixed, with_recalls, without, _ = (float(row["mean_delay_s"]) for row in rows)
    assert fixed > with_recalls > without and rows[-1]["unsafe"] == "0"


def actuated(limits, *inside):
    phases = [(30, NS, limits), (3, NS_AMBER), (30, EW, limits), (3, EW_AMBER)]
    return program(*phases, kind="actuated").replace("</tlLogic>", f"{''.join(inside)}</tlLogic>")


def conditions(value):
    return [f'<condition id="minDur:{phase}" value="{value}"/>' for phase in (0, 2)]


@pytest.mark.parametrize(
    ("additional", "least_s"),
    [
        (actuated('minDur="14" maxDur="50"'), 14),
        (actuated('maxDur="50"'), 30),
        (actuated('minDur="5" maxDur="50"', '<param key="linkMinDur:1" value="17"/>'), 17),
        (
            actuated(
                'minDur="-1" maxDur="50"', '<condition id="x" value="6"/>', *conditions("2 * x + 1")
            ),
            13,
        ),
    ],
    ids=["minDur", "duration", "linkMinDur", "condition"],
)
def test_every_declared_minimum_green_is_kept(home, out, additional, least_s):
    routes = flow("W", "E", 900, until=700) + flow("N", "S", 60, until=700)
    control(crossroads(home, additional=additional, routes=routes), out)
    assert min(spells(states(out), 1, "G")) == least_s


def with_all_red(all_red, target="", *inside):
    limits = 'minDur="5" maxDur="50"'
    phases = [(30, NS, limits), (3, NS_AMBER), (2, ALL_RED, all_red)]
    phases += [(30, EW, limits, target), (3, EW_AMBER)]
    return program(*phases, kind="actuated").replace("</tlLogic>", f"{''.join(inside)}</tlLogic>")


STRETCHES = 'minDur="1" maxDur="9"'
COUNTER = '<condition id="n" value="0"/><assignment id="n" check="1" value="n + 1"/>'
CLOCK = '<function id="f" nArgs="1"><assignment id="$0" check="1" value="r:4 > $1"/></function>'


@pytest.mark.parametrize(
    ("additional", "reason"),
    [
        (actuated('minDur="-1" maxDur="50"', *conditions("r:3 / 2")), "minDur:0 is no constant"),
        (actuated('minDur="5" maxDur="50" earliestEnd="20"'), "phase 0 is held to a time"),
        (with_all_red(STRETCHES, 'earlyTarget="r:1 >= 4"'), "phase 3 depends on the time"),
        (with_all_red(STRETCHES, 'earlyTarget="n > 4"', COUNTER), "depends on the time"),
        (with_all_red(STRETCHES, 'earlyTarget="f:4"', CLOCK), "depends on the time"),
        (with_all_red(STRETCHES, 'earlyTarget="z:D0.0 > 4"'), "how long phase 2, a change"),
        (with_all_red('minDur="1"', 'finalTarget="1"'), "a maximum that is no constant"),
    ],
)
def test_a_time_that_cannot_be_worked_out_leaves_the_signal_alone(home, additional, reason):
    assert reason in model(crossroads(home, additional=additional)).left_alone["C"]


def test_a_green_that_ends_on_a_detectors_gap_is_controlled(home):
    rules = actuated('minDur="7" maxDur="50"').replace("/>", ' earlyTarget="DEFAULT"/>')
    rules = rules.replace("DEFAULT", "z:D0.0 > 3", 2)
    [junction] = model(crossroads(home, additional=rules)).junctions
    assert [stage.min_green_s for stage in junction.stages] == [7, 7]


def test_a_nema_phase_goes_by_the_number_that_its_name_begins_with(nema, out, tmp_path):
    control(nema, tmp_path / "plain", end=200)
    net = nema.with_name("net.xml")
    net.write_text(re.sub(r'(<phase .*) name="(\d)"', r'\1 name="0\2 (I-95)"', net.read_text()))
    control(nema, out, end=200)
    assert states(out) == states(tmp_path / "plain") and "I-95" in net.read_text()


ONE_BY_ONE = program(
    *(
        phase
        for arm in range(4)
        for letters, seconds in (("GGG", 20), ("yyy", 6))
        for phase in [(seconds, ("rrr" * arm + letters).ljust(12, "r"))]
    ),
    name="day",
)


def timed(*switches):
    waut = "".join(f'<wautSwitch time="{time_s}" to="{name}"/>' for time_s, name in switches)
    waut = f'<WAUT id="w" refTime="0" startProg="night">{waut}</WAUT>'
    return slow_amber(4, "night") + ONE_BY_ONE + waut + '<wautJunction wautID="w" junctionID="C"/>'


def between(folder, begin_s, end_s):
    return [shown for shown in states(folder) if begin_s <= shown[0] < end_s]


@pytest.mark.parametrize("moment", [200, 203, 207])
def test_it_follows_a_time_of_day_switch_to_other_stages_and_times(home, out, moment):
    path = crossroads(home, routes=BUSY, additional=timed((moment, "day"), (450, "night")))
    assert_all_served(control(path, out))
    for begin_s, end_s, amber_s in ((0, 200, 4), (230, 450, 6), (480, 700, 4)):
        shown = between(out, begin_s, end_s)
        assert {s for link in (1, 4, 7, 10) for s in spells(shown, link, "y")[1:]} == {amber_s}
        assert (NS in dict(shown).values()) == (amber_s == 4)


def test_a_switch_during_a_fallback_is_safe_and_the_signal_is_taken_again(home, out):
    path = crossroads(home, routes=BUSY, additional=timed((100, "day")))
    summary = control(path, out, faults="stuck=1,until=250", end=500)
    programs = [shown.program for shown in read_signal_log(out / "signals.xml")["C"]]
    assert [name for name, _ in groupby(programs)] == ["online", "night", "online", "day", "online"]
    assert summary["fallbacks"][0]["until_s"] < 280


def test_a_signal_that_is_switched_off_at_night_goes_through_red_and_comes_back(home, out):
    path = crossroads(home, routes=BUSY, additional=timed((100, "off"), (200, "day")))
    control(path, out, end=400)
    log = read_signal_log(out / "signals.xml")["C"]
    off = next(number for number, shown in enumerate(log) if shown.program == "off")
    assert log[0].time_s == 0 and log[off - 1].state == "r" * 12 and log[-1].program == "online"


def test_cyclists_in_a_bike_box_are_seen(home, out):
    bikes = '<vType id="bike" vClass="bicycle"/>' + flow("N", "S", 60, 'type="bike"', until=600)
    path = crossroads(home, routes=bikes + flow("W", "E", 600, until=700))
    net, box = home / "net.xml", '<stopOffset value="6" exceptions="bicycle"/>'
    net.write_text(net.read_text().replace('to="C" priority="-1">', f'to="C">{box}'))
    control(path, out)
    waits = [float(trip["waitingTime"]) for trip in trips(out) if trip["vType"] == "bike"]
    assert len(waits) > 5 and max(waits) < 45
