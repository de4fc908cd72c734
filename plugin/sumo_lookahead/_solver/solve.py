"""Solves a `Problem` with the search that the controller runs."""

from collections import deque
from collections.abc import Collection, Mapping, Sequence
from itertools import groupby, pairwise
from math import inf
from typing import Literal

import numpy as np

from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.problem import Customer, Green, Plan, Problem
from sumo_lookahead._model.settings import Objective, Strategy
from sumo_lookahead._solver.arrays import TOLERANCE, Task, new_task, new_tree
from sumo_lookahead._solver.search import search
from sumo_lookahead._solver.validation import validate

RULES = ("bound", "shared", "crossing", "skew")
DEFAULT_BUDGET = 1_000_000
_LARGEST_BUDGET = 5_000_000


def solve(
    problem: Problem,
    *,
    objective: Literal["waiting", "throughput"] = "waiting",
    strategy: Literal["queue", "exhaustive"] = "queue",
    fixed_order: bool = False,
    budget: int = DEFAULT_BUDGET,
) -> Plan:
    """The plan with the least weighted waiting time, or that serves everyone soonest.

    The strategy `queue` never breaks a queue, unless a heavier customer is in a red one;
    `exhaustive` may change after any customer. `fixed_order` keeps the stages in their order.
    `budget` limits the nodes of the search. Raises `InputError` for a problem that is not valid.
    """
    try:
        goal, method = Objective(objective), Strategy(strategy)
    except ValueError as error:
        raise InputError(str(error)) from None
    if not 0 <= budget <= _LARGEST_BUDGET:
        raise InputError(f"the budget must be from 0 to {_LARGEST_BUDGET:,} nodes, not {budget}")
    validate(problem)
    return answer(problem, pack(problem, goal, method, fixed_order=fixed_order, budget=budget))


def pack(
    problem: Problem,
    objective: Objective,
    strategy: Strategy,
    *,
    fixed_order: bool = False,
    budget: int = DEFAULT_BUDGET,
    rules: Collection[str] = RULES,
) -> Task:
    """The root is one more stage, all red, that any other may follow at once."""
    all_red = len(problem.stages)
    intergreen_s = np.full((all_red + 1, all_red + 1), inf)
    intergreen_s[:all_red, :all_red] = problem.intergreen_s
    if fixed_order:
        intergreen_s[:all_red, :all_red][~np.roll(np.eye(all_red, dtype=bool), 1, axis=1)] = inf
    intergreen_s[all_red, :all_red] = 0.0
    min_green_s = [*np.broadcast_to(problem.min_green_s, all_red), 0.0]
    places = max(len(queue) for queue in problem.queues.values())
    task = new_task(len(problem.queues), places, min_green_s, intergreen_s)
    task.service.pace[:all_red] = [[q in stage for q in problem.queues] for stage in problem.stages]
    task.queues.length = [len(queue) for queue in problem.queues.values()]
    lightest = min((c.weight for queue in problem.queues.values() for c in queue), default=0.0)
    for number, (name, queue) in enumerate(problem.queues.items()):
        task.customers[number, : len(queue)] = [
            (
                c.arrival_s,
                c.weight,
                *[headway_s(problem, name, c)] * 2,
                0.0,
                True,
                c.weight > lightest,
            )
            for c in sorted(queue, key=lambda customer: customer.arrival_s)
        ]
    setup = task.setup
    setup.stage, setup.budget = all_red, budget
    setup.throughput = objective is Objective.THROUGHPUT
    setup.exhaustive = strategy is Strategy.EXHAUSTIVE
    for rule in rules:
        setup[f"use_{rule}"] = True
    may_try = "crossing" in rules and objective is Objective.WAITING
    setup.trial_bends = may_try and never_breaking_is_optimal(problem)
    return task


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


def answer(problem: Problem, task: Task) -> Plan:
    tree = new_tree(task, int(task.queues.length.sum()))
    search(task, tree)
    tally, greens = tree.tally[0], []
    steps = tree.plan[: tally.steps].tolist()
    intergreen_s = task.changes.intergreen_s
    for (before, ended_s), (stage, end_s) in pairwise(steps):
        greens.append(Green(stage, ended_s + float(intergreen_s[before, stage]), end_s))
    return Plan(
        greens=tuple(greens),
        departures_s={name: _departures_s(problem, name, greens) for name in problem.queues},
        cost=float(tally.cost),
        lower_bound=float(tally.lower_bound),
        optimal=bool(tally.is_optimal),
        nodes=int(tally.nodes),
        pruned={rule: int(tally[f"by_{rule}"]) for rule in RULES},
    )


def headway_s(problem: Problem, queue: str, customer: Customer) -> float:
    if customer.headway_s is not None:
        return customer.headway_s
    return problem.headway_s[queue] if isinstance(problem.headway_s, Mapping) else problem.headway_s


def green_spans_s(
    problem: Problem, queue: str, greens: Sequence[Green]
) -> list[tuple[float, float]]:
    """When a queue is green, without a gap between stages that both serve it."""
    runs = groupby(greens, key=lambda green: queue in problem.stages[green.stage])
    spans = (list(run) for is_green, run in runs if is_green)
    return [(span[0].start_s, span[-1].end_s) for span in spans]


def _departures_s(problem: Problem, queue: str, greens: Sequence[Green]) -> tuple[float, ...]:
    waiting = deque(sorted(enumerate(problem.queues[queue]), key=lambda item: item[1].arrival_s))
    departures_s = {}
    for ready_s, end_s in green_spans_s(problem, queue, greens):
        while waiting:
            place, customer = waiting[0]
            departure_s = max(ready_s, customer.arrival_s)
            ready_s = departure_s + headway_s(problem, queue, customer)
            if ready_s > end_s + TOLERANCE:
                break
            departures_s[place] = float(departure_s)
            waiting.popleft()
    return tuple(departures_s[place] for place in range(len(departures_s)))
