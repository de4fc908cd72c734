"""Counts the vehicles that SUMO loads, drives and discards."""

from typing import Any


class Census:
    """Counts from now on, although a loaded state carries on SUMO's own counts."""

    def __init__(self, sumo: Any) -> None:
        self._sumo = sumo
        self._has_totals = bool(sumo.simulation.getParameter("", "stats.vehicles.loaded"))
        self._loaded = len(sumo.vehicle.getLoadedIDList())
        self._inserted = sumo.vehicle.getIDCount()
        dropped, inserted, running = self._take()
        self._dropped_before, self._left_before = dropped if inserted else 0, inserted - running
        self.warm_up_events = {"teleports": 0, "collisions": 0}

    def step(self, *, is_warming_up: bool) -> None:
        if is_warming_up:
            simulation = self._sumo.simulation
            self.warm_up_events["teleports"] += simulation.getStartingTeleportNumber()
            collisions = simulation.getParameter("", "stats.safety.collisions")
            self.warm_up_events["collisions"] = int(collisions or 0)
        if not self._has_totals:  # as in SUMO 1.20
            self._loaded += self._sumo.simulation.getLoadedNumber()
            self._inserted += self._sumo.simulation.getDepartedNumber()

    def driven(self) -> int:
        """The vehicles that were on the road at some time."""
        return self._take()[1] - self._left_before

    def dropped(self) -> int:
        """Those that were loaded, and then discarded before they got onto the road."""
        return self._take()[0] - self._dropped_before

    def _take(self) -> tuple[int, int, int]:
        sumo = self._sumo
        loaded, inserted, running = self._loaded, self._inserted, sumo.vehicle.getIDCount()
        if self._has_totals:
            loaded, inserted, running = (
                int(sumo.simulation.getParameter("", f"stats.vehicles.{name}"))
                for name in ("loaded", "inserted", "running")
            )
        still_to_come = len(sumo.vehicle.getLoadedIDList()) - running
        return max(0, loaded - inserted - still_to_come), inserted, running
