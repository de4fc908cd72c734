"""Connects the controller to a running SUMO: pulses in, signal states out."""

from collections.abc import Iterator
from typing import Any

from sumo_lookahead._control.fallback import Fallbacks
from sumo_lookahead._control.network import NetworkControl
from sumo_lookahead._model.settings import Sensing
from sumo_lookahead._model.views import Arrival
from sumo_lookahead._simulation.buttons import Buttons
from sumo_lookahead._simulation.custody import Custody
from sumo_lookahead._simulation.faults import FaultInjector
from sumo_lookahead._simulation.guest import Host
from sumo_lookahead._simulation.installation import Installation
from sumo_lookahead._simulation.loops import LoopReader, Report, as_pulses
from sumo_lookahead._simulation.session import seed_of
from sumo_lookahead._simulation.truth import TrueTraffic


class Driver:
    def __init__(self, sumo: Any, installation: Installation) -> None:
        """`sumo` is the libsumo or traci module, or a traci connection."""
        scenario, junctions = installation.scenario, installation.scenario.junctions
        self._sumo, self.installation = sumo, installation
        self.estimator = installation.new_estimator()
        self.control = NetworkControl(
            junctions,
            self.estimator,
            installation.settings,
            installation.weights,
            sumo.simulation.getDeltaT(),
        )
        guest = installation.guest
        self.host = Host(guest, sumo, self) if guest else None
        watch, lines = self.estimator.watch, self.estimator.lines_of
        with_loops = [j.signal for j in junctions if watch.has_loops(j.signal)]
        self.custody = Custody(sumo, scenario, self.control, with_loops)
        is_perfect = installation.settings.sensing is Sensing.PERFECT
        self.fallbacks = Fallbacks(watch, [] if is_perfect or guest else with_loops)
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
        self.custody.take_awaited(now_s, resting)
        if control.is_due(now_s):
            for name in control.planners.keys() - control.active.keys():
                control.watch(name, lights.getRedYellowGreenState(name), now_s)
            self._sense(now_s)
            self.fallbacks.review(now_s, control.active)
            self.custody.review(now_s, resting)
            if host := self.host:
                control.follow(host.choose, now_s, is_fair=host.guest.keeps_longest_wait)
            else:
                control.decide(now_s)
        for name, state in control.states_due(now_s):
            lights.setRedYellowGreenState(name, state)

    def estimate(self, name: str) -> dict[str, list[Arrival]]:
        return {lane: self.estimator.arrivals(line) for lane, line in self._lines(name)}

    def queued(self, name: str) -> dict[str, float]:
        """The vehicles that the estimator takes to be queued on each of a signal's lanes."""
        return {lane: self.estimator.queued(line) for lane, line in self._lines(name)}

    def release(self, name: str) -> None:
        """Hands a signal back as soon as that is safe, and for good."""
        self.custody.release(name)
        self.fallbacks.forget(name)

    def drop(self, name: str) -> None:
        """Leaves a signal as it is to somebody else."""
        self.release(name)
        self.control.drop(name)

    def _lines(self, name: str) -> Iterator[tuple[str, int]]:
        queues = self.control.planners[name].sequencer.junction.queues
        return zip((queue.lane for queue in queues), self.estimator.lines_of[name], strict=True)

    def _sense(self, now_s: float) -> None:
        reports = self._loops.take_reports()
        if self.faults:
            reports = self.faults.spoil(reports, now_s)
        self.latest_reports = reports
        self.estimator.update(now_s, as_pulses(reports))
        if self._truth:
            self.estimator.replace_arrivals(self._truth.arrivals(now_s))
        self.estimator.couple(now_s)
        self.estimator.press(now_s, self._buttons.read())
