"""Lays a `Problem` out as a `Task`."""

from collections.abc import Collection, Mapping, Sequence
from math import inf

import numpy as np

from sumo_lookahead._jit import Floats
from sumo_lookahead._model.problem import Customer, Problem
from sumo_lookahead._model.settings import Objective, Strategy
from sumo_lookahead._solver.arrays import Task, new_task

RULES = ("bound", "shared", "crossing", "skew")
DEFAULT_BUDGET = 1_000_000


def pack(
    problem: Problem,
    objective: Objective,
    strategy: Strategy,
    *,
    fixed_order: bool = False,
    budget: int = DEFAULT_BUDGET,
    rules: Collection[str] = RULES,
) -> Task:
    """Each signal starts in one more stage, all red, that any of its others may follow at once."""
    stages = len(problem.stages)
    intergreen_s = _intergreens_s(problem, fixed_order)
    min_green_s = [0.0] * len(intergreen_s)
    min_green_s[:stages] = np.broadcast_to(problem.min_green_s, stages)
    places = max(len(queue) for queue in problem.queues.values())
    task = new_task(len(problem.queues), places, min_green_s, intergreen_s)
    task.service.pace[:stages] = [[q in stage for q in problem.queues] for stage in problem.stages]
    task.queues.length = [len(queue) for queue in problem.queues.values()]
    lightest = min((c.weight for queue in problem.queues.values() for c in queue), default=0.0)
    customers = task.customers
    arrivals_s, weights, holds_s = customers.arrival_s, customers.weight, customers.hold_s
    for number, (name, queue) in enumerate(problem.queues.items()):
        for place, customer in enumerate(sorted(queue, key=lambda customer: customer.arrival_s)):
            arrivals_s[number, place], weights[number, place] = customer.arrival_s, customer.weight
            holds_s[number, place] = headway_s(problem, name, customer)
    customers.clear_s, customers.is_heavy = holds_s, weights > lightest
    customers.binding, customers.share = True, 1.0
    setup = task.setup
    setup.stage, setup.budget = stages, budget
    setup.throughput = objective is Objective.THROUGHPUT
    setup.exhaustive = strategy is Strategy.EXHAUSTIVE
    for rule in rules:
        setup[f"use_{rule}"] = True
    may_try = "crossing" in rules and objective is Objective.WAITING
    setup.trial_bends = may_try and never_breaking_is_optimal(problem)
    return task


def stages_by_signal(problem: Problem) -> list[list[int]]:
    return [list(stages) for stages in problem.signals] or [list(range(len(problem.stages)))]


def queue_headway_s(problem: Problem, queue: str) -> float:
    return problem.headway_s[queue] if isinstance(problem.headway_s, Mapping) else problem.headway_s


def headway_s(problem: Problem, queue: str, customer: Customer) -> float:
    return queue_headway_s(problem, queue) if customer.headway_s is None else customer.headway_s


def _intergreens_s(problem: Problem, fixed_order: bool) -> Floats:
    count, signals = len(problem.stages), stages_by_signal(problem)
    given_s = np.broadcast_to(problem.intergreen_s, (count, count))
    intergreen_s = np.full((count + len(signals),) * 2, inf)
    for signal, stages in enumerate(signals):
        intergreen_s[count + signal, stages] = 0.0
        for place, stage in enumerate(stages):
            following: Sequence[int] = (
                [stages[(place + 1) % len(stages)]] if fixed_order else stages
            )
            intergreen_s[stage, following] = given_s[stage, following]
    return intergreen_s


def never_breaking_is_optimal(problem: Problem) -> bool:
    """Whether serving a waiting customer now, rather than in a later green, can never lose.

    It delays each customer in between by one headway, and gains at least one headway for each.
    That needs equal customers, one queue for each stage, and no minimum green to push back.
    """
    kinds = {
        (c.weight, headway_s(problem, q, c)) for q, queue in problem.queues.items() for c in queue
    }
    is_simple = all(len(stage) == 1 for stage in problem.stages)
    return len(kinds) == 1 and is_simple and not np.any(problem.min_green_s)
