"""Where jobs run: on this machine, or on a Dask cluster."""

from collections.abc import Generator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed

from sumo_lookahead._comparison.bundle import Bundle
from sumo_lookahead._comparison.jobs import Job, Outcome, execute, stop_running
from sumo_lookahead._model.errors import InputError

Finished = Generator[tuple[Job, Outcome], None, None]
_CONNECT_S = 10


def run_locally(jobs: Sequence[Job], bundles: Mapping[str, Bundle], processes: int) -> Finished:
    pool = ThreadPoolExecutor(processes)  # each thread only waits for its job's process
    try:
        futures = {
            pool.submit(execute, job, bundles[job.scenario], job.software): job for job in jobs
        }
        for future in as_completed(futures):
            yield futures.pop(future), future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        stop_running()
        pool.shutdown()


def run_on_dask(jobs: Sequence[Job], bundles: Mapping[str, Bundle], address: str) -> Finished:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: install with `pip install '.[dask]'`") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from error
    with client:
        # Scattered data dies with its worker. A task's result is made again.
        sent = {name: client.submit(_same, bundle, pure=False) for name, bundle in bundles.items()}
        futures = {
            client.submit(execute, job, sent[job.scenario], job.software, pure=False): job
            for job in jobs
        }
        for future in distributed.as_completed(list(futures), loop=client.loop):
            try:
                outcome = future.result()
            except Exception as error:  # whatever befell the worker, the other runs go on
                outcome = Outcome(error=f"{type(error).__name__}: {error}")
            yield futures.pop(future), outcome


def _same(bundle: Bundle) -> Bundle:
    return bundle
