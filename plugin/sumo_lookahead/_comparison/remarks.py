"""What the signal logs of a comparison show to be wrong, why, and what to do about it."""

import re
from collections.abc import Callable, Iterator, Sequence

from sumo_lookahead._comparison.standings import Entry, Result, Standing
from sumo_lookahead._model.names import first_few

_BUSY_PER_H = 300  # with fewer vehicles, loops fall silent and no green need be extended
_NAMED = 3


def remarks(standing: Standing) -> Iterator[str]:
    for entry in standing.entries:
        if entry.unsafe:
            breach = next(b for result in entry.results.values() for b in result["breaches"])
            remedy = "Its delay is not comparable."
            if not entry.contender.is_baseline:
                remedy = "Please report this as a bug."
            yield (
                f"{entry.name} failed the safety audit in {entry.unsafe} of {len(entry.results)} "
                f"runs ({breach}). {remedy}"
            )
        yield from _notes(entry)
    departures = [
        result["departures"] for e in standing.entries[:1] for result in e.results.values()
    ]
    if len(departures) > 1 and len(set(departures)) == 1 and departures[0]:
        yield (
            "The demand is the same in every seed, so the intervals cover only how people drive. "
            "To vary it too, use random flows, such as those of `import-osm --vary`."
        )
    adaptive = [entry for entry in standing.entries if entry.contender.is_adaptive]
    yield from filter(None, map(_lapses, adaptive))
    if finding := _finding(adaptive, _unvaried, "never varied its greens"):
        yield (
            f"{finding}, and so acted as a fixed plan there. Either the greens' minDur and maxDur "
            "leave no room, or traffic never ended or extended one. Widen those limits, or leave "
            "such signals out with --signals."
        )


def _notes(entry: Entry) -> Iterator[str]:
    """Of those that differ only in their figures, the first."""
    firsts: dict[str, str] = {}
    for result in entry.results.values():
        for note in result["notes"]:
            kind = re.sub(r"[\d.]+", "", note.split(" gave ")[0])
            firsts.setdefault(
                kind, note if note.startswith(entry.name) else f"{entry.name}: {note}"
            )
    yield from firsts.values()
    unlisted = {name for own in entry.results.values() for name in own.get("unlisted_files", ())}
    if unlisted:
        yield (
            f"{entry.name} read {first_few(sorted(unlisted), _NAMED)}, which its `files` does not "
            "list. So its runs are never reused, and need a shared disk on a cluster."
        )


def _finding(entries: Sequence[Entry], signals_of: Callable[[Entry], set[str]], what: str) -> str:
    found = {entry.name: own for entry in entries if (own := signals_of(entry))}
    signals = sorted(set[str]().union(*found.values()))
    subject = " and ".join(found) if len(found) < 2 else f"each of {', '.join(found)}"
    return f"{subject} {what} at {first_few(signals, _NAMED)}" if found else ""


def _lapses(entry: Entry) -> str:
    spells = [
        f"{signal} with seed {seed}" + (f" from {span[0]:g} to {span[1]:g} s" if span else "")
        for seed, result in entry.results.items()
        # Earlier releases stored no times.
        for signal, *span in result.get("lapses", [[name] for name in result["inactive"]])
        if _is_busy(result, signal)
    ]
    return bool(spells) * (
        f"{entry.name} was not in charge of {first_few(spells, _NAMED)}. The scenario's own "
        "program ran then, as it does while all of a signal's loops are silent."
    )


def _unvaried(entry: Entry) -> set[str]:
    busy = ({s for s in r["unvaried"] if _is_busy(r, s)} for r in entry.results.values())
    return set.intersection(*busy)


def _is_busy(result: Result, signal: str) -> bool:
    if signal not in result["signals"]:
        return True  # the first release did not count them
    start_s, end_s = result["window_s"]
    return bool(
        result["signals"][signal]["total"]["vehicles"] >= _BUSY_PER_H * (end_s - start_s) / 3600
    )
