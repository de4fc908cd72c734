"""What it takes to get from one signal state to another: who closes when, and who opens."""

from collections.abc import Mapping
from functools import cache
from math import ceil
from typing import NamedTuple

from sumo_lookahead._model.junction import GREEN, Junction, SignalGroup, freedom

_MOVING = "GgoO"  # aspects that must be followed by amber
_RED_REVERT_S = 2.0  # the least red of a stream that is stopped only to avoid a trap (NEMA TS 2)
Opening = tuple[int, bool]  # a group, and whether it opens from red


class Change(NamedTuple):
    length: int
    closing: Mapping[int, int]  # by link: how long before the end of the change its green ends
    opening: tuple[int, ...]  # links, which all gain right of way at the end
    opening_groups: frozenset[Opening]
    interrupts: bool  # a link that could stay green closes too, to avoid a yellow trap


class Changes:
    """Counts in simulation steps, so that no time is cut short by rounding."""

    def __init__(self, junction: Junction, step_s: float) -> None:
        self._junction, self._step_s = junction, step_s
        self.between, self.intergreen = cache(self._design), cache(self._longest_intergreen)

    def steps(self, time_s: float) -> int:
        return ceil(time_s / self._step_s - 1e-6)

    def group(self, link: int) -> SignalGroup:
        return self._junction.groups[self._junction.group_of[link]]

    def _design(self, old: str, new: str) -> Change:
        junction, links = self._junction, range(len(old))
        losing = {k for k in links if old[k] in _MOVING and freedom(new[k]) < freedom(old[k])}
        opposed = junction.geometry.opposed - junction.own_traps
        traps = [(turn, other) for turn, other in opposed if old[turn] + old[other] == "gG"]
        oncoming = (self.group(other).links for turn, other in traps if turn in losing)
        ending = losing | {link for own in oncoming for link in own if old[link] in _MOVING}
        if ending != losing:  # a turn that has no head of its own stops with its approach
            ending |= {k for link in losing for k in self.group(link).links if old[k] in _MOVING}
        opening = tuple(
            k for k in links if freedom(new[k]) > (0 if k in ending else freedom(old[k]))
        )
        groups = frozenset(
            (junction.group_of[k], k in ending or old[k] not in GREEN) for k in opening
        )
        closing = {}
        for link in ending:
            own = self.group(link)
            reopens = self.steps(own.red_amber_s) if new[link] in GREEN else 0
            own_time = self.steps(max(own.amber_s, own.flashing_s)) + reopens
            closing[link] = max(own_time, self.intergreen(junction.group_of[link], groups))
        if ending != losing:
            revert = max(self._red_revert(link) for link in ending)
            closing = {link: max(lead, revert) for link, lead in closing.items()}
        for turn, other in traps:  # the oncoming traffic gets amber no later than the turner
            for link in self.group(other).links if turn in closing else ():
                if link in closing:
                    closing[link] = max(closing[link], closing[turn])
        warnings = (self.steps(self.group(k).red_amber_s) for k in opening if new[k] in GREEN)
        length = max([0, *closing.values(), *warnings])
        return Change(length, closing, opening, groups, interrupts=ending != losing)

    def _red_revert(self, link: int) -> int:
        """From the end of a green until it may begin again: no sooner than a rival's could."""
        own, groups = self.group(link), self._junction.groups
        rivals = frozenset((n, True) for n in own.clearance_s if not groups[n].is_crossing)
        least = self.steps(own.amber_s) + self.steps(_RED_REVERT_S) + self.steps(own.red_amber_s)
        return max(least, self.intergreen(self._junction.group_of[link], rivals))

    def _longest_intergreen(self, ending: int, opening: frozenset[Opening]) -> int:
        """Amber and all-red are each rounded up, so that neither takes from the other."""
        junction, longest = self._junction, 0
        amber = self.steps(junction.groups[ending].amber_s)
        first_s = max(junction.groups[ending].amber_s, junction.groups[ending].flashing_s)
        for group, is_from_red in opening:
            if (clearance_s := junction.groups[ending].clearance_s.get(group)) is not None:
                all_red = (
                    self.steps(junction.groups[group].all_red_s) if amber and is_from_red else 0
                )
                clearance = self.steps(first_s) + self.steps(clearance_s - first_s)
                longest = max(longest, clearance, amber + all_red if all_red else 0)
        return longest
