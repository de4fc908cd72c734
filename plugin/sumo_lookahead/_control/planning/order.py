"""Which stages may follow each other."""

import numpy as np

from sumo_lookahead._control.safety.sequencer import Sequencer


def allowed_successors(sequencer: Sequencer, *, is_fixed: bool) -> list[list[int]]:
    """Where the wanted order never comes back to some stage, the next in the list may follow too.

    A free order leaves out the changes that must stop a green stream to avoid a yellow trap.
    """
    stages = sequencer.junction.stages
    numbers = range(len(stages))

    def is_allowed(before: int, after: int) -> bool:
        if after in stages[before].successors:
            return True
        return not is_fixed and after != before and not sequencer.change(before, after).interrupts

    allowed = np.array([[is_allowed(before, after) for after in numbers] for before in numbers])
    staying = np.eye(len(stages), dtype=bool)
    if not np.linalg.matrix_power(allowed | staying, len(stages)).all():
        allowed = np.roll(staying, 1, axis=1) | (allowed & (not is_fixed))
    return [np.flatnonzero(row).tolist() for row in allowed]
