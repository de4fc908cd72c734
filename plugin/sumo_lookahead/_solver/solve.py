"""Solves a `Problem` with the search that the controller runs."""

from collections import deque
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import Literal

from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.problem import Green, Plan, Problem
from sumo_lookahead._model.settings import Objective, Strategy
from sumo_lookahead._solver.arrays import TOLERANCE, Task, new_tree
from sumo_lookahead._solver.coupled.solve import answer_jointly
from sumo_lookahead._solver.packing import DEFAULT_BUDGET, RULES, headway_s, pack, stages_by_signal
from sumo_lookahead._solver.search import compiled_search
from sumo_lookahead._solver.validation import is_coupled, validate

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
    task = pack(problem, goal, method, fixed_order=fixed_order, budget=budget)
    return answer_jointly(problem, task) if is_coupled(problem) else answer(problem, task)


def answer(problem: Problem, task: Task) -> Plan:
    tree = new_tree(task, int(task.queues.length.sum()))
    compiled_search(task, tree)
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


def green_spans_s(
    problem: Problem, queue: str, greens: Sequence[Green]
) -> list[tuple[float, float]]:
    """When a queue is green, without a gap between stages that both serve it."""
    stages = next(
        (own for own in stages_by_signal(problem) if any(queue in problem.stages[s] for s in own)),
        [],
    )
    greens = [green for green in greens if green.stage in stages]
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
