"""Where jobs run: on this machine, or on a Dask cluster."""

from collections.abc import Generator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any
from uuid import uuid4
from warnings import warn

from sumo_lookahead._comparison.jobs import Job, Outcome, execute, stop
from sumo_lookahead._model.errors import InputError
from sumo_lookahead._scenario.files.bundle import Bundle

Finished = Generator[tuple[Job, Outcome], None, None]
_CONNECT_S, _POLL_S = 10, 2
_NEEDS_THE_PACKAGE = "install sumo-lookahead on the scheduler and on every worker. "


def run_locally(jobs: Sequence[Job], bundles: Mapping[str, Bundle], processes: int) -> Finished:
    pool = ThreadPoolExecutor(processes)  # each thread only waits for its job's process
    batch, futures = uuid4().hex, {}
    try:
        for job in jobs:
            bundle = bundles[job.scenario]
            futures[pool.submit(execute, job, bundle, job.software(bundle), batch)] = job
        while futures:
            # On Windows, Ctrl-C gets through only to a wait that has a time-out.
            for future in wait(futures, _POLL_S, FIRST_COMPLETED).done:
                yield futures.pop(future), future.result()
    finally:
        stop(batch)
        pool.shutdown(cancel_futures=True)


def run_on_dask(jobs: Sequence[Job], bundles: Mapping[str, Bundle], address: str) -> Finished:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: install with `pip install '.[dask]'`") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from error
    batch, futures, ended = uuid4().hex, {}, SimpleQueue[Any]()
    with client:
        # Scattered data dies with its worker. A task's result is made again.
        sent = {name: client.submit(_same, bundle, pure=False) for name, bundle in bundles.items()}
        try:
            for job in jobs:
                facts = (job, sent[job.scenario], job.software(bundles[job.scenario]), batch)
                futures[future := client.submit(execute, *facts, pure=False)] = job
                future.add_done_callback(ended.put)
            while futures:
                future = _next_ended(ended, client, address)
                try:
                    outcome = future.result()
                except Exception as error:  # whatever befell the worker, the other runs go on
                    hint = _NEEDS_THE_PACKAGE * ("deserializ" in str(error).lower())
                    outcome = Outcome(error=f"{hint}{type(error).__name__}: {error}")
                yield futures.pop(future), outcome
        finally:
            if futures:
                with suppress(OSError):  # Dask itself lets a task that has begun run on
                    client.run(stop, batch, on_error="ignore")


def _next_ended(ended: SimpleQueue[Any], client: Any, address: str) -> Any:
    """A cluster may be about to grow, so one without workers is waited for, but not in silence."""
    has_warned = False
    while True:
        with suppress(Empty):
            return ended.get(timeout=_POLL_S)
        if not has_warned and not client.nthreads():
            warn(f"the cluster at {address} has no workers: waiting for one", stacklevel=1)
            has_warned = True


def _same(bundle: Bundle) -> Bundle:
    return bundle
