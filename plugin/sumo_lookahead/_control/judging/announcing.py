"""Brings into a play-out those who are known to come: platoons, and queues out of sight."""

from sumo_lookahead._control.arrays import Scene
from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._traffic.arrays import COMING, GONE, NONE, Roads, Sample, Sightings
from sumo_lookahead._traffic.driving import wanted_mps
from sumo_lookahead._traffic.lots import lot
from sumo_lookahead._traffic.sightings import HORIZON_S, MOST_VEHICLES, spread

_Place = tuple[Roads, Records, Sightings]  # with the signal's links


@kernel
def announce(place: _Place, scene: Scene, drawn: Sample, sample: int, now_s: float) -> None:
    """A platoon takes the place of those that were drawn at random for the same time."""
    vehicles, sightings = drawn.vehicles, place[2]
    count = _drop_unannounced(place, scene, vehicles, sample, now_s)
    for queue, outlook in enumerate(scene.outlooks):
        due = spread(queue, int(now_s), sample)  # shares add up to whole vehicles
        for waiting in range(int(due + outlook.backlog)):
            if _copy_recent(place, queue, lot(waiting, int(now_s), sample), vehicles, count):
                vehicles[count].held_s, count = 0.0, count + 1
        if outlook.announced_per_s <= 0:
            continue
        for arrival in scene.arrivals[queue, : outlook.arrivals]:
            due += arrival.share * (not _is_present(sightings, arrival.serial))
            if due >= 1:
                due, chance = due - 1, lot(arrival.serial, int(now_s), sample)
                if _copy_recent(place, queue, chance, vehicles, count):
                    _, travel_s = _approach(place, vehicles[count])
                    vehicles[count].held_s = arrival.time_s - now_s - travel_s
                    count += vehicles[count].held_s < HORIZON_S
    vehicles[count].status = GONE


@kernel
def _drop_unannounced(
    place: _Place, scene: Scene, vehicles: Records, sample: int, now_s: float
) -> int:
    """Nobody comes from another signal without notice. Returns how many are left."""
    count = 0
    for number, vehicle in enumerate(vehicles):
        if vehicle.status == GONE:
            break
        is_kept = True
        if vehicle.status == COMING:
            queue, travel_s = _approach(place, vehicle)
            if queue != NONE:
                outlook, chance = scene.outlooks[queue], lot(-number, int(now_s), sample)
                is_kept = vehicle.held_s + travel_s > outlook.notice_s
                is_kept |= chance * outlook.expected_per_s > outlook.announced_per_s
        vehicles[count] = vehicle
        count += is_kept
    return count


@kernel
def _is_present(sightings: Sightings, serial: int) -> bool:
    for vehicle in sightings.present[0, : sightings.tally[0].present]:
        if vehicle.serial == serial:
            return True
    return False


@kernel
def _copy_recent(place: _Place, queue: int, chance: float, vehicles: Records, count: int) -> bool:
    """One that came to the same queue lends its turn, and where it came into sight.

    It goes after the first `count` vehicles. False if there is none, or no room.
    """
    recent = place[2].recent[: place[2].tally[0].recent]
    for step in range(len(recent) if count < MOST_VEHICLES else 0):
        like = recent[(int(chance * len(recent)) + step) % len(recent)]
        if _approach(place, like)[0] == queue:
            vehicles[count] = like
            return True
    return False


@kernel
def _approach(place: _Place, vehicle: Record) -> tuple[int, float]:
    """The queue that it comes to, or NONE, and its free travel time to there."""
    roads, links, _ = place
    route = roads.routes[vehicle.segment, vehicle.goal]
    speed_mps = wanted_mps(vehicle, roads.segments[vehicle.segment])
    queue = NONE if route.link == NONE else links[route.link].queue
    return queue, (route.link_m - vehicle.position_m) / speed_mps
