"""What `run` and `compare` return. Each table is a list of rows, as `pandas.DataFrame` takes it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any


@dataclass(frozen=True, kw_only=True)
class RunResult:
    folder: Path
    mean_delay_s: float | None
    report: Path | None  # like `movements`, only with `report=True`
    summary: Mapping[str, Any] = field(repr=False)  # the content of summary.json
    movements: list[dict[str, Any]] = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Comparison:
    folder: Path
    report: Path
    verdicts: Mapping[str, str]  # by scenario
    failures: list[dict[str, Any]]  # scenario, controller, seed and error
    results: list[dict[str, Any]] = field(repr=False)  # the rows of results.csv
    movements: list[dict[str, Any]] = field(repr=False)
