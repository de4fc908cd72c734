"""Finds and runs the programs of the eclipse-sumo package."""

import os
import re
import subprocess
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from sumo_lookahead._model.errors import InputError, LookaheadError, SimulationError

_DEBIAN_LIBRARIES = "libgl1 libx11-6 libxext6 libxrender1 libatomic1 libexpat1"
_MISSING_LIBRARY = re.compile(r"([\w.+-]+): cannot open shared object file")


def sumo_home() -> Path:
    spec = find_spec("sumo")
    if spec is None or spec.origin is None:
        raise SimulationError("SUMO is not installed: run `pip install eclipse-sumo`")
    return Path(spec.origin).parent


def binary(name: str) -> str:
    return str(sumo_home() / "bin" / name)


def environment() -> dict[str, str]:
    """Points SUMO at its own data, whichever other installation SUMO_HOME names."""
    home = sumo_home()
    return {"PROJ_DATA": str(home / "data" / "proj"), **os.environ, "SUMO_HOME": str(home)}


def run_tool(
    name: str, arguments: Sequence[str | Path], *, about: Path, folder: Path | None = None
) -> None:
    """Runs one of SUMO's programs, or one of its scripts if the name ends in `.py`."""
    is_script = name.endswith(".py")
    command = [sys.executable, str(sumo_home() / "tools" / name)] if is_script else [binary(name)]
    try:
        done = subprocess.run(
            [*command, *arguments], cwd=folder, env=environment(), capture_output=True, check=False
        )
    except OSError as error:
        raise SimulationError(f"cannot start {command[-1]}: {error.strerror}") from error
    if done.returncode:
        output = (done.stdout + done.stderr).decode(errors="replace")
        raise explain(f"{name} cannot use {about}", output, InputError)


def explain(what: str, output: str, kind: type[LookaheadError]) -> LookaheadError:
    """An error that gives SUMO's own reason, picked from its output."""
    if missing := _MISSING_LIBRARY.search(output):
        return SimulationError(
            f"SUMO needs the system library {missing[1]}, which is missing. "
            f"On Debian or Ubuntu: apt-get install {_DEBIAN_LIBRARIES}"
        )
    lines = [line.strip() for line in output.splitlines()]
    lines = [line for line in lines if line and not line.startswith(("Quitting", "Warning:"))]
    errors = [number for number, line in enumerate(lines) if line.startswith("Error:")]
    chosen = lines[errors[0] :][:6] if errors else lines[-1:]
    reason = " ".join(dict.fromkeys(line.removeprefix("Error:").strip() for line in chosen))
    return kind(f"{what}: {reason or 'it gave no reason'}")
