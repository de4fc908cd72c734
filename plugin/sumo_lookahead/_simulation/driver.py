"""Connects the controller to a running SUMO: pulses in, signal states out."""

from dataclasses import dataclass
from math import inf
from typing import Any

from sumo_lookahead._control.network import NetworkControl
from sumo_lookahead._model.settings import Sensing
from sumo_lookahead._simulation.buttons import Buttons
from sumo_lookahead._simulation.faults import FaultInjector
from sumo_lookahead._simulation.installation import Installation
from sumo_lookahead._simulation.loops import LoopReader, as_pulses
from sumo_lookahead._simulation.takeover import shown_stage
from sumo_lookahead._simulation.truth import TrueTraffic

_ONLINE = "online"  # SUMO's name for the program of a signal that is set from outside
_REVIEW_S = 10.0


@dataclass
class Fallback:
    """A spell in which a signal ran its own program, for lack of usable loops."""

    signal: str
    since_s: float
    until_s: float | None = None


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
        self.fallbacks: list[Fallback] = []
        self._fallen_back: dict[str, Fallback] = {}
        self._watched, self._review_s = dict.fromkeys(self.awaited), -inf
        lines = self.estimator.lines_of
        self._loops = LoopReader(sumo, self.estimator.loops)
        self._buttons = Buttons(sumo, network, junctions, lines)
        self.faults, self._truth = None, None
        if faults := installation.settings.faults:
            real = [number for number, loop in enumerate(self.estimator.loops) if loop.id]
            seed = int(sumo.simulation.getOption("seed"))
            self.faults = FaultInjector(faults, real, seed, sumo.simulation.getTime())
        if installation.settings.sensing is Sensing.PERFECT:
            range_m = installation.sight_m
            self._watched = {}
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
            self._review_loops(now_s)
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
        return self._loops.are_loaded() and bool(
            self.control.active or self.awaited or self._fallen_back
        )

    def release(self, name: str) -> None:
        for signals in (self.awaited, self._watched, self._fallen_back):
            signals.pop(name, None)
        self.control.signals[name].is_leaving = True

    def _review_loops(self, now_s: float) -> None:
        """A signal with no usable loops goes back to its program, until one of them reports."""
        is_due = now_s >= self._review_s
        self._review_s = now_s + _REVIEW_S if is_due else self._review_s
        for name in list(self._watched if is_due else self._fallen_back):
            is_usable, signal = (
                self.estimator.watch.is_usable(name, now_s),
                self.control.signals[name],
            )
            if is_usable and name in self._fallen_back:
                self._fallen_back.pop(name).until_s, signal.is_leaving = now_s, False
                if name not in self.control.active:
                    self.awaited[name] = signal.junction
            elif not is_usable and name not in self._fallen_back and name in self.control.active:
                self._fallen_back[name], signal.is_leaving = Fallback(name, now_s), True
                self.fallbacks.append(self._fallen_back[name])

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
