"""Says who is missing from a run's figures, and why."""

from collections.abc import Iterator, Mapping
from typing import Any

from sumo_lookahead._measure.trips import TripFigures
from sumo_lookahead._scenario.files.configuration import Configuration

_DROPPING = ("max-depart-delay", "ignore-route-errors", "scale")


def cautions(figures: TripFigures, configuration: Configuration) -> Iterator[str]:
    unsorted = figures.out_of_order
    if unsorted["first"]:
        yield out_of_order_note(unsorted)
    if dropped := figures.dropped - unsorted["vehicles"]:
        causes = " or ".join(option for option in _DROPPING if option in configuration.options)
        yield (
            f"SUMO dropped {dropped} vehicles before they got onto the road"
            f"{f' ({causes})' if causes else ''}. They are in none of the figures."
        )
    if removed := figures.removed:
        yield f"SUMO removed {removed} vehicles on their way. Their delay counts only until then."
    if unlisted := figures.unlisted:
        yield f"{unlisted} vehicles have no tripinfo device, and are in none of the figures."
    for change in figures.demand_changes:
        yield f"{change['count']} {change['what']}. SUMO's first warning: {change['example']}"
    if collisions := figures.collisions:
        yield f"SUMO counted {collisions} collisions. sumo.log says who and where."


def out_of_order_note(unsorted: Mapping[str, Any]) -> str:
    counts = (f"{unsorted[who]} {who}" for who in ("vehicles", "people") if unsorted[who])
    return (
        f"SUMO ignored {' and '.join(counts)} that are out of order in a route file, first "
        f"'{unsorted['first']}'. They are in none of the figures. Sort the file by departure, as "
        "SUMO's tools/route/sort_routes.py does."
    )
