"""Who is missing from a run's figures, and why."""

from collections.abc import Iterator, Mapping
from typing import Any

from sumo_lookahead._scenario.configuration import Configuration

_DROPPING = ("max-depart-delay", "ignore-route-errors", "scale")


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


def census_notes(figures: Mapping[str, Any], configuration: Configuration) -> Iterator[str]:
    unsorted = figures["out_of_order"]
    if unsorted["first"]:
        yield out_of_order_note(unsorted)
    if dropped := figures["dropped"] - unsorted["vehicles"]:
        causes = " or ".join(option for option in _DROPPING if option in configuration.options)
        yield (
            f"SUMO dropped {dropped} vehicles before they got onto the road"
            f"{f' ({causes})' if causes else ''}. They are in none of the figures."
        )
    if removed := figures["removed"]:
        yield f"SUMO removed {removed} vehicles on their way. Their delay counts only until then."
    if unlisted := figures["unlisted"]:
        yield f"{unlisted} vehicles have no tripinfo device, and are in none of the figures."
    for change in figures["demand_changes"]:
        yield f"{change['count']} {change['what']}. SUMO's first warning: {change['example']}"
    if collisions := figures["collisions"]:
        yield f"SUMO counted {collisions} collisions. sumo.log says who and where."


def out_of_order_note(unsorted: Mapping[str, Any]) -> str:
    counts = (f"{unsorted[who]} {who}" for who in ("vehicles", "people") if unsorted[who])
    return (
        f"SUMO ignored {' and '.join(counts)} that are out of order in a route file, first "
        f"'{unsorted['first']}'. They are in none of the figures. Sort the file by departure, as "
        "SUMO's tools/route/sort_routes.py does."
    )
