"""The base of all that traci and libsumo call after each of a script's steps."""

from contextlib import suppress
from typing import Any

import traci


class StepListener(traci.StepListener):  # type: ignore[misc]
    pass


def time_if_open(sumo: Any) -> float | None:
    """The simulation's time, unless the script has closed it."""
    with suppress(traci.FatalTraCIError):
        if getattr(sumo, "isLoaded", lambda: True)():
            return float(sumo.simulation.getTime())
    return None
