"""How long a queue was, and whether it ever cleared."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

from sumo_lookahead._measure.records import Passage, Span

_ANALYSIS_S = 900.0  # the period over which the Highway Capacity Manual compares flow and capacity
_MOST_OF_A_RUN = 2 / 3


def queue_p95(passages: Iterable[Passage], window: Span) -> int:
    """The number of vehicles that the queue exceeds for no more than 5 % of the time."""
    time_at: dict[int, float] = defaultdict(float)
    for length, lasting_s in _lengths(passages, window):
        time_at[length] += lasting_s
    spare_s = 0.05 * (window[1] - window[0])
    for length in sorted(time_at, reverse=True):
        if (spare_s := spare_s - time_at[length]) < 0:
            return length
    return 0


def never_clears(passages: Iterable[Passage], window: Span) -> bool:
    """Whether a queue stood for a whole period of analysis, or for most of a shorter run.

    Its greens were then fully used, and yet fell short: the flow was above the capacity.
    """
    period_s, queued_s = min(_ANALYSIS_S, _MOST_OF_A_RUN * (window[1] - window[0])), 0.0
    for length, lasting_s in _lengths(passages, window):
        queued_s = queued_s + lasting_s if length else 0.0
        if queued_s >= period_s:
            return True
    return False


def _lengths(passages: Iterable[Passage], window: Span) -> list[tuple[int, float]]:
    """Each length of the queue in turn, with how long it lasted."""
    steps = [(window[0], 0), (window[1], 0)]
    for passage in passages:
        for since_s, until_s in (passage.outside, (passage.halted_s, passage.crossed_s)):
            start_s, end_s = max(since_s, window[0]), min(until_s, window[1])
            steps += [(start_s, 1), (end_s, -1)] if start_s < end_s else []
    lengths, length = [], 0
    for (time_s, step), (next_s, _) in pairwise(sorted(steps)):
        length += step
        lengths += [(length, next_s - time_s)] if next_s > time_s else []
    return lengths
