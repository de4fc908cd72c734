"""The arrays that the search reads (a `Task`) and those that it works in (a `Tree`)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sumo_lookahead._jit import Floats, Integers, Records, fields, records

NONE = -1
ROOT = 0  # among the nodes
_MOST_BUCKETS = 30_000  # more take longer to clear than a usual search takes
TOLERANCE = 1e-9  # sums of the same times, taken in another order, differ by less

CUSTOMER = fields(
    arrival_s=float,
    share=float,  # of a whole customer, in the room that it takes on a road
    weight=float,
    hold_s=float,  # how long it holds the line against the next customer
    clear_s=float,  # how long the green must last after it departs
    binding=bool,  # whether leaving it to wait counts as breaking its queue
    lead_s=float,  # it is part of that queue this long before it arrives
    is_heavy=bool,  # whether other queues may be broken for it
)
QUEUE = fields(
    length=int,
    ready_s=float,  # when its first customer may depart, if the root's stage serves it
    best_pace=float,  # derived: the least pace of any stage
)
SERVICE = fields(
    pace=float,  # a factor on each hold in this stage; 0 where the queue is red
    lag_s=float,  # from the start of the stage until the queue moves
    reopen_s=float,  # derived: from the end of this stage until the queue can move again
)
STAGE = fields(
    min_green_s=float,
    delay_s=float,  # the change to it from the root's stage cannot begin sooner
    may_break=bool,  # derived: whether it may end on a waiting queue
)
CHANGE = fields(
    intergreen_s=float,  # infinite where the change is not allowed
    route_s=float,  # the least time between the two stages, through any others
    is_shortcut=bool,  # whether the change can pay off although it serves nobody
)
SETUP = fields(
    stage=int,  # shown at the root
    earliest_end_s=float,
    throughput=bool,
    exhaustive=bool,
    grid_s=float,  # stages end on multiples of this, if it is not 0
    budget=int,
    use_bound=bool,
    use_shared=bool,
    use_crossing=bool,
    use_skew=bool,
    trial_bends=bool,  # sound only where never breaking a queue is optimal
)


class Task(NamedTuple):
    """A problem, with time 0 at the present."""

    customers: Records  # by queue and place
    queues: Records
    service: Records  # by stage and queue
    stages: Records
    changes: Records  # by stage and next stage
    setup: Records  # one element


def new_task(queues: int, places: int, min_green_s: Sequence[float], intergreen_s: Floats) -> Task:
    """A task with these safety times, and as yet no customers and no green."""
    count = len(min_green_s)
    task = Task(
        records((queues, places), CUSTOMER),
        records(queues, QUEUE),
        records((count, queues), SERVICE),
        records(count, STAGE),
        records((count, count), CHANGE),
        records(1, SETUP),
    )
    direct = np.where(np.eye(count, dtype=bool), np.inf, intergreen_s)
    route = direct.copy()
    for via in range(count):
        route = np.minimum(route, route[:, [via]] + min_green_s[via] + route[[via], :])
    detour = (direct + np.asarray(min_green_s))[:, :, None] + route[None, :, :]
    pays = (detour < direct[:, None, :]) & ~np.eye(count, dtype=bool)[:, None, :]
    task.stages.min_green_s = min_green_s
    task.changes.intergreen_s = direct
    task.changes.route_s = route
    task.changes.is_shortcut = pays.any(axis=2)
    return task


NODE = fields(
    stage=int,
    parent=int,
    parent_end_s=float,
    earliest_end_s=float,
    cost=float,
    bound=float,
    remaining=int,  # customers
    same_bucket=int,  # the node before it with the same hash
    same_stage=int,  # the node before it with the same stage
    is_beaten=bool,
    is_trial=bool,  # a bend that the strategy forbids, kept only to be compared with
)
# A node's coordinate in the grid, and that queue's own component of time.
MARK = fields(served=int, ready_s=float, has_moved=bool)
STEP = fields(stage=int, end_s=float)
TALLY = fields(
    cost=float,
    lower_bound=float,
    is_optimal=bool,
    steps=int,  # in the best plan
    nodes=int,
    by_bound=int,
    by_shared=int,
    by_crossing=int,
    by_skew=int,
    stored=int,
    pending=int,
)


class Tree(NamedTuple):
    nodes: Records
    marks: Records  # by node and queue
    cursor: Records  # marks that move on while one node's green is held
    stack: Integers
    buckets: Integers
    latest: Integers  # the last node stored for each stage
    plan: Records
    tally: Records  # one element


def new_tree(task: Task, most_customers: int) -> Tree:
    queues = len(task.queues)
    longest_plan = (most_customers + 2) * len(task.stages)
    budget = int(task.setup.budget[0])
    size = max(budget, longest_plan) + 3
    return Tree(
        records(size, NODE),
        records((size, queues), MARK),
        records(queues, MARK),
        np.zeros(size, np.int64),
        np.zeros(1 << min(budget // 8, _MOST_BUCKETS).bit_length(), np.int64),
        np.zeros(len(task.stages), np.int64),
        records(longest_plan, STEP),
        records(1, TALLY),
    )
