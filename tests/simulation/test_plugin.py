import re
from itertools import pairwise

import libsumo
import pytest
import traci
from sumo_lookahead import Controller, InputError
from sumo_lookahead._measure.safety.audit import faults
from sumo_lookahead._measure.safety.times import Shown
from support.scenarios import ROOT, control, copy_of, model, states


@pytest.fixture
def path(home):
    return copy_of("cross", home)


def watch(sumo, steps, signal="C"):
    """Each change of state, stamped as SUMO's own log would."""
    shown = []
    for _ in range(steps):
        state = sumo.trafficlight.getRedYellowGreenState(signal)
        if not shown or shown[-1][1] != state:
            shown.append((sumo.simulation.getTime(), state))
        sumo.simulationStep()
    return shown


def test_the_example_in_the_readme(path, monkeypatch, capsys):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    [example] = re.findall(r"```python\n(.*?)```", readme, re.DOTALL)
    monkeypatch.chdir(path.parent)
    path.rename("city.sumocfg")
    exec(example.replace("3600", "100").replace("traci.close()", "print(controller.plan('C'))"), {})
    traci.close()
    assert "PlannedStage" in capsys.readouterr().out


def test_it_does_what_run_does_in_one_simulation_after_another(sumo, path, out):
    control(path, out, end=200)
    controller = Controller(["sumo", "-c", path])
    for _ in range(2):
        sumo.start(controller.command)
        controller.attach(sumo)
        assert watch(sumo, 200) == states(out)
        sumo.close()


@pytest.mark.parametrize("has_loops", [True, False])
def test_it_stays_out_of_the_next_simulation(sumo, path, has_loops):
    controller = Controller(["sumo", "-c", path])
    sumo.start(controller.command)
    controller.attach(sumo)
    watch(sumo, 20)
    sumo.load((controller.command[1:] if has_loops else ["-c", str(path)]) + ["--begin", "500"])
    assert controller.plan("C") == []
    with pytest.warns(UserWarning, match="has let go: call `attach` again"):
        watch(sumo, 60)
    assert sumo.trafficlight.getProgram("C") == "0" and controller.signals == ()


def test_labelled_connections_side_by_side(path, out):
    control(path, out, end=100)
    controllers = {label: Controller(["sumo", "-c", path]) for label in ("one", "two")}
    for label, controller in controllers.items():
        traci.start(controller.command, label=label)
        controller.attach(traci if label == "one" else traci.getConnection(label))
    for label in controllers:
        assert watch(traci.getConnection(label), 100) == states(out)
        traci.getConnection(label).close()


def test_the_estimate_and_the_plan(sumo, path):
    controller, expected = Controller(["sumo", "-c", path]), 0
    sumo.start(controller.command)
    controller.attach(sumo)
    for _ in range(120):
        sumo.simulationStep()
        now_s, plan = sumo.simulation.getTime(), controller.plan("C")
        expected += sum(a.probability for own in controller.estimate("C").values() for a in own)
        assert all(one.end_s <= other.start_s for one, other in pairwise(plan))
        assert now_s <= plan[0].end_s
        if plan[0].start_s <= now_s:
            assert plan[0].state == sumo.trafficlight.getRedYellowGreenState("C")
    assert len(controller.estimate("C")) == 6 and expected > 120 * 3


@pytest.mark.parametrize("moment", range(40, 56, 3))
def test_handing_back_is_safe_at_any_moment(path, moment):
    controller, shown = Controller(["sumo", "-c", path]), []
    libsumo.start(controller.command)
    controller.attach(libsumo)
    for step in range(200):
        if step == moment:
            controller.release("C")
        libsumo.simulationStep()
        shown.append(Shown(step, libsumo.trafficlight.getRedYellowGreenState("C")))
    assert libsumo.trafficlight.getProgram("C") == "0" and controller.plan("C") == []
    libsumo.close()
    assert faults(model(path).written["C"]["0"], shown) == []


def test_skipped_steps_are_reported(sumo, path):
    controller = Controller(["sumo", "-c", path])
    sumo.start(controller.command)
    controller.attach(sumo)
    with pytest.warns(UserWarning, match="skipped"):
        sumo.simulationStep(10.0)


def test_misuse_is_explained(path):
    controller = Controller(["sumo", "-c", path])
    with pytest.raises(InputError, match="not attached"):
        controller.plan("C")
    with pytest.raises(InputError, match="unknown signal 'X'"):
        controller.release("X")
    with pytest.raises(InputError, match="must be a list"):
        Controller(str(path))
    libsumo.start(["sumo", "-c", str(path)])
    with pytest.raises(InputError, match="loops are missing"):
        controller.attach(libsumo)
    libsumo.close()
