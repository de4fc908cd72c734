"""Shows in sumo-gui what the controller believes and plans."""

from collections.abc import Sequence
from math import floor, inf
from typing import Any

from sumo_lookahead._measure.sites import Site
from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._sensing.layout.placing import LOOP_PREFIX

_VIEW = "View #0"
_MARGIN_M = 120.0
_BLUE = (37, 99, 176, 255)
_CAPTION_M = (45.0, 22.0)  # east and north of the junction's centre, clear of its roads


class Display:
    """A marker on each controlled signal. Its parameters hold the estimate and the plan."""

    def __init__(self, sumo: Any, driver: Driver, sites: Sequence[Site]) -> None:
        self._markers, self._driver, self._second = sumo.poi, driver, -inf
        self._sites = [site for site in sites if site.signal in driver.control.planners]
        for site in self._sites:
            place = (own + off for own, off in zip(site.centre, _CAPTION_M, strict=True))
            sumo.poi.add(LOOP_PREFIX + site.signal, *place, _BLUE, layer=100)
        xs, ys = zip(*(site.centre for site in self._sites), strict=True)
        low, high = (min(xs) - _MARGIN_M, min(ys) - _MARGIN_M), (max(xs), max(ys))
        sumo.gui.setBoundary(_VIEW, *low, *(edge + _MARGIN_M for edge in high))

    def step(self, now_s: float) -> None:
        if floor(now_s) > self._second:
            self._second = floor(now_s)
            for site in self._sites:
                caption, parameters = self._describe(site, now_s)
                self._markers.setType(LOOP_PREFIX + site.signal, caption)
                for key, text in parameters.items():
                    self._markers.setParameter(LOOP_PREFIX + site.signal, key, text)

    def _describe(self, site: Site, now_s: float) -> tuple[str, dict[str, str]]:
        planner, queued = (
            self._driver.control.active.get(site.signal),
            self._driver.control.queued(site.signal),
        )
        stages = list(planner.planned()) if planner else []
        plan = [f"stage {n} until +{max(0.0, end_s - now_s):.0f} s" for n, _, end_s in stages]
        return f"{sum(queued.values()):.0f} queued, {plan[0] if plan else 'own program'}", {
            "plan": ", ".join(plan),
            "latest change": planner.reason if planner else "",
            **{f"queued: {own.label}": f"{queued.get(own.lane, 0):.1f}" for own in site.lines},
        }
