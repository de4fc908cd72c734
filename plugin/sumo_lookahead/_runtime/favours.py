"""From the streets, approaches and movements that a user favours to each signal's links."""

from collections.abc import Iterator

from sumo_lookahead._measure.sites import Movement, find_sites
from sumo_lookahead._model.errors import InputError, unknown
from sumo_lookahead._model.settings import Settings
from sumo_lookahead._scenario.reader import Scenario


def favoured_links(scenario: Scenario, settings: Settings) -> dict[str, dict[int, float]]:
    """By signal and link. Where several names fit a movement, the most exact one holds."""
    if not any(own.favour for own in (settings.default, *settings.by_signal.values())):
        return {}
    found, shared, everywhere = {}, settings.default.favour or {}, set[str]()
    for site in find_sites(scenario):
        wanted = settings.of(site.signal).favour or {}
        known = {name for movement in site.movements for name in _names(movement)}
        everywhere |= known
        _check(wanted.keys() - shared.keys(), known, f"favour at the signal '{site.signal}'")
        factors = {_folded(name): factor for name, factor in wanted.items()}
        found[site.signal] = {
            link: factors[name]
            for movement in site.movements
            for name in map(_folded, _names(movement))
            if name in factors
            for link in movement.links
        }
    _check(set(shared), everywhere, "favour")
    return found


def _names(movement: Movement) -> Iterator[str]:
    """From the widest to the most exact."""
    approaches = movement.approach, movement.edge
    yield from filter(None, (movement.street, *approaches))
    yield from (f"{approach}, {movement.turn}" for approach in approaches)


def _folded(name: str) -> str:
    return " ".join(name.replace(",", " ").casefold().split())


def _check(wanted: set[str], known: set[str], where: str) -> None:
    folded = set(map(_folded, known))
    for name in sorted(wanted):
        if _folded(name) not in folded:
            raise InputError(f"{where}: {unknown('street, approach or movement', name, known)}")
