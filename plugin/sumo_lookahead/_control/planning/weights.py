"""What a plan is charged. `python -m benchmarks.fit` says how much each weight matters."""

from typing import NamedTuple


class Weights(NamedTuple):
    queue_lead_s: float = 3.5  # a green is held for a queued vehicle that is this far from the line
    patience: float = 0.3  # a stall is expected to last this share of what it has lasted
    # The price of a second's wait, where that of a car is 1
    unseen: float = 0.7  # of traffic that no loop has seen yet, as later plans will adapt to it
    uncleared_s: float = 45.0  # a queue weighs twice as much once it has not cleared for so long
    impatience_s: float = 20.0  # and a person on foot, after so long a wait
    locking: float = 20.0  # of a vehicle that stands where it may lock the junction
    # A crossing stays open only while its people outweigh the queued vehicles, at these prices
    per_turner: float = 2.0
    per_other_vehicle: float = 0.4
