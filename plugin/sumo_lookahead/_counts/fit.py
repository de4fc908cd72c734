"""Holds the counts against a simulation of the scenario, and against each other."""

import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import pairwise
from math import ceil, sqrt
from pathlib import Path
from typing import NamedTuple

from sumo_lookahead._counts.blank_sheet import SHEET_FORMAT
from sumo_lookahead._counts.filled_sheet import Counts
from sumo_lookahead._counts.periods import Period
from sumo_lookahead._counts.roads import Roads, Turn, ahead
from sumo_lookahead._counts.sampling import PREFIX
from sumo_lookahead._files import write_csv
from sumo_lookahead._machine import usable_cores
from sumo_lookahead._measure.sites import Movement
from sumo_lookahead._scenario.files.tools import run_tool
from sumo_lookahead._scenario.files.xml import elements

GOOD_GEH = 5.0
_RUN_OUT_S = 300.0  # for the last vehicles to get through
_HOURS, _MOST_SEEDS = 2, 8  # each period is simulated for so long in all


class Fit(NamedTuple):
    movement: Movement
    period: Period
    counted: float
    simulated: float

    @property
    def geh(self) -> float:
        return geh(self.counted, self.simulated)


def geh(one: float, other: float) -> float:
    """Of two flows in vehicles an hour."""
    return sqrt(2 * (one - other) ** 2 / (one + other)) if one + other else 0.0


def turn_of(movement: Movement) -> Turn:
    return movement.edge, movement.to_edge


def simulated_fit(scenario: Path, counts: Counts, sumo: Path | None) -> list[Fit]:
    """Under the scenario's own programs. A vehicle counts for the period in which it was due."""
    periods = list(counts)
    seeds = min(_MOST_SEEDS, ceil(_HOURS / min(period.hours for period in periods)))
    with ThreadPoolExecutor(usable_cores()) as pool:
        passed = sum(
            pool.map(partial(_passed, scenario, periods, sumo), range(1, seeds + 1)),
            Counter[tuple[Period, Turn]](),
        )
    return [
        Fit(movement, period, count, passed[period, turn_of(movement)] / seeds / period.hours)
        for period, own in counts.items()
        for movement, count in own.items()
    ]


def _passed(
    scenario: Path, periods: Sequence[Period], sumo: Path | None, seed: int
) -> Counter[tuple[Period, Turn]]:
    passed = Counter[tuple[Period, Turn]]()
    with tempfile.TemporaryDirectory() as folder:
        routes = Path(folder) / "routes.xml"
        arguments = ["-c", scenario.name, "--seed", str(seed), "--random", "false", "-W"]
        arguments += [
            "--end",
            f"{periods[-1].end_s + _RUN_OUT_S:g}",
            "--vehroute-output",
            str(routes),
        ]
        for option in ("exit-times", "write-unfinished", "last-route"):
            arguments += [f"--vehroute-output.{option}", "true"]
        run_tool("sumo", arguments, about=scenario, folder=scenario.parent, own=sumo)
        for vehicle in elements(routes, ["vehicle"]):
            if (name := vehicle.attrib["id"]).startswith(PREFIX):
                period, route = periods[int(name.split(".")[0].split("-")[-1])], vehicle[0].attrib
                ways = zip(
                    pairwise(route["edges"].split()), route["exitTimes"].split(), strict=False
                )
                passed.update((period, turn) for turn, left_s in ways if not left_s.startswith("-"))
    return passed


def write_fit(fits: Sequence[Fit], path: Path) -> None:
    rows = (
        (
            *(fit.movement.signal, fit.movement.approach, fit.movement.turn, str(fit.period)),
            *(f"{fit.counted:g}", round(fit.simulated, 1), round(fit.geh, 2), SHEET_FORMAT),
        )
        for fit in fits
    )
    write_csv(
        path, ("signal", "approach", "turn", "period", "count", "simulated", "geh", "format"), rows
    )


def disagreements(
    roads: Roads, movements: Sequence[Movement], counts: Mapping[Movement, float]
) -> Iterator[tuple[Movement, float, Movement, float]]:
    """Where no side road lies between two signals, what one sends must reach the other.

    Each has a movement of either, with all that was counted there. If some movement was not
    counted, the true sum may be higher.
    """
    into, out_of = defaultdict(list), defaultdict(list)
    for movement in (own for own in movements if own.to_edge in roads.onward[own.edge]):
        into[movement.to_edge].append(movement)
        out_of[movement.edge].append(movement)
    for edge, sending in into.items():
        is_closed = set(ahead(roads.back, edge)) <= {movement.edge for movement in sending}
        while is_closed and edge not in out_of:
            onward = ahead(roads.onward, edge)
            is_closed = len(onward) == 1 and ahead(roads.back, onward[0]) == [edge]
            edge = onward[0] if is_closed else edge
        if is_closed:
            sent, received = (sum(counts.get(m, 0) for m in own) for own in (sending, out_of[edge]))
            fewer = sending if sent < received else out_of[edge]
            if geh(sent, received) >= GOOD_GEH and all(movement in counts for movement in fewer):
                yield sending[0], sent, out_of[edge][0], received
