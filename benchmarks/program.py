"""Runs the program as a user would."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

PROGRAM = [sys.executable, "-m", "sumo_lookahead"]


def run_summary(scenario: str, *options: str) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        command = [*PROGRAM, "run", scenario, "--out", folder, *options]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        return dict(json.loads((Path(folder) / "summary.json").read_bytes()))
