"""Calls a driver after each of a user's simulation steps, and notices a loaded state."""

import warnings
from typing import Any
from uuid import uuid4

from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._runtime.installation import Installation
from sumo_lookahead._sumo.step_listener import StepListener, time_if_open


class EstimateListener(StepListener):
    """Keeps the estimate going, and sets no signal."""

    def __init__(self, sumo: Any, installation: Installation) -> None:
        self.sumo, self.is_running, self._installation = sumo, True, installation
        self._last_s, self._step_s = sumo.simulation.getTime(), sumo.simulation.getDeltaT()
        self._mark = f"lookahead.{uuid4().hex}"  # it outlasts `loadState`, but not `load`
        sumo.simulation.setParameter("", self._mark, "attached")
        self._begin()
        sumo.addStepListener(self)

    def step(self, target_s: float = 0) -> bool:
        """Returns False, and so is removed, once the simulation that it knew has gone."""
        if self.is_running and not self._is_marked():
            self.is_running = False
            self._lose_simulation()
        if not self.is_running:
            return False
        now_s = self.sumo.simulation.getTime()
        steps, self._last_s = round((now_s - self._last_s) / self._step_s), now_s
        if steps < 0 or (steps != 1 and not target_s):  # a state was loaded, with other traffic
            self._begin()
        elif steps:
            if steps > 1:
                warn(
                    "steps were skipped, and their pulses are lost: "
                    "call simulationStep() with no time"
                )
            self._go_on()
        return True

    def cleanUp(self) -> None:
        self.is_running = False

    def is_up_to_date(self) -> bool:
        """False between a script's `load`, `loadState` or `close` and the next step."""
        if not self.is_running or (now_s := time_if_open(self.sumo)) is None:
            return False
        return round((now_s - self._last_s) / self._step_s) in (0, 1) and self._is_marked()

    def _is_marked(self) -> bool:
        return bool(self.sumo.simulation.getParameter("", self._mark))

    def _begin(self) -> None:
        self.driver = Driver(self.sumo, self._installation)
        for name in self.driver.control.planners:
            self.driver.release(name)
        self.driver.step(self._last_s)

    def _go_on(self) -> None:
        self.driver.step(self._last_s)

    def _lose_simulation(self) -> None:
        pass


def warn(message: str) -> None:
    warnings.warn(message, stacklevel=1)
