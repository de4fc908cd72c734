"""Packs each signal's data so that a browser unpacks it only when asked, within a limit of size."""

import gzip
import json
from base64 import b64encode
from collections.abc import Collection, Sequence
from itertools import islice
from typing import Any, NamedTuple

from sumo_lookahead._model.names import clock
from sumo_lookahead._report.blocks import Explorer, Json, SignalView
from sumo_lookahead._report.stages import with_stages

DETAIL_BYTES = 8_000_000  # for all signals of a page
_SHORTEST_S = 60.0
_LEAST_CONTROLLERS = 2


class _Limits(NamedTuple):
    controllers: int
    has_pulses: bool
    until_s: float


def packed(value: Any) -> str:
    text = json.dumps(value, separators=(",", ":"))
    return b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()


def pack_explorer(explorer: Explorer, limit_bytes: int, whole: Collection[str]) -> tuple[Json, str]:
    """Returns it, and what had to be left out. The signals in `whole` lose nothing."""
    begin_s, end_s = explorer.span_s
    controllers = max((len(view.traces) for view in explorer.signals), default=0)
    limits = everything = _Limits(controllers, True, end_s)
    while True:
        signals = [_signal(v, everything if v.id in whole else limits) for v in explorer.signals]
        size = sum(len(signal["data"]) for signal in signals if signal["id"] not in whole)
        if size <= limit_bytes or (
            not limits.has_pulses and limits.until_s - begin_s <= _SHORTEST_S
        ):
            break
        if limits.controllers > _LEAST_CONTROLLERS:
            limits = limits._replace(controllers=_LEAST_CONTROLLERS)
        elif limits.has_pulses:
            limits = limits._replace(has_pulses=False)
        else:
            span_s = max(_SHORTEST_S, (limits.until_s - begin_s) * 0.9 * limit_bytes // size)
            limits = limits._replace(until_s=begin_s + span_s)
    cuts = ["only two controllers have timelines"] * (limits.controllers < controllers)
    cuts += ["the loops' pulses are left out"] * (not limits.has_pulses)
    cuts += [f"the diagrams end at {clock(limits.until_s)}"] * (limits.until_s < end_s)
    return {"signals": signals, "begin": begin_s, "map": explorer.map}, bool(cuts) * (
        f"To keep this page small, {', and '.join(cuts)}. The tables are complete. "
        "`sumo-lookahead report DIR --signals ID,ID` gives those signals in full."
    )


def _signal(view: SignalView, limits: _Limits) -> Json:
    kept = islice(view.traces.items(), limits.controllers)
    traces = [(name, _thinned(trace, limits.has_pulses, limits.until_s)) for name, trace in kept]
    content = {"tables": list(map(vars, view.tables)), "traces": traces, "end": limits.until_s}
    return {"id": view.id, "name": view.name, "marks": view.marks, "data": packed(content)}


def _thinned(trace: Json, with_pulses: bool, until_s: float) -> Json:
    def early(rows: Sequence[Any]) -> list[Any]:
        return [row for row in rows if row[0] <= until_s]

    no_pulses: Json = {} if with_pulses else {"upstream_s": [], "occupied_s": []}
    return {
        **with_stages(trace),
        "states": early(trace["states"]),
        "changes": early(trace["changes"]),
        "calls": early(trace.get("calls", [])),
        "lanes": [lane | no_pulses for lane in trace["lanes"]],
        "movements": [
            movement | {"arrivals_s": [t for t in movement["arrivals_s"] if t <= until_s]}
            for movement in trace["movements"]
        ],
    }
