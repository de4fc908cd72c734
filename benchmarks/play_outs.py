"""What the play-outs gain under perfect sensing: the delay with them over that without.

python -m benchmarks.play_outs SEED SCENARIO.sumocfg...
"""

import sys
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import geometric_mean, median

from sumo_lookahead._control.arbiter import RULES
from sumo_lookahead._control.tuning import Tuning
from sumo_lookahead._machine import usable_cores
from sumo_lookahead._model.settings import Sensing
from sumo_lookahead._model.views import Reason

from benchmarks.fit import delay_s
from benchmarks.tables import print_table

_WITHOUT = Tuning(rules=frozenset(RULES) - {Reason.PLAY_OUTS})


def main(seed: int, scenarios: Sequence[str]) -> None:
    cases = [(path, seed, tuning) for path in scenarios for tuning in (Tuning(), _WITHOUT)]
    with ProcessPoolExecutor(usable_cores()) as pool:
        delays_s = list(pool.map(partial(delay_s, sensing=Sensing.PERFECT), cases))
    pairs = list(zip(delays_s[::2], delays_s[1::2], strict=True))
    ratios = [own_s / other_s for own_s, other_s in pairs]
    rows = [
        (path, *(f"{own_s:.1f}" for own_s in pair), f"{ratio:.2f}")
        for path, pair, ratio in zip(scenarios, pairs, ratios, strict=True)
    ]
    title = (
        f"Mean {geometric_mean(ratios):.3f}, median {median(ratios):.2f}, worst {max(ratios):.2f}"
    )
    print_table(title, ("Scenario", "With", "Without", "Ratio"), rows)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2:])
