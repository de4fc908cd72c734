"""Which signal and lane each loop is wired to, as on a cabinet's detector sheet."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from sumo_lookahead._measure.sites import Site, StopLine
from sumo_lookahead._model.network import Loop, Network
from sumo_lookahead._scenario.geography import catchments

PRESENCE, ADVANCE, COUNT = "Presence", "Advance", "Count"
_AT_LINE_M = 10.0
_RANGE_M = 450.0


class Channel(NamedTuple):
    loop: str
    function: str
    line: StopLine | None  # None where the loop lies in no one lane's way


def wire(
    network: Network, sites: Sequence[Site], loops: Sequence[Loop]
) -> dict[str, list[Channel]]:
    """By signal. Each loop has one channel. A lane's advance loop is its farthest."""
    on_lane = defaultdict(list)
    for loop in sorted(loops, key=lambda loop: -loop.position_m):
        on_lane[loop.lane].append(loop)
    channels: dict[str, list[Channel]] = {site.signal: [] for site in sites}
    for site in sites:
        for line in site.lines:
            found = list(_upstream(network, line.lane, on_lane))
            for place, (loop, distance_m) in enumerate(found, 1):
                function = ADVANCE if place == len(found) else COUNT
                is_at_line = place == 1 and distance_m - loop.length_m * loop.is_area <= _AT_LINE_M
                channels[site.signal].append(
                    Channel(loop.id, PRESENCE if is_at_line else function, line)
                )
    wired = {channel.loop for own in channels.values() for channel in own}
    owners = catchments(network, channels, _RANGE_M)
    inside = {way.via: way.signal for way in network.connections if way.signal in channels}
    exits = {network.lanes[w.target].edge: w.signal for w in network.connections if w.signal}
    for loop in loops:
        edge = network.lanes[loop.lane].edge
        signal = owners.get(edge) or inside.get(loop.lane) or exits.get(edge)
        if signal and signal in channels and loop.id not in wired:
            channels[signal].append(Channel(loop.id, COUNT, None))
    return channels


def _upstream(
    network: Network, name: str, on_lane: Mapping[str, Sequence[Loop]]
) -> Iterator[tuple[Loop, float]]:
    """The loops of a lane and of those that run straight into it, with their distance."""
    end_m = -network.lanes[name].stop_offset_m
    while end_m < _RANGE_M:
        end_m += max(network.lanes[name].length_m, 1.0)
        yield from ((loop, end_m - loop.position_m) for loop in on_lane.get(name, ()))
        ways = (way for way in network.entering(name) if way.signal is None)
        # Where a lane forks, the branch by the kerb goes on, and the other is a turning pocket.
        main = [w for w in ways if w is max(network.leaving(w.source), key=lambda own: own.odds)]
        if not main:
            return
        name = max(main, key=lambda way: way.odds).source
