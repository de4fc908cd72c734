"""What the page of one run says."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path, PureWindowsPath

from sumo_lookahead._measure.details import read_details, traces_from_log
from sumo_lookahead._measure.figures import Row
from sumo_lookahead._measure.safety.audit import read_signal_log
from sumo_lookahead._model.colours import AMBER, GREEN, GREY, RED
from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.names import clock, counted, scenario_name
from sumo_lookahead._report import charts
from sumo_lookahead._report.blocks import (
    Chart,
    Explorer,
    Json,
    Line,
    Link,
    Mark,
    Page,
    Section,
    SignalView,
    Table,
    number,
)
from sumo_lookahead._report.figures import travel_title
from sumo_lookahead._report.signal_tables import over_seeds, overview, signal_tables
from sumo_lookahead._runtime.summary import SUMMARY, SUMMARY_FORMAT
from sumo_lookahead._sumo.outputs import SIGNALS

_SHADES = dict(zip("ABCDEF", [*[GREEN] * 3, AMBER, *[RED] * 2], strict=True))
_KEY = {GREEN: "level of service A to C", AMBER: "D", RED: "E or F", GREY: "no traffic"}
_UNWATCHED = (
    "This run was made without --report, so it holds the signals' states but no figures by "
    "movement. Run it again with --report for those."
)


def run_page(folder: Path) -> Page:
    try:
        summary = json.loads((folder / SUMMARY).read_bytes())
        found = summary["format"]
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"cannot read {folder / SUMMARY}: {error}") from error
    if found != SUMMARY_FORMAT:
        raise InputError(f"{folder} has format {found!r}; this version reads {SUMMARY_FORMAT}")
    details, settings = read_details(folder), summary["settings"]
    left_alone = summary["signals"]["left_alone"]
    cautions = summary.get("cautions", [])
    notes = [note for note in summary["notes"] if note not in cautions]
    if not details:
        notes.append(_UNWATCHED)
        traces = traces_from_log(read_signal_log(folder / SIGNALS))
        details = {"signals": {}, "traces": traces, "map": None, "corridor": None}
        details["span_s"] = [settings["begin_s"], settings["end_s"]]
    details["signals"] = over_seeds([details["signals"]])  # levels of service by today's rule
    controller = summary.get("controller", {}).get("name", "lookahead")
    blocks = list(_blocks(details, controller))
    if left_alone:
        blocks.append(Table("Left alone", ("Signal", "Because"), list(left_alone.items()), "", 2))
    breaches = details.get("breaches", [])
    problems = [f"It failed the safety audit: {breach}." for breach in breaches[:3]] + cautions
    name = scenario_name(PureWindowsPath(summary["scenario"]))  # it splits at either slash
    period = " to ".join(clock(settings[key]) for key in ("begin_s", "end_s"))
    conditions = f"Simulated in SUMO from {period} with seed {settings['seed']}, by {controller}."
    verdict, totals = list(_verdict(summary, details)), [_totals(summary, details, controller)]
    section = Section(name, conditions, verdict, problems, totals, notes, (), blocks)
    return Page("Signal control", [section], versions=summary["versions"])


def _verdict(summary: Json, details: Json) -> Iterator[Line]:
    warm_up_s = summary["settings"].get("warm_up_s")
    yield Line(
        f"{counted(summary['vehicles'], 'vehicle')} lost {number(summary['mean_delay_s'])} s each, "
        f"with {counted(len(summary['signals']['controlled']), 'signal')} under control."
        + (f" The first {warm_up_s:g} s are left out." if warm_up_s else "")
    )
    if used := _worst_first(details):
        (signal, worst), poor = used[0], sum(movement["los"] in "EF" for _, movement in used)
        place = f"{worst['approach']}, {worst['turn']}, at {details['signals'][signal]['name']}"
        count = f"{poor or 'None'} of {counted(len(used), 'movement')}"
        link = Link(f"{place}: {worst['delay_s']:.1f} s ({worst['los']})", signal)
        yield Line(f"{count} had level of service E or F. The worst was", "", [link])
    if details.get("breaches") == []:
        yield Line("The signal log passed the safety audit.")


def _worst_first(details: Json) -> list[tuple[str, Row]]:
    """The movements with traffic, each with its signal."""
    used = [
        (s, m) for s, own in details["signals"].items() for m in own["movements"] if m["vehicles"]
    ]
    return sorted(used, key=lambda pair: (pair[1]["los"], pair[1]["delay_s"]), reverse=True)


def _blocks(details: Json, controller: str) -> Iterator[Table | Chart | Explorer]:
    figures: Mapping[str, Row] = details["signals"]

    def view(signal: str) -> SignalView:
        traces = {controller: details["traces"][signal]}
        if signal not in figures:
            return SignalView(signal, signal, {}, [], traces)
        own, total = figures[signal], figures[signal]["total"]
        note = f"{total['delay_s']:.1f} s, LOS {total['los']}" if total["los"] else "no traffic"
        tables = list(signal_tables(own, traces[controller], controller))
        mark = Mark(note, _SHADES.get(total["los"], GREY))
        return SignalView(signal, own["name"], {"": mark}, tables, traces)

    order = dict.fromkeys([*(signal for signal, _ in _worst_first(details)), *details["traces"]])
    yield Explorer(
        "Click on a signal.", _KEY, list(map(view, order)), details["span_s"], details["map"]
    )
    if len(figures) > 1:
        yield overview(figures)
    yield from charts.time_space(details, controller)


def _totals(summary: Json, details: Json, controller: str) -> Table:
    rows = [
        ("Vehicles", str(summary["vehicles"])),
        ("Mean delay (s)", number(summary["mean_delay_s"])),
        *((f"Delay, {k} (s)", number(v["mean_delay_s"])) for k, v in summary["by_class"].items()),
        ("Delay, on foot (s)", number(summary["pedestrians"]["mean_delay_s"])),
        ("99th percentile (s)", number(summary["p99_delay_s"])),
        ("Stops", number(summary["mean_stops"], 2)),
        ("Teleports", str(summary["teleports"])),
        ("Collisions", str(summary["collisions"])),
        *((travel_title(own), number(own["travel_s"], 0)) for own in details.get("corridors", ())),
    ]
    if (priority := summary.get("priority")) and priority["delay_s"]:
        rows.append(("Delay of all without priority (s)", number(priority["others_delay_s"])))
        rows.append(("Of that, the cost of priority (s)", number(priority["others_cost_s"])))
    known = [row for row in rows if row[1] != number(None)]
    return Table("Whole trips", ("Figure", "Value"), known, controller=controller)
