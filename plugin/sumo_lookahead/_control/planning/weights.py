"""What a plan is charged. `python -m benchmarks.fit` finds no better values over many junctions."""

from typing import NamedTuple


class Weights(NamedTuple):
    # A green is held for a vehicle that is this far from the line
    queue_lead_s: float = 3.5  # if it is queued
    platoon_lead_s: float = 3.0  # if it is moving, at a junction that is at capacity
    # but not for a queue that has stopped, in multiples of its usual headway
    longest_gap: float = 1.3
    slowest_flow: float = 2.3
    stall_per_vehicle_s: float = 1.2  # that of a long queue may stand this long for each in it
    patience: float = 0.3  # a stall is expected to last this share of what it has lasted
    # The price of a second's wait, where that of a car is 1
    unseen: float = 0.7  # of traffic that no loop has seen yet, as later plans will adapt to it
    uncleared_s: float = 30.0  # a queue weighs twice as much once it has not cleared for so long
    impatience_s: float = 20.0  # and a person on foot, after so long a wait
    across_exit: float = 20.0  # of one that stands in the way of those who leave the junction
    in_median: float = 3.0  # of one that may lock the junctions on both sides
    # A crossing stays open only while its people outweigh the queued vehicles, at these prices
    per_turner: float = 2.0
    per_other_vehicle: float = 0.4
