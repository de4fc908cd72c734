"""From runs to a verdict for each scenario."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from operator import itemgetter
from pathlib import Path
from typing import Any

from sumo_lookahead._comparison.controllers import LOOKAHEAD, TRUE_TRAFFIC, Contender, Logic
from sumo_lookahead._comparison.manifest import Run
from sumo_lookahead._comparison.statistics import Interval, interval
from sumo_lookahead._measure.lost_demand import out_of_order_note

Result = Mapping[str, Any]
Reading = Callable[[Result], float | None]
DELAY: Reading = itemgetter("mean_delay_s")


def _discarded(result: Result) -> float:
    return float(result["dropped"] - result["out_of_order"]["vehicles"])


_MISSING: dict[str, Reading] = {
    "SUMO dropped vehicles before they got onto the road, and they are not counted": _discarded,
    "SUMO removed vehicles on their way, and their delay is cut short": itemgetter("removed"),
    "vehicles without a tripinfo device are not counted": itemgetter("unlisted"),
}
UNDECIDED = "too few seeds to tell"
_NO_VERDICT = "No verdict: that needs runs of a controller and of a baseline with the same seed."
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
    def unsafe(self) -> int:
        return sum(result["unsafe"] > 0 for result in self.results.values())

    def mean(self, read: Reading = DELAY) -> Interval:
        return interval([v for result in self.results.values() if (v := read(result)) is not None])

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
    def outcome(self) -> str:
        ours, best = self.ours, self.best
        return outcome(ours.minus(best), best.mean().mean) if ours and best else UNDECIDED

    def verdict(self) -> str:
        sentences = filter(None, map(self._verdict_on, self.subjects))
        return " ".join(sentences) or _NO_VERDICT

    def _verdict_on(self, entry: Entry) -> str:
        if not (best := self.best) or not (difference := entry.minus(best)):
            return ""
        own_s, rival_s = entry.mean().mean, best.mean().mean
        name = "the look-ahead" if entry.name == LOOKAHEAD else entry.name
        opening = {
            "better": f"{entry.title} beats",
            "worse": f"{entry.title} loses to",
            "tie": f"{entry.title} ties with",
            UNDECIDED: f"There are too few seeds to tell whether {name} beats",
        }[outcome(difference, rival_s)]
        ratio = f", a ratio of {own_s / rival_s:.2f}" if rival_s > 0 else ""
        return (
            f"{opening} the best baseline, {best.name}: {own_s:.1f} s of delay against "
            f"{rival_s:.1f} s{ratio} (difference {difference:+.1f} s)."
        )

    def caveats(self) -> Iterator[str]:
        """Where the controllers' figures do not cover the same people, or not all as written."""
        results = [result for entry in self.entries for result in entry.results.values()]
        if results and (unsorted := results[0]["out_of_order"])["first"]:
            yield f"Caution: {out_of_order_note(unsorted)}"
        for entry in self.entries:
            reads = (own.get("controller") or {} for own in entry.results.values())
            has_read = {own.get("read_true_traffic", False) for own in reads}
            if entry.contender.is_baseline or entry.contender.logic is Logic.PERFECT:
                continue
            if entry.contender.senses == TRUE_TRAFFIC or has_read - {False}:
                verb = "may have read" if None in has_read else "read"
                yield f"Caution: {entry.name} {verb} the true vehicles, which loops cannot."
        for entry in self.subjects:
            solvers = (own.get("solver") or {} for own in entry.results.values())
            if any(own.get("bound_by_waits") for own in solvers) and self.best:
                yield (
                    f"The longest waits probably cost {entry.name} delay, and SUMO's logics have "
                    "no such limits: `--max-wait` and `--max-walk-wait` raise them."
                )
        for fate, read in _MISSING.items():
            counts = {entry.name: entry.mean(read).mean for entry in self.entries}
            is_alike = len(set(counts.values())) == 1
            is_thinned = read is _discarded and self.demand < 1 and is_alike
            yield from () if is_thinned else _caution(fate, counts)
            if any(counts.values()) and not is_alike:
                yield "The counts differ by controller, so the delays are not comparable."
        changes = (change["what"] for result in results for change in result["demand_changes"])
        readings: dict[str, Reading] = {what: partial(_changed, what) for what in changes}
        readings["there were collisions"] = itemgetter("collisions")
        for what, own in readings.items():
            yield from _caution(what, {entry.name: entry.mean(own).mean for entry in self.entries})


def _caution(what: str, counts: Mapping[str, float]) -> Iterator[str]:
    if any(counts.values()):
        listed = ", ".join(f"{name} {round(count, 2):g}" for name, count in counts.items())
        yield f"Caution: {what} (in a mean run: {listed})."


def _changed(what: str, result: Result) -> float:
    return sum(change["count"] for change in result["demand_changes"] if change["what"] == what)


def outcome(difference: Interval | None, baseline: float, *, more_is_better: bool = False) -> str:
    if difference is None or difference.margin is None:
        return UNDECIDED
    if difference.sign:
        return "better" if (difference.sign > 0) == more_is_better else "worse"
    is_narrow = abs(difference.mean) + difference.margin <= _TIE * abs(baseline)
    return "tie" if is_narrow else UNDECIDED


def standings(runs: Sequence[Run]) -> list[Standing]:
    by_scenario = defaultdict(list)
    for run in runs:
        by_scenario[run.scenario].append(run)
    return [_standing(name, own) for name, own in by_scenario.items()]


def _standing(scenario: str, runs: Sequence[Run]) -> Standing:
    entries, failures = list(_entries(runs)), [run for run in runs if run.error is not None]
    twin = next((own for own in entries if own.contender.logic is Logic.NO_PRIORITY), None)
    return Standing(scenario, [own for own in entries if own is not twin], failures, twin)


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
