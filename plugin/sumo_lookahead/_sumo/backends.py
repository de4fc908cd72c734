"""Starts SUMO in this process or beside it, and makes sure that it ends."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from importlib import import_module
from importlib.metadata import PackageNotFoundError, version
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from sumo_lookahead._model.errors import InputError, LookaheadError, SimulationError
from sumo_lookahead._model.settings import Backend, Launch
from sumo_lookahead._scenario.files.configuration import Configuration
from sumo_lookahead._scenario.files.tools import binary, environment, explain
from sumo_lookahead._sumo.log import output_to

_FAILED_TO_LOAD = "SUMO cannot load the scenario"
_DIED = "SUMO stopped in mid-run"


def choose_backend(launch: Launch, own_sumo: Path | None) -> Backend:
    obstacle = _against_libsumo(launch, own_sumo)
    if launch.backend is Backend.LIBSUMO and obstacle:
        raise InputError(f"{obstacle}: leave out `--backend libsumo`")
    return launch.backend or (Backend.TRACI if obstacle or _versions_differ() else Backend.LIBSUMO)


def _against_libsumo(launch: Launch, own_sumo: Path | None) -> str:
    if launch.gui:
        return "sumo-gui needs the traci back end"
    if own_sumo:
        return "a SUMO of your own needs the traci back end"
    if (imported := sys.modules.get("libsumo")) and imported.simulation.isLoaded():
        return "libsumo holds one simulation at a time, and yours is open"
    return "" if find_spec("libsumo") else "libsumo is not installed"


def _versions_differ() -> bool:
    """If so, the two back ends would not give one result, and the `sumo` program is to decide."""
    try:
        return version("libsumo") != version("eclipse-sumo")
    except PackageNotFoundError:
        return False


def is_libsumo(sumo: Any) -> bool:
    return bool(getattr(sumo, "isLibsumo", bool)())


def running_sumo(
    configuration: Configuration, scratch: Path, log: Path, launch: Launch
) -> AbstractContextManager[Any]:
    """A connection to SUMO, whose output goes to `log`. Its failures become our errors."""
    if choose_backend(launch, configuration.sumo) is Backend.LIBSUMO:
        return _in_process(configuration.arguments(scratch), log)
    return _over_socket(configuration, scratch, log, "sumo-gui" if launch.gui else "sumo")


@contextmanager
def _in_process(arguments: list[str], log: Path) -> Iterator[Any]:
    with output_to(log):
        for name, value in environment().items():
            os.environ.setdefault(name, value)
        try:
            libsumo = import_module("libsumo")
        except ImportError as error:
            raise explain("libsumo cannot be loaded", str(error), SimulationError) from error
        has_loaded = False
        try:
            libsumo.start(["sumo", *arguments])
            has_loaded = True
            yield libsumo
        except (libsumo.TraCIException, libsumo.FatalTraCIError) as error:
            raise _failure(log, f"Error: {error}", has_loaded) from error
        finally:
            with suppress(libsumo.TraCIException, libsumo.FatalTraCIError):
                libsumo.close()


@contextmanager
def _over_socket(
    configuration: Configuration, scratch: Path, log: Path, program: str
) -> Iterator[Any]:
    from sumolib.miscutils import getFreeSocketPort

    port, own = getFreeSocketPort(), configuration.sumo
    arguments = configuration.updated({"remote-port": str(port)}).arguments(scratch)
    with output_to(log):
        # The modules themselves: LIBSUMO_AS_TRACI and libsumo rebind the names of the package.
        client = import_module("traci.main")
        own_errors = import_module("traci.connection")
        errors = (own_errors.TraCIException, own_errors.FatalTraCIError, ConnectionError)
        process, has_loaded = _start([binary(program, own), *arguments], own, log), False
        try:
            connection = _connect(client, port, process)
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


def _start(command: list[str], own: Path | None, log: Path) -> subprocess.Popen[bytes]:
    with log.open("ab") as output:
        try:
            return subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                env=environment(own),
                restore_signals=False,  # at a limit on file size it then fails as on a full disk
            )
        except OSError as error:
            raise SimulationError(f"cannot start {command[0]}: {error.strerror}") from error


def _connect(client: Any, port: int, process: subprocess.Popen[bytes]) -> Any:
    while True:
        try:
            return client.connect(port, 0, "127.0.0.1", process)
        except (client.TraCIException, client.FatalTraCIError):
            if process.poll() is not None:
                raise ConnectionError from None
            time.sleep(0.02)


def _how_it_ended(process: subprocess.Popen[bytes], error: Exception) -> str:
    if process.returncode == 0:
        return "it was closed"
    if process.returncode is not None and process.returncode < 0:
        return f"it was killed by signal {-process.returncode}"
    return "" if process.returncode else str(error)  # else its log has the reason


def _failure(log: Path, last_words: str, has_loaded: bool) -> LookaheadError:
    output = f"{log.read_text('utf-8', 'replace')}\n{last_words}".replace(
        "Error: Process Error", ""
    )
    if has_loaded:
        return explain(_DIED, output, SimulationError)
    return explain(_FAILED_TO_LOAD, output, InputError)
