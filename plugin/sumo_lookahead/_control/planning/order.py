"""Which stages may follow each other."""

import numpy as np

from sumo_lookahead._control.safety.sequencer import Sequencer


def allowed_successors(sequencer: Sequencer, *, is_fixed: bool) -> list[list[int]]:
    """Where the wanted order never comes back to some stage, the next in the list may follow too.

    A free order leaves out the changes that must stop a green stream to avoid a yellow trap,
    but for that from a stage to its own lead-lag stage. No lead-lag stage follows another, as the
    program has no intergreen between its two directions.
    """
    stages, own = sequencer.junction.stages, len(sequencer.junction.own_stages)
    numbers = range(len(stages))

    def is_allowed(before: int, after: int) -> bool:
        if after in stages[before].successors:
            return True
        if is_fixed or after == before or min(before, after) >= own:
            return False
        is_cut_off = after >= own and before in stages[after].successors
        return is_cut_off or not sequencer.change(before, after).interrupts

    allowed = np.array([[is_allowed(before, after) for after in numbers] for before in numbers])
    among_own, staying = allowed[:own, :own], np.eye(own, dtype=bool)
    if not np.linalg.matrix_power(among_own | staying, own).all():
        among_own[:] = np.roll(staying, 1, axis=1) | (among_own & (not is_fixed))
    return [np.flatnonzero(row).tolist() for row in allowed]
