"""Lays a junction out in arrays."""

from collections.abc import Iterator, Mapping, Sequence
from math import inf

import numpy as np

from sumo_lookahead._control import arrays
from sumo_lookahead._control.arrays import DECISION_S, PARTIAL, PROTECTED, RED, YIELDING, Scene
from sumo_lookahead._control.safety.sequencer import Sequencer
from sumo_lookahead._control.traffic.learning import LEARNT, first_guesses
from sumo_lookahead._control.tuning import Tuning
from sumo_lookahead._jit import Floats, Integers, Records, boxed, records
from sumo_lookahead._model.classes import ON_FOOT, class_weights
from sumo_lookahead._model.junction import GREEN, RIGHT_OF_WAY, Junction, Queue, Stage, freedom
from sumo_lookahead._model.settings import Objective, SignalSettings
from sumo_lookahead._model.vehicles import PLACE_M
from sumo_lookahead._model.views import Reason
from sumo_lookahead._sensing.estimator import Estimator
from sumo_lookahead._solver.arrays import NONE, STEP

_WALKING_MPS = 1.2  # the usual design speed


def new_scene(
    sequencer: Sequencer,
    estimator: Estimator,
    settings: SignalSettings,
    tuning: Tuning,
    favours: Mapping[int, float],
) -> Scene:
    junction = sequencer.junction
    factors = np.array([favours.get(link, 1.0) for link in range(len(junction.group_of))])
    for queue in junction.queues:
        factors[list(queue.links)] *= tuning.weights.locking if queue.bars_exit else 1.0
    on_foot = (settings.weights or {}).get(ON_FOOT, 1.0)
    queues, stages, lines = junction.queues, junction.stages, estimator.lines_of[junction.signal]
    described = [[_access(queue, stage.in_effect) for queue in queues] for stage in stages]
    access = np.array(described, arrays.ACCESS).view(np.recarray)
    # A protected turn can free a shared lane only if the turners wait in some other stage.
    access.is_relief &= (access.kind == YIELDING).any(axis=0)
    for number, queue in enumerate(queues):
        if queue.barred_links:
            access.can_lock[:, number] = _lets_in_rivals(queue, stages, access.kind[:, number])
    foes = [
        [[_yields(queue, other, stage.state) for other in queues] for queue in queues]
        for stage in stages
    ]
    owners, are_second_lines, meets = zip(*_needs(junction), strict=True)
    needs, forecast = records(len(owners), arrays.NEED), estimator.forecast
    needs.queue, needs.is_second_line = owners, are_second_lines
    return Scene(
        lanes=_lanes(sequencer, access, factors, on_foot),
        access=access,
        foes=np.array(foes),
        needs=needs,
        meets=np.array(meets),
        min_green_s=np.array([max(stage.min_green_s, DECISION_S) for stage in stages]),
        policy=_policy(junction, settings, tuning),
        weights=boxed(tuning.weights),
        favours=factors,
        class_weights=np.array(class_weights(settings.weights, has_priority=settings.priority)),
        lines=_part(estimator.traffic.lines, lines),
        outlooks=_part(forecast.lines, lines),
        arrivals=_part(forecast.arrivals, lines),
        unseen=forecast.unseen[lines.start : lines.stop],
        aspects=_part(estimator.aspects, lines),
        course=records(2, STEP),
        flows=first_guesses(len(queues)),
        stalls=np.zeros(access.shape, bool),
        late_start_s=np.full(len(queues), -inf),
        call=records(1, arrays.CALL),
        walks=records(len(queues), arrays.WALK),
        wanted_since_s=np.full(len(queues), inf),
        clocks=records(len(owners), arrays.CLOCK),
    )


def start_afresh(scene: Scene, now_s: float) -> None:
    """For each take-over. Only what has been learnt about the lanes outlasts a break."""
    fresh = first_guesses(len(scene.flows))
    for field in set(fresh.dtype.names or ()) - LEARNT:
        scene.flows[field] = fresh[field]
    scene.flows.departures, scene.stalls[:] = scene.lines.departures, False
    scene.walks[:], scene.late_start_s[:] = (False, -inf), -inf
    scene.wanted_since_s[:], scene.clocks.met_s = inf, now_s
    scene.clocks.began_s, scene.clocks.recall_s = now_s, inf
    scene.clocks.departures = NONE  # anybody may be inside


