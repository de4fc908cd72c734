"""Thins the front: by the bound, by comparing paths in one state, and last by its width."""

from math import inf

from sumo_lookahead._jit import kernel
from sumo_lookahead._solver.arrays import NONE, TOLERANCE
from sumo_lookahead._solver.coupled.arrays import Front, Group
from sumo_lookahead._solver.coupled.traffic import customer_at

_BISECTIONS = 24
_MIXER = 0x5851F42D4C957F2D  # Knuth's multiplier for 64 bits


@kernel
def drop(front: Front, rank: int) -> None:
    """Frees a path's slot. The last path takes its rank."""
    last = front.outcome[0].paths = front.outcome[0].paths - 1
    front.slots[rank], front.slots[last] = front.slots[last], front.slots[rank]


@kernel
def merge_equals(group: Group, front: Front, now_s: float) -> None:
    """Of two paths in the same joint state, which have the same future, the cheaper wins."""
    outcome = front.outcome[0]
    size = 2
    while size < 2 * outcome.paths:
        size *= 2
    front.buckets[:size] = NONE
    rank = 0
    while rank < outcome.paths:
        slot = front.slots[rank]
        key = front.paths[slot].key = _state_key(group, front, slot, now_s)
        bucket = (key >> 32) & (size - 1)
        while front.buckets[bucket] != NONE and _key_at(front, bucket) != key:
            bucket = (bucket + 1) & (size - 1)
        rival = front.buckets[bucket]
        if rival == NONE:
            front.buckets[bucket] = rank
            rank += 1
            continue
        # The bound holds what the customers who still wait have cost so far.
        if front.paths[slot].bound < front.paths[front.slots[rival]].bound:
            front.slots[rank], front.slots[rival] = front.slots[rival], slot
        drop(front, rank)
        outcome.by_shared += 1


@kernel
def narrow(front: Front, width: int) -> None:
    """Keeps the paths with the best bounds. What the others might have reached is not known."""
    outcome = front.outcome[0]
    if outcome.paths <= width:
        return
    low, high = inf, -inf
    for rank in range(outcome.paths):
        bound = front.paths[front.slots[rank]].bound
        low, high = min(low, bound), max(high, bound)
    for _ in range(_BISECTIONS):
        middle, within = (low + high) / 2, 0
        for rank in range(outcome.paths):
            within += front.paths[front.slots[rank]].bound <= middle
        low, high = (middle, high) if within < width else (low, middle)
        if within == width:
            break
    for limit in (high, low - TOLERANCE):  # the second round is for ties
        for rank in range(outcome.paths - 1, -1, -1):
            bound = front.paths[front.slots[rank]].bound
            if bound > limit and outcome.paths > width:
                outcome.lower_bound = min(outcome.lower_bound, bound)
                drop(front, rank)


@kernel
def _key_at(front: Front, bucket: int) -> int:
    return int(front.paths[front.slots[front.buckets[bucket]]].key)


@kernel
def _state_key(group: Group, front: Front, slot: int, now_s: float) -> int:
    """A 64-bit digest of all that bears on a path's future."""
    key = 1
    for signal in range(len(group.lights)):
        light = front.lights[slot, signal]
        key = _mixed(_mixed(key, light.stage), max(light.earliest_end_s, now_s))
    for queue in range(len(group.approaches)):
        place = front.places[slot, queue]
        key = _mixed(_mixed(key, place.left), max(place.clear_s, now_s))
        key = _mixed(key, -1.0 if place.ready_s == inf else max(place.ready_s, now_s))
        for rank in range(0 if group.approaches[queue].road == NONE else place.left):
            customer = customer_at(group, front, slot, queue, rank)
            has_arrived = customer.arrival_s < now_s - TOLERANCE
            key = _mixed(_mixed(key, customer.weight), -1.0 if has_arrived else customer.arrival_s)
            key = _mixed(key, customer.hold_s)
    return key


@kernel
def _mixed(key: int, value: float) -> int:
    return ((key ^ (key >> 29)) + int(value * 1e6 + 0.5)) * _MIXER
