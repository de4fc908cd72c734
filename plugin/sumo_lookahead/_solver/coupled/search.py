"""Dynamic programming over the joint state, forward in time, with branch and bound."""

from math import inf

from sumo_lookahead._jit import compiled, kernel
from sumo_lookahead._solver.arrays import NONE, TOLERANCE
from sumo_lookahead._solver.coupled.arrays import TICK_S, Front, Group
from sumo_lookahead._solver.coupled.comparison import drop, merge_equals, narrow
from sumo_lookahead._solver.coupled.generating import generating_rule, generating_strategy
from sumo_lookahead._solver.coupled.traffic import change, lower_bound, tick
from sumo_lookahead._solver.generating import derive

NARROW = 8  # paths: enough to find a good plan, and so a bound


@kernel
def search_jointly(group: Group, front: Front) -> None:
    """Leaves in `front.outcome` the best path, or the most promising one at the horizon."""
    outcome, width = front.outcome[0], group.scope[0].width
    derive(group.task)
    outcome.cost, outcome.latest_turn, outcome.is_complete = inf, NONE, False
    outcome.turns = outcome.by_bound = outcome.by_shared = 0
    for sweep in range(1 + (width > NARROW)):
        _sweep(group, front, width if sweep else min(width, NARROW))
    outcome.lower_bound = min(outcome.lower_bound, outcome.cost)


@kernel
def plant(group: Group, front: Front) -> int:
    """Makes the root the only path, and returns its slot."""
    task, slot = group.task, front.slots[0]
    front.outcome[0].paths = 1
    front.paths[slot].cost, front.paths[slot].latest_turn = 0.0, NONE
    for signal in range(len(group.lights)):
        front.lights[slot, signal] = group.lights[signal]
    for queue in range(len(task.queues)):
        place, road = front.places[slot, queue], group.approaches[queue].road
        place.served, place.left, place.load = 0, task.queues[queue].length, 0.0
        place.ready_s, place.clear_s = task.queues[queue].ready_s, 0.0
        if road != NONE:
            place.left = min(place.left, front.roads.shape[2])
            for rank in range(place.left):
                front.roads[slot, road, rank] = task.customers[queue, rank]
                place.load += task.customers[queue, rank].share
    tick(group, front, slot, 0.0, 0.0)
    front.paths[slot].bound = lower_bound(group, front, slot, 0.0)
    return int(slot)


@kernel
def _sweep(group: Group, front: Front, width: int) -> None:
    outcome, now_s = front.outcome[0], 0.0
    outcome.lower_bound = inf
    plant(group, front)
    while outcome.paths > 0 and now_s < group.scope[0].horizon_s:
        for signal in range(len(group.lights)):
            is_spent = outcome.turns >= group.task.setup[0].budget
            narrow(front, min(width, NARROW) if is_spent else width)
            for rank in range(outcome.paths):
                _branch(group, front, front.slots[rank], signal, now_s)
        for rank in range(outcome.paths - 1, -1, -1):
            _advance(group, front, rank, now_s)
        now_s += TICK_S
        merge_equals(group, front, now_s)
    for rank in range(outcome.paths):
        path = front.paths[front.slots[rank]]
        outcome.lower_bound = min(outcome.lower_bound, path.bound)
        if path.bound < outcome.cost:
            outcome.cost, outcome.latest_turn = path.bound, path.latest_turn
            outcome.is_complete = False


@kernel
def _branch(group: Group, front: Front, slot: int, signal: int, now_s: float) -> None:
    """The path itself holds the green. Each change that is allowed starts a new one."""
    outcome, light = front.outcome[0], front.lights[slot, signal]
    if light.earliest_end_s > now_s + TOLERANCE:
        return
    for successor in range(len(group.task.stages)):
        if not generating_rule(group, front, slot, light.stage, successor):
            continue
        if not generating_strategy(group, front, slot, light.stage, successor, now_s):
            continue
        child, turn = front.slots[outcome.paths], front.turns[outcome.turns]
        _copy(group, front, slot, child)
        turn.before, turn.signal, turn.stage = front.paths[slot].latest_turn, signal, successor
        turn.decided_s, turn.ended_s = now_s, change(group, front, child, signal, successor, now_s)
        front.paths[child].latest_turn = outcome.turns
        front.paths[child].bound = lower_bound(group, front, child, now_s)
        outcome.turns += 1
        outcome.paths += 1


@kernel
def _advance(group: Group, front: Front, rank: int, now_s: float) -> None:
    outcome, slot = front.outcome[0], front.slots[rank]
    path, left = front.paths[slot], 0
    tick(group, front, slot, now_s, now_s + TICK_S)
    path.bound = lower_bound(group, front, slot, now_s + TICK_S)
    for queue in range(len(group.approaches)):
        left += front.places[slot, queue].left
    if path.bound >= outcome.cost - TOLERANCE:
        outcome.by_bound += 1
        drop(front, rank)
    elif left == 0:
        outcome.cost, outcome.latest_turn, outcome.is_complete = path.cost, path.latest_turn, True
        drop(front, rank)


@kernel
def _copy(group: Group, front: Front, slot: int, child: int) -> None:
    front.paths[child] = front.paths[slot]
    for signal in range(len(group.lights)):
        front.lights[child, signal] = front.lights[slot, signal]
    for queue in range(len(group.approaches)):
        front.places[child, queue] = front.places[slot, queue]
        road = group.approaches[queue].road
        for rank in range(0 if road == NONE else front.places[slot, queue].left):
            front.roads[child, road, rank] = front.roads[slot, road, rank]


compiled_joint_search = compiled(search_jointly)
