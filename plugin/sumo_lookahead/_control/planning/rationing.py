"""Shares the green out when the queues cannot all clear before somebody's longest wait is up.

A plan clears one queue after another. Cut short by a deadline, it would give the first stage all
the time and the others their minimum. So then the stages take turns, each with the same share of
the green that it claims (after Lämmer and Helbing, 2008).
"""

from math import inf

from sumo_lookahead._control.arrays import Scene
from sumo_lookahead._control.planning.longest_wait import first_step
from sumo_lookahead._jit import kernel
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.forecast.arrays import RELAYED
from sumo_lookahead._solver.arrays import Task


@kernel
def rationed_stage(
    scene: Scene, task: Task, wish: int, start_s: float, now_s: float, slack_s: float
) -> int:
    """The wish, unless it takes more than its share, or jumps a turn at the others' cost."""
    stage, shown_s = task.setup[0].stage, now_s - start_s
    own = scene.claims[stage]
    _note_claims(scene, task)
    own.shown_s, own.green_s = now_s, shown_s + own.green_s if wish == stage else 0.0
    since_s = start_s if wish == stage else now_s
    share, following = _go_round(scene, task, NONE, since_s, slack_s)
    if following == NONE:
        return wish
    if wish == stage:
        is_fair = share >= 1 or shown_s + task.setup[0].earliest_end_s < share * own.green_s
    else:
        is_fair = _go_round(scene, task, wish, since_s, slack_s)[0] >= min(share, 1.0)
    return wish if is_fair else first_step(task, stage, following)


@kernel
def _note_claims(scene: Scene, task: Task) -> None:
    """Each lane with a queue asks one stage for the time that it needs to clear."""
    for claim in scene.claims:
        claim.green_s = 0.0
    for queue, lane in enumerate(scene.lanes):
        flow, outlook = scene.flows[queue], scene.outlooks[queue]
        stage = _own_stage(scene, task, queue) if flow.queued >= 1 else NONE
        if stage != NONE and not lane.is_crossing:
            vehicles = outlook.backlog
            for arrival in scene.arrivals[queue, : outlook.arrivals]:
                vehicles += arrival.share * (arrival.status != RELAYED)
            least_s = task.stages[stage].min_green_s * (stage != task.setup[0].stage)
            claim = scene.claims[stage]
            claim.green_s = max(claim.green_s, vehicles * flow.headway_s, least_s)


@kernel
def _own_stage(scene: Scene, task: Task, queue: int) -> int:
    """Of the stages that serve a lane fastest, the present one, or that with the most queued.

    The present one's queues shrink, so by those alone a lane would always wait for the other.
    """
    own, best = NONE, (inf, 0.0)
    for stage in range(len(task.stages)):
        if task.service[stage, queue].pace > 0:
            queued = inf if stage == task.setup[0].stage else 0.0
            for other, flow in enumerate(scene.flows):
                if task.service[stage, other].pace > 0:
                    queued += flow.queued / task.service[stage, other].pace
            if (task.service[stage, queue].pace, -queued) < best:
                own, best = stage, (task.service[stage, queue].pace, -queued)
    return own


@kernel
def _go_round(
    scene: Scene, task: Task, first: int, since_s: float, slack_s: float
) -> tuple[float, int]:
    """The share of their claims that the stages can have within all deadlines, and the next stage.

    The present stage's claim counts from `since_s`.
    """
    present = task.setup[0].stage
    _put_in_turn(scene, present, first)
    for number, need in enumerate(scene.needs):  # a crossing may have closed in this stage
        is_crossing = scene.lanes[need.queue].is_crossing
        scene.has_turn[number] = scene.meets[number, present] and not is_crossing
    share, following, before = inf, NONE, present
    claimed_s, lost_s = scene.claims[present].green_s, 0.0
    for turn, stage in enumerate(scene.turns):
        is_claimed = scene.claims[stage].green_s > 0 or stage == first
        deadline_s = _take_turn(scene, turn, is_claimed)
        if (is_claimed or deadline_s < inf) and stage != before:
            lost_s += task.changes[before, stage].route_s + slack_s
            share = min(share, (deadline_s - since_s - lost_s) / max(claimed_s, 0.001))
            claimed_s += max(scene.claims[stage].green_s, task.stages[stage].min_green_s)
            following, before = stage if following == NONE else following, stage
    return float(share), following


@kernel
def _put_in_turn(scene: Scene, present: int, first: int) -> None:
    """After `first`, the stage that was shown longest ago goes first."""
    turns, claims = scene.turns, scene.claims
    for turn in range(len(turns)):
        stage, place = (present + 1 + turn) % len(turns), turn
        while place > 0 and turns[place - 1] != first:
            if stage != first and claims[stage].shown_s >= claims[turns[place - 1]].shown_s:
                break
            turns[place], place = turns[place - 1], place - 1
        turns[place] = stage


@kernel
def _take_turn(scene: Scene, turn: int, is_claimed: bool) -> float:
    """When a stage must begin. With no claim, it is shown only for what no later one can do."""
    deadline_s = inf
    for number, need in enumerate(scene.needs):
        is_due = scene.meets[number, scene.turns[turn]] and not scene.has_turn[number]
        for later in scene.turns[turn + 1 :]:
            is_due &= is_claimed or not scene.meets[number, later]
        scene.has_turn[number] |= is_due
        if is_due and scene.wanted_since_s[need.queue] < inf:
            deadline_s = min(deadline_s, scene.clocks[number].deadline_s)
    return deadline_s
