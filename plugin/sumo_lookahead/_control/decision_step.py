"""One second of one signal: pose, search, arbitrate, publish.

Each call from Python has its price, so there is just one.
"""

from sumo_lookahead._control.arbiter import PLAY_OUTS, TURNERS, arbitrate
from sumo_lookahead._control.arrays import PROTECTED, RED, Scene
from sumo_lookahead._control.aspects import note_overrule, note_plan, note_stage
from sumo_lookahead._control.judging.pricing import HOLDS_S
from sumo_lookahead._control.planning.longest_wait import first_step, note_demand
from sumo_lookahead._control.planning.posing import pose
from sumo_lookahead._control.planning.pre_emption import called_stage
from sumo_lookahead._control.planning.turners import is_overloaded, relieving_stage
from sumo_lookahead._control.safety.clearing import who_must_wait
from sumo_lookahead._control.traffic.learning import learn
from sumo_lookahead._jit import Record, Records, fields, kernel
from sumo_lookahead._model.views import Reason
from sumo_lookahead._solver.arrays import NONE, Task, Tree
from sumo_lookahead._solver.search import search

# What is to be done. To follow is to put the wish of a user's controller in place of the search,
# and to revise is to put the judge's choice, or a call, in place of this second's wish.
WAIT, PLAN, FOLLOW, REVISE = range(4)
MOTIVES = (Reason.PLAN, Reason.PRIORITY, Reason.BLOCKED_EXIT, Reason.CHOICE)  # of a wish
_PLAN, _PRIORITY, _BLOCKED_EXIT, _CHOICE = range(len(MOTIVES))
_GAP_S = 2.5  # at a stop line: longer than any in a queue that moves
_SOON_S = 9.0  # whoever is farther from the line gains nothing by a change that begins now
DECISION = fields(
    stage=int,  # to head for
    wish=int,  # of the search, or of a user's controller
    proposal=int,  # that the judge is given: the choice before the longest wait has its say
    called=int,  # by an emergency vehicle, or NONE
    motive=int,
    blocked=int,  # a queue with green whose exit is, or NONE
    is_doubtful=bool,  # so that even a wish to hold is worth judging
    is_beyond_sight=bool,  # a change has a cause that a play-out cannot see
    rule=int,  # that overruled the wish, or NONE
    steps=int,  # of the plan that is carried out
    nodes=int,
    was_searched=bool,
    is_optimal=bool,
    walk_leave=int,
    planned_steps=int,
    rests_since_s=float,  # the start of a stage that is kept for empty roads
)


@kernel
def step(
    scene: Scene,
    task: Task,
    tree: Tree,
    decisions: Records,
    order: tuple[int, int, int, int],
    times_s: tuple[float, float, float],
) -> tuple[bool, bool]:
    """Leaves the outcome in the one element of `decisions`. To WAIT returns `who_must_wait`.

    `order` is what to do, the stage, a choice to follow and its rule. `times_s` are the stage's
    start, the present, and how much longer than its intergreen a change may take.
    """
    (mode, stage, choice, rule), (start_s, now_s, slack_s), decision = order, times_s, decisions[0]
    if mode != REVISE:
        note_stage(scene, stage, start_s, now_s)
        learn(scene, stage, start_s, now_s)
        note_demand(scene, stage, now_s)
        decision.called = called_stage(scene, stage, now_s)
        if mode == WAIT:
            return who_must_wait(scene, stage, now_s)
        pose(scene, task, stage, start_s, now_s)
    if mode == PLAN:
        choice = decision.wish = _search(scene, task, tree, decision, start_s)
        if choice == stage and scene.policy[0].frees_turners and is_overloaded(scene):
            choice, rule = relieving_stage(scene, task, now_s), TURNERS
        decision.blocked = _blocked_queue(scene, task, stage, now_s)
        decision.is_beyond_sight = rule == TURNERS or _has_full_exit(scene, decision.blocked)
        decision.motive = _motive(task, decision, stage)
        decision.is_doubtful = _is_doubtful(scene, stage, now_s)
    elif mode == FOLLOW:
        if scene.policy[0].is_order_fixed and choice != stage:
            choice = first_step(task, stage, choice)
        decision.wish, decision.motive, decision.blocked = choice, _CHOICE, NONE
    arbitrate(scene, task, decision, (choice, rule), now_s, slack_s)
    if mode != FOLLOW:
        _publish(scene, task, tree, decision, now_s)
    return False, False


@kernel
def _publish(scene: Scene, task: Task, tree: Tree, decision: Record, now_s: float) -> None:
    is_put_off = decision.rule == PLAY_OUTS and decision.stage == task.setup[0].stage
    decision.steps = decision.planned_steps * (decision.rule == NONE or is_put_off)
    for planned in tree.plan[: decision.steps * is_put_off]:
        planned.end_s += HOLDS_S[0]
    if decision.steps:
        note_plan(scene, task, tree.plan, decision.steps, now_s)
    else:
        note_overrule(scene, task, decision.stage, now_s)


@kernel
def _search(scene: Scene, task: Task, tree: Tree, decision: Record, start_s: float) -> int:
    """While the roads stay empty, the last plan still holds."""
    is_empty = task.setup[0].earliest_end_s == 0
    for outlook in scene.outlooks:
        is_empty &= outlook.arrivals == 0
    wish, decision.nodes, decision.is_optimal = task.setup[0].stage, 0, True
    decision.was_searched = not (is_empty and decision.rests_since_s == start_s)
    if decision.was_searched:
        wish, decision.planned_steps, decision.nodes, decision.is_optimal = search(task, tree)
    decision.rests_since_s = start_s if is_empty else NONE
    return int(wish)


@kernel
def _blocked_queue(scene: Scene, task: Task, stage: int, now_s: float) -> int:
    for queue, flow in enumerate(scene.flows):
        is_full = flow.queued >= 1 and scene.outlooks[queue].room < 0.5
        # Turners who block each other also stand with their way free.
        is_sure = scene.access[stage, queue].kind == PROTECTED or scene.lines[queue].is_exit_queued
        is_full |= flow.blocked_until_s > now_s and is_sure
        if task.service[stage, queue].pace > 0 and is_full:
            return queue
    return NONE


@kernel
def _has_full_exit(scene: Scene, queue: int) -> bool:
    """A play-out expects every obstacle to clear soon."""
    if queue == NONE:
        return False
    return bool(scene.lines[queue].is_exit_queued or scene.outlooks[queue].room < 0.5)


@kernel
def _motive(task: Task, decision: Record, stage: int) -> int:
    for queue, own in enumerate(task.queues):
        gains = task.service[decision.wish, queue].pace > 0 == task.service[stage, queue].pace
        for customer in task.customers[queue, : own.length * gains]:
            if customer.is_heavy:
                return _PRIORITY
    return _PLAN if decision.blocked == NONE else _BLOCKED_EXIT


@kernel
def _is_doubtful(scene: Scene, stage: int, now_s: float) -> bool:
    """Whether somebody stands at green, or is soon due at red while no queue is moving off."""
    is_wanted, is_flowing = False, False
    for queue, line in enumerate(scene.lines):
        is_green = scene.access[stage, queue].kind != RED
        if is_green and now_s - line.head_since_s > _GAP_S:
            return True
        if not is_green and scene.outlooks[queue].arrivals > 0:
            is_wanted |= scene.arrivals[queue, 0].time_s < now_s + _SOON_S
        has_queue = is_green and scene.flows[queue].queued >= 1
        is_flowing |= has_queue and now_s - line.last_departure_s < _GAP_S
    return is_wanted and not is_flowing
