"""Says what a signal state lets go, in the words of its movements."""

from bisect import bisect_left
from collections import defaultdict
from operator import itemgetter

from sumo_lookahead._model.junction import RIGHT_OF_WAY, freedom
from sumo_lookahead._report.blocks import Json

_CHANGING = frozenset("yYu")


def described_state(state: str, trace: Json) -> str:
    """Movements that nobody took are left out, unless it has no others."""
    turns = defaultdict(list)
    for movement in trace["movements"]:
        approach, _, turn = movement["label"].rpartition(", ")
        if most := max(freedom(state[link : link + 1]) for link in movement["links"]):
            turns[approach].append(turn + " yielding" * (most < RIGHT_OF_WAY))
    green = [own["label"] for own in trace["lanes"] if freedom(state[own["link"] :][:1])]
    crossings = [label for label in green if label.startswith("crossing on")]
    parts = [f"{approach} ({', '.join(own)})" for approach, own in turns.items()]
    return "; ".join([*parts, *crossings] if parts else green) or "nobody"


def with_stages(trace: Json) -> Json:
    """The `stages` that the changes led to, and for each change its place among them.

    A stage's number alone would not do, as each program of the day has its own.
    """
    states, texts, places = trace["states"], dict[str, int](), list[int | None]()
    for _, _, _, _, plan, *_ in trace["changes"]:
        shown = bisect_left(states, plan[0][1] - 0.5, key=itemgetter(0)) if plan else len(states)
        later = (state for _, state in states[shown : shown + 3] if _CHANGING.isdisjoint(state))
        state = next((own for own in later if any(map(freedom, own))), None)
        places.append(state and texts.setdefault(state, len(texts)))
    return {"stages": [described_state(state, trace) for state in texts], "leads_to": places}
