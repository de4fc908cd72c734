"""Packs a coupled `Problem` for the joint search, and reads the answer."""

from collections.abc import Mapping, Sequence
from math import inf

import numpy as np

from sumo_lookahead._jit import Records
from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.problem import Green, Plan, Problem
from sumo_lookahead._solver.arrays import CUSTOMER, NONE, TOLERANCE, Task
from sumo_lookahead._solver.coupled.arrays import TICK_S, Front, Group, new_front, new_group
from sumo_lookahead._solver.coupled.search import NARROW, compiled_joint_search, plant
from sumo_lookahead._solver.coupled.traffic import change, tick
from sumo_lookahead._solver.packing import queue_headway_s, stages_by_signal
from sumo_lookahead._solver.validation import COUPLED_HORIZON_S

_NODES_PER_PATH = 100  # how the budget is spread over the seconds of a plan
_FRONT_BYTES = 200e6


def answer_jointly(problem: Problem, task: Task) -> Plan:
    group = _group(problem, task)
    customers, budget = int(task.queues.length.sum()), int(task.setup.budget[0])
    stages, signals = len(task.stages), len(group.lights)
    places = int(min(customers, (group.approaches.storage + task.queues.length).max()))
    slot_bytes = CUSTOMER.itemsize * (len(problem.roads) * places + len(task.queues) + signals)
    width = max(NARROW, min(budget // _NODES_PER_PATH, int(_FRONT_BYTES / slot_bytes / stages)))
    group.scope.width, group.scope.horizon_s = width, COUPLED_HORIZON_S
    most_turns = budget + stages * (width + 2 * NARROW * int(COUPLED_HORIZON_S / TICK_S))
    front = new_front(group, road_places=places, most_customers=customers, most_turns=most_turns)
    compiled_joint_search(group, front)
    outcome = front.outcome[0]
    if not outcome.is_complete:
        raise InputError(f"no plan was found that serves everyone within {COUPLED_HORIZON_S:g} s")
    turns = path_turns(front)
    departures_s, last_hold_s = _replay(problem, group, front, turns)
    return Plan(
        greens=_greens(group, turns, last_hold_s),
        departures_s=departures_s,
        cost=float(outcome.cost),
        lower_bound=float(outcome.lower_bound),
        optimal=bool(outcome.lower_bound >= outcome.cost - TOLERANCE),
        nodes=int(outcome.turns),
        pruned={
            "bound": int(outcome.by_bound),
            "shared": int(outcome.by_shared),
            **dict.fromkeys(("crossing", "skew"), 0),
        },
    )


def arrivals_s(
    problem: Problem, queue: str, departures_s: Mapping[str, Sequence[float]]
) -> list[float]:
    """Of a queue's own customers, and then of those whom a road brings."""
    roads = [road for road in problem.roads if road.target == queue]
    sent_s = [t + r.travel_s for r in roads for source in r.sources for t in departures_s[source]]
    return [customer.arrival_s for customer in problem.queues[queue]] + sorted(sent_s)


def path_turns(front: Front) -> Records:
    """The changes on the best path, from the first."""
    numbers, number = [], front.outcome[0].latest_turn
    while number != NONE:
        numbers.append(number)
        number = front.turns[number].before
    return front.turns[numbers[::-1]].view(np.recarray)


def _group(problem: Problem, task: Task) -> Group:
    names, signals = list(problem.queues), stages_by_signal(problem)
    signal_of = {
        name: signal
        for signal, stages in enumerate(signals)
        for stage in stages
        for name in problem.stages[stage]
    }
    roads = {names.index(source): road for road in problem.roads for source in road.sources}
    feeds = [(source, names.index(roads[source].target)) for source in sorted(roads)]
    group = new_group(task, len(signals), [signal_of.get(name, 0) for name in names], feeds)
    group.feeds.share = 1.0
    group.feeds.travel_s = [roads[source].travel_s for source, _ in feeds]
    for road in problem.roads:
        group.approaches[names.index(road.target)].storage = road.storage
    headways_s = [queue_headway_s(problem, name) for name in names]
    group.approaches.hold_s = group.approaches.clear_s = headways_s
    group.lights.stage = len(problem.stages) + np.arange(len(signals))  # all red
    task.queues.ready_s = inf
    return group


def _replay(
    problem: Problem, group: Group, front: Front, turns: Records
) -> tuple[dict[str, tuple[float, ...]], float]:
    """Each queue's departures, with its own customers first, and when the last hold ends.

    It is one path only, so the kernels run uncompiled.
    """
    slot, now_s = plant(group, front), 0.0
    places = front.places[slot]
    while places.left.any():
        for turn in turns[turns.decided_s == now_s]:
            change(group, front, slot, turn.signal, turn.stage, now_s)
        tick(group, front, slot, now_s, now_s + TICK_S)
        now_s += TICK_S
    in_turn = {
        name: front.departures_s[queue, : places[queue].served].tolist()
        for queue, name in enumerate(problem.queues)
    }
    ranks = {
        name: np.argsort(arrivals_s(problem, name, in_turn), kind="stable").argsort()
        for name in in_turn
    }
    departures_s = {name: tuple(in_turn[name][rank] for rank in ranks[name]) for name in in_turn}
    return departures_s, float(places.clear_s.max())


def _greens(group: Group, turns: Records, last_hold_s: float) -> tuple[Green, ...]:
    """Each signal's last green lasts until the whole plan ends."""
    task, greens = group.task, []
    for signal, stage in enumerate(group.lights.stage.tolist()):
        own = turns[turns.signal == signal]
        for place, turn in enumerate(own):
            start_s = float(turn.ended_s + task.changes[stage, turn.stage].intergreen_s)
            stage = int(turn.stage)
            end_s = own[place + 1].ended_s if place + 1 < len(own) else last_hold_s
            least_s = start_s + task.stages[stage].min_green_s
            greens.append(Green(stage, start_s, float(max(end_s, least_s))))
    return tuple(sorted(greens, key=lambda green: green.start_s))
