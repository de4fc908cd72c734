"""The part of a comparison's page that is about single signals."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from sumo_lookahead._comparison.movements import Contrast, clear_sign, reading
from sumo_lookahead._comparison.standings import Entry
from sumo_lookahead._measure.details import read_details, traces_from_log
from sumo_lookahead._measure.safety.audit import read_signal_log
from sumo_lookahead._model.colours import BLUE, GREY, RED
from sumo_lookahead._report import charts
from sumo_lookahead._report.blocks import Chart, Explorer, Json, Mark, SignalView, Table, number
from sumo_lookahead._report.comparison_tables import contrasted
from sumo_lookahead._report.signal_tables import over_seeds, signal_tables
from sumo_lookahead._sumo.outputs import SIGNALS

_KEY = {BLUE: "less delay", GREY: "no clear difference", RED: "more delay"}
_CAPTION = (
    "Click on a signal. Tables give means over the seeds, and the longest wait of any. "
    "The diagrams show the first seed."
)


def signal_blocks(
    entries: Sequence[Entry], found: Mapping[str, Sequence[Contrast]], first: str | None
) -> Iterator[Explorer | Table | Chart]:
    """The explorer comes first, and opens on the signal `first`, or else on the busiest.

    `entries` are the subject and then its rivals, against which `found` has its movements.
    """
    (ours, *rivals), details = entries, {entry.name: _details(entry) for entry in entries}
    means = {e.name: over_seeds([r["signals"] for r in e.results.values()]) for e in entries}
    by_signal = defaultdict(list)
    for name, movements in found.items():
        for contrast in movements:
            by_signal[name, contrast.signal].append(contrast)

    def view(signal: str) -> SignalView:
        traces = {name: own["traces"][signal] for name, own in details.items()}
        if signal not in means[ours.name]:
            return SignalView(signal, signal, {}, [], traces)
        tables = [contrasted(ours, r, own) for r in rivals if (own := by_signal[r.name, signal])]
        for name, figures in means.items():
            against = "" if name == ours.name else name
            tables += (
                replace(t, against=against)
                for t in signal_tables(figures[signal], traces[name], name)
            )
        marks = {rival.name: _mark(ours, rival, signal) for rival in rivals}
        return SignalView(signal, means[ours.name][signal]["name"], marks, tables, traces)

    shown = details[ours.name]
    vehicles = Counter(
        {signal: own["total"]["vehicles"] for signal, own in means[ours.name].items()}
    )
    views = sorted(map(view, shown["traces"]), key=lambda own: (own.id != first, -vehicles[own.id]))
    yield Explorer(_CAPTION, _KEY if rivals else {}, views, shown["span_s"], shown["map"])
    yield from _time_lost(entries)
    for name, drawings in details.items():
        for chart in charts.time_space(drawings, name):
            yield replace(chart, against="" if name == ours.name else name)


def _mark(ours: Entry, rival: Entry, signal: str) -> Mark:
    delay = reading(signal, "total", None, "delay_s")
    if not (difference := ours.minus(rival, delay)):
        return Mark("no traffic", GREY)
    note = " against ".join(number(entry.average(delay)) for entry in (ours, rival))
    return Mark(f"{note} s", list(_KEY)[1 + clear_sign(difference)])


def _details(entry: Entry) -> Json:
    """The first release kept only the signal log, and four minutes of the corridor."""
    if details := read_details(entry.folder):
        return details
    result, log = (
        next(iter(entry.results.values())),
        read_signal_log(entry.folder / f"{SIGNALS}.gz"),
    )
    begin_s = min(timeline[0].time_s for timeline in log.values())
    span_s = [begin_s, begin_s + result["queued"]["step_s"] * len(result["queued"]["vehicles"])]
    if corridor := result.get("corridor"):
        corridor["window_s"][1] = min(corridor["window_s"][1], span_s[1])
    return {"traces": traces_from_log(log), "map": None, "corridor": corridor, "span_s": span_s}


def _time_lost(shown: Sequence[Entry]) -> Iterator[Table]:
    """The first release's only figure for single signals."""
    means = [over_seeds([result.get("lost_s") for result in e.results.values()]) for e in shown]
    if all(means):
        rows = [(signal, *(number(own[signal] / 60) for own in means)) for signal in means[0]]
        header = ("Signal", *(entry.name for entry in shown))
        yield Table("Time lost before each signal (vehicle-minutes)", header, rows)
