"""Prices holding the stage, and each change, by playing them out."""

from math import inf, sqrt
from typing import NamedTuple

from sumo_lookahead._control.arrays import Scene
from sumo_lookahead._control.judging.announcing import announce
from sumo_lookahead._control.planning.customers import urgency
from sumo_lookahead._control.planning.walkers import is_called
from sumo_lookahead._control.safety.locks import safe_stage
from sumo_lookahead._control.traffic.learning import in_use_until_s
from sumo_lookahead._jit import kernel
from sumo_lookahead._solver.arrays import Task
from sumo_lookahead._traffic.arrays import NONE, Logic, Roads, Sample, Sightings, Traffic
from sumo_lookahead._traffic.play_outs import Table, play_moves
from sumo_lookahead._traffic.sightings import SAMPLES, draw

HOLDS_S = (2.0, 6.0, 14.0)
# The best of several noisy prices looks better than it is, so a change must win clearly.
_STANDARD_ERRORS, _LEAST_GAIN_S = 1.2, 1.0


class Model(NamedTuple):
    """The table's moves are the change to each stage, and then the holds."""

    roads: Roads
    logic: Logic
    sightings: Sightings
    drawn: Sample
    traffic: Traffic
    table: Table


@kernel
def better_stage(
    model: Model,
    scene: Scene,
    task: Task,
    stages: tuple[int, int],
    times_s: tuple[float, float],
) -> int:
    """`stages` are the present one and the wish, which stands unless another is better.

    A change cannot be undone, and must be clearly better. A hold is judged again in a second, and
    need only be cheaper. `times_s` are the present stage's start, and now.
    """
    (stage, wish), (start_s, now_s), table = stages, times_s, model.table
    _describe(table, scene, stage, start_s, now_s)
    _list_moves(model, scene, task, stage, now_s)
    for sample in range(SAMPLES):
        draw(model.sightings, model.drawn, sample, now_s)
        announce((model.roads, table.links, model.sightings), scene, model.drawn, sample, now_s)
        play_moves(model.roads, model.logic, model.drawn, model.traffic, table, sample)
        own = _cheapest(table, wish)
        if own == NONE or not _keep_rivals(table, own, sample):
            return wish
    best = _cheapest(table, NONE)
    if table.moves[best].stage == stage:
        return stage if _total_s(table, best) < _total_s(table, own) else wish
    return int(table.moves[best].stage) if _is_clearly_cheaper(table, best, own) else wish


@kernel
def _describe(table: Table, scene: Scene, stage: int, start_s: float, now_s: float) -> None:
    phase = table.phase[0]
    phase.stage, phase.before, phase.start_s = stage, stage, start_s - now_s
    for number, link in enumerate(table.links):
        link.urgency, queue = scene.favours[number], link.queue
        if queue != NONE:  # like a plan, a play-out is too short to see all that a queue costs
            link.urgency *= urgency(scene, queue)
    for crossing in table.crossings:
        queue = table.links[crossing.link].queue
        outlook, waited_s = scene.outlooks[queue], max(0.0, now_s - scene.wanted_since_s[queue])
        crossing.per_s, crossing.waited_s = outlook.walkers_per_s, waited_s
        crossing.waiting = is_called(scene, queue) * (1 + crossing.per_s * waited_s)
        table.links[crossing.link].urgency = scene.lanes[queue].favour
        crossing.busy_until_s = in_use_until_s(scene, queue, now_s) - now_s


@kernel
def _list_moves(model: Model, scene: Scene, task: Task, stage: int, now_s: float) -> None:
    model.table.costs[:], changes = inf, task.stages
    for number, move in enumerate(model.table.moves):
        if number >= len(changes):
            move.stage, move.wait_s, move.is_played = stage, HOLDS_S[number - len(changes)], True
        else:
            is_safe = safe_stage(scene, task, number, now_s) == number
            move.stage, move.wait_s = number, changes[number].delay_s
            move.is_played = is_safe and model.logic.intergreen_s[stage, number] < inf


@kernel
def _keep_rivals(table: Table, own: int, sample: int) -> bool:
    """Drops the moves that have fallen behind. True if one for another stage is left.

    The shortest hold is kept, as a later sample may show somebody whom a change would stop.
    """
    has_rival, most_s = False, _total_s(table, own) - sample * _LEAST_GAIN_S / 2
    kept = len(table.moves) - len(HOLDS_S)
    for number, move in enumerate(table.moves):
        if move.stage != table.moves[own].stage:
            move.is_played &= number == kept or _total_s(table, number) < most_s
            has_rival |= move.is_played
        elif sample > 0:
            move.is_played = number == own
    return has_rival


@kernel
def _cheapest(table: Table, stage: int) -> int:
    """Of the moves still in play that head for a stage, or of all."""
    best, least_s = NONE, inf
    for number, move in enumerate(table.moves):
        if move.is_played and stage in (NONE, move.stage) and _total_s(table, number) < least_s:
            best, least_s = number, _total_s(table, number)
    return best


@kernel
def _total_s(table: Table, move: int) -> float:
    total_s = 0.0
    for cost_s in table.costs[move]:
        total_s += cost_s if cost_s < inf else 0.0
    return total_s


@kernel
def _is_clearly_cheaper(table: Table, best: int, other: int) -> bool:
    total_s = squares = 0.0
    for sample in range(SAMPLES):
        gain_s = table.costs[other, sample] - table.costs[best, sample]
        total_s, squares = total_s + gain_s, squares + gain_s**2
    error_s = sqrt(max(0.0, squares - total_s**2 / SAMPLES) / (SAMPLES - 1) / SAMPLES)
    return total_s / SAMPLES > _STANDARD_ERRORS * error_s + _LEAST_GAIN_S
