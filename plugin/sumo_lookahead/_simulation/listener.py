"""Calls a driver after each of a user's simulation steps."""

import warnings
from collections.abc import Collection
from typing import Any
from weakref import WeakSet

from traci import StepListener

from sumo_lookahead._simulation.driver import Driver

# libsumo keeps its listeners past `close`, and both back ends keep them past `load`.
_listeners: "WeakSet[Listener]" = WeakSet()


class Listener(StepListener):  # type: ignore[misc]
    def __init__(self, sumo: Any, driver: Driver, signals: Collection[str]) -> None:
        self.sumo, self.driver, self.signals, self.is_running = sumo, driver, set(signals), True
        self._last_s, self._step_s = sumo.simulation.getTime(), sumo.simulation.getDeltaT()
        driver.step(self._last_s)

    def step(self, _: float = 0) -> bool:
        """Returns False, and so is removed, once the simulation that it knew has gone."""
        now_s = self.sumo.simulation.getTime()
        steps, self._last_s = round((now_s - self._last_s) / self._step_s), now_s
        self.is_running = self.is_running and steps >= 0 and self.driver.is_in_charge()
        if self.is_running and steps > 1:
            warnings.warn(
                "steps were skipped, and their pulses are lost: call simulationStep() with no time",
                stacklevel=1,
            )
        if self.is_running and steps > 0:
            self.driver.step(now_s)
        return self.is_running

    def cleanUp(self) -> None:
        self.is_running = False


def listen(sumo: Any, driver: Driver, signals: Collection[str]) -> Listener:
    """Replaces any earlier listener for these signals."""
    for earlier in _listeners:
        if earlier.sumo is sumo and not earlier.signals.isdisjoint(signals):
            earlier.is_running = False
    listener = Listener(sumo, driver, signals)
    sumo.addStepListener(listener)
    _listeners.add(listener)
    return listener
