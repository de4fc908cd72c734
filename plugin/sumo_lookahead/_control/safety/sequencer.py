"""Turns wishes for a stage or a crossing into signal states, and only into safe ones."""

from collections.abc import Collection, Iterable
from functools import cache
from itertools import groupby
from math import inf
from typing import NamedTuple

from sumo_lookahead._control.safety.changes import Change, Changes, Opening
from sumo_lookahead._model.junction import AMBER, FLASHING, GREEN, Junction, freedom

_KEPT = "GgsoOr"  # aspects that can stand for any time
_LONG_AGO = -(10**15)


class _Switch(NamedTuple):
    at: int
    link: int
    letter: str
    ends_walk: bool = False

    @property
    def opens(self) -> bool:
        return self.letter == "u" or (freedom(self.letter) > 0 and not self.ends_walk)


class Sequencer:
    """Keeps every minimum green, amber, red-amber and intergreen, whatever it is asked for."""

    def __init__(self, junction: Junction, step_s: float) -> None:
        self.junction, self._step_s = junction, step_s
        self._changes = Changes(junction, step_s)
        self._steps = self._changes.steps
        self._vehicles = [junction.without_crossings(stage.state) for stage in junction.stages]
        self._min_greens = [self._steps(junction.groups[n].min_green_s) for n in junction.group_of]
        self._target = cache(self._keeping_crossings)
        self._script: list[_Switch] = []  # in order of time
        self._began: dict[int, int] = {}  # when each link last gained right of way, or will
        self._ended: dict[int, int] = {}  # and when it lost its green
        self._safe_start = self._start = self._held_back = 0
        self._obstacles: list[tuple[int, int]] | None = None
        self.shown = self._goal = ""  # now, and at the end of the script
        self.stage = 0  # the one being shown, or being changed to
        self.start_s = self.earliest_end_s = inf
        self.is_stopped = False  # all are red, or about to be

    def take_over(self, state: str, now_s: float) -> None:
        """Carries on from any state. Each link may have changed to its aspect only just now."""
        now, links = self._steps(now_s), range(len(state))
        self.shown, self.is_stopped = state, False
        # SUMO lets traffic drive on at a letter that it does not know.
        goal = [c if c in _KEPT else "r" if c in AMBER + "u" else "g" for c in state]
        closing = {k: self._amber(k) for k in links if state[k] in AMBER}
        closing |= {k: own for k in links if state[k] == FLASHING and (own := self._flashing(k))}
        goal = ["r" if link in closing else letter for link, letter in enumerate(goal)]
        self._goal = "".join(goal)
        self._began = {link: now for link in links if freedom(goal[link])}
        self._ended = {link: now for link in links if goal[link] not in GREEN}
        self._script = []
        self._add(_Switch(now + closing.get(link, 0), link, goal[link]) for link in links)
        if (stage := self.junction.stage_showing(state)) is not None:
            self._safe_start, self._held_back = now, 0
            self._begin(stage, now)
            return

        def kept(stage: int) -> int:
            """A link that shows amber is not to turn green again at once."""
            pairs = list(zip(state, self.junction.stages[stage].state, strict=True))
            reopened = sum(old in AMBER and new in GREEN for old, new in pairs)
            return sum(0 < freedom(old) <= freedom(new) for old, new in pairs) - reopened

        stage = max(range(len(self._vehicles)), key=kept)
        self._change(self._target(stage, self._goal), stage, now)

    def request(self, stage: int, now_s: float) -> bool:
        """Starts the change to a stage, unless the present one must still be shown."""
        if stage == self.stage or not self.is_free(now_s):
            return False
        self._change(self._target(stage, self._goal), stage, self._steps(now_s))
        return True

    def stop(self, now_s: float) -> None:
        """Changes to red for all, if it is free to. Only `take_over` can follow."""
        if self.is_free(now_s) and not self.is_stopped:
            self._change("r" * len(self._goal), self.stage, self._steps(now_s))
            self.is_stopped, self.earliest_end_s = True, self.start_s

    def open_crossing(self, group: int, now_s: float) -> None:
        """As soon as is safe, and as far as the stage allows: a lead-lag stage may hold a part."""
        own, allowed = self.junction.groups[group], self.junction.stages[self.stage].state
        links = [link for link in own.links if allowed[link] in GREEN and not self.is_open(link)]
        is_busy = self.is_stopped or any(switch.link in links for switch in self._script)
        if own.is_crossing and links and not is_busy:
            soonest = self._steps(now_s) + self._steps(own.red_amber_s)
            at = max(soonest, self._start, self._cleared(frozenset([(group, True)])))
            self._open(links, allowed, at)

    def close_crossing(self, group: int, now_s: float) -> None:
        """If it has had its minimum green."""
        own, now = self.junction.groups[group], self._steps(now_s)
        links = list(filter(self.is_open, own.links)) if own.is_crossing else []
        is_busy = any(switch.link in links for switch in self._script)
        if links and not is_busy and all(self._may_end(link) <= now for link in links):
            self._close(dict.fromkeys(links, now))

    def is_open(self, link: int) -> bool:
        """Or about to be."""
        return self._goal[link] in GREEN

    def opens_within(self, now_s: float, time_s: float) -> bool:
        """Whether the change under way is about to give its first red-amber or green."""
        if not self._script or "u" in self.shown:
            return False
        now, opens = self._steps(now_s), next((s.at for s in self._script if s.opens), _LONG_AGO)
        is_on_time = now <= self._script[0].at and now <= opens <= self._start
        return is_on_time and opens - now < self._steps(time_s) and self._goal != self.shown

    def prolong_red(self, now_s: float, time_s: float) -> None:
        """Puts off the links that are about to open."""
        if self.opens_within(now_s, time_s):
            self._put_off(range(len(self.shown)), self._steps(time_s))
            self._begin(self.stage, self._start + self._steps(time_s))

    def hold_back(self, links: Collection[int], now_s: float, time_s: float) -> set[int]:
        """Puts off those of the links that are about to open from red, and returns them."""
        now, later = self._steps(now_s), self._steps(time_s)
        is_on_time = all(now <= switch.at for switch in self._script)
        soon = (s.link for s in self._script if is_on_time and s.opens and s.at < now + later)
        if due := {link for link in soon if link in links and self.shown[link] == "r"}:
            self._put_off(due, later)
            self._held_back += later
        return due

    @property
    def extra_red_s(self) -> float:
        """The most that a link has been given beyond its safety times, in the latest change."""
        return (self._start - self._safe_start + self._held_back) * self._step_s

    def is_free(self, now_s: float) -> bool:
        if now_s < self.earliest_end_s - self._step_s / 2:
            return False
        return not self._script or not any(switch.opens for switch in self._script)

    def is_settled(self, now_s: float) -> bool:
        """With no safety time still running: any safe program may carry on from here."""
        now, groups = self._steps(now_s), range(len(self.junction.groups))
        greens = (link for link, letter in enumerate(self._goal) if letter in GREEN)
        return (
            not self._script
            and self.is_free(now_s)
            and self._cleared(frozenset((group, True) for group in groups)) <= now
            and all(self._may_end(link) <= now for link in greens)
        )

    def delays_s(self, now_s: float) -> list[float]:
        """How much longer than its intergreen a change to each stage would take from now."""
        if self._obstacles is None:
            self._obstacles = [self._obstacle(stage) for stage in range(len(self._vehicles))]
        now, step_s = self._steps(now_s), self._step_s
        return [max(lead, until - now) * step_s for lead, until in self._obstacles]

    def advance(self, now_s: float) -> str | None:
        """The state to show from now on, if one is due."""
        if not self._script or (due := self._script[0].at) > self._steps(now_s):
            return None
        self.shown = _with(self.shown, (switch for switch in self._script if switch.at == due))
        self._script = [switch for switch in self._script if switch.at > due]
        if late := self._steps(now_s) - due:  # steps were skipped: what follows must wait as well
            self._script = [switch._replace(at=switch.at + late) for switch in self._script]
            for times in (self._began, self._ended):
                times.update({link: at + late for link, at in times.items()})
            self._safe_start += late
            self._begin(self.stage, self._start + late)
        return self.shown

    def script(self) -> list[tuple[float, str]]:
        """The states still to come."""
        states, state = [], self.shown
        for at, switches in groupby(self._script, lambda switch: switch.at):
            states.append((at * self._step_s, state := _with(state, switches)))
        return states

    def change(self, before: int, after: int) -> Change:
        """With no crossing in use."""
        return self._changes.between(self._vehicles[before], self._vehicles[after])

    def intergreen_s(self, before: int, after: int) -> float:
        return self.change(before, after).length * self._step_s

    def lead_s(self, group: int) -> float:
        """How much longer a crossing makes the program's own changes when it is open."""
        links, stages, leads = self.junction.groups[group].links, self.junction.stages, [0]
        for number, stage in enumerate(stages):
            opened = _with(self._vehicles[number], (_Switch(0, k, stage.state[k]) for k in links))
            for after in stage.successors:
                if stages[after].state[links[0]] not in GREEN:
                    change = self._changes.between(opened, self._vehicles[after])
                    leads.append(change.length - self.change(number, after).length)
        return max(leads) * self._step_s

    def round_s(self) -> float:
        """The longest red when every stage is shown in turn, as briefly as is safe."""
        greens_s = [stage.min_green_s for stage in self.junction.own_stages]
        changes_s = (
            self.intergreen_s(n - 1, n % len(greens_s)) for n in range(1, len(greens_s) + 1)
        )
        return sum(greens_s) - min(greens_s) + sum(changes_s)

    def _keeping_crossings(self, stage: int, goal: str) -> str:
        """A stage's state, in which the crossings that it allows stay as they are in `goal`."""
        letters = zip(self._vehicles[stage], self.junction.stages[stage].state, goal, strict=True)
        return "".join(most if now in GREEN else least for least, most, now in letters)

    def _obstacle(self, stage: int) -> tuple[int, int]:
        """How much longer open crossings make a change, and until when other times are running."""
        change = self._changes.between(self._goal, self._target(stage, self._goal))
        usual = self.change(self.stage, stage).length
        return max(0, change.length - usual), self._not_before(change) - usual

    def _not_before(self, change: Change) -> int:
        greens = (self._may_end(link) + lead for link, lead in change.closing.items())
        return max([self._cleared(change.opening_groups), *greens])

    def _change(self, target: str, stage: int, now: int) -> None:
        change = self._changes.between(self._goal, target)
        ambers_end = max((switch.at for switch in self._script), default=now)
        start = max(now + change.length, self._not_before(change), ambers_end)
        # An aspect that needs no amber, such as right on red, ends at once.
        dropped = [
            _Switch(now, link, new)
            for link, (old, new) in enumerate(zip(self._goal, target, strict=True))
            if link not in change.closing and link not in change.opening and old != new
        ]
        self._add(dropped)
        self._close({link: start - lead for link, lead in change.closing.items()})
        self._open(change.opening, target, start)
        self._safe_start, self._held_back = start, 0
        self._begin(stage, start)

    def _close(self, ends: dict[int, int]) -> None:
        self._ended |= ends
        switches = []
        for link, end in ends.items():
            amber, flashing = self._amber(link), self._flashing(link)
            if flashing:
                switches.append(_Switch(end, link, FLASHING, ends_walk=True))
            elif amber:
                switches.append(_Switch(end, link, "y"))
            switches.append(_Switch(end + max(amber, flashing), link, "r"))
        self._add(switches)

    def _open(self, links: Iterable[int], state: str, at: int) -> None:
        switches = []
        for link in links:
            warning = self._steps(self._changes.group(link).red_amber_s)
            if warning and state[link] in GREEN and self._goal[link] not in GREEN:
                switches.append(_Switch(at - warning, link, "u"))
            switches.append(_Switch(at, link, state[link]))
            self._began[link] = at
        self._add(switches)

    def _put_off(self, links: Collection[int], later: int) -> None:
        moved = [s for s in self._script if s.opens and s.link in links]
        self._began |= {s.link: s.at + later for s in moved if s.letter != "u"}
        self._script = [s for s in self._script if s not in moved]
        self._add(s._replace(at=s.at + later) for s in moved)

    def _add(self, switches: Iterable[_Switch]) -> None:
        self._script = sorted([*self._script, *switches], key=lambda switch: switch.at)
        self._goal, self._obstacles = _with(self.shown, self._script), None

    def _begin(self, stage: int, start: int) -> None:
        least = max(1, self._steps(self.junction.stages[stage].min_green_s))
        self.stage, self._start, self._obstacles = stage, start, None
        self.start_s, self.earliest_end_s = start * self._step_s, (start + least) * self._step_s

    def _cleared(self, opening: frozenset[Opening]) -> int:
        """When the links that closed in earlier changes are out of the way of these."""
        group_of, intergreen = self.junction.group_of, self._changes.intergreen
        closed = ((k, end) for k, end in self._ended.items() if self._goal[k] not in GREEN)
        return max((end + intergreen(group_of[k], opening) for k, end in closed), default=_LONG_AGO)

    def _may_end(self, link: int) -> int:
        return self._began[link] + self._min_greens[link]

    def _amber(self, link: int) -> int:
        return self._steps(self._changes.group(link).amber_s)

    def _flashing(self, link: int) -> int:
        return self._steps(self._changes.group(link).flashing_s)


def _with(state: str, switches: Iterable[_Switch]) -> str:
    letters = list(state)
    for switch in switches:
        letters[switch.link] = switch.letter
    return "".join(letters)