def _part(whole: Records, lines: range) -> Records:
    return whole[lines.start : lines.stop].view(np.recarray)


def _lanes(sequencer: Sequencer, access: Records, favours: Floats, on_foot: float) -> Records:
    junction = sequencer.junction
    lanes = records(len(junction.queues), arrays.LANE)
    lanes.is_served = (access.kind != RED).any(axis=0)
    lanes.has_full_stage = (access.kind >= YIELDING).any(axis=0)
    for lane, queue in zip(lanes.view(np.ndarray), junction.queues, strict=True):
        lane["is_crossing"] = queue.is_crossing
        lane["is_median"] = queue.is_median
        lane["can_interlock"] = queue.can_interlock
        lane["stops_all"] = queue.trap is not None and queue.trap.stops_all
        lane["has_room_inside"] = queue.waiting_m > PLACE_M
        lane["favour"] = np.average(favours[list(queue.links)], weights=queue.link_shares)
        if queue.is_crossing:
            lane["favour"] = on_foot
            groups = {junction.group_of[link] for link in queue.links}
            own = (junction.groups[group] for group in groups)
            lane["walk_s"] = max(group.min_green_s * group.is_crossing for group in own)
            lane["lead_s"] = max(map(sequencer.lead_s, groups))
            lane["across_s"] = queue.across_m / _WALKING_MPS
    return lanes


def _policy(junction: Junction, settings: SignalSettings, tuning: Tuning) -> Records:
    policy = records(1, arrays.POLICY)
    policy.own_stages = len(junction.own_stages)
    policy.max_wait_s = settings.max_wait_s
    policy.max_walk_wait_s = min(settings.max_walk_wait_s, settings.max_wait_s)
    policy.priority, policy.is_order_fixed = settings.priority, settings.fixed_order
    policy.plans_for_unseen = settings.objective is Objective.WAITING
    policy.frees_turners = Reason.TURNERS in tuning.rules
    policy.clears_second_lines = Reason.CLEARING in tuning.rules
    policy.keeps_longest_wait = Reason.LONGEST_WAIT in tuning.rules
    return policy


def _access(queue: Queue, state: str) -> tuple[int, float, float, bool, bool]:
    freedoms = [freedom(state[link]) for link in queue.links]
    shares = list(zip(freedoms, queue.link_shares, strict=True))
    if all(freedoms):
        kind = PROTECTED if min(freedoms) == RIGHT_OF_WAY else YIELDING
    else:
        kind = PARTIAL if any(freedoms) else RED
    return (
        kind,
        sum(share for own, share in shares if own),
        sum(share for own, share in shares if 0 < own < RIGHT_OF_WAY),
        kind == PARTIAL and RIGHT_OF_WAY in freedoms,
        False,
    )


def _lets_in_rivals(queue: Queue, stages: Sequence[Stage], kinds: Integers) -> list[bool]:
    """By stage: whether it opens a link that the queue bars, and that never runs beside it."""
    greens = [{k for k in queue.barred_links if stage.state[k] in GREEN} for stage in stages]
    beside = [own for own, kind in zip(greens, kinds, strict=True) if kind >= YIELDING]
    return [bool(beside and own.difference(*beside)) for own in greens]


def _yields(queue: Queue, other: Queue, state: str) -> bool:
    is_foe = any(link in queue.yields_to and state[link] in GREEN for link in other.links)
    return is_foe and other is not queue


def _needs(junction: Junction) -> Iterator[tuple[int, bool, list[bool]]]:
    """Each queue with the stages that give it green: for all its links at once, if any does."""

    def green_in(link: int) -> list[bool]:
        freedoms = [freedom(stage.state[link]) for stage in junction.stages]
        return [own >= min(freedom("g"), max(freedoms)) for own in freedoms]

    for number, queue in enumerate(junction.queues):
        by_link = [green_in(link) for link in queue.links]
        whole = [all(column) for column in zip(*by_link, strict=True)]
        yield from ((number, False, meets) for meets in ([whole] if any(whole) else by_link))
        yield from ((number, True, green_in(link)) for link in queue.second_links)
