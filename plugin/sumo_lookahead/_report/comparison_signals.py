"""The part of a comparison's page that is about single signals."""

from collections.abc import Iterator
from math import inf

from sumo_lookahead._comparison.movements import Contrast, contrasts, reading
from sumo_lookahead._comparison.standings import Entry, Standing
from sumo_lookahead._measure.details import read_details, traces_from_log
from sumo_lookahead._measure.safety.audit import read_signal_log
from sumo_lookahead._model.colours import BLUE, GREY, RED
from sumo_lookahead._report import charts
from sumo_lookahead._report.blocks import Chart, Explorer, Json, SignalView, Table, number
from sumo_lookahead._report.signal_tables import over_seeds, signal_tables
from sumo_lookahead._sumo.outputs import SIGNALS


def signal_blocks(standing: Standing) -> Iterator[Explorer | Table | Chart]:
    """The explorer comes first. It shows the look-ahead and the best baseline."""
    shown = [entry for entry in (standing.ours, standing.best) if entry] or [standing.entries[0]]
    details = {entry.name: _details(entry) for entry in shown}
    means = {
        e.name: over_seeds([result["signals"] for result in e.results.values()]) for e in shown
    }
    first, found = details[shown[0].name], list(contrasts(*shown)) if len(shown) == 2 else []
    gains_s = {signal: _gain_s(shown, signal) for signal in means[shown[0].name]}

    def view(signal: str) -> SignalView:
        traces = {name: own["traces"][signal] for name, own in details.items()}
        if signal not in gains_s:
            return SignalView(signal, signal, "", GREY, [], traces)
        here = [contrast for contrast in found if contrast.signal == signal]
        tables = [_contrasted(here, shown)] if here else []
        for name, own in means.items():
            tables += signal_tables(own[signal], f": {name}")
        delays = (number(own[signal]["total"]["delay_s"], 0) for own in means.values())
        gain_s, name = gains_s[signal], means[shown[0].name][signal]["name"]
        shade = BLUE if gain_s > 0 else RED if gain_s < 0 else GREY
        return SignalView(signal, name, f"{' against '.join(delays)} s", shade, tables, traces)

    order = sorted(first["traces"], key=lambda signal: (gains_s.get(signal) or inf, signal))
    caption = (
        "Click on a signal. Tables give means over the seeds, and the longest wait of any. "
        "The diagrams show the first seed."
    )
    if found:
        fell, busy = sum(gain > 0 for gain in gains_s.values()), sum(map(bool, gains_s.values()))
        where = f"all {busy}" if fell == busy > 1 else f"{fell} of {busy}"
        caption = (
            f"Under {shown[0].name}, delay fell at {where} signals with traffic (blue). {caption}"
        )
    yield Explorer(caption, [view(signal) for signal in order], first["span_s"], first["map"])
    yield from _time_lost(shown)
    for name, own in details.items():
        if corridor := own["corridor"]:
            yield charts.time_space(corridor, corridor.get("window_s", own["span_s"]), name)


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


def _gain_s(shown: list[Entry], signal: str) -> float:
    difference = shown[-1].minus(shown[0], reading(signal, "total", None, "delay_s"))
    return difference.mean if difference else 0.0


def _contrasted(found: list[Contrast], shown: list[Entry]) -> Table:
    words = {1: "worse", -1: "better", 0: "", None: ""}
    rows = [
        (
            *(c.approach, c.turn, number(c.own_s), number(c.rival_s)),
            *(f"{c.difference:+.1f}", words[c.difference.sign]),
        )
        for c in found
    ]
    header = ("Approach", "Turn", *(f"{entry.name} (s)" for entry in shown), "Difference", "")
    return Table("Delay by movement", header, rows, text_columns=2)


def _time_lost(shown: list[Entry]) -> Iterator[Table]:
    """The first release's only figure for single signals."""
    means = [over_seeds([result.get("lost_s") for result in e.results.values()]) for e in shown]
    if all(means):
        rows = [(signal, *(number(own[signal] / 60) for own in means)) for signal in means[0]]
        header = ("Signal", *(entry.name for entry in shown))
        yield Table("Time lost before each signal (vehicle-minutes)", header, rows)
