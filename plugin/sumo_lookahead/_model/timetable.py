"""Which program a signal runs at what time of day."""

from dataclasses import dataclass
from math import inf


@dataclass(frozen=True)
class Timetable:
    first: str
    switches: tuple[tuple[float, str], ...] = ()  # in order of time
    period_s: float = 0.0  # after which they repeat; 0 if they do not

    @property
    def programs(self) -> list[str]:
        return list(dict.fromkeys([self.first, *(program for _, program in self.switches)]))

    def program_at(self, time_s: float) -> str:
        past = [program for at_s, program in self._around(time_s) if at_s <= time_s]
        return past[-1] if past else self.first

    def next_switch_s(self, after_s: float) -> float:
        return next((at_s for at_s, _ in self._around(after_s) if at_s > after_s), inf)

    def _around(self, time_s: float) -> list[tuple[float, str]]:
        if not self.period_s:
            return list(self.switches)
        now = int(time_s // self.period_s)
        rounds = range(max(0, now - 1), now + 2)
        return [(n * self.period_s + at_s, name) for n in rounds for at_s, name in self.switches]
