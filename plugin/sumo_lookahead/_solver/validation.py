"""The one check that every problem passes. Faults are named by their keys in a problem file."""

from collections.abc import Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import islice
from numbers import Integral, Real
from typing import Any

import numpy as np

from sumo_lookahead._model.errors import InputError, unknown
from sumo_lookahead._model.problem import Problem

_MOST = {"queues": 32, "stages": 32, "customers": 2000}
_MOST_COUPLED = _MOST | {"customers": 200, "signals": 4}
COUPLED_HORIZON_S = 3600.0
_LARGEST_NUMBER = 1e6
_FAULTS_SHOWN = 5


def validate(problem: Problem) -> None:
    faults = list(_size_faults(problem)) or list(islice(_faults(problem), _FAULTS_SHOWN))
    if not faults and is_coupled(problem):
        faults = list(islice(_signal_faults(problem), _FAULTS_SHOWN))
        faults = faults or list(islice(_coupling_faults(problem), _FAULTS_SHOWN))
    if faults:
        raise InputError("; ".join(faults))


def is_coupled(problem: Problem) -> bool:
    return len(problem.signals) > 0 or len(problem.roads) > 0


def is_list(value: Any) -> bool:
    return isinstance(value, Sequence | np.ndarray) and not isinstance(value, str)


def _size_faults(problem: Problem) -> Iterator[str]:
    customers = sum(len(queue) for queue in problem.queues.values())
    sizes = {"queues": len(problem.queues), "stages": len(problem.stages), "customers": customers}
    sizes["signals"] = len(problem.signals)
    for what, most in (_MOST_COUPLED if is_coupled(problem) else _MOST).items():
        if sizes[what] > most:
            yield f"there are {sizes[what]} {what}, and the limit is {most}"
        elif sizes[what] == 0 and what != "customers":
            yield f"{what} must not be empty"


def _faults(problem: Problem) -> Iterator[str]:
    for name, customers in problem.queues.items():
        for place, customer in enumerate(customers):
            key = f"queues.{name}[{place}]"
            yield from _number(f"{key}.arrival", customer.arrival_s, least=-_LARGEST_NUMBER)
            yield from _number(f"{key}.weight", customer.weight)
            if customer.headway_s is not None:
                yield from _number(f"{key}.headway", customer.headway_s)
    yield from _stage_faults(problem)
    yield from _headway_faults(problem)
    stages = len(problem.stages)
    yield from _by_stage("min_green", problem.min_green_s, stages, depth=1)
    yield from _by_stage("intergreen", problem.intergreen_s, stages, depth=2)


def _stage_faults(problem: Problem) -> Iterator[str]:
    served: set[str] = set()
    for number, stage in enumerate(problem.stages):
        if not is_list(stage) or not all(isinstance(name, str) for name in stage):
            yield f"stages[{number}] must be a list of the names of queues, not {stage!r:.40}"
            continue
        served.update(stage)
        for name in stage:
            if name not in problem.queues:
                yield f"stages[{number}]: {unknown('queue', name, problem.queues)}"
    for name, customers in problem.queues.items():
        if len(customers) and name not in served:
            yield f"stages: none gives green to the queue '{name}'"


def _signal_faults(problem: Problem) -> Iterator[str]:
    listed = [stage for own in problem.signals if is_list(own) and len(own) for stage in own]
    count = len(problem.stages)
    are_lists = all(is_list(own) and len(own) for own in problem.signals)
    are_numbers = all(isinstance(s, Integral) and not isinstance(s, bool) for s in listed)
    if not (are_lists and are_numbers and sorted(listed) == list(range(count))):
        yield f"signals must be lists that share out the stages 0 to {count - 1}, each once"
        return
    for name in problem.queues:
        if sum(any(name in problem.stages[s] for s in own) for own in problem.signals) > 1:
            yield f"signals: the queue '{name}' gets green from more than one"


def _coupling_faults(problem: Problem) -> Iterator[str]:
    for name, customers in problem.queues.items():
        for place, customer in enumerate(customers):
            if customer.weight == 0 or customer.arrival_s >= COUPLED_HORIZON_S:
                yield (
                    f"queues.{name}[{place}] needs a weight above 0 and an arrival before "
                    f"{COUPLED_HORIZON_S:g}, as the problem is coupled"
                )
    served = [name for stage in problem.stages for name in stage]
    onward: dict[str, str] = {}
    for number, road in enumerate(problem.roads):
        key = f"roads[{number}]"
        yield from _number(f"{key}.travel", road.travel_s)
        yield from _number(f"{key}.storage", road.storage, least=1)
        names = [*road.sources, road.target] if is_list(road.sources) else [None]
        if len(names) < 2 or not all(isinstance(name, str) for name in names):
            yield f"{key} must lead from the names of queues to the name of one"
        elif strangers := [name for name in names if name not in served]:
            yield f"{key}: {unknown('queue with a green', str(strangers[0]), served)}"
        elif road.target in onward.values() or onward.keys() & set(road.sources):
            yield f"{key}: a queue may begin one road and end one, no more"
        else:
            onward |= dict.fromkeys(road.sources, road.target)
    try:
        TopologicalSorter({source: [target] for source, target in onward.items()}).prepare()
    except CycleError as error:
        yield f"roads: they lead in a circle through '{error.args[1][0]}'"


def _headway_faults(problem: Problem) -> Iterator[str]:
    if not isinstance(problem.headway_s, Mapping):
        yield from _number("headway", problem.headway_s)
        return
    for name in problem.headway_s:
        if name not in problem.queues:
            yield f"headway: {unknown('queue', name, problem.queues)}"
    for name in problem.queues:
        yield from _number(f"headway.{name}", problem.headway_s.get(name))


def _by_stage(key: str, value: Any, stages: int, depth: int, is_top: bool = True) -> Iterator[str]:
    if depth == 0 or (is_top and not is_list(value)):
        yield from _number(key, value)
    elif not is_list(value) or len(value) != stages:
        yield f"{key} must be a list with one entry for each of the {stages} stages"
    else:
        for number, entry in enumerate(value):
            yield from _by_stage(f"{key}[{number}]", entry, stages, depth - 1, is_top=False)


def _number(key: str, value: Any, least: float = 0.0) -> Iterator[str]:
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not (is_number and least <= value <= _LARGEST_NUMBER):
        span = f"from {least:,.0f} to {_LARGEST_NUMBER:,.0f}"
        yield f"{key} must be a number {span}, not {value!r:.40}"
