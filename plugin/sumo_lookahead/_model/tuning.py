"""The constants of the estimator and of the traffic model. One set holds for every scenario."""

from typing import NamedTuple


class Tuning(NamedTuple):
    # How vehicles move
    accel_mps2: float = 2.0  # a little under SUMO's car, which dawdles
    car_m: float = 5.0
    gap_m: float = 2.5  # between standing vehicles
    headway_s: float = 2.0  # between queued cars at the line, until one has been learnt
    hold_per_m: float = 0.04  # a vehicle twice a car's length holds the line a fifth longer
    start_up_s: float = 1.5  # lost when a queue moves off
    wave_mps: float = 6.0  # how fast moving off travels back through a queue
    dwell_s: float = 20.0  # at a transit stop, until one has been learnt
    crawl_mps: float = 6.0  # slower than this over a loop means a queue
    cycling_mps: float = 5.5

    # Matching pulses to tracks. Costs are negative log likelihoods
    new_track_cost: float = 7.0
    overtaking_cost: float = 0.7  # for each track passed on the same lane
    length_cost: float = 4.0  # for another length than the track's
    lateness_cost: float = 0.5  # for each second of lateness that no queue explains
    queue_memory_s: float = 2.5  # a loop stays part of a queue this long after a crawl
    doubt_s: float = 3.0  # unexplained lateness at which a track is probably gone

    # Learning
    prior_count: float = 4.0  # how many vehicles a first guess is worth
    memory_count: float = 100.0  # shares follow about this many of the latest vehicles
    rate_memory_s: float = 300.0
    headway_gain: float = 0.05

    # What a plan is charged
    stop_cost_s: float = 1.0  # for braking, beyond the start-up loss
    braking_s: float = 2.0  # a driver who is held this long has braked fully
    transit_weight: float = 20.0
    crowd: float = 4.0  # each vehicle queued beyond this many makes the whole queue weigh...
    crowding: float = 0.12  # ...this much more, as it gets in the way of other traffic
    binding_share: float = 0.5  # a less certain customer does not hold a green
    least_share: float = 0.05  # a less certain one is left out
    unseen_slots: int = 3  # traffic not yet seen is planned for in this many batches
    unseen_slot_s: float = 8.0
    unseen_weight: float = 0.7  # later plans will adapt to it, so it counts for less
    most_backlog: float = 20.0  # vehicles taken to queue beyond the farthest loop

    # Lanes that do not move although they are green
    stall_s: float = 3.5  # standing longer on a loop is a stall, expected to last as long again
    held_up_s: float = 2.0  # standing this long at a green line, behind a turner
    clearing_s: float = 3.0  # more all-red after two lanes were held up, for them to clear
    yielding_headway: float = 1.5  # times the usual one, until it has been learnt
    partial_share: float = 0.7  # a stage for some of a lane's links must pass this many

    # Between neighbouring signals
    relay_delay_s: float = 2.0  # lost crossing the junction before
    relay_sight_s: float = 8.0  # the departures of about this long are known from its plan
    relay_horizon_s: float = 30.0  # a plan says little about later times
    blocking_share: float = 0.3  # a full lane blocks those that send it this much of their traffic
