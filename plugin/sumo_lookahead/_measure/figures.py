"""Delay, level of service, queues and progression, for each movement, approach and signal."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from itertools import groupby, pairwise
from math import inf
from statistics import fmean
from typing import Any

from sumo_lookahead._measure.queues import never_clears, queue_p95
from sumo_lookahead._measure.records import Observations, Passage, Span, Walk
from sumo_lookahead._measure.safety.times import ROUNDING_S, Timeline
from sumo_lookahead._measure.sites import Movement, Site
from sumo_lookahead._model.junction import GREEN, Junction, gains
from sumo_lookahead._scenario.reader import Scenario

Row = dict[str, Any]
_LEVELS_S = (10, 20, 35, 55, 80)  # the Highway Capacity Manual's, for signals


def level_of_service(delay_s: float | None, is_over_capacity: bool = False) -> str | None:
    """By the delay as it is shown, to a tenth of a second."""
    if is_over_capacity:
        return "F"
    return None if delay_s is None else "ABCDEF"[bisect_left(_LEVELS_S, round(delay_s, 1))]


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

    def of_movement(movement: Movement) -> Row:
        """As in the manual, only a lane group is F for its capacity, not an approach or signal."""
        row = named(movement, "turn", "to_edge") | figures([movement])
        is_used = bool(row["vehicles"] or row["still_queued"])
        is_over = is_used and any(movement.lanes <= lanes for lanes in overloaded)
        return row | {"los": level_of_service(row["delay_s"], is_over), "over_capacity": is_over}

    lane_groups: dict[frozenset[str], list[Passage]] = defaultdict(list)
    for movement in site.movements:
        lane_groups[movement.lanes] += passages[movement]
    overloaded = [
        lanes
        for lanes, own in lane_groups.items()
        if never_clears(own, window) and _split_failures(own, spans, window)
    ]
    approaches = [list(own) for _, own in groupby(site.movements, lambda movement: movement.edge)]
    return {
        "total": figures(site.movements, is_whole_signal=True),
        "approaches": [named(own[0]) | figures(own) for own in approaches],
        "movements": list(map(of_movement, site.movements)),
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
    delay_s = round(sum(p.delay_s for p in passed) / vehicles, 1) if vehicles else None
    on_green = [_is_within(spans[passage.movement], passage.arrival_s) for passage in passed]
    return {
        "vehicles": vehicles,
        "delay_s": delay_s,
        "los": level_of_service(delay_s),
        "stops": round(sum(p.stops for p in passed) / vehicles, 2) if vehicles else None,
        "queue_p95": queue_p95(everybody, window),
        "longest_wait_s": round(max((p.standing_s for p in counted), default=0.0), 1),
        "arrivals_on_green": round(fmean(on_green), 3) if on_green else None,
        "split_failures": _split_failures(everybody, spans, window),
        "still_queued": sum(passage.crossed_s == inf for passage in everybody),
    }


def _split_failures(
    passages: Iterable[Passage], spans: Mapping[Movement, Sequence[Span]], window: Span
) -> int:
    failed = {
        (passage.movement.edge, end_s)
        for passage in passages
        for end_s in _greens_missed(spans[passage.movement], passage)
        if end_s >= window[0]
    }
    return len(failed)


def _is_within(spans: Sequence[Span], time_s: float) -> bool:
    latest = bisect_right(spans, (time_s, inf)) - 1
    return latest >= 0 and time_s < spans[latest][1]


def _greens_missed(spans: Sequence[Span], passage: Passage) -> list[float]:
    """The ends of those that a vehicle waited through. Leaving on amber is still leaving."""
    first, last = (bisect_right(spans, (t, inf)) for t in (passage.halted_s, passage.crossed_s))
    return [end_s for _, end_s in spans[first : max(first, last - 1)]]


def _people(walks: Sequence[Walk]) -> Row:
    waits_s = [walk.wait_s for walk in walks]
    return {
        "people": len(walks),
        "wait_s": round(fmean(waits_s), 1) if walks else None,
        "longest_wait_s": max(waits_s, default=0.0),
    }


def stage_spells(junction: Junction, timeline: Timeline, end_s: float) -> list[tuple[int, Span]]:
    """Each time that a stage ran. An intergreen may look like a stage, as an all-red does like one
    for people alone. But it opens nothing, and it is over sooner.
    """

    @cache
    def stage_of(state: str) -> int | None:
        steady = junction.without_flashing(state)
        return junction.stage_showing(steady) if set(state) & set(GREEN) else None

    runs = groupby(range(len(timeline)), lambda place: stage_of(timeline[place].state))
    starts = [(number, next(run)) for number, run in runs]
    spells = []
    for (number, first), (_, after) in pairwise([*starts, (None, len(timeline))]):
        if number is not None:
            start_s = timeline[first].time_s
            until_s = timeline[after].time_s if after < len(timeline) else end_s
            has_opened = first == 0 or gains(timeline[first - 1].state, timeline[first].state)
            if has_opened or until_s - start_s >= junction.stages[number].min_green_s - ROUNDING_S:
                spells.append((number, (start_s, until_s)))
    return spells


def _stages(junctions: Collection[Junction], timeline: Timeline, window: Span) -> list[Row]:
    """A stage that runs at either end of the window counts with its part inside."""
    rows: dict[str, Row] = {}
    for junction in map(Junction.with_lead_lags, junctions):
        lengths_s = defaultdict(list)
        for number, (start_s, end_s) in stage_spells(junction, timeline, window[1]):
            if end_s > max(start_s, window[0]):
                lengths_s[number].append(end_s - max(start_s, window[0]))
        for number, stage in enumerate(junction.stages):
            own_s = lengths_s[number]
            row = {
                "stage": number,
                "state": stage.state,
                "lead_lag": bool(stage.unopposed),
                "times": len(own_s),
                "mean_s": round(fmean(own_s), 1) if own_s else None,
                "share": round(sum(own_s) / max(window[1] - window[0], 1.0), 3),
            }
            rows.setdefault(stage.state, row)
    return list(rows.values())
