"""All that is known of one finished run. Summaries, tables and pages are made from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from sumo_lookahead._measure.survey import Findings
from sumo_lookahead._measure.trips import Trip, TripFigures
from sumo_lookahead._model.settings import Backend, Settings


@dataclass(frozen=True)
class Conditions:
    seed: int
    begin_s: float
    end_s: float
    warm_up_s: float
    step_s: float
    backend: Backend
    sumo: str  # the program that ran


@dataclass(frozen=True)
class HealthRecord:
    loops: int
    unused_loops: int
    on_timer: dict[str, list[str]]  # lanes, by signal
    suspects: list[dict[str, Any]]
    fallbacks: list[dict[str, Any]]
    broken_loops: dict[str, str]  # those that were broken on purpose


@dataclass(frozen=True)
class SolverRecord:
    decisions: int
    within_budget: int
    searches: int
    mean_nodes: float
    overrules: dict[str, int]  # decisions, by the rule that had the last word
    bound_by_waits: dict[str, float]  # signals, with the share of changes that the limits made
    median_decision_ms: float
    p99_decision_ms: float


@dataclass(frozen=True)
class OwnControllerRecord:
    name: str
    read_true_traffic: bool | None  # None if that cannot be told
    longest_wait: bool
    bad_answers: int


@dataclass(frozen=True)
class LoopRecord:
    """Of a controller that runs on our loops and sequencer."""

    settings: Settings
    detectors: str
    weights: Mapping[str, float]
    health: HealthRecord
    solver: SolverRecord
    own_controller: OwnControllerRecord | None
    accuracy: list[dict[str, Any]] | None  # of the estimate, by approach, if it was checked


@dataclass(frozen=True)
class ControlRecord:
    controlled: Sequence[str]
    left_alone: Mapping[str, str]  # the reason, by signal
    notes: Sequence[str] = ()
    loops: LoopRecord | None = None


@dataclass(frozen=True)
class RunRecord:
    scenario: str
    conditions: Conditions
    figures: TripFigures
    cautions: Sequence[str]  # about lost demand and collisions
    control: ControlRecord
    findings: Findings | None  # of a run that was surveyed
    versions: Mapping[str, str]
    wall_s: float
    trips: Sequence[Trip] = field(repr=False)
