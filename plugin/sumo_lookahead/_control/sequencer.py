"""Turns wishes for a stage into signal states, and only into safe ones."""

from collections import deque
from collections.abc import Iterable, Mapping
from functools import cache
from math import ceil, inf
from typing import NamedTuple

from sumo_lookahead._model.junction import GREEN, Junction, freedom, gains

_Links = tuple[int, ...]


class _Change(NamedTuple):
    before: int  # the stages
    after: int
    ends: Mapping[int, int]  # of the green of each link that closes
    opening: _Links
    warning: int  # the longest red-amber among them
    safe_start: int  # of the next stage, by the safety times alone


class Sequencer:
    """Keeps every minimum green, amber, red-amber and clearance, whatever it is asked for.

    It counts in simulation steps, so that no time is cut short by rounding.
    """

    def __init__(self, junction: Junction, step_s: float) -> None:
        self._junction, self._step_s = junction, step_s
        self._ended: dict[int, int] = {}  # when each link last lost its green
        self._script: deque[tuple[int, str]] = deque()
        self._design, self._clearance = cache(self._design_change), cache(self._longest_clearance)
        self._under_way: _Change | None = None
        self.stage = 0  # the one being shown, or being changed to
        self.start_s = self.earliest_end_s = inf

    def take_over(self, stage: int, now_s: float) -> None:
        """Continues a stage that is already showing. Any other link may have just closed."""
        now, state = self._steps(now_s), self._junction.stages[stage].state
        self._ended = {link: now for link, letter in enumerate(state) if letter not in GREEN}
        self._under_way = None
        self._begin(stage, now, [(now, state)])

    def request(self, stage: int, now_s: float, extra_red_s: float = 0.0) -> bool:
        """Starts the change to a stage, unless the present one must still be shown."""
        if stage == self.stage or not self.is_free(now_s):
            return False
        now, (length, closing, opening) = self._steps(now_s), self._design(self.stage, stage)
        start = max(now + length, self._cleared(opening))
        ends = {link: start - lead for link, lead in closing.items()}
        self._ended.update(ends)
        warning_s = max((self._junction.links[link].red_amber_s for link in opening), default=0.0)
        self._under_way = _Change(self.stage, stage, ends, opening, self._steps(warning_s), start)
        self._schedule(self._under_way, start + self._steps(max(0.0, extra_red_s)), now)
        return True

    def opens_within(self, now_s: float, time_s: float) -> bool:
        """Whether the change under way is about to give its first red-amber or green."""
        if not self._script or not self._under_way:
            return False
        now, opens = self._steps(now_s), self._steps(self.start_s) - self._under_way.warning
        return now <= min(self._script[0][0], opens) and opens - now < self._steps(time_s)

    def prolong_red(self, now_s: float, time_s: float) -> None:
        """Puts off the links that are about to open."""
        if self._under_way and self.opens_within(now_s, time_s):
            start = self._steps(self.start_s) + self._steps(time_s)
            self._schedule(self._under_way, start, self._steps(now_s))

    @property
    def extra_red_s(self) -> float:
        """What the latest change has been given beyond its safety times."""
        change = self._under_way
        return (self._steps(self.start_s) - change.safe_start) * self._step_s if change else 0.0

    def is_free(self, now_s: float) -> bool:
        return not self._script and now_s >= self.earliest_end_s - self._step_s / 2

    def is_settled(self, now_s: float) -> bool:
        """Free, and with no clearance still running: any safe program may carry on from here."""
        links = tuple(range(len(self._junction.links)))
        return self.is_free(now_s) and self._cleared(links) <= self._steps(now_s)

    def advance(self, now_s: float) -> str | None:
        """The state to show from now on, if one is due."""
        if not self._script or self._script[0][0] > self._steps(now_s):
            return None
        due, state = self._script.popleft()
        if late := self._steps(now_s) - due:  # steps were skipped: what follows must wait as well
            self._script = deque((at + late, later) for at, later in self._script)
            self._ended = {link: end + late for link, end in self._ended.items()}
            self._under_way = None  # its times no longer hold
            self.start_s += late * self._step_s
            self.earliest_end_s += late * self._step_s
        return state

    def script(self) -> list[tuple[float, str]]:
        """The states still to come in the change that is under way."""
        return [(at * self._step_s, state) for at, state in self._script]

    def intergreen_s(self, before: int, after: int) -> float:
        return self._design(before, after)[0] * self._step_s

    def round_s(self) -> float:
        """The longest red when every stage is shown in turn, as briefly as is safe."""
        greens_s = [stage.min_green_s for stage in self._junction.stages]
        changes_s = (
            self.intergreen_s(n - 1, n % len(greens_s)) for n in range(1, len(greens_s) + 1)
        )
        return sum(greens_s) - min(greens_s) + sum(changes_s)

    def _schedule(self, change: _Change, start: int, now: int) -> None:
        ends, links = change.ends, self._junction.links
        moments = {now, start, *ends.values()}
        moments |= {end + self._steps(links[link].amber_s) for link, end in ends.items()}
        moments |= {start - self._steps(links[link].red_amber_s) for link in change.opening}
        script = [(at, self._state(change, start, at)) for at in sorted(moments) if at >= now]
        self._begin(change.after, start, script)

    def _begin(self, stage: int, start: int, script: Iterable[tuple[int, str]]) -> None:
        self.stage, self.start_s = stage, start * self._step_s
        least = max(1, self._steps(self._junction.stages[stage].min_green_s))
        self.earliest_end_s = (start + least) * self._step_s
        self._script = deque(script)

    def _cleared(self, opening: _Links) -> int:
        """When the links that closed in earlier changes are out of the way of these."""
        state = self._junction.stages[self.stage].state
        closed = ((link, end) for link, end in self._ended.items() if state[link] not in GREEN)
        return max((end + self._clearance(link, opening) for link, end in closed), default=0)

    def _design_change(self, before: int, after: int) -> tuple[int, Mapping[int, int], _Links]:
        """Its length, how long before its end each link must close, and the links that open."""
        old, new = self._junction.stages[before].state, self._junction.stages[after].state
        links = self._junction.links
        opening = tuple(k for k in range(len(old)) if freedom(new[k]) > freedom(old[k]))
        closing = {
            link: max(self._steps(links[link].amber_s), self._clearance(link, opening))
            for link in range(len(old))
            if old[link] in GREEN and freedom(new[link]) < freedom(old[link])
        }
        warnings = [self._steps(links[link].red_amber_s) for link in gains(old, new)]
        return max([0, *closing.values(), *warnings]), closing, opening

    def _longest_clearance(self, link: int, opening: _Links) -> int:
        clearance_s = self._junction.links[link].clearance_s
        return self._steps(max((clearance_s.get(other, 0.0) for other in opening), default=0.0))

    def _state(self, change: _Change, start: int, at: int) -> str:
        stages, ends = self._junction.stages, change.ends
        old, new = stages[change.before].state, stages[change.after].state
        if at >= start:
            return new
        letters = []
        for link, times in enumerate(self._junction.links):
            letter = min(old[link], new[link], key=freedom)
            if link in ends and at < ends[link]:
                letter = old[link]
            elif link in ends and at < ends[link] + self._steps(times.amber_s):
                letter = "y"
            elif letter not in GREEN and new[link] in GREEN:
                letter = "u" if at >= start - self._steps(times.red_amber_s) else letter
            letters.append(letter)
        return "".join(letters)

    def _steps(self, time_s: float) -> int:
        return ceil(time_s / self._step_s - 1e-6)
