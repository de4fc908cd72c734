"""The paper's generating strategy for coupled signals. A feeds C; B and D are their rivals.

A is green until it is empty or blocked by C.
B is green until it is empty or A is polled by C.
C is green until it is empty.
D is green until it is empty or C is forced by A.
"""

from math import inf

from sumo_lookahead._jit import kernel
from sumo_lookahead._solver.arrays import TOLERANCE
from sumo_lookahead._solver.coupled.arrays import Front, Group
from sumo_lookahead._solver.coupled.traffic import customer_at, is_blocked
from sumo_lookahead._solver.generating import is_stopped


@kernel
def generating_rule(group: Group, front: Front, slot: int, stage: int, successor: int) -> bool:
    """An allowed stage may follow if it has customers or may be sent some, or is a shortcut."""
    change = group.task.changes[stage, successor]
    if change.intergreen_s == inf:
        return False
    for queue in range(len(group.approaches)):
        has_work = front.places[slot, queue].left > 0 or group.approaches[queue].road >= 0
        if has_work and group.task.service[successor, queue].pace > 0:
            return True
    return bool(change.is_shortcut)


@kernel
def generating_strategy(
    group: Group, front: Front, slot: int, stage: int, successor: int, now_s: float
) -> bool:
    task = group.task
    if task.stages[stage].may_break or _is_called(group, front, slot, stage, successor, now_s):
        return True
    for queue in range(len(group.approaches)):
        is_at_best = task.service[stage, queue].pace == task.queues[queue].best_pace
        if (
            is_at_best
            and is_stopped(task, stage, successor, queue)
            and not is_empty(group, front, slot, queue, now_s)
            and not is_blocked(group, front, slot, queue)
        ):
            return False
    return True


@kernel
def is_empty(group: Group, front: Front, slot: int, queue: int, now_s: float) -> bool:
    for place in range(front.places[slot, queue].left):
        customer = customer_at(group, front, slot, queue, place)
        if customer.arrival_s - customer.lead_s >= now_s - TOLERANCE:
            break
        if customer.binding:
            return False
    return True


@kernel
def is_polled(
    group: Group, front: Front, slot: int, source: int, target: int, now_s: float
) -> bool:
    """C has green and nobody to serve, so it asks A for its customers."""
    is_idle = _is_green(group, front, slot, target) and is_empty(group, front, slot, target, now_s)
    return is_idle and front.places[slot, source].left > 0


@kernel
def is_forced(group: Group, front: Front, slot: int, source: int) -> bool:
    """A is sending customers to C, or would be if the road had room."""
    if front.places[slot, source].left == 0:
        return False
    return _is_green(group, front, slot, source) or is_blocked(group, front, slot, source)


@kernel
def _is_called(
    group: Group, front: Front, slot: int, stage: int, successor: int, now_s: float
) -> bool:
    """Whether this change opens a queue that is polled or forced."""
    for number in range(len(group.feeds)):
        feed = group.feeds[number]
        if _opens(group, stage, successor, feed.source):
            if is_polled(group, front, slot, feed.source, feed.target, now_s):
                return True
        elif _opens(group, stage, successor, feed.target) and is_forced(
            group, front, slot, feed.source
        ):
            return True
    return False


@kernel
def _opens(group: Group, stage: int, successor: int, queue: int) -> bool:
    service = group.task.service
    return bool(service[stage, queue].pace == 0 and service[successor, queue].pace > 0)


@kernel
def _is_green(group: Group, front: Front, slot: int, queue: int) -> bool:
    """Or about to be: the change has begun."""
    stage = front.lights[slot, group.approaches[queue].signal].stage
    return bool(group.task.service[stage, queue].pace > 0)
