"""A run's record under the keys of summary.json."""

import json
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from sumo_lookahead._files import write_text
from sumo_lookahead._measure.priority import priority_figures
from sumo_lookahead._model.views import Reason
from sumo_lookahead._runtime.record import LoopRecord, RunRecord

SUMMARY, SUMMARY_FORMAT = "summary.json", 1


def summary_of(record: RunRecord, without_priority: RunRecord | None) -> dict[str, Any]:
    control, loops, figures = record.control, record.control.loops, asdict(record.figures)
    twin = asdict(without_priority.figures) if without_priority else None
    summary: dict[str, Any] = {
        "format": SUMMARY_FORMAT,
        "scenario": record.scenario,
        **figures,
        "priority": priority_figures(figures, twin),
        "signals": {"controlled": list(control.controlled), "left_alone": dict(control.left_alone)},
        "notes": [*control.notes, *record.cautions],
        "cautions": list(record.cautions),
        "timing": {"wall_s": record.wall_s},  # all that differs between two runs with one seed
        "settings": asdict(record.conditions),
        "versions": dict(record.versions),
    }
    if loops:
        summary |= about_loops(loops)
        summary["timing"] |= {
            key: value for key, value in asdict(loops.solver).items() if key.endswith("_ms")
        }
        summary["settings"] |= asdict(replace(loops.settings, detectors=None))
        summary["settings"] |= {"detectors": loops.detectors, "tuning": dict(loops.weights)}
    return summary


def about_loops(loops: LoopRecord) -> dict[str, Any]:
    solver = {key: value for key, value in asdict(loops.solver).items() if not key.endswith("_ms")}
    # Programs written for earlier releases may read these two.
    solver |= {"joint": 0, "overruled_by_max_wait": loops.solver.overrules[Reason.LONGEST_WAIT]}
    own = {"controller": asdict(loops.own_controller)} if loops.own_controller else {}
    return {**asdict(loops.health), "solver": solver, **own}


def write_summary(
    record: RunRecord, folder: Path, without_priority: RunRecord | None = None
) -> dict[str, Any]:
    summary = summary_of(record, without_priority)
    write_text(folder / SUMMARY, json.dumps(summary, indent=2, ensure_ascii=False) + "\n")
    return summary
