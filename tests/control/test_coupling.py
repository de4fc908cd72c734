from dataclasses import replace

import pytest
from sumo_lookahead._control.arrays import RED
from sumo_lookahead._model.settings import Launch, Settings, SignalSettings
from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._runtime.installation import install
from support.scenarios import cli, control, model, simulate_with_loops, trips


# It saves only 1 to 2 % over forty seeds, so try more seeds before looking for a fault.
@pytest.mark.parametrize(("scenario", "layout"), [("pair", "standard"), ("arterial", "minimal")])
def test_sharing_plans_saves_time_along_a_corridor(tmp_path, scenario, layout):
    def delay_s(is_on):
        options = {"end": 600, "detectors": layout, "coupling": is_on}
        seeds = range(1, 41)
        runs = (control(scenario, tmp_path / f"{is_on}{n}", seed=n, **options) for n in seeds)
        return sum(run["mean_delay_s"] for run in runs)

    assert delay_s(True) < delay_s(False)


class Estimates:
    """Keeps those of every second, as a small difference may never change a decision."""

    def __init__(self, sumo, installation):
        self.driver, self.log = Driver(sumo, installation), []

    def step(self, now_s):
        self.driver.step(now_s)
        control = self.driver.control
        self.log.append({name: control.estimate(name) for name in control.planners})


@pytest.mark.parametrize("name", ["arterial", "pair"])
def test_the_order_of_the_signals_makes_no_difference(tmp_path, name):
    def outcome(order):
        (folder := tmp_path / str(order)).mkdir()
        scenario = model(name)
        installation = install(replace(scenario, junctions=scenario.junctions[::order]), Settings())
        watched = simulate_with_loops(installation, Launch(end_s=900), folder, Estimates).stepper
        return trips(folder), watched.log

    assert outcome(1) == outcome(-1)


def test_inspect_lists_the_couplings(tmp_path):
    text = cli("inspect", "pair", "--plot", tmp_path / "map.png").stdout
    rows = [line.split() for line in text.splitlines()]
    assert ["A", "West-A_0", "B", "A-B_0", "5", "s", "6", "cars"] in rows


class Promises:
    """Counts the lanes that are published as green although their signal is closing them."""

    def __init__(self, sumo, installation):
        self.driver, self.broken, self.overrules = Driver(sumo, installation), 0, 0

    def step(self, now_s):
        self.driver.step(now_s)
        for planner in self.driver.control.active.values():
            sequencer, scene = planner.sequencer, planner.scene
            self.overrules += planner.reason != "the plan" and sequencer.start_s > now_s
            is_red = scene.access[sequencer.stage].kind == RED
            is_promised = (scene.aspects.opens_s <= now_s) & (scene.aspects.closes_s > now_s)
            self.broken += (is_red & is_promised).sum()


def test_the_neighbours_are_told_what_is_carried_out(out):
    out.mkdir()
    settings = Settings(default=SignalSettings(max_wait_s=20))
    installation = install(model("pair", "--scale", "1.5"), settings)
    watched = simulate_with_loops(installation, Launch(seed=1, end_s=600), out, Promises).stepper
    assert watched.overrules > 30 and watched.broken == 0


class Blockages:
    """Counts the seconds in which a car stands at a green light because the road ahead is full."""

    def __init__(self, sumo, installation):
        self.sumo, self.driver, self.seconds = sumo, Driver(sumo, installation), 0

    def step(self, now_s):
        self.driver.step(now_s)
        lanes, vehicles = self.sumo.lane, self.sumo.vehicle
        for feeder, road in (("West-A_0", "A-B_0"), ("East-B_0", "B-A_0")):
            heads, tails = lanes.getLastStepVehicleIDs(feeder), lanes.getLastStepVehicleIDs(road)
            if heads and tails and max(map(vehicles.getSpeed, (heads[-1], tails[0]))) < 0.1:
                is_green = vehicles.getNextTLS(heads[-1])[0][3] == "G"
                self.seconds += is_green and vehicles.getLanePosition(tails[0]) < 12.5


def blocked_s(parent, *, coupling):
    installation = install(model("pair", "--scale", "1.3"), Settings(coupling=coupling))
    for seed in range(1, 91):  # over thirty, the ratio still runs from 0.3 to 0.6
        (folder := parent / f"{coupling}{seed}").mkdir()
        launch = Launch(seed=seed, end_s=1200)
        yield simulate_with_loops(installation, launch, folder, Blockages).stepper.seconds


@pytest.mark.timeout(900)
def test_coupling_keeps_the_junction_upstream_clear(tmp_path):
    coupled, alone = (sum(blocked_s(tmp_path, coupling=is_on)) for is_on in (True, False))
    assert coupled < alone / 2
