"""What must stand beside a verdict, as the controllers were not on equal terms."""

from collections.abc import Iterator, Mapping
from functools import partial
from operator import itemgetter

from sumo_lookahead._comparison.controllers import TRUE_TRAFFIC
from sumo_lookahead._comparison.standings import Reading, Result, Standing
from sumo_lookahead._measure.lost_demand import out_of_order_note


def _discarded(result: Result) -> float:
    return float(result["dropped"] - result["out_of_order"]["vehicles"])


_MISSING: dict[str, Reading] = {
    "SUMO dropped vehicles before they got onto the road, and they are not counted": _discarded,
    "SUMO removed vehicles on their way, and their delay is cut short": itemgetter("removed"),
    "vehicles without a tripinfo device are not counted": itemgetter("unlisted"),
}


def caveats(standing: Standing) -> Iterator[str]:
    yield from _about_sensing(standing)
    yield from _about_the_longest_waits(standing)
    yield from _about_lost_demand(standing)


def _about_sensing(standing: Standing) -> Iterator[str]:
    for entry in standing.subjects:
        reads = (own.get("controller") or {} for own in entry.results.values())
        has_read = {own.get("read_true_traffic", False) for own in reads}
        if entry.contender.senses == TRUE_TRAFFIC or has_read - {False}:
            verb = "may have read" if None in has_read else "read"
            yield f"Caution: {entry.name} {verb} the true vehicles, which loops cannot."


def _about_the_longest_waits(standing: Standing) -> Iterator[str]:
    for entry in standing.subjects:
        solvers = (own.get("solver") or {} for own in entry.results.values())
        if any(own.get("bound_by_waits") for own in solvers) and standing.best:
            yield (
                f"The longest waits probably raised the delay under {entry.called}, and SUMO's "
                "logics have no such limits: `--max-wait` and `--max-walk-wait` raise them."
            )


def _about_lost_demand(standing: Standing) -> Iterator[str]:
    """Where the controllers' figures do not cover the same people, or not all as written."""
    results = [result for entry in standing.entries for result in entry.results.values()]
    if results and (unsorted := results[0]["out_of_order"])["first"]:
        yield f"Caution: {out_of_order_note(unsorted)}"
    for fate, read in _MISSING.items():
        counts = {entry.name: entry.mean(read).mean for entry in standing.entries}
        is_alike = len(set(counts.values())) == 1
        is_thinned = read is _discarded and standing.demand < 1 and is_alike
        yield from () if is_thinned else _caution(fate, counts)
        if any(counts.values()) and not is_alike:
            yield "The counts differ by controller, so the delays are not comparable."
    changes = (change["what"] for result in results for change in result["demand_changes"])
    readings: dict[str, Reading] = {what: partial(_changed, what) for what in changes}
    readings["there were collisions"] = itemgetter("collisions")
    for what, own in readings.items():
        yield from _caution(what, {entry.name: entry.mean(own).mean for entry in standing.entries})


def _caution(what: str, counts: Mapping[str, float]) -> Iterator[str]:
    if any(counts.values()):
        listed = ", ".join(f"{name} {round(count, 2):g}" for name, count in counts.items())
        yield f"Caution: {what} (in a mean run: {listed})."


def _changed(what: str, result: Result) -> float:
    return sum(change["count"] for change in result["demand_changes"] if change["what"] == what)
