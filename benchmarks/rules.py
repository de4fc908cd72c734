"""What each rule of the arbiter is worth: the delay with that one switched off.

python -m benchmarks.rules SEEDS SCENARIO.sumocfg...
"""

import sys
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from statistics import geometric_mean

from sumo_lookahead._control.arbiter import RULES
from sumo_lookahead._control.tuning import Tuning
from sumo_lookahead._machine import usable_cores

from benchmarks.fit import delay_s
from benchmarks.tables import print_table


def delays_s(scenarios: Sequence[str], seeds: int, tuning: Tuning) -> list[float]:
    with ProcessPoolExecutor(usable_cores()) as pool:
        return list(pool.map(delay_s, product(scenarios, range(1, seeds + 1), [tuning])))


def main(seeds: int, scenarios: Sequence[str]) -> None:
    usual_s, rows = delays_s(scenarios, seeds, Tuning()), []
    for rule in RULES:
        without_s = delays_s(scenarios, seeds, Tuning(rules=frozenset(RULES) - {rule}))
        ratios = [own / usual for own, usual in zip(without_s, usual_s, strict=True)]
        changes = (geometric_mean(ratios), min(ratios), max(ratios))
        rows.append((rule, *(f"{100 * (ratio - 1):+.1f} %" for ratio in changes)))
    print_table("Delay without each rule", ("Rule", "Mean", "Best run", "Worst run"), rows)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2:])
