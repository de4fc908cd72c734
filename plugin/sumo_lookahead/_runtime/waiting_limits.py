"""Where the longest waits, and not the plan, have been ending the greens."""

from collections.abc import Iterator, Mapping

from sumo_lookahead._control.planner import Planner
from sumo_lookahead._model.names import first_few

_LEAST_CHANGES, _LEAST_SHARE = 5, 0.25  # fewer do not set the cycle time
_NAMED = 3


def bound_by_limits(planners: Mapping[str, Planner]) -> dict[str, float]:
    """For each such signal, the share of its changes."""
    found = {}
    for name, planner in planners.items():
        forced = planner.changes.too_early
        if forced >= max(_LEAST_CHANGES, _LEAST_SHARE * planner.changes.total):
            found[name] = round(forced / planner.changes.total, 2)
    return found


def limit_notes(shares: Mapping[str, float]) -> Iterator[str]:
    if shares:
        yield (
            f"the longest waits ended up to {100 * max(shares.values()):.0f} % of the greens at "
            f"{first_few(list(shares), _NAMED)}, which probably cost delay. "
            "`--max-wait` and `--max-walk-wait` raise them."
        )
