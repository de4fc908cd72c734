"""Which queue feeds which at another signal, and which signals are close enough to plan as one."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._sensing.arrays import NONE, Forecast, Roads
from sumo_lookahead._sensing.relay import storage


@dataclass(frozen=True, slots=True)
class Coupling:
    """From one stop line to the next."""

    upstream: str  # signals
    downstream: str
    feeder: int  # lines
    line: int
    source: int  # the feeder's loop among the line's sources
    share: float  # of the feeder's traffic, before any has been counted
    travel_s: float
    storage: float  # cars


def find_couplings(
    roads: Roads, forecast: Forecast, lines_of: Mapping[str, range], tuning: Tuning
) -> Iterator[Coupling]:
    signal_of = {line: signal for signal, lines in lines_of.items() for line in lines}
    sources, line_at = roads.sources.tolist(), roads.loops.line.tolist()
    junctions_m = forecast.lines.junction_m.tolist()
    spans = zip(forecast.lines.first_source, forecast.lines.end_source, strict=True)
    for line, span in enumerate(spans):
        for source in range(*span):
            loop, distance_m, travel_s, share, *_ = sources[source]
            feeder = line_at[loop]
            if feeder != NONE and signal_of[feeder] != signal_of[line]:
                cars = storage(tuning, distance_m, junctions_m[feeder])
                signals = signal_of[feeder], signal_of[line]
                yield Coupling(*signals, feeder, line, source, share, travel_s, cars)


def close_pairs(couplings: Sequence[Coupling], tuning: Tuning) -> list[tuple[str, str]]:
    """Each signal has at most one partner; the closest choose first."""
    travel_s: dict[tuple[str, str], float] = defaultdict(lambda: tuning.close_s)
    for coupling in couplings:
        if coupling.share >= tuning.blocking_share:
            one, other = sorted((coupling.upstream, coupling.downstream))
            travel_s[one, other] = min(travel_s[one, other], coupling.travel_s)
    pairs: list[tuple[str, str]] = []
    taken: set[str] = set()
    for pair in sorted(travel_s, key=lambda pair: (travel_s[pair], pair)):
        if travel_s[pair] < tuning.close_s and taken.isdisjoint(pair):
            pairs.append(pair)
            taken.update(pair)
    return pairs
