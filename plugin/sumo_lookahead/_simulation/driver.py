"""Connects the controller to a running SUMO: pulses in, signal states out."""

from typing import Any

from sumo_lookahead._control.fallback import Fallbacks
from sumo_lookahead._control.network import NetworkControl
from sumo_lookahead._model.settings import Sensing
from sumo_lookahead._simulation.buttons import Buttons
from sumo_lookahead._simulation.faults import FaultInjector
from sumo_lookahead._simulation.installation import Installation
from sumo_lookahead._simulation.loops import LoopReader, as_pulses
from sumo_lookahead._simulation.takeover import shown_stage
from sumo_lookahead._simulation.truth import TrueTraffic

_ONLINE = "online"  # SUMO's name for the program of a signal that is set from outside


class Driver:
    def __init__(self, sumo: Any, installation: Installation) -> None:
        """`sumo` is the libsumo or traci module, or a traci connection."""
        network, junctions = installation.scenario.network, installation.scenario.junctions
        self._sumo, self.installation = sumo, installation
        self.estimator = installation.new_estimator()
        self.control = NetworkControl(
            junctions, self.estimator, installation.settings, sumo.simulation.getDeltaT()
        )
        watch = self.estimator.watch
        self.awaited = {j.signal: j for j in junctions if watch.has_loops(j.signal)}
        is_perfect = installation.settings.sensing is Sensing.PERFECT
        self.fallbacks = Fallbacks(self.control, watch, [] if is_perfect else self.awaited)
        lines = self.estimator.lines_of
        self._loops = LoopReader(sumo, self.estimator.loops)
        self._buttons = Buttons(sumo, network, junctions, lines)
        self.faults, self._truth = None, None
        if faults := installation.settings.faults:
            real = [number for number, loop in enumerate(self.estimator.loops) if loop.id]
            seed = int(sumo.simulation.getOption("seed"))
            self.faults = FaultInjector(faults, real, seed, sumo.simulation.getTime())
        if is_perfect:
            range_m = installation.sight_m
            self._truth = TrueTraffic(sumo, junctions, lines, range_m, installation.tuning)

    def step(self, now_s: float) -> None:
        """To be called before every step of the simulation."""
        self._loops.read_step()
        for name, junction in list(self.awaited.items()):
            if (stage := shown_stage(self._sumo, junction)) is not None:
                del self.awaited[name]
                self.control.take_over(name, stage, now_s)
        if self.control.is_due(now_s):
            self._sense(now_s)
            for name in self.fallbacks.review(now_s):
                self.awaited[name] = self.control.signals[name].junction
            self.control.decide(now_s)
            self._hand_back(now_s)
        for name, state in self.control.states_due(now_s):
            self._sumo.trafficlight.setRedYellowGreenState(name, state)

    def is_in_charge(self) -> bool:
        """False in a simulation that has taken the place of the one it began in.

        Also lets go of any signal that the user has switched to a program themselves.
        """
        lights = self._sumo.trafficlight
        if not set(lights.getIDList()) >= self.control.signals.keys():
            return False
        for name in [n for n in self.control.active if lights.getProgram(n) != _ONLINE]:
            del self.control.active[name]
            self.release(name)
        has_signals = self.control.active or self.awaited or self.fallbacks.current
        return self._loops.are_loaded() and bool(has_signals)

    def release(self, name: str) -> None:
        self.awaited.pop(name, None)
        self.fallbacks.forget(name)
        self.control.signals[name].is_leaving = True

    def _sense(self, now_s: float) -> None:
        reports = self._loops.take_reports()
        if self.faults:
            reports = self.faults.spoil(reports, now_s)
        self.estimator.update(now_s, as_pulses(reports))
        if self._truth:
            self.estimator.replace_arrivals(self._truth.arrivals(now_s))
        self.estimator.couple(now_s)
        for line, is_pressed in self._buttons.read():
            self.estimator.press(line, now_s, is_pressed=is_pressed)

    def _hand_back(self, now_s: float) -> None:
        """The program has run on unseen, so it is put back to the stage that is showing."""
        for signal in self.control.hand_back(now_s):
            junction, lights = signal.junction, self._sumo.trafficlight
            lights.setProgram(junction.signal, junction.program)
            lights.setPhase(junction.signal, junction.stages[signal.sequencer.stage].phases[0])
