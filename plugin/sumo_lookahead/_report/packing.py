"""Packs each signal's data so that a browser unpacks it only when asked, within a limit of size."""

import gzip
import json
from base64 import b64encode
from collections.abc import Collection, Sequence
from dataclasses import asdict, replace
from typing import Any

from sumo_lookahead._report.blocks import Explorer, Json

DETAIL_BYTES = 8_000_000  # for all signals of a page
_SHORTEST_S = 60.0


def packed(value: Any) -> str:
    text = json.dumps(value, separators=(",", ":"))
    return b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()


def pack_explorer(explorer: Explorer, limit_bytes: int, whole: Collection[str]) -> tuple[Json, str]:
    """Returns it, and what had to be left out. The signals in `whole` lose nothing."""
    begin_s, end_s = explorer.span_s
    with_pulses, until_s = True, end_s
    while True:
        signals = []
        for view in explorer.signals:
            limits = (True, end_s) if view.id in whole else (with_pulses, until_s)
            traces = {name: _thinned(trace, *limits) for name, trace in view.traces.items()}
            content = {"tables": list(map(asdict, view.tables)), "traces": traces, "end": limits[1]}
            signals.append(asdict(replace(view, tables=(), traces={})) | {"data": packed(content)})
        size = sum(len(signal["data"]) for signal in signals if signal["id"] not in whole)
        if size <= limit_bytes or (not with_pulses and until_s - begin_s <= _SHORTEST_S):
            break
        if not with_pulses:
            until_s = begin_s + max(_SHORTEST_S, (until_s - begin_s) * 0.9 * limit_bytes // size)
        with_pulses = False
    data = {"signals": signals, "begin": begin_s, "map": explorer.map}
    if with_pulses:
        return data, ""
    cut = f", and the diagrams end at {until_s:.0f} s" if until_s < end_s else ""
    return data, (
        f"To keep this page small, the loops' pulses are left out{cut}. The tables are complete. "
        "`sumo-lookahead report DIR --signals ID,ID` gives those signals in full."
    )


def _thinned(trace: Json, with_pulses: bool, until_s: float) -> Json:
    def early(rows: Sequence[Any]) -> list[Any]:
        return [row for row in rows if row[0] <= until_s]

    no_pulses: Json = {} if with_pulses else {"upstream_s": [], "occupied_s": []}
    return {
        "states": early(trace["states"]),
        "changes": early(trace["changes"]),
        "calls": early(trace.get("calls", [])),
        "lanes": [lane | no_pulses for lane in trace["lanes"]],
        "movements": [
            movement | {"arrivals_s": [t for t in movement["arrivals_s"] if t <= until_s]}
            for movement in trace["movements"]
        ],
    }
