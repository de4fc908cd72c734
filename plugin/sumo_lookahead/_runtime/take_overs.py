"""Who sets each signal: the controller or a program, and by the rules of which program."""

from collections.abc import Collection, Iterable
from typing import Any

from sumo_lookahead._control.arrays import DECISION_S
from sumo_lookahead._control.network import NetworkControl
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._runtime.hand_back import hand_back, shown_stage_state
from sumo_lookahead._scenario.programs.program import ONLINE
from sumo_lookahead._scenario.reader import Scenario


class TakeOvers:
    def __init__(
        self, sumo: Any, scenario: Scenario, control: NetworkControl, signals: Iterable[str]
    ) -> None:
        self._sumo, self._scenario, self._control = sumo, scenario, control
        self.awaited = dict.fromkeys(signals)  # on a program for now
        self.released: set[str] = set()  # not to be kept, nor to be taken again
        self.ever_taken: set[str] = set()
        for name in self.awaited:
            if name in scenario.timetables and "off" in scenario.timetables[name].programs:
                # SUMO makes that program at its first use, and then puts even `online` aside.
                running = sumo.trafficlight.getProgram(name)
                for program in ("off", running):
                    sumo.trafficlight.setProgram(name, program)

    def take_awaited(self, now_s: float, resting: Collection[str]) -> None:
        """A program is relieved while it shows a stage. A resting signal stays with its program,
        but for a time-of-day switch, which SUMO would make with no amber.
        """
        lights = self._sumo.trafficlight
        for name in list(self.awaited):
            if name in resting and not self._is_switching(name, now_s):
                continue
            program = lights.getProgram(name)
            junction = self._scenario.models[name].get(program)
            if program == ONLINE or (junction and self._is_switching(name, now_s)):
                self.adopt(name, now_s, junction)
            elif junction and (state := shown_stage_state(self._sumo, junction)):
                self._take(junction, state, now_s)

    def adopt(self, name: str, now_s: float, junction: Junction | None = None) -> None:
        """Carries on from whatever a signal shows."""
        lights, latest = self._sumo.trafficlight, self._control.planners[name].sequencer.junction
        junction = junction or self._scenario.models[name].get(self._due(name, now_s), latest)
        links = len(junction.group_of)
        state = lights.getRedYellowGreenState(name).ljust(links, "r")[:links]
        lights.setRedYellowGreenState(name, state)
        self._take(junction, state, now_s)

    def review(self, now_s: float, resting: Collection[str]) -> None:
        """Moves signals on to the program of the time of day, and hands back the unwanted."""
        control, scenario = self._control, self._scenario
        control.leaving.clear()
        for name in sorted(
            {*scenario.timetables, *resting, *self.released} & control.active.keys()
        ):
            sequencer, due = control.active[name].sequencer, self._due(name, now_s)
            is_outdated = due != sequencer.junction.program
            is_wanted = name not in resting and name not in self.released
            if is_wanted and not (is_outdated or sequencer.is_stopped):
                continue
            control.leaving.add(name)
            if not sequencer.is_settled(now_s):
                continue
            junction = scenario.models[name].get(due)
            if junction and (is_outdated or sequencer.is_stopped):
                self._take(junction, sequencer.shown, now_s)
            elif not self._is_switching(name, now_s) and hand_back(
                self._sumo, sequencer, scenario.written[name][due], now_s
            ):
                control.drop(name)
                if name not in self.released:
                    self.awaited[name] = None

    def release(self, name: str) -> None:
        self.released.add(name)
        self.awaited.pop(name, None)

    def _take(self, junction: Junction, state: str, now_s: float) -> None:
        self.awaited.pop(junction.signal, None)
        self.ever_taken.add(junction.signal)
        self._control.take_over(junction, state, now_s)

    def _due(self, name: str, now_s: float) -> str:
        if timetable := self._scenario.timetables.get(name):
            return timetable.program_at(now_s)
        return self._control.planners[name].sequencer.junction.program

    def _is_switching(self, name: str, now_s: float) -> bool:
        timetable = self._scenario.timetables.get(name)
        return bool(timetable and timetable.next_switch_s(now_s - DECISION_S) <= now_s + DECISION_S)
