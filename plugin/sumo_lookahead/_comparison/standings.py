"""From runs to a verdict for each scenario."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

from sumo_lookahead._comparison.batch import Run
from sumo_lookahead._comparison.controllers import LOOKAHEAD, Contender
from sumo_lookahead._comparison.statistics import Interval, interval

Result = Mapping[str, Any]
Reading = Callable[[Result], float | None]
DELAY: Reading = itemgetter("mean_delay_s")
_MISSING = {
    "dropped": "SUMO dropped vehicles before they got onto the road, and they are not counted",
    "removed": "SUMO removed vehicles on their way, and their delay is cut short",
    "unlisted": "vehicles without a tripinfo device are not counted",
}
_OUTCOMES = {-1: "better", 0: "tie", 1: "worse", None: "undecided"}


@dataclass(frozen=True)
class Entry:
    """One controller on one scenario."""

    contender: Contender
    parameters: Mapping[str, str]
    results: Mapping[int, Result]  # by seed

    @property
    def name(self) -> str:
        return self.contender.name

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

    def remarks(self) -> Iterator[str]:
        """What its signal logs show to be wrong with it."""
        results = self.results.values()
        if self.unsafe:
            breach = next(breach for result in results for breach in result["breaches"])
            yield f"failed the safety audit in {self.unsafe} of {len(results)} runs ({breach})"
        if self.contender.is_adaptive:
            if inactive := {signal for result in results for signal in result["inactive"]}:
                yield f"was not in charge throughout at {_listed(inactive)}"
            if unvaried := set.intersection(*(set(result["unvaried"]) for result in results)):
                yield f"never varied its greens at {_listed(unvaried)}"


@dataclass(frozen=True)
class Standing:
    scenario: str
    entries: Sequence[Entry]
    failures: Sequence[Run]

    @property
    def ours(self) -> Entry | None:
        return next((entry for entry in self.entries if entry.name == LOOKAHEAD), None)

    @property
    def best(self) -> Entry | None:
        baselines = [entry for entry in self.entries if entry.contender.is_baseline]
        return min(baselines, key=lambda entry: entry.mean().mean, default=None)

    @property
    def outcome(self) -> str:
        return outcome(self.ours.minus(self.best) if self.ours and self.best else None)

    def verdict(self) -> str:
        ours, best = self.ours, self.best
        if not ours or not best or not (difference := ours.minus(best)):
            return "No verdict: that needs runs of lookahead and of a baseline with the same seed."
        opening = {
            "better": "The look-ahead beats",
            "worse": "The look-ahead loses to",
            "tie": "The look-ahead ties with",
            "undecided": "One seed is too few to rank the look-ahead against",
        }[self.outcome]
        own_s, rival_s = ours.mean().mean, best.mean().mean
        ratio = f", a ratio of {own_s / rival_s:.2f}" if rival_s > 0 else ""
        return (
            f"{opening} the best baseline, {best.name}: {own_s:.1f} s of delay against "
            f"{rival_s:.1f} s{ratio} (difference {difference:+.1f} s)."
        )

    def caveats(self) -> Iterator[str]:
        """Where the controllers' figures do not cover the same vehicles, or not all."""
        for key, fate in _MISSING.items():
            counts = {entry.name: entry.mean(itemgetter(key)).mean for entry in self.entries}
            if any(counts.values()):
                listed = ", ".join(f"{name} {round(count, 1):g}" for name, count in counts.items())
                yield f"Caution: {fate} (in a mean run: {listed})."
                if len(set(counts.values())) > 1:
                    yield "The counts differ by controller, so the delays are not comparable."


def outcome(difference: Interval | None, *, more_is_better: bool = False) -> str:
    sign = difference.sign if difference else None
    return _OUTCOMES[-sign if sign and more_is_better else sign]


def standings(runs: Sequence[Run]) -> list[Standing]:
    by_scenario = defaultdict(list)
    for run in runs:
        by_scenario[run.job.scenario].append(run)
    return [
        Standing(name, list(_entries(own)), [run for run in own if run.error is not None])
        for name, own in by_scenario.items()
    ]


def _entries(runs: Sequence[Run]) -> Iterator[Entry]:
    """For each controller, its variant with the least delay among those with the most runs."""
    for name in dict.fromkeys(run.job.contender.name for run in runs):
        own = [run for run in runs if run.job.contender.name == name]
        variants: dict[int, dict[int, Result]] = defaultdict(dict)
        for run in own:
            if run.result is not None:
                variants[run.job.variant][run.job.launch.seed or 0] = run.result
        contender = own[0].job.contender
        entries = [Entry(contender, contender.variants[n], found) for n, found in variants.items()]
        if entries:
            yield min(entries, key=lambda entry: (-len(entry.results), entry.mean().mean))


def _listed(signals: set[str]) -> str:
    more = f" and {len(signals) - 3} more" if len(signals) > 3 else ""
    return ", ".join(sorted(signals)[:3]) + more
