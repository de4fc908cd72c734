"""From runs to how each controller stands on each scenario."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter
from pathlib import Path
from typing import Any

from sumo_lookahead._comparison.controllers import LOOKAHEAD, Contender, Logic
from sumo_lookahead._comparison.manifest import Run
from sumo_lookahead._comparison.statistics import Interval, interval

Result = Mapping[str, Any]
Reading = Callable[[Result], float | None]
DELAY: Reading = itemgetter("mean_delay_s")


UNDECIDED = "too few seeds to tell"
_TIE = 0.05  # the whole interval of a difference lies within this share of the baseline's figure


@dataclass(frozen=True)
class Entry:
    """One controller on one scenario."""

    contender: Contender
    parameters: Mapping[str, str]
    results: dict[int, Result]  # by seed
    folder: Path  # of its first run

    @property
    def name(self) -> str:
        return self.contender.name

    @property
    def title(self) -> str:
        """Its name at the start of a sentence."""
        return "The look-ahead" if self.name == LOOKAHEAD else self.name

    @property
    def called(self) -> str:
        """And within one."""
        return "the look-ahead" if self.name == LOOKAHEAD else self.name

    @property
    def first(self) -> Result:
        return next(iter(self.results.values()))

    @property
    def unsafe(self) -> int:
        return sum(result["unsafe"] > 0 for result in self.results.values())

    def mean(self, read: Reading = DELAY) -> Interval:
        return interval([v for result in self.results.values() if (v := read(result)) is not None])

    def average(self, read: Reading) -> float | None:
        """None if no run has that figure."""
        has_any = any(read(result) is not None for result in self.results.values())
        return self.mean(read).mean if has_any else None

    def minus(self, other: "Entry", read: Reading = DELAY) -> Interval | None:
        """The difference, seed by seed."""
        seeds = [seed for seed in self.results if seed in other.results]
        pairs = [(read(self.results[seed]), read(other.results[seed])) for seed in seeds]
        differences = [own - rival for own, rival in pairs if own is not None and rival is not None]
        return interval(differences) if differences else None


@dataclass(frozen=True)
class Standing:
    scenario: str
    entries: Sequence[Entry]
    failures: Sequence[Run]
    without_priority: Entry | None = None  # the look-ahead, where somebody had priority
    against: str | None = None

    def named(self, name: str) -> Entry | None:
        return next((entry for entry in self.entries if entry.name == name), None)

    @property
    def ours(self) -> Entry | None:
        """The first of the subjects, which the report looks at most closely."""
        return next(iter(self.subjects), None)

    @property
    def subjects(self) -> list[Entry]:
        """Those that get a verdict: users' own, and the look-ahead under each setting."""
        return [e for e in self.entries if e.contender.logic in (Logic.USER, Logic.LOOKAHEAD)]

    @property
    def demand(self) -> float:
        return next((float(r["demand"]) for e in self.entries for r in e.results.values()), 1.0)

    @property
    def best(self) -> Entry | None:
        baselines = [entry for entry in self.entries if entry.contender.is_baseline]
        return min(baselines, key=lambda entry: entry.mean().mean, default=None)

    @property
    def sumos_best(self) -> Entry | None:
        logics = [entry for entry in self.entries if entry.contender.is_sumos_actuation]
        return min(logics, key=lambda entry: entry.mean().mean, default=None)

    @property
    def rival(self) -> Entry | None:
        """The one that the detail is set against at first."""
        wanted = self.named(self.against or ""), self.sumos_best, self.best, *self.entries
        return next((own for own in wanted if own and self.ours and own is not self.ours), None)


def outcome(difference: Interval | None, baseline: float, *, more_is_better: bool = False) -> str:
    if difference is None or difference.margin is None:
        return UNDECIDED
    if difference.sign:
        return "better" if (difference.sign > 0) == more_is_better else "worse"
    is_narrow = abs(difference.mean) + difference.margin <= _TIE * abs(baseline)
    return "tie" if is_narrow else UNDECIDED


def standings(runs: Sequence[Run], against: str | None = None) -> list[Standing]:
    by_scenario = defaultdict(list)
    for run in runs:
        by_scenario[run.scenario].append(run)
    return [_standing(name, own, against) for name, own in by_scenario.items()]


def _standing(scenario: str, runs: Sequence[Run], against: str | None) -> Standing:
    entries, failures = list(_entries(runs)), [run for run in runs if run.error is not None]
    twin = next((own for own in entries if own.contender.logic is Logic.NO_PRIORITY), None)
    return Standing(scenario, [own for own in entries if own is not twin], failures, twin, against)


def _entries(runs: Sequence[Run]) -> Iterator[Entry]:
    """For each controller, its variant with the least delay among those with the most runs."""
    for name in dict.fromkeys(run.contender.name for run in runs):
        variants: dict[int, Entry] = {}
        for run in runs:
            if run.contender.name == name and run.result is not None:
                parameters = run.contender.variants[run.variant]
                entry = variants.setdefault(
                    run.variant, Entry(run.contender, parameters, {}, run.folder)
                )
                entry.results[run.seed] = run.result
        if variants:
            yield min(variants.values(), key=lambda entry: (-len(entry.results), entry.mean().mean))
