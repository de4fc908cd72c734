"""Finds and runs SUMO's programs: those of the eclipse-sumo package, or the user's own."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path

from sumo_lookahead._model.errors import InputError, LookaheadError, SimulationError

_DEBIAN_LIBRARIES = "libgl1 libx11-6 libxext6 libxrender1 libatomic1 libexpat1"
_MISSING_LIBRARY = re.compile(r"([\w.+-]+): cannot open shared object file")
_VERSION = re.compile(r"Eclipse SUMO sumo\S* (?:Version )?(\S+)")


@cache
def sumo_home() -> Path:
    """The package's. It is not imported, as a user's script may well be called `sumo.py`."""
    with suppress(PackageNotFoundError):
        return Path(str(distribution("eclipse-sumo").locate_file("sumo")))
    if home := os.environ.get("SUMO_HOME"):
        return Path(home)
    if program := shutil.which("sumo"):
        return Path(program).resolve().parents[1]
    raise SimulationError("SUMO is not installed: run `pip install eclipse-sumo`, or set SUMO_HOME")


def binary(name: str, own: Path | None = None) -> str:
    """One of SUMO's programs. `own` is the user's `sumo`, beside which the others lie."""
    if own:
        return str(own.with_name(own.name.replace("sumo", name, 1)))
    folder = sumo_home() / "bin"
    return shutil.which(name, path=folder) or shutil.which(name) or str(folder / name)


def find_sumo(wanted: Path) -> Path:
    """From a program's path or name, or from the folder that SUMO is installed in."""
    headless = wanted.with_name(wanted.name.replace("sumo-gui", "sumo")) if wanted.name else wanted
    for place in (headless, wanted / "sumo", wanted / "bin" / "sumo"):
        if found := shutil.which(place) or shutil.which(place.absolute()):
            return Path(found).absolute()
    raise InputError(f"{wanted} is no program, nor a folder with SUMO's bin/sumo in it")


def environment(own: Path | None = None) -> dict[str, str]:
    """Points SUMO at its own data, whichever other installation SUMO_HOME names."""
    home = own.resolve().parent.parent if own else sumo_home()
    if own and not (home / "data").is_dir():
        return dict(os.environ)
    return {"PROJ_DATA": str(home / "data" / "proj"), **os.environ, "SUMO_HOME": str(home)}


@cache
def sumo_version(own: Path | None = None) -> str:
    found = _VERSION.search(run_tool("sumo", ["--version"], about="--version", own=own))
    if not found:
        raise InputError(f"{binary('sumo', own)} is not SUMO's program `sumo`")
    return found[1]


def run_tool(
    name: str,
    arguments: Sequence[str | Path],
    *,
    about: Path | str,
    folder: Path | None = None,
    own: Path | None = None,
) -> str:
    """Returns what one of SUMO's programs printed, or a script's if the name ends in `.py`."""
    command = [binary(name, own)]
    if name.endswith(".py"):
        command = [sys.executable, str(sumo_home() / "tools" / name)]
    try:
        done = subprocess.run(
            [*command, *arguments],
            cwd=folder,
            env=environment(own),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=False,
        )
    except OSError as error:
        raise SimulationError(f"cannot start {command[-1]}: {error.strerror}") from error
    if done.returncode:
        output = (done.stdout + done.stderr).decode(errors="replace")
        raise explain(f"{name} cannot use {about}", output, InputError)
    return done.stdout.decode(errors="replace")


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
