"""The plugin survives what scripts really do."""

import re
import subprocess
import sys
import warnings
from itertools import groupby
from random import Random

import pytest
from sumo_lookahead import Controller, InputError
from sumo_lookahead._measure.safety.audit import faults
from sumo_lookahead._measure.safety.times import Shown
from support.scenarios import ARMS, EW, NS, ROOT, copy_of, crossroads, flow, model


@pytest.fixture
def path(home):
    routes = "".join(flow(a, b, 300, until=9000) for a, b in ("WE", "EW", "NS", "SN"))
    return crossroads(home, routes=routes)


@pytest.fixture
def controller(sumo, path):
    attached = Controller(["sumo", "-c", path, "--no-warnings", "--no-step-log"])
    sumo.start(attached.command)
    attached.attach(sumo)
    return attached


def play(sumo, steps, signal="C"):
    """The state that governs each step."""
    shown = []
    for _ in range(steps):
        sumo.simulationStep()
        shown.append(sumo.trafficlight.getRedYellowGreenState(signal))
    return shown


def breaches(path, shown):
    timeline = [Shown(step, state) for step, state in enumerate(shown)]
    return faults(model(path).written["C"]["0"], timeline)


def longest_stand(shown):
    return max(len(list(run)) for _, run in groupby(shown))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("attaches_again", [False, True])
def test_it_carries_on_after_a_loaded_state(sumo, controller, path, attaches_again):
    play(sumo, 50)
    sumo.simulation.saveState("saved.xml")
    play(sumo, 50)
    sumo.simulation.loadState("saved.xml")
    assert controller.plan("C") == []
    if attaches_again:
        controller.attach(sumo)
    shown = play(sumo, 200)
    assert breaches(path, shown) == [] and longest_stand(shown) < 60
    assert controller.signals == ("C",) and controller.plan("C")


def test_a_released_signal_is_not_frozen_by_a_state_from_before(sumo, controller):
    play(sumo, 50)
    sumo.simulation.saveState("saved.xml")
    controller.release("C")
    play(sumo, 50)
    sumo.simulation.loadState("saved.xml")
    assert longest_stand(play(sumo, 200)) < 60 and sumo.trafficlight.getProgram("C") == "0"
    assert controller.signals == () and controller.left_alone == {"C": "it was released"}


def test_it_carries_on_safely_from_a_state_that_the_script_sets(sumo, controller, path):
    while play(sumo, 1) != [NS]:
        pass
    sumo.trafficlight.setRedYellowGreenState("C", EW)
    with pytest.warns(UserWarning, match="has set the state of 'C'"):
        shown = play(sumo, 100)
    assert shown[:5] == [EW] * 5 and NS in shown and breaches(path, shown) == []


def test_it_lets_go_of_a_signal_that_the_script_switches_to_a_program(sumo, controller):
    sumo.trafficlight.setProgram("C", "off")
    with pytest.warns(UserWarning, match="has let go of 'C'"):
        play(sumo, 5)
    assert controller.signals == () and controller.plan("C") == []
    with pytest.warns(UserWarning, match="left alone while it runs the program 'off'"):
        controller.attach(sumo)
    assert "'off'" in controller.left_alone["C"]


def test_a_signal_that_the_script_takes_and_forgets_is_reported(sumo, controller):
    controller.release("C")
    sumo.trafficlight.setRedYellowGreenState("C", "r" * 12)
    with pytest.warns(UserWarning, match="stands on one state while traffic waits"):
        assert set(play(sumo, 130)) == {"r" * 12}


def test_a_second_controller_takes_over(sumo, controller, path):
    shown, second = play(sumo, 47), Controller(["sumo", "-c", path])
    second.attach(sumo)
    assert breaches(path, shown + play(sumo, 100)) == []
    assert (controller.signals, second.signals) == ((), ("C",))


def expected_and_halting(sumo, controller, signal):
    lanes = controller.estimate(signal)
    expected = sum(arrival.probability for own in lanes.values() for arrival in own)
    return expected, sum(map(sumo.lane.getLastStepHaltingNumber, lanes))


