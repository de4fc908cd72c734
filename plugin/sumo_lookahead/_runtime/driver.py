"""Connects the controller to a running SUMO: pulses in, signal states out."""

from typing import Any

from sumo_lookahead._control.fallback import Fallbacks
from sumo_lookahead._control.judging.judge import Surroundings
from sumo_lookahead._model.settings import Sensing
from sumo_lookahead._runtime.faults import FaultInjector
from sumo_lookahead._runtime.installation import Installation
from sumo_lookahead._runtime.take_overs import TakeOvers
from sumo_lookahead._runtime.user_controller import ControllerHost
from sumo_lookahead._sumo.buttons import Buttons
from sumo_lookahead._sumo.loops import LoopReader, Report, as_pulses
from sumo_lookahead._sumo.session import seed_of
from sumo_lookahead._sumo.true_traffic import TrueTraffic
from sumo_lookahead._sumo.true_vehicles import TrueVehicles


class Driver:
    def __init__(self, sumo: Any, installation: Installation) -> None:
        """`sumo` is the libsumo or traci module, or a traci connection."""
        scenario, junctions = installation.scenario, installation.scenario.junctions
        self._sumo, self.installation = sumo, installation
        self.estimator = installation.new_estimator()
        is_perfect = installation.settings.sensing is Sensing.PERFECT
        cutouts = installation.cutouts(self.estimator)
        self._true_vehicles = TrueVehicles(
            sumo, cutouts if is_perfect else {}, installation.settings
        )
        seen = self._true_vehicles.sightings
        around = {name: Surroundings(own, seen.get(name)) for name, own in cutouts.items()}
        self.control = installation.new_control(self.estimator, sumo.simulation.getDeltaT(), around)
        own = installation.own_controller
        self.host = None
        if own:
            self.host = ControllerHost(
                own, sumo, scenario.network, self.control, is_perfect=is_perfect
            )
        health, lines = self.estimator.health, self.estimator.lines_of
        with_loops = [j.signal for j in junctions if health.has_loops(j.signal)]
        self.take_overs = TakeOvers(sumo, scenario, self.control, with_loops)
        self.fallbacks = Fallbacks(health, [] if is_perfect or own else with_loops)
        self._loops = LoopReader(sumo, self.estimator.loops)
        self._buttons = Buttons(sumo, scenario.network, junctions)
        self.latest_reports: list[Report] = []  # those that the latest step took in
        self.faults, self._truth = None, None
        if faults := installation.settings.faults:
            real = [number for number, loop in enumerate(self.estimator.loops) if loop.id]
            seed = seed_of(sumo)
            self.faults = FaultInjector(faults, real, seed, sumo.simulation.getTime())
        if is_perfect:
            range_m = installation.sight_m
            self._truth = TrueTraffic(sumo, junctions, lines, range_m)

    def step(self, now_s: float) -> None:
        """To be called before every step of the simulation."""
        control, lights, resting = self.control, self._sumo.trafficlight, self.fallbacks.current
        self._loops.read_step(now_s)
        self.latest_reports = []
        self.take_overs.take_awaited(now_s, resting)
        if control.is_due(now_s):
            for name in control.planners.keys() - control.active.keys():
                control.note_shown(name, lights.getRedYellowGreenState(name), now_s)
            self._sense(now_s)
            self.fallbacks.review(now_s, control.active)
            self.take_overs.review(now_s, resting)
            if host := self.host:
                control.follow(host.choose, now_s)
            else:
                control.decide(now_s)
        for name, state in control.states_due(now_s):
            lights.setRedYellowGreenState(name, state)

    def release(self, name: str) -> None:
        """Hands a signal back as soon as that is safe, and for good."""
        self.take_overs.release(name)
        self.fallbacks.forget(name)

    def drop(self, name: str) -> None:
        """Leaves a signal as it is to somebody else."""
        self.release(name)
        self.control.drop(name)

    def _sense(self, now_s: float) -> None:
        reports = self._loops.take_reports()
        if self.faults:
            reports = self.faults.spoil(reports, now_s)
        self.latest_reports = reports
        self._true_vehicles.read(now_s)
        known = self._truth.arrivals(now_s) if self._truth else None
        self.estimator.step(now_s, as_pulses(reports), self._buttons.read(), known)
