"""Each loop's record of health. Only this part writes it."""

from sumo_lookahead._jit import fields

SOUND, DEAD, STUCK, LACKING = range(4)
LONGEST_SILENCE_S = 600.0
ENOUGH_EVIDENCE = 15.0  # vehicles that a loop should have seen

HEALTH = fields(
    state=int,
    suspicion=float,  # in vehicles that it should have seen
    cleared=float,  # the most that a pulse has proved wrong
    missed=float,  # vehicles, by the others' counts, while it has none
    # The latest vehicle that was lost before it, and found beyond it: when, and how likely, by it
    lost_s=float,
    lost=float,
    found_s=float,
    found=float,
    skips=float,  # vehicles that were both
    silence_s=float,  # since a pulse last began
)
