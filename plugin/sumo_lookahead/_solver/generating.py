"""Which nodes follow a node, and when."""

from math import ceil, inf

from sumo_lookahead._jit import Records, kernel
from sumo_lookahead._solver.arrays import TOLERANCE, Task


@kernel
def generating_rule(task: Task, stage: int, successor: int, marks: Records) -> bool:
    """Condition 1: an allowed stage may follow if it has customers, or leads to some sooner."""
    change = task.changes[stage, successor]
    if change.intergreen_s == inf:
        return False
    return bool(change.is_shortcut) or has_customers(task, successor, marks)


@kernel
def generating_strategy(
    task: Task, stage: int, successor: int, marks: Records, end_s: float
) -> bool:
    """Condition 2: never break a queue. A stage ends only when the queues it stops are empty.

    A queue that another stage serves faster may always be left for that one.
    """
    if task.stages[stage].may_break:
        return True
    for queue in range(len(marks)):
        if is_stopped(task, stage, successor, queue) and _is_waiting(
            task, stage, queue, marks, end_s
        ):
            return False
    return True


@kernel
def is_emptied(task: Task, stage: int, marks: Records, end_s: float) -> bool:
    """Stricter than the strategy: even the queues that could stay green are empty."""
    for queue in range(len(marks)):
        if _is_waiting(task, stage, queue, marks, end_s):
            return False
    return True


@kernel
def _is_waiting(task: Task, stage: int, queue: int, marks: Records, end_s: float) -> bool:
    if task.service[stage, queue].pace == task.queues[queue].best_pace:
        for place in range(marks[queue].served, task.queues[queue].length):
            customer = task.customers[queue, place]
            if customer.arrival_s - customer.lead_s >= end_s - TOLERANCE:
                break
            if customer.binding:
                return True
    return False


@kernel
def has_customers(task: Task, stage: int, marks: Records) -> bool:
    for queue in range(len(marks)):
        if task.service[stage, queue].pace > 0 and marks[queue].served < task.queues[queue].length:
            return True
    return False


@kernel
def flows_on(task: Task, stage: int, successor: int, queue: int) -> bool:
    """A queue that two stages serve alike stays green between them."""
    before, after = task.service[stage, queue], task.service[successor, queue]
    return bool(before.pace > 0 and before.pace == after.pace and before.lag_s == after.lag_s)


@kernel
def is_stopped(task: Task, stage: int, successor: int, queue: int) -> bool:
    return task.service[stage, queue].pace > 0 and not flows_on(task, stage, successor, queue)


@kernel
def waiting_has_paid(task: Task, stage: int, successor: int, marks: Records) -> bool:
    """Whether the latest extension served a queue that this change stops.

    If not, making the same change before the extension was at least as good.
    """
    for queue in range(len(marks)):
        if marks[queue].has_moved and is_stopped(task, stage, successor, queue):
            return True
    return False


@kernel
def derive(task: Task) -> None:
    """Fills in the fields of a task that follow from the others."""
    stages, queues = task.service.shape
    for stage in range(stages):
        task.stages[stage].may_break = task.setup[0].exhaustive
    for queue in range(queues):
        has_heavy = False
        for place in range(task.queues[queue].length):
            has_heavy |= task.customers[queue, place].is_heavy
        task.queues[queue].best_pace = inf
        for stage in range(stages):
            service = task.service[stage, queue]
            service.reopen_s = _reopen_s(task, stage, queue)
            if service.pace > 0:
                task.queues[queue].best_pace = min(task.queues[queue].best_pace, service.pace)
            elif has_heavy:
                task.stages[stage].may_break = True


@kernel
def _reopen_s(task: Task, stage: int, queue: int) -> float:
    soonest_s = inf
    for other in range(len(task.stages)):
        service = task.service[other, queue]
        if service.pace > 0:
            soonest_s = min(soonest_s, task.changes[stage, other].route_s + service.lag_s)
    return soonest_s


@kernel
def on_grid(task: Task, time_s: float) -> float:
    grid_s = float(task.setup[0].grid_s)
    return time_s if grid_s == 0 or time_s == inf else grid_s * ceil(time_s / grid_s - TOLERANCE)
