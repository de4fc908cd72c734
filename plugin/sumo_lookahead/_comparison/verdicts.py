"""The answer of a comparison, in sentences."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from sumo_lookahead._comparison.controllers import LOOKAHEAD, Logic
from sumo_lookahead._comparison.standings import UNDECIDED, Entry, Standing, outcome

_NO_VERDICT = "No verdict: that needs runs of a controller and of a baseline with the same seed."
_SIGHT = " That one sees the true vehicles, which loops cannot."


class Verdict(NamedTuple):
    sentence: str
    outcome: str


def verdicts(standing: Standing) -> list[Verdict]:
    """For each subject, first against SUMO's best logic."""
    found = [
        verdict
        for subject in standing.subjects
        for name, roles in _rivals(standing, subject).items()
        if (rival := standing.named(name)) and (verdict := _verdict(subject, rival, roles))
    ]
    return found or [Verdict(_NO_VERDICT, UNDECIDED)]


def _rivals(standing: Standing, subject: Entry) -> dict[str, list[str]]:
    """By name, each with the reasons for which it is one."""
    shipped = (e for e in standing.entries if e.contender.logic is Logic.AS_SHIPPED)
    roles: dict[str, list[str]] = defaultdict(list)
    for rival, role in (
        (standing.sumos_best, "SUMO's best actuated logic"),
        (next(shipped, None), "the signals as they are"),
        (standing.best, "the best baseline"),
        (standing.named(LOOKAHEAD), ""),
        (standing.named(standing.against or ""), ""),
    ):
        if rival and rival is not subject:
            roles[rival.name] += [role] * bool(role)
    return roles


def _verdict(subject: Entry, rival: Entry, roles: list[str]) -> Verdict | None:
    if not (difference := subject.minus(rival)):
        return None
    own_s, rival_s = subject.mean().mean, rival.mean().mean
    result = outcome(difference, rival_s)
    opening = {
        "better": f"{subject.title} beats",
        "worse": f"{subject.title} loses to",
        "tie": f"{subject.title} ties with",
        UNDECIDED: f"There are too few seeds to tell whether {subject.called} beats",
    }[result]
    whom = f"{' and '.join(roles)}, {rival.name}" if roles else rival.called
    parts = [*_per_cent(subject, rival), f"{own_s:.1f} s against {rival_s:.1f} s"]
    sight = _SIGHT * rival.contender.sees_true_vehicles
    return Verdict(f"{opening} {whom}: {', '.join(parts)}.{sight}", result)


def _per_cent(subject: Entry, rival: Entry) -> Iterator[str]:
    if (difference := subject.minus(rival)) and (rival_s := rival.mean().mean) > 0:
        change = difference.per_cent_of(rival_s)
        size, word = abs(change.mean), "more" if change.mean > 0 else "less"
        span = ""
        if change.margin is not None:
            span = f" (95 % interval {size - change.margin:z.0f} to {size + change.margin:.0f} %)"
        yield f"{size:.0f} % {word} delay{span}"
