"""Delay, level of service, queues and progression, for each movement, approach and signal."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import groupby, pairwise
from math import inf
from statistics import fmean
from typing import Any

from sumo_lookahead._model.junction import GREEN, Junction
from sumo_lookahead._performance.records import Observations, Passage, Walk
from sumo_lookahead._performance.safety_times import Timeline
from sumo_lookahead._performance.sites import Movement, Site
from sumo_lookahead._scenario.reader import Scenario

Row = dict[str, Any]
Span = tuple[float, float]
_LEVELS_S = (10, 20, 35, 55, 80)  # the Highway Capacity Manual's, for signals


def level_of_service(delay_s: float | None) -> str | None:
    return None if delay_s is None else "ABCDEF"[bisect_left(_LEVELS_S, delay_s)]


def greens(timeline: Timeline, links: Collection[int]) -> list[Span]:
    """While any of these links is green. The last may have no end."""
    runs = groupby(timeline, lambda shown: any(shown.state[k : k + 1] in [*GREEN] for k in links))
    starts = [*((is_green, next(run).time_s) for is_green, run in runs), (False, inf)]
    return [(start_s, end_s) for (is_green, start_s), (_, end_s) in pairwise(starts) if is_green]


def signal_figures(
    scenario: Scenario,
    sites: Sequence[Site],
    seen: Observations,
    log: Mapping[str, Timeline],
    window: Span,
) -> dict[str, Row]:
    """By signal. The window runs from the end of the warm-up to the end of the run."""
    passages, walks = defaultdict(list), defaultdict(list)
    for passage in seen.passages:
        passages[passage.movement].append(passage)
    for walk in seen.walks:
        if walk.began_s - walk.wait_s >= window[0]:
            walks[walk.crossing].append(walk)
    return {
        site.signal: {
            "name": site.name,
            **_vehicles(site, passages, log.get(site.signal, []), window),
            "crossings": [
                {"crossing": line.label, **_people(walks[line.lane])}
                for line in site.lines
                if line.is_crossing
            ],
            "stages": _stages(
                scenario.models.get(site.signal, {}).values(), log.get(site.signal, []), window
            ),
        }
        for site in sites
    }


def _vehicles(
    site: Site, passages: Mapping[Movement, list[Passage]], timeline: Timeline, window: Span
) -> Row:
    spans = {movement: greens(timeline, movement.links) for movement in site.movements}

    def figures(movements: Sequence[Movement], *, is_whole_signal: bool = False) -> Row:
        own = [passage for movement in movements for passage in passages[movement]]
        return _figures(own, spans, window, is_whole_signal)

    def named(movement: Movement, *keys: str) -> Row:
        return {k: getattr(movement, k) for k in ("approach", "street", "direction", "edge", *keys)}

    approaches = [list(own) for _, own in groupby(site.movements, lambda movement: movement.edge)]
    return {
        "total": figures(site.movements, is_whole_signal=True),
        "approaches": [named(own[0]) | figures(own) for own in approaches],
        "movements": [named(m, "turn", "to_edge") | figures([m]) for m in site.movements],
    }


def _figures(
    everybody: Sequence[Passage],
    spans: Mapping[Movement, Sequence[Span]],
    window: Span,
    is_whole_signal: bool,
) -> Row:
    counted = [passage for passage in everybody if passage.arrival_s >= window[0]]
    passed = [passage for passage in counted if passage.crossed_s < inf]
    vehicles = sum(not (is_whole_signal and passage.is_repeat) for passage in passed)
    delay_s = round(sum(p.delay_s for p in passed) / vehicles, 2) if vehicles else None
    on_green = [_is_within(spans[passage.movement], passage.arrival_s) for passage in passed]
    failed = {
        (passage.movement.edge, end_s)
        for passage in everybody
        for end_s in _greens_missed(spans[passage.movement], passage)
        if end_s >= window[0]
    }
    return {
        "vehicles": vehicles,
        "delay_s": delay_s,
        "los": level_of_service(delay_s),
        "stops": round(sum(p.stops for p in passed) / vehicles, 2) if vehicles else None,
        "queue_p95": _queue_p95(everybody, window),
        "longest_wait_s": round(max((p.standing_s for p in counted), default=0.0), 1),
        "arrivals_on_green": round(fmean(on_green), 3) if on_green else None,
        "split_failures": len(failed),
        "still_queued": sum(passage.crossed_s == inf for passage in everybody),
    }


def _is_within(spans: Sequence[Span], time_s: float) -> bool:
    latest = bisect_right(spans, (time_s, inf)) - 1
    return latest >= 0 and time_s < spans[latest][1]


def _greens_missed(spans: Sequence[Span], passage: Passage) -> list[float]:
    """The ends of those that a vehicle waited through. Leaving on amber is still leaving."""
    first, last = (bisect_right(spans, (t, inf)) for t in (passage.halted_s, passage.crossed_s))
    return [end_s for _, end_s in spans[first : max(first, last - 1)]]


def _queue_p95(passages: Iterable[Passage], window: Span) -> int:
    """The number of vehicles that the queue exceeds for no more than 5 % of the time."""
    steps = [(window[0], 0), (window[1], 0)]
    for passage in passages:
        start_s, end_s = max(passage.halted_s, window[0]), min(passage.crossed_s, window[1])
        steps += [(start_s, 1), (end_s, -1)] if start_s < end_s else []
    time_at: dict[int, float] = defaultdict(float)
    length = 0
    for (time_s, step), (next_s, _) in pairwise(sorted(steps)):
        length += step
        time_at[length] += next_s - time_s
    spare_s = 0.05 * (window[1] - window[0])
    for length in sorted(time_at, reverse=True):
        if (spare_s := spare_s - time_at[length]) < 0:
            return length
    return 0


def _people(walks: Sequence[Walk]) -> Row:
    waits_s = [walk.wait_s for walk in walks]
    return {
        "people": len(walks),
        "wait_s": round(fmean(waits_s), 1) if walks else None,
        "longest_wait_s": max(waits_s, default=0.0),
    }


def _stages(junctions: Collection[Junction], timeline: Timeline, window: Span) -> list[Row]:
    """A stage that runs at either end of the window counts with its part inside."""
    rows: dict[str, Row] = {}
    for junction in junctions:
        showing = {state: junction.stage_showing(state) for state in {s.state for s in timeline}}
        runs = groupby(timeline, lambda shown: showing[shown.state])  # noqa: B023
        starts = [*((n, max(next(run).time_s, window[0])) for n, run in runs), (None, window[1])]
        times, total_s = Counter[int | None](), defaultdict[int | None, float](float)
        for (number, start_s), (_, end_s) in pairwise(starts):
            times[number] += end_s > start_s
            total_s[number] += max(0.0, end_s - start_s)
        for number, stage in enumerate(junction.stages):
            row = {
                "stage": number,
                "state": stage.state,
                "times": times[number],
                "mean_s": round(total_s[number] / times[number], 1) if times[number] else None,
                "share": round(total_s[number] / max(window[1] - window[0], 1.0), 3),
            }
            rows.setdefault(stage.state, row)
    return list(rows.values())
