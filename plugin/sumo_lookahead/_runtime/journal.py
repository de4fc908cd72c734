"""Notes what the loops reported, and why each signal switched."""

from sumo_lookahead._measure.records import Call, Change, Observations
from sumo_lookahead._model.views import Reason
from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._sensing.arrays import NONE


class Journal:
    def __init__(self, driver: Driver, seen: Observations) -> None:
        self._driver, self._seen = driver, seen
        self._stages: dict[str, tuple[str, int]] = {}  # by signal under control, with the program
        self._callers: dict[str, int] = {}  # by signal that is pre-empted

    def step(self, now_s: float) -> None:
        """To be called after the driver's step."""
        driver, before = self._driver, self._stages
        for _, (loop, on_s, off_s, *_) in driver.latest_reports:
            self._seen.pulses[driver.estimator.loops[loop].id][on_s] = off_s
        self._stages = {
            name: (planner.sequencer.junction.program, planner.sequencer.stage)
            for name, planner in driver.control.active.items()
        }
        for name, (program, _) in before.items() - self._stages.items():
            change = self._change(name, now_s)
            if name not in self._stages or name in driver.control.leaving:
                is_silent = name in driver.fallbacks.current
                reason = Reason.FALLBACK if is_silent else Reason.TIME_OF_DAY
                change = change._replace(reason=reason, stage=None, plan=[], prices=None)
            elif self._stages[name][0] != program:
                change = change._replace(reason=Reason.TIME_OF_DAY)
            self._seen.changes[name].append(change)
        if not driver.host:
            self._note_calls(now_s)

    def _note_calls(self, now_s: float) -> None:
        active = self._driver.control.active
        callers = {n: own.scene.call[0].serial for n, own in active.items() if own.called != NONE}
        for name, _ in self._callers.items() - callers.items():
            self._seen.calls[name][-1].until_s = now_s
        for name, _ in callers.items() - self._callers.items():
            self._seen.calls[name].append(Call(now_s))
        for name in callers:
            call, sequencer = self._seen.calls[name][-1], active[name].sequencer
            if sequencer.stage == active[name].called and now_s >= sequencer.start_s:
                call.served_s = min(call.served_s, now_s)
        self._callers = callers

    def _change(self, name: str, now_s: float) -> Change:
        planner = self._driver.control.planners[name]
        return Change(
            now_s,
            planner.reason,
            planner.sequencer.stage,
            {lane: round(count, 1) for lane, count in self._driver.control.queued(name).items()},
            [(n, round(start_s), round(end_s)) for n, start_s, end_s in planner.planned()][:4],
            planner.prices(),
        )
