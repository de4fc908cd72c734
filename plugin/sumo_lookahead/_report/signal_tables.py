"""One signal's tables, from one run or as means over several."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean
from typing import Any

from sumo_lookahead._measure.figures import Row, level_of_service
from sumo_lookahead._report.blocks import Json, Table, number
from sumo_lookahead._report.stages import described_state

# Title, digits and scale
_VEHICLES = {
    "vehicles": ("Vehicles", 0, 1),
    "delay_s": ("Delay (s)", 1, 1),
    "los": ("LOS", 0, 1),
    "stops": ("Stops", 2, 1),
    "queue_p95": ("95 % queue (veh)", 0, 1),
    "longest_wait_s": ("Longest wait (s)", 0, 1),
    "arrivals_on_green": ("Arrivals on green (%)", 0, 100),
    "split_failures": ("Split failures", 0, 1),
    "still_queued": ("Queued at the end", 0, 1),
}
_PEOPLE = {
    "people": ("People", 0, 1),
    "wait_s": ("Mean wait (s)", 1, 1),
    "longest_wait_s": ("Longest wait (s)", 0, 1),
}
_STAGES = {
    "times": ("Times shown", 0, 1),
    "mean_s": ("Mean length (s)", 1, 1),
    "share": ("Share of the time (%)", 0, 100),
}
_Columns = Mapping[str, tuple[str, int, int]]


def signal_tables(figures: Row, trace: Json, controller: str) -> Iterator[Table]:
    rows, suffix = [], f": {controller}"
    for approach in figures["approaches"]:
        own = [m for m in figures["movements"] if m["edge"] == approach["edge"] and _is_used(m)]
        rows += [(m["approach"], m["turn"], *_cells(m, _VEHICLES)) for m in own]
        if len(own) > 1:
            rows.append((approach["approach"], "all", *_cells(approach, _VEHICLES)))
    rows.append(("The whole signal", "all", *_cells(figures["total"], _VEHICLES)))
    header, caption = ("Approach", "Turn", *_titles(_VEHICLES)), " ".join(_remarks(figures))
    yield Table(f"Movements{suffix}", header, rows, caption, 2, controller=controller)
    if rows := [(own["crossing"], *_cells(own, _PEOPLE)) for own in figures["crossings"]]:
        yield Table(
            f"Crossings{suffix}", ("Crossing", *_titles(_PEOPLE)), rows, controller=controller
        )
    if rows := [
        (number(s["stage"], 0), described_state(s["state"], trace), *_cells(s, _STAGES))
        for s in figures["stages"]
        if s["times"] or not s.get("lead_lag")
    ]:
        titles = "Stage", "Green for", *_titles(_STAGES)
        yield Table(f"Stages{suffix}", titles, rows, "", 2, controller=controller)


def overview(signals: Mapping[str, Row]) -> Table:
    rows = [
        (own["name"], signal, *_cells(own["total"], _VEHICLES)) for signal, own in signals.items()
    ]
    return Table("All signals", ("Signal", "Id", *_titles(_VEHICLES)), rows, "", 2, list(signals))


def over_seeds(values: Sequence[Any]) -> Any:
    """The same figures from several runs, as means. The longest wait is the longest of all."""
    known = [value for value in values if value is not None]
    if not known or isinstance(known[0], str):
        return next(iter(known), None)
    if isinstance(known[0], list):
        return [over_seeds(column) for column in zip(*known, strict=True)]
    if not isinstance(known[0], dict):
        return fmean(known)
    row = {key: over_seeds([own[key] for own in known]) for key in known[0]}
    if "longest_wait_s" in row:
        row["longest_wait_s"] = max(own["longest_wait_s"] for own in known)
    if "los" in row:
        row["los"] = level_of_service(row["delay_s"], row.get("over_capacity", 0) >= 0.5)
    return row


def _remarks(figures: Row) -> Iterator[str]:
    movements = figures["movements"]
    if over := [m for m in movements if m.get("over_capacity", 0) >= 0.5]:
        names = "; ".join(f"{m['approach']}, {m['turn']}" for m in over)
        yield f"Over capacity, and so F whatever the delay: {names}."
    if sum(movement["vehicles"] for movement in movements) - figures["total"]["vehicles"] >= 0.5:
        yield "The whole signal counts a vehicle once, even if it crosses two of its stop lines."


def _is_used(movement: Row) -> bool:
    return bool(movement["vehicles"] or movement["still_queued"])


def _titles(columns: _Columns) -> list[str]:
    return [title for title, _, _ in columns.values()]


def _cells(row: Row, columns: _Columns) -> list[str]:
    return [number(row[key] and row[key] * scale, n) for key, (_, n, scale) in columns.items()]
