"""Lays a junction out in arrays."""

from collections.abc import Iterator
from math import inf

import numpy as np

from sumo_lookahead._control import arrays
from sumo_lookahead._control.arrays import PARTIAL, PROTECTED, RED, YIELDING, Site
from sumo_lookahead._control.clearing import most_held_s
from sumo_lookahead._jit import Record, records
from sumo_lookahead._model import junction as model
from sumo_lookahead._model.junction import GREEN, Junction, Queue, freedom
from sumo_lookahead._model.settings import Objective, SignalSettings
from sumo_lookahead._model.tuning import Tuning

_RECALL = 2.0  # times the longest wait: by default still under SUMO's 300 s to a teleport
_WALKING_MPS = 1.2  # the usual design speed


def new_site(junction: Junction, first_line: int, settings: SignalSettings, tuning: Tuning) -> Site:
    queues, stages = junction.queues, junction.stages
    access = records((len(stages), len(queues)), arrays.ACCESS)
    foes = np.zeros((len(stages), len(queues), len(queues)), bool)
    for number, queue in enumerate(queues):
        for index, stage in enumerate(stages):
            _describe(access[index, number], queue, stage.state, tuning)
            open_foes = {link for link in queue.yields_to if stage.state[link] in GREEN}
            foes[index, number] = [
                q is not queue and open_foes & set(q.links) != set() for q in queues
            ]
    lanes = records(len(queues), arrays.LANE)
    lanes.line = first_line + np.arange(len(queues))
    lanes.is_crossing = [queue.is_crossing for queue in queues]
    lanes.waiting_places = [queue.waiting_m / (tuning.car_m + tuning.gap_m) for queue in queues]
    lanes.can_trap = [bool(queue.trap) for queue in queues]
    lanes.opposed_s = lanes.blocked_until_s = lanes.walked_s = -inf
    lanes.is_served = (access.kind != RED).any(axis=0)
    lanes.across_s = [queue.is_crossing * queue.across_m / _WALKING_MPS for queue in queues]
    lanes.has_full_stage = (access.kind >= YIELDING).any(axis=0)
    lanes.headway_s, lanes.wanted_since_s = tuning.headway_s, inf
    # A protected turn can free a shared lane only if the turners wait in some other stage.
    access.is_relief &= (access.kind == YIELDING).any(axis=0)
    owners, are_blind, meets = zip(*_needs(junction), strict=True)
    needs = records(len(owners), arrays.NEED)
    needs.queue, needs.is_blind = owners, are_blind
    rules = records(1, arrays.RULES)
    rules.max_wait_s, rules.recall_s = settings.max_wait_s, _RECALL * settings.max_wait_s
    is_deep = max(lanes.waiting_places) >= tuning.deep
    rules.most_extra_red_s = max(tuning.most_inside_s * is_deep, most_held_s(junction, tuning))
    rules.max_walk_wait_s = min(settings.max_walk_wait_s, settings.max_wait_s)
    rules.priority = settings.priority
    rules.plans_for_unseen = settings.objective is Objective.WAITING
    min_green_s = np.array([max(stage.min_green_s, arrays.DECISION_S) for stage in stages])
    return Site(access, lanes, foes, needs, np.array(meets), min_green_s, rules)


def _describe(access: Record, queue: Queue, state: str, tuning: Tuning) -> None:
    freedoms = np.array([freedom(state[link]) for link in queue.links])
    shares, is_open = np.array(queue.link_shares), freedoms > 0
    is_protected = freedoms == model.PROTECTED
    if is_open.all():
        access.kind = PROTECTED if is_protected.all() else YIELDING
    else:
        access.kind = PARTIAL if is_open.any() else RED
    access.yielding_share = shares[is_open & ~is_protected].sum()
    access.is_relief = access.kind == PARTIAL and is_protected.any()
    access.headway_s = tuning.headway_s * (
        1 + access.yielding_share * (tuning.yielding_headway - 1)
    )
    access.passed = tuning.prior_count * shares[is_open].sum()
    access.halted = tuning.prior_count - access.passed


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
