"""The delay of those who have priority, and of everybody else."""

from collections.abc import Mapping
from typing import Any

from sumo_lookahead._model.classes import WITH_TRANSPONDER

Figures = Mapping[str, Any]  # under the keys of summary.json


def with_priority_s(figures: Figures) -> dict[str, float]:
    """By class."""
    classes = figures["by_class"].items()
    return {name: own["mean_delay_s"] for name, own in classes if name in WITH_TRANSPONDER}


def others_s(figures: Figures) -> float | None:
    """One mean over the other vehicles and the walks."""
    classes, walks = figures["by_class"].items(), figures["pedestrians"]
    groups = [(c["vehicles"], c["mean_delay_s"]) for n, c in classes if n not in WITH_TRANSPONDER]
    groups.append((walks["walks"], walks["mean_delay_s"] or 0.0))
    count = sum(number for number, _ in groups)
    return round(sum(number * delay_s for number, delay_s in groups) / count, 3) if count else None


def priority_figures(figures: Figures, without: Figures | None) -> dict[str, Any]:
    """`without` are the figures of the same run with no priority, if that was made."""
    own_s, others = with_priority_s(figures), others_s(figures)
    found = {"delay_s": own_s, "others_delay_s": others, "saved_s": None, "others_cost_s": None}
    if not (without and own_s):
        return found
    before_s, others_before = with_priority_s(without), others_s(without)
    saved_s = {name: round(before_s[name] - own_s[name], 3) for name in own_s if name in before_s}
    cost_s = None if others is None or others_before is None else round(others - others_before, 3)
    return found | {"saved_s": saved_s, "others_cost_s": cost_s}
