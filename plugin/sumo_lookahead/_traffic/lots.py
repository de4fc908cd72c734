"""Lots that depend only on what they are drawn for, so that a run repeats in any order."""

import numpy as np

from sumo_lookahead._jit import kernel


@kernel
def lot(subject: int, occasion: int, sample: int) -> float:
    """From 0 to 1, by the mixing function of SplitMix64 (Steele, Lea and Flood, 2014)."""
    bits = np.uint64(0)
    for key in (np.uint64(subject), np.uint64(occasion), np.uint64(sample)):
        bits += key + np.uint64(0x9E3779B97F4A7C15)
        bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
        bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
        bits ^= bits >> np.uint64(31)
    return float(bits >> np.uint64(11)) / 2.0**53
