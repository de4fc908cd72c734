"""Keeps each vehicle of the model tied to its track, from loop to loop."""

from math import inf

from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._model.vehicles import START_UP_S
from sumo_lookahead._sensing.tracking.motion import STANDING_S
from sumo_lookahead._sensing.vehicles.arrays import UNBOUND, Estimate, Loops
from sumo_lookahead._traffic.arrays import DRIVING, GONE, Sightings
from sumo_lookahead._traffic.sightings import SAMPLES


@kernel
def number_of(estimate: Estimate, count: int, track: Record) -> int:
    """Of its vehicle, or else the next that is free."""
    for number, tie in enumerate(estimate.ties[:count]):
        if tie.serial == track.serial:
            return number
    return count


@kernel
def update(
    loops: Loops,
    estimate: Estimate,
    tied: tuple[Record, Record],
    spot: int,
    is_new: bool,
    now_s: float,
) -> None:
    tie, track = tied
    is_on_loop, tie.has_come = track.off_s == inf, is_new or tie.spot != spot
    tie.between_m = inf if is_new else _between_m(loops, estimate, tie.spot, spot)
    stood_s = _stood_at_green_s(loops, estimate.spots[spot], track, now_s)
    tie.stood_s = max(tie.stood_s * (not tie.has_come), stood_s)
    tie.has_pulsed = tie.has_come or tie.is_on_loop != is_on_loop
    tie.unseen_s, tie.pulsed_s = now_s - tie.pulsed_s, track.on_s if is_on_loop else track.off_s
    tie.serial, tie.spot, tie.is_on_loop, tie.seen_s = track.serial, spot, is_on_loop, now_s


@kernel
def _between_m(loops: Loops, estimate: Estimate, before: int, spot: int) -> float:
    """From one spot to the next; infinite if no hop joins them."""
    if before == spot:
        return 0.0
    loop = loops.graph.loops[estimate.spots[before].loop]
    for hop in loops.graph.hops[loop.first_hop : loop.end_hop]:
        if hop.target == estimate.spots[spot].loop:
            return float(hop.distance_m)
    return inf


@kernel
def _stood_at_green_s(loops: Loops, spot: Record, track: Record, now_s: float) -> float:
    """Beyond the time to move off, with nobody ahead. Such a vehicle is probably a turner."""
    is_first = track.off_s == inf and loops.tracking.tracks[spot.loop, 0].serial == track.serial
    if not (spot.is_at_line and is_first):
        return 0.0
    open_s = loops.aspects[loops.graph.loops[spot.loop].line].open_since_s
    return float(now_s - max(track.on_s, open_s) - STANDING_S - START_UP_S)


@kernel
def forget(estimate: Estimate, sightings: Sightings, now_s: float) -> None:
    """Without a track, a vehicle drives on only where no loop was to see it again."""
    tally = sightings.tally[0]
    for number in range(tally.present - 1, -1, -1):
        is_kept = estimate.ties[number].seen_s == now_s
        for sample in range(0 if is_kept else SAMPLES):
            vehicle = sightings.present[sample, number]
            if estimate.guesses[sample, number].hop != UNBOUND:
                vehicle.status = GONE
            is_kept |= vehicle.status == DRIVING
        if not is_kept:
            tally.present -= 1
            estimate.ties[number] = estimate.ties[tally.present]
            for sample in range(SAMPLES):
                sightings.present[sample, number] = sightings.present[sample, tally.present]
                estimate.guesses[sample, number] = estimate.guesses[sample, tally.present]
