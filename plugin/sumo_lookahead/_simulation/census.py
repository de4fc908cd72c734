"""Who is missing from a run's figures, and why."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from sumo_lookahead._scenario.configuration import Configuration

_DROPPING = ("max-depart-delay", "ignore-route-errors", "scale")


@dataclass(frozen=True)
class Census:
    """SUMO's counts since the begin, which a loaded state carries on."""

    dropped: int  # loaded, and then discarded before they got onto the road
    left: int  # the road, in whatever way
    inserted: int

    @classmethod
    def take(cls, sumo: Any) -> "Census":
        loaded, inserted, running = (
            int(sumo.simulation.getParameter("", f"stats.vehicles.{name}"))
            for name in ("loaded", "inserted", "running")
        )
        still_to_come = len(sumo.vehicle.getLoadedIDList()) - running
        return cls(max(0, loaded - inserted - still_to_come), inserted - running, inserted)


def census_notes(figures: Mapping[str, Any], configuration: Configuration) -> Iterator[str]:
    if dropped := figures["dropped"]:
        causes = " or ".join(option for option in _DROPPING if option in configuration.options)
        yield (
            f"SUMO dropped {dropped} vehicles before they got onto the road"
            f"{f' ({causes})' if causes else ''}. They are in none of the figures."
        )
    if removed := figures["removed"]:
        yield f"SUMO removed {removed} vehicles on their way. Their delay counts only until then."
    if unlisted := figures["unlisted"]:
        yield f"{unlisted} vehicles have no tripinfo device, and are in none of the figures."
