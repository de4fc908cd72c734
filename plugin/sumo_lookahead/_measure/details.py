"""All that a page shows of one run beyond its totals, as it is stored in `details.json.gz`."""

import gzip
import json
import zlib
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from sumo_lookahead._files import replacing
from sumo_lookahead._measure.corridors import corridor_name
from sumo_lookahead._measure.event_log.channels import ADVANCE, PRESENCE, Channel
from sumo_lookahead._measure.records import Change, Observations, Span
from sumo_lookahead._measure.safety.times import Timeline
from sumo_lookahead._measure.sites import Site
from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.network import Network
from sumo_lookahead._scenario.geography import Corridor

DETAILS, DETAILS_FORMAT = "details.json.gz", 1
Json = dict[str, Any]
_MAP_MARGIN_M = 400.0
_STRAIGHT_M = 1.5  # a point of a path this close to the line between its neighbours is left out


def traces(
    sites: Sequence[Site],
    channels: Mapping[str, Sequence[Channel]],
    seen: Observations,
    log: Mapping[str, Timeline],
    end_s: float,
) -> dict[str, Json]:
    """By signal: what it showed, who came, and what its loops and its controller made of that."""
    arrivals_s = defaultdict(list)
    for passage in seen.passages:
        arrivals_s[passage.movement].append(round(passage.arrival_s, 1))

    def pulses(signal: str, lane: str, function: str) -> list[Span]:
        own = (c for c in channels[signal] if c.line and c.line.lane == lane)
        found = (seen.pulses.get(c.loop, {}) for c in own if c.function == function)
        return [(round(on, 1), round(min(off, end_s), 1)) for p in found for on, off in p.items()]

    return {
        site.signal: {
            "states": [(shown.time_s, shown.state) for shown in log.get(site.signal, [])],
            "lanes": [
                {
                    "label": line.label,
                    "link": line.link,
                    "upstream_s": [on_s for on_s, _ in pulses(site.signal, line.lane, ADVANCE)]
                    + seen.presses_s.get(line.lane, []),
                    "occupied_s": pulses(site.signal, line.lane, PRESENCE),
                }
                for line in site.lines
            ],
            "movements": [
                {"label": f"{m.approach}, {m.turn}", "links": m.links, "arrivals_s": sorted(own)}
                for m in site.movements
                if (own := arrivals_s[m])
            ],
            "changes": [_change(own, site) for own in seen.changes.get(site.signal, [])],
            "calls": [(c.since_s, min(c.until_s, end_s)) for c in seen.calls.get(site.signal, [])],
        }
        for site in sites
    }


def traces_from_log(log: Mapping[str, Timeline]) -> dict[str, Json]:
    """For a run that nobody watched: a row for the links that always showed the same."""
    found = {}
    for signal, timeline in log.items():
        groups = defaultdict(list)
        for link, letters in enumerate(zip(*{shown.state for shown in timeline}, strict=False)):
            groups[letters].append(link)
        found[signal] = {
            "states": [(shown.time_s, shown.state) for shown in timeline],
            "lanes": [
                {"label": f"links {' '.join(map(str, links))}", "link": links[0]}
                | {"upstream_s": [], "occupied_s": []}
                for links in groups.values()
            ],
            "movements": [],
            "changes": [],
        }
    return found


def _change(change: Change, site: Site) -> list[Any]:
    """Lanes are given by their place among the site's."""
    lanes = [line.lane for line in site.lines]
    found: list[Any] = [*change[:3], [change.queued.get(lane) for lane in lanes], change.plan]
    if change.prices:
        held, costs_s, *named = change.prices
        found.append([held, costs_s, *(lanes.index(n) if n in lanes else None for n in named)])
    return found


def road_map(network: Network, sites: Sequence[Site]) -> Json:
    """The roads around the signals, to the metre."""
    centres = {site.signal: site.centre for site in sites}
    xs, ys = zip(*centres.values(), strict=True)
    low, high = (min(xs), min(ys)), (max(xs), max(ys))

    def is_near(point: tuple[float, float]) -> bool:
        return all(low[n] - _MAP_MARGIN_M <= point[n] <= high[n] + _MAP_MARGIN_M for n in (0, 1))

    shapes = (lanes[0].points for lanes in network.carriageways.values())
    roads = [[(round(x), round(y)) for x, y in own] for own in shapes if any(map(is_near, own))]
    return {"roads": roads, "centres": centres}


def time_space(
    network: Network,
    sites: Sequence[Site],
    corridor: Corridor,
    paths: Sequence[Sequence[tuple[float, float]]],
    log: Mapping[str, Timeline],
) -> Json:
    names = {site.signal: site.name for site in sites}

    def letters(signal: str, link: int) -> list[tuple[float, str]]:
        runs = groupby(log[signal], lambda shown: shown.state[link])
        return [(next(run).time_s, letter) for letter, run in runs]

    return {
        "direction": corridor_name(network, corridor),
        "signals": [
            {"name": names[signal], "position_m": round(at_m), "letters": letters(signal, link)}
            for signal, link, at_m in corridor.signals
        ],
        "paths": [list(_bends(path)) for path in paths if len(path) > 1],
    }


def _bends(path: Sequence[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    kept = 0
    yield path[0]
    for end in range(2, len(path)):
        (t0, m0), (t1, m1) = path[kept], path[end]
        between = path[kept + 1 : end][-30:]
        if any(abs(m0 + (m1 - m0) * (t - t0) / (t1 - t0) - m) > _STRAIGHT_M for t, m in between):
            kept = end - 1
            yield path[kept]
    yield path[-1]


def write_details(details: Json, folder: Path) -> None:
    text = json.dumps({"format": DETAILS_FORMAT, **details}, separators=(",", ":"))
    with replacing(folder / DETAILS) as draft:
        draft.write_bytes(gzip.compress(text.encode(), 4, mtime=0))


def read_details(folder: Path) -> Json | None:
    path = folder / DETAILS
    if not path.exists():
        return None
    try:
        details = dict(json.loads(gzip.decompress(path.read_bytes())))
    except (OSError, EOFError, ValueError, TypeError, zlib.error) as error:
        raise InputError(f"{path} is damaged ({error}): make that run again") from error
    if (found := details.get("format")) != DETAILS_FORMAT:
        raise InputError(f"{path} has format {found!r}; this version reads {DETAILS_FORMAT}")
    return details
