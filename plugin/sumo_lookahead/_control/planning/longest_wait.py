"""Nobody starves: overrules a wish that would keep some lane waiting too long."""

from math import inf

from sumo_lookahead._control.arrays import DECISION_S, Scene
from sumo_lookahead._control.planning.walkers import is_called, walk_time_s
from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.forecast.arrays import RELAYED
from sumo_lookahead._solver.arrays import Task

NO_WALK, MAY_WALK, MUST_WALK = range(3)
_DETECTED_SHARE = 0.3
_MARGIN = 0.1  # of the longest wait, where many lanes may be due at once
_MOST_OVERDUE_S = 60.0
# Times the longest wait. By default the first is still under SUMO's 300 s to a teleport.
_RECALL = (2.0, 8.0)
_ODD_VEHICLES = 4.0  # by chance, so many fail to come only one time in fifty


@kernel
def note_demand(scene: Scene, stage: int, now_s: float) -> None:
    """Keeps the clocks from which the deadlines run."""
    policy, wanted_since_s = scene.policy[0], scene.wanted_since_s
    for queue in range(len(scene.lanes)):
        expected = 0.0
        for arrival in scene.arrivals[queue, : scene.outlooks[queue].arrivals]:
            expected += 0.0 if arrival.status == RELAYED else arrival.share
        is_wanted = expected >= _DETECTED_SHARE
        wanted_since_s[queue] = min(wanted_since_s[queue], now_s) if is_wanted else inf
    for number, need in enumerate(scene.needs):
        clock, is_crossing = scene.clocks[number], scene.lanes[need.queue].is_crossing
        if scene.meets[number, stage] and (scene.walks[need.queue].is_open or not is_crossing):
            clock.met_s, clock.departures = now_s, scene.lines[need.queue].departures
            clock.recall_s = inf
        wanted_s = clock.met_s if need.is_second_line else wanted_since_s[need.queue] - DECISION_S
        since_s = max(clock.met_s, wanted_s)
        if not (is_crossing or scene.lines[need.queue].sees_presence):
            since_s = clock.met_s - _MARGIN * policy.max_wait_s  # somebody is taken to wait
        if is_crossing:
            clock.deadline_s = since_s + policy.max_walk_wait_s
        else:  # a loop may miss a vehicle; a button does not
            clock.recall_s = min(clock.recall_s, _recall_s(scene, clock, need.queue, now_s))
            clock.deadline_s = min(since_s + policy.max_wait_s, clock.recall_s)


@kernel
def _recall_s(scene: Scene, clock: Record, queue: int, now_s: float) -> float:
    """A green for nobody stops the other roads, so a lane that is seldom used gets one seldom.

    It is due once so many should have come that all the lane's loops may have failed together.
    """
    limit_s, (soonest, latest) = scene.policy[0].max_wait_s, _RECALL
    if scene.outlooks[queue].may_hide:
        return float(max(clock.met_s + soonest * limit_s, now_s + limit_s))
    usual_gap_s = (clock.met_s - clock.began_s) / (max(clock.departures, 0) + 1)
    odd_s = min(max(_ODD_VEHICLES * usual_gap_s, soonest * limit_s), latest * limit_s)
    return float(clock.met_s + odd_s)


@kernel
def is_long_overdue(scene: Scene, now_s: float) -> bool:
    """Not even a stream of emergency vehicles may stretch a wait by more than a minute."""
    for clock in scene.clocks:
        if now_s > clock.deadline_s + _MOST_OVERDUE_S:
            return True
    return False


@kernel
def walk_leave(scene: Scene, task: Task, now_s: float, slack_s: float) -> int:
    """Whether the present stage's crossings that are called may open now, or even must."""
    stage = task.setup[0].stage
    if walk_time_s(scene, stage) == 0:
        return MAY_WALK
    free_s = now_s + slack_s + task.setup[0].earliest_end_s
    walked_s = max(free_s, now_s + slack_s + walk_time_s(scene, stage))
    if not _can_meet_deadlines(scene, task, stage, walked_s, slack_s, True):
        return NO_WALK
    can_wait = _can_meet_deadlines(scene, task, stage, free_s + DECISION_S, slack_s, False)
    return MAY_WALK if can_wait else MUST_WALK


@kernel
def fair_stage(
    scene: Scene, task: Task, wish: int, leave: int, now_s: float, slack_s: float
) -> int:
    """The wish, if all deadlines can still be met after it; else the way to the most urgent.

    Each change may take `slack_s` longer than its intergreen.
    """
    stage = task.setup[0].stage
    free_s = now_s + slack_s + task.setup[0].earliest_end_s
    if leave == MUST_WALK:
        return int(stage)
    if wish != stage:
        change = task.changes[stage, wish]
        change_s = change.route_s if change.intergreen_s == inf else change.intergreen_s
        free_s += slack_s + change_s + task.stages[wish].min_green_s
    if _can_meet_deadlines(scene, task, wish, free_s, slack_s, wish != stage):
        return wish
    _reset(scene, stage)
    urgent = _most_urgent(scene)
    if urgent == NONE:
        return int(stage)
    return first_step(task, stage, _nearest_stage(scene, task, stage, urgent))


@kernel
def _can_meet_deadlines(
    scene: Scene, task: Task, stage: int, free_s: float, slack_s: float, is_walked: bool
) -> bool:
    """Plays through serving the needs by earliest deadline, with the shortest greens."""
    _reset(scene, stage)
    for number, clock in enumerate(scene.clocks):
        clock.is_planned &= is_walked or not is_called(scene, scene.needs[number].queue)
    need = _most_urgent(scene)
    while need != NONE:
        stage_after = first_step(task, stage, _nearest_stage(scene, task, stage, need))
        start_s = free_s + task.changes[stage, stage_after].intergreen_s
        if start_s > scene.clocks[need].deadline_s:
            return False
        stage, free_s = stage_after, start_s + task.stages[stage_after].min_green_s + slack_s
        for other in range(len(scene.clocks)):
            scene.clocks[other].is_planned |= scene.meets[other, stage]
        need = _most_urgent(scene)
    return True


@kernel
def _reset(scene: Scene, stage: int) -> None:
    for need in range(len(scene.clocks)):
        scene.clocks[need].is_planned = scene.meets[need, stage]


@kernel
def _most_urgent(scene: Scene) -> int:
    urgent, deadline_s = NONE, inf
    for number in range(len(scene.clocks)):
        need = scene.clocks[number]
        if not need.is_planned and need.deadline_s < deadline_s:
            urgent, deadline_s = number, need.deadline_s
    return urgent


@kernel
def _nearest_stage(scene: Scene, task: Task, stage: int, need: int) -> int:
    """Among equally near stages that meet a need, the one that meets the next most urgent."""
    nearest, best = NONE, (inf, 0.0)
    for other in range(scene.policy[0].own_stages):
        if scene.meets[need, other]:
            also_met = 0.0
            for number, clock in enumerate(scene.clocks):
                if scene.meets[number, other] and not clock.is_planned:
                    also_met += 1 / (DECISION_S + clock.deadline_s - scene.clocks[need].deadline_s)
            rank = (task.changes[stage, other].route_s, -also_met)
            if rank < best:
                nearest, best = other, rank
    return nearest


@kernel
def first_step(task: Task, stage: int, goal: int) -> int:
    step, best_s = goal, task.changes[stage, goal].intergreen_s
    for via in range(len(task.stages)):
        route_s = task.changes[stage, via].intergreen_s + task.stages[via].min_green_s
        if route_s + task.changes[via, goal].route_s < best_s:
            step, best_s = via, route_s + task.changes[via, goal].route_s
    return step
