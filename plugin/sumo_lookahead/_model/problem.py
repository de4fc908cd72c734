"""A switching problem, and its answer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Customer:
    """Someone who reaches the stop line at `arrival_s`. `headway_s` overrides the problem's."""

    arrival_s: float
    weight: float = 1.0
    headway_s: float | None = None


@dataclass(frozen=True, kw_only=True)
class Road:
    """Whoever departs from one of `sources` joins the queue `target` after `travel_s`.

    The road holds `storage` customers, moving or waiting. While it is full, nobody is sent.
    """

    sources: Sequence[str]
    target: str
    travel_s: float
    storage: int


@dataclass(frozen=True, kw_only=True)
class Problem:
    """Queues of customers, and the stages that give them green.

    Any stage may turn green at time 0. A customer departs once it has arrived, its queue is
    green, and the one before it has held the line for its headway. A stage ends no sooner than
    its minimum green and the last hold of the queues that it stops; the next begins an intergreen
    later. A queue that is in both stages stays green in between.

    `headway_s` may differ by queue, `min_green_s` by stage, and `intergreen_s` by pair of stages
    (a row for each stage that ends, a column for each that follows).

    A coupled problem lists the stages of each of its `signals`, and the `roads` between them.
    Its signals decide at whole seconds: nobody more departs from the queues that then stop.
    """

    queues: Mapping[str, Sequence[Customer]]
    stages: Sequence[Sequence[str]]
    headway_s: float | Mapping[str, float]
    intergreen_s: float | Sequence[Sequence[float]]
    min_green_s: float | Sequence[float] = 0.0
    signals: Sequence[Sequence[int]] = ()
    roads: Sequence[Road] = ()


@dataclass(frozen=True, slots=True)
class Green:
    stage: int  # its place in `Problem.stages`
    start_s: float
    end_s: float


@dataclass(frozen=True, kw_only=True)
class Plan:
    """The best plan found, and how good it is.

    `optimal` and `lower_bound` speak of the plans that the strategy allows. A search that stopped
    at its budget is not optimal, but its plan is valid all the same.
    """

    greens: tuple[Green, ...]
    # In the order of `Problem.queues`; then those whom a road brought, as they were sent.
    departures_s: Mapping[str, tuple[float, ...]]
    cost: float
    lower_bound: float
    optimal: bool
    nodes: int
    pruned: Mapping[str, int]  # by rule: bound, shared, crossing and skew
