"""Picks out those of SUMO's warnings which mean that the demand did not run as it was written."""

import re
from pathlib import Path
from typing import TypedDict

# So that every warning is in the log, and in English, whatever the scenario asks for.
EVERY_WARNING = {"no-warnings": "false", "aggregate-warnings": "-1", "language": "C"}

# What befell them, and how SUMO 1.28 says so. The first that fits a line counts.
_KINDS = {
    "people or containers had no way to their destination": (
        r"No connection found between|could not find (route across|sidewalk)"
        r"|Could not (find new route for|map) person|for person '.*' .*(no|not) (route|connect)"
    ),
    "people or containers were removed or teleported": (
        r"(Teleporting|Removing) (person|container)|Person '.*' .*was removed"
    ),
    "people or containers got no ride, or not the one that they asked for": (
        r"(Person|Container) '.*' aborted|Aborting reservation|Ignoring vehicle type"
    ),
    "people were jammed, and walked through the others": r"Person '.*' is jammed",
    "vehicles had no valid route, or had it cut short": (
        r"No route for vehicle|has no (valid )?route|Terminating route"
        r"|teleports beyond arrival edge"
    ),
    "vehicles waited for a passenger or a load that never came": (
        r"Vehicle '.*' (aborted waiting|aborts joining)"
    ),
    "vehicles missed a stop or a parking place": (
        r"Vehicle '.*' (skips (unreachable )?stop|aborts stop|ignores .*stop|replaced stop)"
        r"|Vehicle '.*' could not (assign stop|reroute to new parkingArea)"
        r"|Ignoring (unordered )?stop|for vehicle '.*' .*(not downstream|too close to brake)"
    ),
    "vehicles did not start or end where, when or how they were to": (
        r"will not be able to (arrive|depart)|Invalid depart\w+ .*given for vehicle"
        r"|Ignoring departEdge|Vehicle '.*' ignores (attribute )?arrival|is in the past"
        r"|Could not insert vehicle|Vehicle '.*' is not allowed to depart"
    ),
}
_PATTERNS = {what: re.compile(pattern) for what, pattern in _KINDS.items()}
_SUBJECT = re.compile(r"(?:vehicle|person|container)s? '(.*?)'", re.IGNORECASE)
_PREFIX = "Warning: "


class DemandChange(TypedDict):
    what: str
    count: int  # each vehicle or person once
    example: str


def demand_changes(log: Path) -> list[DemandChange]:
    found: dict[str, dict[str, str]] = {what: {} for what in _KINDS}  # a line for each subject
    with log.open(encoding="utf-8", errors="replace") as lines:
        for line in (own.partition(_PREFIX)[2].strip() for own in lines if _PREFIX in own):
            if what := next((what for what, own in _PATTERNS.items() if own.search(line)), None):
                subject = _SUBJECT.search(line)
                found[what].setdefault(subject[1] if subject else line, line)
    return [
        DemandChange(what=what, count=len(own), example=next(iter(own.values())))
        for what, own in found.items()
        if own
    ]
