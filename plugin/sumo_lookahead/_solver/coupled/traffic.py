"""How customers move along one path, and the least that those who are left will cost."""

from math import inf

from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._solver.arrays import NONE, TOLERANCE
from sumo_lookahead._solver.cost import cost_function
from sumo_lookahead._solver.coupled.arrays import Front, Group
from sumo_lookahead._solver.generating import flows_on


@kernel
def customer_at(group: Group, front: Front, slot: int, queue: int, place: int) -> Record:
    """Counted from the head of the queue."""
    road = group.approaches[queue].road
    if road == NONE:
        return group.task.customers[queue, front.places[slot, queue].served + place]
    return front.roads[slot, road, place]


@kernel
def is_blocked(group: Group, front: Front, slot: int, queue: int) -> bool:
    """Whether the road behind the junction has no room for the head of a queue that has one."""
    approach = group.approaches[queue]
    for number in range(approach.first_feed, approach.end_feed):
        feed = group.feeds[number]
        load = front.places[slot, feed.target].load
        sent = feed.share * customer_at(group, front, slot, queue, 0).share
        storage = group.approaches[feed.target].storage
        if load > TOLERANCE and load + sent > storage + TOLERANCE:
            return True
    return False


@kernel
def tick(group: Group, front: Front, slot: int, now_s: float, decision_s: float) -> None:
    """Serves everyone who can depart before the next decision, in the order of time."""
    until_s = decision_s - TOLERANCE
    while True:
        first, first_s = NONE, until_s
        for queue in range(len(group.approaches)):
            place = front.places[slot, queue]
            if place.left > 0 and place.ready_s < first_s:
                arrival_s = customer_at(group, front, slot, queue, 0).arrival_s
                departure_s = max(now_s, place.ready_s, arrival_s)
                if departure_s < first_s and not is_blocked(group, front, slot, queue):
                    first, first_s = queue, departure_s
        if first == NONE:
            return
        now_s = first_s
        _depart(group, front, slot, first, now_s)


@kernel
def _depart(group: Group, front: Front, slot: int, queue: int, now_s: float) -> None:
    approach, place, path = group.approaches[queue], front.places[slot, queue], front.paths[slot]
    customer, light = customer_at(group, front, slot, queue, 0), front.lights[slot, approach.signal]
    path.cost = cost_function(group.task.setup[0], path.cost, customer, now_s)
    place.ready_s = now_s + group.task.service[light.stage, queue].pace * customer.hold_s
    place.clear_s = now_s + customer.clear_s
    place.load -= customer.share
    if place.served < front.departures_s.shape[1]:
        front.departures_s[queue, place.served] = now_s
    for number in range(approach.first_feed, approach.end_feed):
        _send(group, front, slot, group.feeds[number], customer, now_s)
    place.served += 1
    place.left -= 1
    for behind in range(0 if approach.road == NONE else place.left):
        front.roads[slot, approach.road, behind] = front.roads[slot, approach.road, behind + 1]


@kernel
def _send(
    group: Group, front: Front, slot: int, feed: Record, customer: Record, now_s: float
) -> None:
    approach, place = group.approaches[feed.target], front.places[slot, feed.target]
    road, rank, arrival_s = front.roads[slot, approach.road], place.left, now_s + feed.travel_s
    if feed.share == 0 or place.left == len(road):
        return
    while rank > 0 and road[rank - 1].arrival_s > arrival_s:
        road[rank] = road[rank - 1]
        rank -= 1
    sent = road[rank]
    sent.arrival_s, sent.lead_s = arrival_s, 0.0
    sent.share, sent.weight = (
        feed.share * customer.share,
        feed.share * customer.weight,
    )
    sent.hold_s, sent.clear_s = sent.share * approach.hold_s, sent.share * approach.clear_s
    sent.binding, sent.is_heavy = customer.binding and feed.share > 0.5, customer.is_heavy
    place.left += 1
    place.load += sent.share


@kernel
def change(group: Group, front: Front, slot: int, signal: int, stage: int, now_s: float) -> float:
    """Lets nobody else go in the queues that stop. Returns when their last hold ends."""
    task, light, end_s = group.task, front.lights[slot, signal], now_s
    for queue in range(len(group.approaches)):
        if group.approaches[queue].signal == signal and not flows_on(
            task, light.stage, stage, queue
        ):
            end_s = max(end_s, front.places[slot, queue].clear_s)
    start_s = end_s + task.changes[light.stage, stage].intergreen_s
    for queue in range(len(group.approaches)):
        if group.approaches[queue].signal == signal and not flows_on(
            task, light.stage, stage, queue
        ):
            service = task.service[stage, queue]
            front.places[slot, queue].ready_s = start_s + service.lag_s if service.pace else inf
    light.stage, light.earliest_end_s = stage, start_s + task.stages[stage].min_green_s
    return end_s


@kernel
def lower_bound(group: Group, front: Front, slot: int, now_s: float) -> float:
    """Each queue is served as if it had no rivals, and waits at the next signal only for green."""
    setup, cost = group.task.setup[0], float(front.paths[slot].cost)
    for queue in range(len(group.approaches)):
        approach, left = group.approaches[queue], front.places[slot, queue].left
        ready_s = _soonest_s(group, front, slot, queue, now_s)
        share, travel_s, onward_s = 0.0, 0.0, 0.0
        for number in range(approach.first_feed, approach.end_feed if left else 0):
            feed = group.feeds[number]
            if feed.share > share:
                share, travel_s = feed.share, feed.travel_s
                onward_s = _soonest_s(group, front, slot, feed.target, now_s)
        for place in range(left):
            customer = customer_at(group, front, slot, queue, place)
            departure_s = max(ready_s, customer.arrival_s)
            cost = cost_function(setup, cost, customer, departure_s)
            if not setup.throughput:
                cost += share * customer.weight * max(0.0, onward_s - departure_s - travel_s)
            elif share > 0:
                cost = max(cost, onward_s, departure_s + travel_s)
            ready_s = departure_s + group.task.queues[queue].best_pace * customer.hold_s
    return cost


@kernel
def _soonest_s(group: Group, front: Front, slot: int, queue: int, now_s: float) -> float:
    light = front.lights[slot, group.approaches[queue].signal]
    reopens_s = max(now_s, light.earliest_end_s) + group.task.service[light.stage, queue].reopen_s
    return float(max(now_s, min(front.places[slot, queue].ready_s, reopens_s)))
