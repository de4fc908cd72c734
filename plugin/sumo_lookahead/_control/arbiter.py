"""What may overrule the search's wish for a stage, and the one place where that is settled."""

from sumo_lookahead._control.arrays import Scene
from sumo_lookahead._control.planning.longest_wait import (
    MAY_WALK,
    NO_WALK,
    fair_stage,
    first_step,
    is_long_overdue,
    walk_leave,
)
from sumo_lookahead._control.safety.locks import safe_stage
from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._model.views import Reason
from sumo_lookahead._solver.arrays import NONE, Task

# Each may overrule all before it.
RULES = (Reason.TURNERS, Reason.PLAY_OUTS, Reason.CLEARING, Reason.LONGEST_WAIT)
# These two take the place of the search, and the second that of the longest wait too.
OVERRULES = (*RULES, Reason.REQUEST, Reason.PRE_EMPTION)
TURNERS, PLAY_OUTS, _CLEARING, _LONGEST_WAIT, REQUEST, PRE_EMPTION = range(len(OVERRULES))


@kernel
def arbitrate(
    scene: Scene,
    task: Task,
    decision: Record,
    choice: tuple[int, int],
    now_s: float,
    slack_s: float,
) -> None:
    """Sets the decision's stage, the rule that had the last word, and who may start to walk.

    `choice` is a stage, and the rule that gave it or NONE.
    """
    (decision.stage, decision.rule), decision.walk_leave = choice, MAY_WALK
    if scene.policy[0].clears_second_lines:
        decision.stage = safe_stage(scene, task, decision.stage, now_s)
        if decision.stage != choice[0] and decision.rule < REQUEST:  # a call keeps its name
            decision.rule = _CLEARING
    decision.proposal = decision.stage
    if decision.rule >= REQUEST and decision.stage != task.setup[0].stage:
        decision.stage = first_step(task, task.setup[0].stage, decision.stage)
    if decision.rule == PRE_EMPTION and not is_long_overdue(scene, now_s):
        decision.walk_leave = NO_WALK
    elif scene.policy[0].keeps_longest_wait:
        leave = decision.walk_leave = walk_leave(scene, task, now_s, slack_s)
        fair = fair_stage(scene, task, decision.stage, leave, now_s, slack_s)
        if fair != decision.stage:
            decision.stage, decision.rule = fair, _LONGEST_WAIT
    if decision.stage == decision.wish and decision.rule < REQUEST:
        decision.rule = NONE
