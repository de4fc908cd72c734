"""What may overrule the search's wish for a stage, and the one place where that is settled."""

from sumo_lookahead._control.arrays import Scene
from sumo_lookahead._control.planning.longest_wait import MAY_WALK, fair_stage, walk_leave
from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._model.views import Reason
from sumo_lookahead._solver.arrays import NONE, Task

# Each may overrule all before it. The second and third are the judge's.
RULES = (Reason.TURNERS, Reason.PLAY_OUTS, Reason.CLEARING, Reason.LONGEST_WAIT)
TURNERS, PLAY_OUTS, CLEARING, _LONGEST_WAIT = range(len(RULES))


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
    if scene.policy[0].keeps_longest_wait:
        leave = decision.walk_leave = walk_leave(scene, task, now_s, slack_s)
        fair = fair_stage(scene, task, decision.stage, leave, now_s, slack_s)
        if fair != decision.stage:
            decision.stage, decision.rule = fair, _LONGEST_WAIT
    if decision.stage == decision.wish:
        decision.rule = NONE
