"""The constants of the estimator and of the traffic model. One set holds for every scenario."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias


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

    # The health of loops. Suspicion is counted in vehicles that a loop should have seen
    quick_conviction: float = 30.0  # leaves a loop out at once. As its silence lasts, it takes...
    conviction: float = 15.0  # ...no more than this,
    unheard_conviction: float = 0.6  # or this, if it has never reported on a lane that is in use
    straying: float = 0.4  # the odds that one which vanished was missed, changed lanes or parked
    turning_off: float = 1.0  # that one which vanished beyond a junction just turned off
    turning_in: float = 3.0  # and that one which appeared there came from out of sight
    acquittal: float = 0.02  # of such blame, for each vehicle that the loops beside it do see
    silence_s: float = 10.0  # a loop that has reported since then is above suspicion
    stuck_s: float = 120.0  # of standing on a loop with the way ahead free
    longest_stand_s: float = 300.0  # on a loop with nobody behind, whatever lies ahead
    patience_s: float = 60.0  # a signal whose loops are all silent waits at least this long,
    longest_silence_s: float = 600.0  # and at most this, before it goes back to its program,
    missing_vehicles: float = 9.0  # once so many should have come

    # Loops that miss a vehicle, are left out, or are lacking
    expected_share: float = 0.5  # a track so sure to reach a red line is taken to wait there
    open_odds: float = 0.5  # of turning up at a sound loop; below them a track crosses a bad one
    sighted_share: float = 0.05  # a loop upstream tells about a line that gets this much of it
    blind_per_s: float = 0.08  # presumed where no loop tells anything
    unwatched_per_s: float = 0.01  # presumed beyond what the loops upstream tell
    unwatched_headway_s: float = 2.3  # on the slow side, as nobody checks who has left

    # Learning
    prior_count: float = 4.0  # how many vehicles a first guess is worth
    memory_count: float = 100.0  # shares follow about this many of the latest vehicles
    rate_memory_s: float = 300.0
    headway_gain: float = 0.05

    # What a plan is charged
    stop_cost_s: float = 1.0  # for braking, beyond the start-up loss
    braking_s: float = 2.0  # a driver who is held this long has braked fully
    transit_weight: float = 20.0
    impatience_s: float = 10.0  # a person on foot weighs twice as much after so long a wait
    crowd: float = 4.0  # each vehicle queued beyond this many makes the whole queue weigh...
    crowding: float = 0.12  # ...this much more, as it gets in the way of other traffic
    stranded_weight: float = 3.0  # in that count, of one that it keeps from another line's green
    binding_share: float = 0.5  # a less certain customer does not hold a green
    queue_lead_s: float = 3.0  # a queued vehicle holds the green from this long before the line
    saturated: float = 12.0  # vehicles in one queue, from which lost time costs capacity...
    platoon_lead_s: float = 1.5  # ...so that a moving one holds it too, from this long before
    longest_green_s: float = 28.0  # a queue may be broken from then on
    priority_places: int = 3  # no queue is broken for a bus that is farther back in its own
    least_share: float = 0.05  # a less certain one is left out
    unseen_slots: int = 3  # traffic not yet seen is planned for in this many batches
    unseen_slot_s: float = 8.0
    unseen_weight: float = 0.7  # later plans will adapt to it, so it counts for less
    most_backlog: float = 20.0  # vehicles taken to queue beyond the farthest loop

    # Lanes that do not move although they are green
    stall_s: float = 3.5  # standing longer on a loop is a stall, expected to last as long again
    held_up_s: float = 2.0  # standing this long at a green line, behind a turner
    clearing_s: float = 3.0  # more all-red for each such lane, if no loop shows who is inside
    most_caught_s: float = 10.0  # if one does, and for cyclists: until they are out, up to this
    unopposed_s: float = 5.0  # a lane that yields has the way free so long after the last foe
    blocked_s: float = 10.0  # one that stalls with its way free has its exit blocked this long
    gap_s: float = 4.0  # in the opposing traffic, which a turner takes
    gap_queue: float = 6.0  # more turners than this hold their green until there is a gap
    deep: float = 1.5  # places for turners inside a junction, from which they can lock it
    inside_s: float = 1.5  # more all-red for each turner there,
    inside_start_s: float = 1.0  # and for the first to move off,
    most_inside_s: float = 5.0  # up to this
    yielding_headway: float = 1.5  # times the usual one, until it has been learnt
    partial_share: float = 0.7  # a stage for some of a lane's links must pass this many

    # Between neighbouring signals
    relay_delay_s: float = 3.4  # lost moving off at the junction before
    relay_slowness: float = 1.15  # times the free travel time, as the slowest lead a platoon
    relay_sight_s: float = 8.0  # the departures of about this long are known from its plan
    relay_horizon_s: float = 45.0  # a plan says little about later times
    least_storage: float = 3.0  # cars: a shorter road is rather a part of the junction
    blocking_share: float = 0.3  # a full lane blocks those that send it this much of their traffic

    # Two signals in one search
    close_s: float = 8.0  # those that are nearer than this in travel time,
    joint_fill: float = 0.8  # while a queue fills this much of a road between them
    fed_share: float = 0.1  # no rarer turn is followed
    joint_delay_s: float = 1.0  # lost crossing the first junction
    restart_s: float = 2.5  # and more by whoever had to stop there
    joint_grace_s: float = 0.5  # a driver this close to the line does not stop for amber
    joint_horizon_s: float = 40.0


BoxedTuning: TypeAlias = Sequence[Tuning]  # just one, as Python hands it to a kernel
