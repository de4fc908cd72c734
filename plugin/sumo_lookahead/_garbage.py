"""Python's garbage collector, in the processes that the package starts itself."""

import atexit
import gc

_COLLECT_AFTER = 100_000  # new objects


def collect_seldom() -> None:
    """Importing numba makes so many objects that collecting them would slow start and exit."""
    gc.set_threshold(_COLLECT_AFTER)
    atexit.register(gc.freeze)
