"""Starts SUMO in this process or beside it, and makes sure that it ends."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from sumo_lookahead._model.errors import InputError, LookaheadError, SimulationError
from sumo_lookahead._model.settings import Backend, Launch
from sumo_lookahead._scenario.tools import binary, environment, explain

_FAILED_TO_LOAD = "SUMO cannot load the scenario"
_DIED = "SUMO stopped in mid-run"


def choose_backend(launch: Launch) -> Backend:
    has_libsumo = find_spec("libsumo") is not None
    if launch.backend is Backend.LIBSUMO and launch.gui:
        raise InputError("sumo-gui needs the traci back end: leave out `--backend libsumo`")
    if launch.backend is Backend.LIBSUMO and not has_libsumo:
        raise InputError("libsumo is not installed: install it, or use `--backend traci`")
    return launch.backend or (Backend.LIBSUMO if has_libsumo and not launch.gui else Backend.TRACI)


def running_sumo(configuration: Path, log: Path, launch: Launch) -> AbstractContextManager[Any]:
    """A connection to SUMO, whose output goes to `log`. Its failures become our errors."""
    if choose_backend(launch) is Backend.LIBSUMO:
        return _in_process(configuration, log)
    return _over_socket(configuration, log, "sumo-gui" if launch.gui else "sumo")


@contextmanager
def _in_process(configuration: Path, log: Path) -> Iterator[Any]:
    with _output_to(log):
        try:
            import_module("sumo")  # sets SUMO_HOME if the user has not
            libsumo = import_module("libsumo")
        except ImportError as error:
            raise explain("libsumo cannot be loaded", str(error), SimulationError) from error
        has_loaded = False
        try:
            libsumo.start(["sumo", "-c", str(configuration)])
            has_loaded = True
            yield libsumo
        except (libsumo.TraCIException, libsumo.FatalTraCIError) as error:
            raise _failure(log, f"Error: {error}", has_loaded) from error
        finally:
            with suppress(libsumo.TraCIException, libsumo.FatalTraCIError):
                libsumo.close()


@contextmanager
def _over_socket(configuration: Path, log: Path, program: str) -> Iterator[Any]:
    import traci
    from sumolib.miscutils import getFreeSocketPort

    port = getFreeSocketPort()
    command = [binary(program), "-c", str(configuration), "--remote-port", str(port)]
    with log.open("ab") as output:
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, env=environment()
        )
    # Importing libsumo rebinds some of traci's names for its errors, but not these.
    errors = (traci.connection.TraCIException, traci.connection.FatalTraCIError, ConnectionError)
    has_loaded = False
    try:
        with _output_to(log):
            connection = _connect(port, process)
            connection.getVersion()
            has_loaded = True
            yield connection
            connection.close()
    except errors as error:
        with suppress(subprocess.TimeoutExpired):
            process.wait(timeout=2)  # so that its last words are in the log
        raise _failure(log, _how_it_ended(process, error), has_loaded) from error
    finally:
        process.kill()
        process.wait()


def _connect(port: int, process: subprocess.Popen[bytes]) -> Any:
    from traci.connection import Connection

    while True:
        try:
            return Connection("127.0.0.1", port, process, None, False)
        except ConnectionRefusedError:
            if process.poll() is not None:
                raise
            time.sleep(0.02)


def _how_it_ended(process: subprocess.Popen[bytes], error: Exception) -> str:
    if process.returncode == 0:
        return "it was closed"
    if process.returncode is not None and process.returncode < 0:
        return f"it was killed by signal {-process.returncode}"
    return "" if process.returncode else str(error)  # else its log has the reason


def _failure(log: Path, last_words: str, has_loaded: bool) -> LookaheadError:
    output = f"{log.read_text(errors='replace')}\n{last_words}".replace("Error: Process Error", "")
    if has_loaded:
        return explain(_DIED, output, SimulationError)
    return explain(_FAILED_TO_LOAD, output, InputError)


@contextmanager
def _output_to(log: Path) -> Iterator[None]:
    """SUMO's C++ writes past `sys.stdout`, so the descriptors themselves are redirected."""
    sys.stdout.flush()
    saved = {descriptor: os.dup(descriptor) for descriptor in (1, 2)}
    try:
        with log.open("ab") as output:
            for descriptor in saved:
                os.dup2(output.fileno(), descriptor)
        yield
    finally:
        sys.stdout.flush()
        for descriptor, copy in saved.items():
            os.dup2(copy, descriptor)
            os.close(copy)
