"""Tells by a run of plain SUMO whether a scenario's traffic flows."""

import tempfile
from pathlib import Path
from statistics import fmean

from sumo_lookahead._scenario.files.tools import run_tool
from sumo_lookahead._scenario.files.xml import elements

HEADROOM = 1.2  # times the demand, so that it also flows with another seed or another logic
_MOST_GROWTH, _SLACK_VEH = 1.25, 10  # of the traffic under way, from the second to the last quarter


def flows(scenario: Path) -> bool:
    """Nobody is stuck for long enough to be teleported, and no queue keeps growing."""
    with tempfile.TemporaryDirectory() as name:
        summary, statistics = Path(name) / "summary.xml", Path(name) / "statistics.xml"
        arguments = ["-c", scenario.name, "--scale", str(HEADROOM), "--no-warnings", "true"]
        arguments += ["--summary-output", str(summary), "--statistic-output", str(statistics)]
        run_tool("sumo", arguments, about=scenario, folder=scenario.parent)
        [teleports] = (element.attrib for element in elements(statistics, ["teleports"]))
        steps = (element.attrib for element in elements(summary, ["step"]))
        under_way = [int(step["running"]) + int(step["waiting"]) for step in steps]
    quarter = len(under_way) // 4
    early, late = fmean(under_way[quarter : 2 * quarter]), fmean(under_way[-quarter:])
    is_stuck = int(teleports["jam"]) + int(teleports["yield"]) > 0
    return not is_stuck and late <= _MOST_GROWTH * early + _SLACK_VEH
