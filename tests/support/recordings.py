"""Pulses, buttons and signal states of real runs, to be replayed without SUMO.

A reshape must leave the states as they are. After a change of behaviour, record them anew:

    PYTHONPATH=tests python -m support.recordings
"""

import gzip
import json
import re
import tempfile
from pathlib import Path

import numpy as np
from sumo_lookahead._model.settings import Launch
from sumo_lookahead._options.reading import read_options
from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._runtime.installation import install
from sumo_lookahead._scenario.files.configuration import Configuration
from sumo_lookahead._scenario.reader import read_scenario
from sumo_lookahead._sensing.arrays import PULSE

from support.scenarios import (
    ARMS,
    PAVEMENTS,
    ROOT,
    crossroads,
    flow,
    model,
    simulate_with_loops,
    with_two_rings,
)

FOLDER, END_S = ROOT / "tests" / "data" / "recordings", 600


def every_turn(per_hour):
    return "".join(flow(a, b, per_hour, until=END_S) for a in ARMS for b in ARMS if a != b)


def with_walkers(home):
    walks = "".join(
        f'<personFlow id="{a}" end="{END_S}" period="exp(0.03)" departPos="-9">'
        f'<walk from="{a}C" to="C{b}" arrivalPos="9"/></personFlow>'
        for a, b in ("WE", "NS")
    )
    return crossroads(home, *PAVEMENTS, routes=walks + every_turn(130), edge='numLanes="2"')


# Each has its scenario, SUMO's options and ours.
CASES = {
    "pair": (lambda _: "pair", ["--scale", "1.5"], {"max-wait": 45}),
    "tram": (lambda _: "tram", [], {"faults": "dead=0.1,miss=0.05"}),
    "turners": (lambda home: crossroads(home, routes=every_turn(170)), [], {}),
    "walkers": (with_walkers, [], {}),
    "rings": (lambda home: with_two_rings(home, every_turn(150)), [], {}),
}


class Recorder:
    def __init__(self, sumo, installation):
        self.sumo, self.driver = sumo, Driver(sumo, installation)
        self.pulses, self.buttons, self.states, self.shown = [], [], [], {}
        self._estimate, self.driver.estimator.step = self.driver.estimator.step, self.note_inputs

    def note_inputs(self, now_s, pulses, are_pressed, known):
        self.pulses.append(pulses.tolist())
        self.buttons.append(list(map(int, are_pressed)))
        self._estimate(now_s, pulses, are_pressed, known)

    def step(self, now_s):
        self.driver.step(now_s)
        for signal in self.driver.control.planners:
            state = self.sumo.trafficlight.getRedYellowGreenState(signal)
            if self.shown.get(signal) != state:
                self.states.append([now_s, signal, state])
                self.shown[signal] = state


def record(name, folder):
    build, sumo_options, options = CASES[name]
    scenario = model(build(folder / "scenario"), *sumo_options)
    installation = install(scenario, read_options(None, options).settings)
    run = simulate_with_loops(installation, Launch(seed=1, end_s=END_S), folder, Recorder).stepper
    inputs = (scenario.configuration.files(key) for key in ("net-file", "additional-files"))
    texts = [path.read_text(encoding="utf-8") for paths in inputs for path in paths]
    files = [re.sub("<!--.*?-->", "", text, flags=re.DOTALL) for text in texts]
    return {"files": files, "pulses": run.pulses, "buttons": run.buttons, "states": run.states}


def replay(name, folder):
    """Returns the states that the controller now sets, and those that were recorded."""
    recorded = json.loads(gzip.decompress((FOLDER / f"{name}.json.gz").read_bytes()))
    network, *others = paths = [folder / f"{n}.xml" for n in range(len(recorded["files"]))]
    for path, text in zip(paths, recorded["files"], strict=True):
        path.write_text(text, encoding="utf-8")
    files = Configuration(network, {"net-file": (network,), "additional-files": tuple(others)})
    own = install(read_scenario(files), read_options(None, CASES[name][2]).settings)
    estimator, junctions, states = own.new_estimator(), own.scenario.junctions, []
    control = own.new_control(estimator, step_s=1.0)
    for junction in junctions:
        control.take_over(junction, junction.stages[0].state, 0.0)
    for second, pulses in enumerate(recorded["pulses"]):
        now_s = float(second)
        are_pressed = list(map(bool, recorded["buttons"][second]))
        estimator.step(now_s, np.array(list(map(tuple, pulses)), PULSE), are_pressed)
        control.decide(now_s)
        states += [[now_s, *due] for due in control.states_due(now_s)]
    return states, recorded["states"]


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for case in CASES:
        with tempfile.TemporaryDirectory() as scratch:
            text = json.dumps(record(case, Path(scratch)), separators=(",", ":"))
        (FOLDER / f"{case}.json.gz").write_bytes(gzip.compress(text.encode(), mtime=0))
