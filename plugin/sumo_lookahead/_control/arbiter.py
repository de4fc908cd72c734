"""The rules that may overrule a wish for a stage, and the one place where they are applied."""

from sumo_lookahead._control.arrays import Scene
from sumo_lookahead._control.planning.longest_wait import MAY_WALK, fair_stage, walk_leave
from sumo_lookahead._control.planning.rationing import rationed_stage
from sumo_lookahead._control.planning.turners import clearing_stage, relieving_stage
from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._model.views import Reason
from sumo_lookahead._solver.arrays import NONE, Task

# In the order in which they are applied. Each may overrule all before it.
RULES = (Reason.TURNERS, Reason.RATIONING, Reason.PLAY_OUTS, Reason.CLEARING, Reason.LONGEST_WAIT)
_TURNERS, _RATIONING, _PLAY_OUTS, _CLEARING, _LONGEST_WAIT = range(len(RULES))


@kernel
def arbitrate(
    scene: Scene, task: Task, decision: Record, wish: int, times_s: tuple[float, float, float]
) -> None:
    """Sets the decision's stage, the rule that had the last word, and who may start to walk."""
    (start_s, now_s, slack_s), is_on = times_s, scene.is_rule_on
    decision.stage, decision.rule, decision.walk_leave = wish, NONE, MAY_WALK
    if is_on[_TURNERS] and wish == task.setup[0].stage:
        _overrule(decision, _TURNERS, relieving_stage(scene, task, now_s))
    if is_on[_RATIONING]:
        rationed = rationed_stage(scene, task, decision.stage, start_s, now_s, slack_s)
        _overrule(decision, _RATIONING, rationed)
    if is_on[_PLAY_OUTS]:
        _overrule(decision, _PLAY_OUTS, scene.bettered[decision.stage])
    if is_on[_CLEARING]:
        _overrule(decision, _CLEARING, clearing_stage(scene, task, decision.stage, now_s))
    if is_on[_LONGEST_WAIT]:
        leave = decision.walk_leave = walk_leave(scene, task, now_s, slack_s)
        fair = fair_stage(scene, task, decision.stage, leave, now_s, slack_s)
        _overrule(decision, _LONGEST_WAIT, fair)
    if decision.stage == wish:
        decision.rule = NONE


@kernel
def _overrule(decision: Record, rule: int, stage: int) -> None:
    if stage != decision.stage:
        decision.stage, decision.rule = stage, rule
