"""What the page of one run says."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path, PureWindowsPath

from sumo_lookahead._measure.details import read_details, traces_from_log
from sumo_lookahead._measure.figures import Row
from sumo_lookahead._measure.safety.audit import read_signal_log
from sumo_lookahead._model.colours import AMBER, GREEN, GREY, RED
from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.names import scenario_name
from sumo_lookahead._report import charts
from sumo_lookahead._report.blocks import (
    Chart,
    Explorer,
    Json,
    Page,
    Section,
    SignalView,
    Table,
    number,
)
from sumo_lookahead._report.signal_tables import over_seeds, overview, signal_tables
from sumo_lookahead._runtime.summary import SUMMARY, SUMMARY_FORMAT
from sumo_lookahead._sumo.outputs import SIGNALS

_SHADES = dict(zip("ABCDEF", [*[GREEN] * 3, AMBER, *[RED] * 2], strict=True))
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
    blocks = [
        *_blocks(details, summary.get("controller", {}).get("name", "lookahead")),
        _totals(summary),
    ]
    if left_alone:
        blocks.append(Table("Left alone", ("Signal", "Because"), list(left_alone.items()), "", 2))
    breaches = details.get("breaches", [])
    problems = [f"It failed the safety audit: {breach}." for breach in breaches[:3]] + cautions
    name = scenario_name(PureWindowsPath(summary["scenario"]))  # it splits at either slash
    section = Section(name, " ".join(_verdict(summary, details)), "", problems, notes, blocks)
    return Page("Signal control", [section], versions=summary["versions"])


def _verdict(summary: Json, details: Json) -> Iterator[str]:
    yield (
        f"{summary['vehicles']} vehicles lost {number(summary['mean_delay_s'])} s each, "
        f"with {len(summary['signals']['controlled'])} signals under control."
    )
    if warm_up_s := summary["settings"].get("warm_up_s"):
        yield f"The first {warm_up_s:g} s are left out."
    used = [(m, s) for s in details["signals"].values() for m in s["movements"] if m["vehicles"]]
    if used:
        worst, signal = max(used, key=lambda pair: (pair[0]["los"], pair[0]["delay_s"]))
        poor = sum(movement["los"] in "EF" for movement, _ in used)
        yield (
            f"{poor or 'None'} of {len(used)} movements had level of service E or F. The worst "
            f"was {worst['approach']}, {worst['turn']}, at {signal['name']}: "
            f"{worst['delay_s']:.1f} s ({worst['los']})."
        )
    if details.get("breaches") == []:
        yield "The signal log passed the safety audit."


def _blocks(details: Json, controller: str) -> Iterator[Table | Chart | Explorer]:
    figures: Mapping[str, Row] = details["signals"]

    def view(signal: str) -> SignalView:
        traces = {controller: details["traces"][signal]}
        if signal not in figures:
            return SignalView(signal, signal, "", GREY, [], traces)
        own, total = figures[signal], figures[signal]["total"]
        note = f"{total['delay_s']:.1f} s, LOS {total['los']}" if total["los"] else "no traffic"
        shade = _SHADES.get(total["los"], GREY)
        return SignalView(signal, own["name"], note, shade, list(signal_tables(own)), traces)

    def lost_s(signal: str) -> float:
        total = figures[signal]["total"] if signal in figures else {"vehicles": 0, "delay_s": 0}
        return float(total["vehicles"] * (total["delay_s"] or 0))

    views = [view(signal) for signal in sorted(details["traces"], key=lost_s, reverse=True)]
    caption = "Green is level of service A to C, amber D, and red E or F. Click on a signal."
    yield Explorer(caption, views, details["span_s"], details["map"])
    if len(figures) > 1:
        yield overview(figures)
    if details["corridor"]:
        yield charts.time_space(details["corridor"], details["span_s"], controller)


def _totals(summary: Json) -> Table:
    rows = [
        ("Vehicles", str(summary["vehicles"])),
        ("Mean delay (s)", number(summary["mean_delay_s"])),
        *((f"Delay, {k} (s)", number(v["mean_delay_s"])) for k, v in summary["by_class"].items()),
        ("Delay, on foot (s)", number(summary["pedestrians"]["mean_delay_s"])),
        ("99th percentile (s)", number(summary["p99_delay_s"])),
        ("Stops", number(summary["mean_stops"], 2)),
        ("Teleports", str(summary["teleports"])),
        ("Collisions", str(summary["collisions"])),
        ("Seed", str(summary["settings"]["seed"])),
    ]
    return Table("Whole trips", ("Figure", "Value"), rows)
