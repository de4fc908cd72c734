"""The two rules that keep the order of the stages from locking the junction."""

from sumo_lookahead._control.arrays import Scene
from sumo_lookahead._control.safety.barred_exits import unbarred_stage
from sumo_lookahead._control.safety.second_lines import releasing_stage
from sumo_lookahead._jit import kernel
from sumo_lookahead._solver.arrays import NONE, Task


@kernel
def safe_stage(scene: Scene, task: Task, wish: int, now_s: float) -> int:
    """The wish, unless it would shut turners in, or somebody bars its way out."""
    first = releasing_stage(scene, task, wish, now_s)
    return unbarred_stage(scene, task, wish, now_s) if first == NONE else first