@pytest.mark.parametrize("signal", ["A", "B"])
def test_the_estimate_holds_for_a_signal_that_is_released_or_not_selected(sumo, home, signal):
    controller = Controller(["sumo", "-c", copy_of("pair", home)], signals=["A"])
    sumo.start(controller.command)
    controller.attach(sumo)
    controller.release("A")
    samples = []
    for _ in range(30):
        play(sumo, 10, signal)
        samples.append(expected_and_halting(sumo, controller, signal))
    assert max(halting for _, halting in samples) > 5
    assert all(halting - 3 <= expected <= halting + 20 for expected, halting in samples)


def own_types(sumo, dice):
    name = f"v{dice.random()}"
    sumo.route.add(name, [f"{dice.choice(list(ARMS))}C"])
    sumo.vehicle.add(name, name, departSpeed="max", arrivalPos=str(dice.choice([44, 119, 164])))
    sumo.vehicle.setTau(name, 1.2)


@pytest.mark.parametrize("seed", range(4))
def test_any_sequence_of_calls_leaves_the_signal_safe_and_serving(sumo, controller, path, seed):
    """The script's own jumps are not the controller's, so each begins a new stretch to audit."""
    dice, stretches, lights = Random(seed), [[]], sumo.trafficlight
    sumo.simulation.saveState("saved.xml")

    def set_state():
        controller.attach(sumo)
        lights.setRedYellowGreenState("C", dice.choice([NS, EW, "r" * 12, "yyyrrryyyrrr"]))

    def load():
        sumo.load(controller.command[1:])
        if dice.random() < 0.7:
            controller.attach(sumo)

    smooth = [
        lambda: sumo.simulation.saveState("saved.xml"),
        lambda: controller.attach(sumo),
        lambda: controller.release("C"),
        lambda: own_types(sumo, dice),
    ]

    def load_state():
        sumo.simulation.loadState("saved.xml")
        if "another simulation" in controller.left_alone.get("C", ""):
            controller.attach(sumo)

    jumps = [set_state, load, load_state, lambda: lights.setProgram("C", "0")]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for _ in range(40):
            call = dice.choice(smooth + jumps)
            call()
            stretches += [[]] if call in jumps else []
            stretches[-1] += play(sumo, dice.choice([1, 2, 5, 20, 90]))
            is_set = lights.getProgram("C") == "online"
            assert bool(controller.plan("C")) == is_set
            assert controller.signals == ("C",) or not is_set
    assert [found for shown in stretches for found in breaches(path, shown)] == []
    assert longest_stand([state for shown in stretches for state in shown]) < 125


def test_the_recipe_for_sumo_rl(home):
    [recipe] = re.findall(r"```python\n(.*?)```", (ROOT / "docs/plugin.md").read_text(), re.DOTALL)
    copy_of("cross", home)
    probe = "print(controller.signals, controller.plan('C') > [], info['system_total_stopped'] < 9)"
    script = recipe.replace("3600", "300").replace("city.", "cross.")
    script = script.replace("env.close()", f"{probe}; env.close()")
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=home, text=True)
    assert "('C',) True True" in printed


def test_a_script_asks_for_a_stage_and_gets_it_safely(controller, sumo, path):
    shown = play(sumo, 100)
    for wanted in (NS, EW, NS):
        controller.request("C", controller.stages("C").index(wanted), hold_s=40)
        own = play(sumo, 55)
        assert own.index(wanted) <= 12 and own[own.index(wanted) :][:40] == [wanted] * 40
        shown += own
    shown += (later := play(sumo, 60))
    assert EW in later and breaches(path, shown) == []
    controller.request("C", 0, hold_s=1000)
    assert longest_stand(play(sumo, 300)) <= 135  # the longest wait comes first
    with pytest.raises(InputError, match="has the stages 0 to 1, and no 2"):
        controller.request("C", 2)
