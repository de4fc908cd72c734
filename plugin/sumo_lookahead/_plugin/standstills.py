"""Finds the signals that a script has taken from the controller, and then forgotten."""

from collections.abc import Iterable
from math import inf
from typing import Any

from sumo_lookahead._runtime.installation import Installation
from sumo_lookahead._scenario.programs.program import ONLINE


class Standstills:
    def __init__(self, sumo: Any, installation: Installation) -> None:
        self._sumo, self._settings = sumo, installation.settings
        self._queues = {j.signal: j.queues for j in installation.scenario.junctions}
        self._shown: dict[str, tuple[str, float]] = {}  # by signal that is set: what, since when

    def is_set_by_script(self, name: str) -> bool:
        """As of the latest review."""
        return name in self._shown

    def note_as_set(self, name: str) -> None:
        self._shown[name] = "", inf

    def review(self, names: Iterable[str], now_s: float) -> list[str]:
        """Those that have stood for the longest wait with traffic waiting, once for each state."""
        lights, before, found = self._sumo.trafficlight, self._shown, []
        self._shown = {}
        for name in sorted(name for name in names if lights.getProgram(name) == ONLINE):
            state = lights.getRedYellowGreenState(name)
            old, since_s = before.get(name, ("", inf))
            if state != old or now_s < since_s < inf:
                since_s = now_s
            elif now_s - since_s > self._settings.of(name).max_wait_s and self._has_queue(name):
                found.append(name)
                since_s = inf
            self._shown[name] = state, since_s
        return found

    def _has_queue(self, name: str) -> bool:
        halting = self._sumo.lane.getLastStepHaltingNumber
        return any(halting(queue.lane) for queue in self._queues[name])
