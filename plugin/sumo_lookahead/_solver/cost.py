"""What serving customers costs, and the least that those still waiting will cost."""

from math import inf

from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._solver.arrays import TOLERANCE, Task


@kernel
def cost_function(setup: Record, cost: float, customer: Record, departure_s: float) -> float:
    """Condition 3: the cost so far, with one more customer served. Later is never cheaper."""
    if setup.throughput:
        return max(cost, departure_s + float(customer.clear_s))
    return cost + float(customer.weight * (departure_s - customer.arrival_s))


@kernel
def serve_until(
    task: Task, stage: int, marks: Records, end_s: float, cost: float
) -> tuple[float, int, float]:
    """Moves `marks` past everyone who clears the line by `end_s`.

    Returns the new cost, how many were served, and when the next customer would clear.
    """
    count, next_clear_s = 0, inf
    for queue in range(len(marks)):
        mark, pace = marks[queue], task.service[stage, queue].pace
        mark.has_moved = False
        while pace > 0 and mark.served < task.queues[queue].length:
            customer = task.customers[queue, mark.served]
            departure_s = max(mark.ready_s, customer.arrival_s)
            if departure_s + customer.clear_s > end_s + TOLERANCE:
                next_clear_s = min(next_clear_s, departure_s + customer.clear_s)
                break
            cost = cost_function(task.setup[0], cost, customer, departure_s)
            mark.ready_s = departure_s + pace * customer.hold_s
            mark.served += 1
            mark.has_moved = True
            count += 1
    return cost, count, next_clear_s


@kernel
def serve_unhindered(
    task: Task, stage: int, end_s: float, queue: int, mark: Record, until: int, cost: float
) -> tuple[float, float]:
    """The cost and ready time after serving a queue up to a place as if it had no rivals."""
    service = task.service[stage, queue]
    ready_s = end_s + service.reopen_s
    if service.pace > 0:
        ready_s = min(ready_s, mark.ready_s)
    for place in range(mark.served, until):
        customer = task.customers[queue, place]
        departure_s = max(ready_s, customer.arrival_s)
        cost = cost_function(task.setup[0], cost, customer, departure_s)
        ready_s = departure_s + task.queues[queue].best_pace * customer.hold_s
    return cost, ready_s


@kernel
def lower_bound(task: Task, stage: int, end_s: float, marks: Records, cost: float) -> float:
    """No plan that holds this stage until `end_s` or later costs less."""
    for queue in range(len(marks)):
        length = task.queues[queue].length
        cost, _ = serve_unhindered(task, stage, end_s, queue, marks[queue], length, cost)
    return cost
