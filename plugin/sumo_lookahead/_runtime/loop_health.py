"""What a run's summary says about its loops."""

from collections.abc import Iterator
from dataclasses import asdict

from sumo_lookahead._model.detectors import LoopFile
from sumo_lookahead._model.names import first_few
from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._runtime.installation import Installation
from sumo_lookahead._runtime.record import HealthRecord

_NAMED = 5  # signals in one note


def health_record(installation: Installation, driver: Driver, end_s: float) -> HealthRecord:
    estimator, detectors = driver.estimator, installation.detectors
    timed = {
        junction.signal: [
            queue.lane
            for queue, line in zip(
                junction.queues, estimator.lines_of[junction.signal], strict=True
            )
            if estimator.is_blind(line)
        ]
        for junction in installation.scenario.junctions
        if estimator.health.has_loops(junction.signal)
    }
    listed = len(installation.loops)
    if isinstance(detectors, LoopFile):
        listed = len(detectors.loops) + len(detectors.inside)
    broken = driver.faults.broken if driver.faults else {}
    suspects = [*estimator.health.suspects, *estimator.health.unheard(end_s)]
    return HealthRecord(
        loops=len(installation.loops),
        unused_loops=listed - estimator.loops_in_use(),
        on_timer={signal: lanes for signal, lanes in timed.items() if lanes},
        suspects=[asdict(suspect) for suspect in suspects],
        fallbacks=[asdict(fallback) for fallback in driver.fallbacks.history],
        broken_loops={estimator.loops[number].id: broken[number] for number in sorted(broken)},
    )


def health_notes(health: HealthRecord) -> Iterator[str]:
    for signal, lanes in health.on_timer.items():
        yield f"no sound loop tells about {', '.join(lanes)}, so {signal} serves that on a timer."
    if suspects := {s["loop"] for s in health.suspects if s["until_s"] is None}:
        yield f"loops that were suspect at the end: {len(suspects)}. summary.json lists them."
    if resting := [f["signal"] for f in health.fallbacks if f["until_s"] is None]:
        yield (
            "signals that were back on their own program at the end, as their loops had fallen "
            f"silent: {first_few(resting, _NAMED)}."
        )
