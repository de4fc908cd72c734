"""The arrays that the joint search reads (a `Group`) and those that it works in (a `Front`)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sumo_lookahead._jit import Floats, Integers, Records, fields, records
from sumo_lookahead._solver.arrays import CUSTOMER, Task

TICK_S = 1.0  # between two moments at which a signal may decide

LIGHT = fields(
    stage=int,  # shown, or being changed to
    earliest_end_s=float,
)
APPROACH = fields(
    signal=int,
    road=int,  # its place among the queues that others feed, or NONE
    storage=float,  # how many customers that road holds
    first_feed=int,
    end_feed=int,
    hold_s=float,  # these two are for each whole customer who is sent to it
    clear_s=float,
)
FEED = fields(source=int, target=int, share=float, travel_s=float)
SCOPE = fields(
    width=int,  # the most paths that are followed at once
    horizon_s=float,
)


class Group(NamedTuple):
    """The signals of a task share no stage and no queue; feeds alone connect them."""

    task: Task
    lights: Records  # by signal, at the root
    approaches: Records  # by queue
    feeds: Records  # ordered by source
    scope: Records  # one element


PATH = fields(cost=float, bound=float, latest_turn=int, key=int)
# A queue on one path. `load` counts those in it and on their way to it.
PLACE = fields(served=int, left=int, load=float, ready_s=float, clear_s=float)
TURN = fields(before=int, signal=int, stage=int, decided_s=float, ended_s=float)
OUTCOME = fields(
    cost=float,
    lower_bound=float,
    latest_turn=int,  # of the best path
    is_complete=bool,  # whether that path serves everyone within the horizon
    paths=int,
    turns=int,
    by_bound=int,
    by_shared=int,
)


class Front(NamedTuple):
    """The paths that have reached the present second. They lie in slots, which are reused."""

    slots: Integers  # the first `outcome.paths` are in use
    paths: Records
    lights: Records  # by slot and signal
    places: Records  # by slot and queue
    roads: Records  # by slot, road and place: the customers of a queue that others feed
    buckets: Integers
    turns: Records  # every change that was tried, linked to the one before it on its path
    departures_s: Floats  # by queue and place, of the path that moved last
    outcome: Records  # one element


def new_group(
    task: Task, signals: int, signal_of: Sequence[int], feeds: Sequence[tuple[int, int]]
) -> Group:
    """`signal_of` is by queue, and each feed is a source and a target, in order of source."""
    group = Group(
        task,
        records(signals, LIGHT),
        records(len(signal_of), APPROACH),
        records(len(feeds), FEED),
        records(1, SCOPE),
    )
    sources, targets = np.array(feeds, np.int64).reshape(-1, 2).T
    group.feeds.source, group.feeds.target = sources, targets
    queues, approaches = np.arange(len(signal_of)), group.approaches
    is_fed = np.isin(queues, targets)
    approaches.signal, approaches.road = signal_of, np.cumsum(is_fed) * is_fed - 1
    approaches.first_feed = np.searchsorted(sources, queues)
    approaches.end_feed = np.searchsorted(sources, queues, "right")
    return group


def new_front(group: Group, *, road_places: int, most_customers: int, most_turns: int) -> Front:
    slots = int(group.scope.width[0]) * len(group.task.stages)
    queues, roads = len(group.approaches), int(group.approaches.road.max()) + 1
    return Front(
        np.arange(slots),
        records(slots, PATH),
        records((slots, len(group.lights)), LIGHT),
        records((slots, queues), PLACE),
        records((slots, roads, road_places), CUSTOMER),
        np.zeros(1 << (2 * slots).bit_length(), np.int64),
        records(most_turns, TURN),
        np.zeros((queues, most_customers)),
        records(1, OUTCOME),
    )
