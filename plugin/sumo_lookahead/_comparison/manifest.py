"""Which runs make up a comparison's latest report, so that it can be made again."""

import csv
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from sumo_lookahead._comparison.controllers import CONTENDERS, Contender, Logic
from sumo_lookahead._comparison.store import (
    COMPARISON_FORMAT,
    MARKER,
    Store,
    read_result,
    safe_name,
)
from sumo_lookahead._files import write_text
from sumo_lookahead._model.errors import InputError

RESULTS = "results.csv"
_ADDED_LATER: dict[str, Any] = {
    "dropped": 0,
    "removed": 0,
    "unlisted": 0,
    "signals": {},
    "warm_up_s": 0.0,
}
_ADDED_LATER |= {"notes": [], "settings": "", "demand": 1.0, "departures": None}
_ADDED_LATER |= {"fuel_kg": None, "corridors": []}
_ADDED_LATER |= {"demand_changes": [], "out_of_order": {"vehicles": 0, "people": 0, "first": None}}


@dataclass(frozen=True)
class Run:
    scenario: str
    contender: Contender
    variant: int
    seed: int
    folder: Path
    result: Mapping[str, Any] | None
    error: str | None = None
    is_reused: bool = False


@dataclass(frozen=True)
class Manifest:
    runs: Sequence[Run]
    command: str
    versions: Mapping[str, str]
    levels_of: Mapping[str, str]  # for a scenario at one of several demands: its plain name
    against: str | None = None  # the controller that the detail is set against


def write_manifest(manifest: Manifest, folder: Path) -> None:
    contenders = {run.contender.name: run.contender for run in manifest.runs}
    content = {
        "format": COMPARISON_FORMAT,
        "command": manifest.command,
        "versions": manifest.versions,
        "levels_of": manifest.levels_of,
        "against": manifest.against,
        "controllers": {
            name: {"logic": own.logic.name, "senses": own.senses, "variants": own.variants}
            for name, own in contenders.items()
        },
        "runs": [
            {
                "scenario": run.scenario,
                "controller": run.contender.name,
                "variant": run.variant,
                "seed": run.seed,
                "folder": run.folder.relative_to(folder).as_posix(),
                "error": run.error,
            }
            for run in manifest.runs
        ],
    }
    write_text(folder / MARKER, json.dumps(content, indent=1) + "\n")


def read_manifest(folder: Path) -> Manifest:
    Store(folder)  # checks the format
    try:
        content = json.loads((folder / MARKER).read_bytes())
        if "runs" not in content:
            return Manifest(list(_runs_of_first_release(folder)), "", {}, {})
        contenders = {
            name: Contender(name, Logic[own["logic"]], own["senses"], tuple(own["variants"]))
            for name, own in content["controllers"].items()
        }
        runs = [
            Run(
                *(run["scenario"], contenders[run["controller"]], run["variant"], run["seed"]),
                folder / run["folder"],
                None if run["error"] else _result(folder / run["folder"]),
                run["error"],
            )
            for run in content["runs"]
        ]
        facts = content["command"], content["versions"], content["levels_of"]
        return Manifest(runs, *facts, content.get("against"))
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(
            f"the comparison in {folder} is incomplete ({error}): run `compare` again"
        ) from error


def _result(folder: Path) -> dict[str, Any]:
    return _ADDED_LATER | read_result(folder)


def _runs_of_first_release(folder: Path) -> Iterator[Run]:
    """It kept no list. A row of its table leads to the run that has the same figures."""
    with (folder / RESULTS).open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        name, scenario = row["controller"], row["scenario"].removeprefix("'")
        places = (folder / "runs" / safe_name(scenario)).glob(f"{name}-{row['seed']}-*")
        delay_s = float(row["mean_delay_s"])
        place = next((p for p in sorted(places) if _result(p)["mean_delay_s"] == delay_s), None)
        if place is None:
            raise ValueError(f"no run of {name} with seed {row['seed']} is stored")
        parameters = dict(pair.split("=", 1) for pair in row["parameters"].split())
        contender = replace(CONTENDERS[name], variants=(parameters,))
        yield Run(scenario, contender, 0, int(row["seed"]), place, _result(place))
