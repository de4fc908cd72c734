"""Fits the planner's weights over many scenarios, and says how much each matters.

python -m benchmarks.fit ROUNDS SCENARIO.sumocfg...

Single runs are too noisy to compare two settings by. So each scenario is run with all weights
scaled up or down at random, and again with the opposite; a regression over all these pairs gives
each weight's slope. A round then moves each weight whose slope stands out from the noise.
"""

import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict, replace
from math import log
from pathlib import Path

import numpy as np
from sumo_lookahead._control.planning.weights import Weights
from sumo_lookahead._control.tuning import Tuning
from sumo_lookahead._machine import usable_cores
from sumo_lookahead._model.settings import Launch, Settings
from sumo_lookahead._runtime.installation import install
from sumo_lookahead._runtime.loop_control import LoopControl
from sumo_lookahead._runtime.run import make_run
from sumo_lookahead._scenario.locate import locate
from sumo_lookahead._scenario.reader import read_scenario

from benchmarks.delay import everybodys_delay_s
from benchmarks.tables import print_table

_FACTOR = 1.4  # by which a weight is tried higher and lower
_PAIRS_PER_WEIGHT = 20
_MOST_LOG_RATIO = 0.7  # one jam must not outvote all other runs


def delay_s(case: tuple[str, int, Tuning]) -> float:
    path, seed, tuning = case
    scenario = read_scenario(locate(path))
    installation = replace(install(scenario, Settings()), tuning=tuning)
    with tempfile.TemporaryDirectory() as folder:
        record = make_run(LoopControl(installation), Launch(seed=seed), Path(folder))
    return everybodys_delay_s(asdict(record.figures))


def improved(weights: Weights, scenarios: Sequence[str], dice: np.random.Generator) -> Weights:
    pairs = max(len(scenarios), _PAIRS_PER_WEIGHT * len(weights))
    signs, seeds = dice.choice([-1, 1], (pairs, len(weights))), dice.integers(1000, 10**6, pairs)
    cases = [
        (
            scenarios[n % len(scenarios)],
            int(seeds[n]),
            Tuning(Weights(*weights * _FACTOR ** (way * own))),
        )
        for n, own in enumerate(signs)
        for way in (1, -1)
    ]
    with ProcessPoolExecutor(usable_cores()) as pool:
        logs = np.array([log(delay) for delay in pool.map(delay_s, cases)])
    ratios = np.clip(logs[::2] - logs[1::2], -_MOST_LOG_RATIO, _MOST_LOG_RATIO)
    slopes = np.linalg.lstsq(signs, ratios, rcond=None)[0]
    error = np.std(ratios - signs @ slopes) / np.sqrt(pairs - len(weights))
    steps = -np.sign(slopes) * (np.abs(slopes) > 2 * error)
    better = Weights(*(float(f"{value:.3g}") for value in weights * _FACTOR ** (steps / 2)))
    rows = [
        (name, f"{old:g}", f"{100 * slope:+.1f} ± {200 * error:.1f} %", f"{new:g}")
        for name, old, slope, new in zip(Weights._fields, weights, slopes, better, strict=True)
    ]
    print_table("One round", ("Weight", "Was", "Delay when doubled", "Now"), rows)
    return better


def main(rounds: int, scenarios: Sequence[str]) -> None:
    weights, dice = Weights(), np.random.default_rng(1)
    for _ in range(rounds):
        weights = improved(weights, scenarios, dice)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2:])
