"""What is known of the traffic around one signal, and samples of what is yet to come."""

from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumo_lookahead._jit import records
from sumo_lookahead._traffic.arrays import COMING, GATE, GONE, NONE, VEHICLE, Roads, Samples
from sumo_lookahead._traffic.play_outs import HORIZON_S

SAMPLES = 6
MOST_VEHICLES = 800  # in one sample
_MEMORY_S = 400.0  # of arrivals
_RED_S = (10.0, 40.0)  # at another signal, beyond what its plan tells


class Sightings:
    def __init__(self, roads: Roads, aspects: NDArray[Any]) -> None:
        """`aspects` has `opens_s` and `closes_s` for the lines that the segments name."""
        self.roads, self._aspects = roads, aspects.view(np.ndarray)
        self._gated = np.flatnonzero(roads.segments.line != NONE)
        self._lines = roads.segments.line[self._gated]
        self._plans = self._aspects[self._lines]
        self.present = self._recent = np.zeros(0, VEHICLE)  # `held_s` of the second: when it came
        self._began_s = self._now_s = inf
        self._dice = np.random.default_rng(0)  # fixed, so that a run repeats
        self._samples = Samples(
            records((SAMPLES, MOST_VEHICLES + 1), VEHICLE),
            records((SAMPLES, len(roads.segments)), GATE),
        )

    def note(self, now_s: float, present: NDArray[Any], are_new: NDArray[np.bool_]) -> None:
        """Before any signal decides, so that their order makes no difference."""
        self.present, self._plans = present, self._aspects[self._lines]
        self._began_s, self._now_s = min(self._began_s, now_s), now_s
        if are_new.any():
            new = present[are_new]
            new["held_s"], new["status"] = now_s, COMING
            self._recent = np.concatenate([self._recent, new], dtype=VEHICLE)
        self._recent = self._recent[np.searchsorted(self._recent["held_s"], now_s - _MEMORY_S) :]

    def draw(self) -> Samples:
        """Each of the recent arrivals may come again, at any time."""
        memory_s = min(_MEMORY_S, max(self._now_s - self._began_s, HORIZON_S))
        vehicles, count = self._samples.vehicles.view(np.ndarray), len(self.present[:MOST_VEHICLES])
        vehicles[:, :count] = self.present[:count]
        for sample in vehicles:
            times_s = self._dice.uniform(0, memory_s, len(self._recent))
            chosen = np.flatnonzero(times_s < HORIZON_S)[: MOST_VEHICLES - count]
            end = count + len(chosen)
            sample[count:end] = self._recent[chosen]
            sample["held_s"][count:end], sample["status"][end] = times_s[chosen], GONE
        if len(self._gated):
            self._draw_gates()
        return self._samples

    def _draw_gates(self) -> None:
        gates, red_s = (
            self._samples.gates.view(np.ndarray),
            self._dice.uniform(*_RED_S, (SAMPLES, 1)),
        )
        opens_s, closes_s = (self._plans[key] - self._now_s for key in ("opens_s", "closes_s"))
        gates["opens_s"][:, self._gated] = np.where(opens_s < inf, opens_s, red_s)
        gates["closes_s"][:, self._gated] = closes_s
        gates["reopens_s"][:, self._gated] = closes_s + red_s
