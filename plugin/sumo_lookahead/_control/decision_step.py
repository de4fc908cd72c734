"""One second of one signal: pose, search, arbitrate, publish.

Each call from Python has its price, so there is just one.
"""

from sumo_lookahead._control.arbiter import arbitrate
from sumo_lookahead._control.arrays import Scene
from sumo_lookahead._control.aspects import note_overrule, note_plan, note_stage
from sumo_lookahead._control.planning.longest_wait import first_step, note_demand
from sumo_lookahead._control.planning.posing import pose
from sumo_lookahead._control.safety.clearing import extra_red_s, is_obstructed
from sumo_lookahead._control.traffic.learning import learn
from sumo_lookahead._jit import Record, Records, fields, kernel
from sumo_lookahead._model.views import Reason
from sumo_lookahead._solver.arrays import NONE, Task, Tree
from sumo_lookahead._solver.search import search

# What is to be done. To follow is to put the wish of a user's controller in place of the search.
WAIT, PLAN, FOLLOW = range(3)
MOTIVES = (Reason.PLAN, Reason.PRIORITY, Reason.BLOCKED_EXIT, Reason.CHOICE)  # of a wish
_PLAN, _PRIORITY, _BLOCKED_EXIT, _CHOICE = range(len(MOTIVES))
DECISION = fields(
    stage=int,  # to head for
    motive=int,
    rule=int,  # that overruled the wish, or NONE
    extra_red_s=float,
    steps=int,  # of the plan
    nodes=int,
    was_searched=bool,
    is_optimal=bool,
    walk_leave=int,
    rests_since_s=float,  # the start of a stage that is kept for empty roads
)


@kernel
def step(
    scene: Scene,
    task: Task,
    tree: Tree,
    decisions: Records,
    order: tuple[int, int, int],
    times_s: tuple[float, float, float],
) -> bool:
    """Leaves the outcome in the one element of `decisions`. True if the junction is obstructed.

    `order` is what to do, the stage, and a wish to follow. `times_s` are the stage's start, the
    present, and how much longer than its intergreen a change may take.
    """
    (mode, stage, wish), (start_s, now_s, _), decision = order, times_s, decisions[0]
    note_stage(scene, stage, start_s, now_s)
    learn(scene, stage, start_s, now_s)
    note_demand(scene, stage, now_s)
    if mode == WAIT:
        return is_obstructed(scene, stage, now_s)
    pose(scene, task, stage, start_s, now_s)
    if mode == PLAN:
        wish = _search(scene, task, tree, decision, start_s)
        decision.motive = _motive(scene, task, stage, wish, now_s)
    else:
        decision.motive = _CHOICE
        if scene.policy[0].is_order_fixed and wish != stage:
            wish = first_step(task, stage, wish)
    arbitrate(scene, task, decision, wish, times_s)
    decision.extra_red_s = 0.0
    if decision.stage != stage:
        decision.extra_red_s = extra_red_s(scene, task, stage, decision.stage, now_s)
    if mode == PLAN:
        _publish(scene, task, tree, decision, now_s)
    return False


@kernel
def _publish(scene: Scene, task: Task, tree: Tree, decision: Record, now_s: float) -> None:
    if decision.rule == NONE:
        note_plan(scene, task, tree.plan, decision.steps, decision.extra_red_s, now_s)
    else:
        note_overrule(scene, task, decision.stage, decision.extra_red_s, now_s)


@kernel
def _search(scene: Scene, task: Task, tree: Tree, decision: Record, start_s: float) -> int:
    """While the roads stay empty, the last plan still holds."""
    is_empty = task.setup[0].earliest_end_s == 0
    for outlook in scene.outlooks:
        is_empty &= outlook.arrivals == 0
    wish, decision.nodes, decision.is_optimal = task.setup[0].stage, 0, True
    decision.was_searched = not (is_empty and decision.rests_since_s == start_s)
    if decision.was_searched:
        wish, decision.steps, decision.nodes, decision.is_optimal = search(task, tree)
    decision.rests_since_s = start_s if is_empty else NONE
    return int(wish)


@kernel
def _motive(scene: Scene, task: Task, stage: int, successor: int, now_s: float) -> int:
    motive = _PLAN
    if successor == stage:
        return motive
    for queue, flow in enumerate(scene.flows):
        was_served = task.service[stage, queue].pace > 0
        is_full = flow.queued >= 1 and scene.outlooks[queue].room < 0.5
        if was_served and (flow.blocked_until_s > now_s or is_full):
            motive = _BLOCKED_EXIT
        for customer in task.customers[queue, : task.queues[queue].length]:
            if customer.is_heavy and not was_served and task.service[successor, queue].pace > 0:
                return _PRIORITY
    return motive
