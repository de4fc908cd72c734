"""Lays a signal out in the model's arrays."""

from math import inf

import numpy as np

from sumo_lookahead._control.arrays import Scene
from sumo_lookahead._control.judging.pricing import HOLDS_S, Model
from sumo_lookahead._control.safety.sequencer import Sequencer
from sumo_lookahead._jit import Records, records
from sumo_lookahead._model.junction import Junction, freedom
from sumo_lookahead._solver.arrays import Task
from sumo_lookahead._traffic import arrays
from sumo_lookahead._traffic.arrays import NONE, Logic, Roads, Sightings, Traffic
from sumo_lookahead._traffic.play_outs import Table
from sumo_lookahead._traffic.sightings import MOST_VEHICLES, SAMPLES, new_sample, new_sightings


def new_model(
    roads: Roads, sightings: Sightings | None, sequencer: Sequencer, scene: Scene, task: Task
) -> Model:
    links, crossings = new_links(sequencer.junction), _crossings(sequencer.junction, scene)
    shape = len(sequencer.junction.stages) + len(HOLDS_S), SAMPLES
    results = np.zeros(shape), np.zeros((*shape, len(links)))
    return Model(
        roads,
        _logic(sequencer, scene, task, roads),
        sightings or new_sightings(roads),
        new_sample(roads),
        _room_to_play(roads, links, crossings),
        Table(records(shape[0], arrays.MOVE), records(1, arrays.PHASE), links, crossings, *results),
    )


def _logic(sequencer: Sequencer, scene: Scene, task: Task, roads: Roads) -> Logic:
    """Two links conflict if one yields to the other, and no stage shows both."""
    stages = sequencer.junction.stages
    freedoms = np.array([[freedom(letter) for letter in stage.state] for stage in stages])
    intergreen_s = task.changes.view(np.ndarray)["intergreen_s"].copy()
    np.fill_diagonal(intergreen_s, inf)
    lead_s = np.zeros((len(stages), *freedoms.shape))
    for before, after in np.argwhere(intergreen_s < inf).tolist():
        change = sequencer.change(before, after)
        for link, lead in change.closing.items():
            lead_s[before, after, link] = intergreen_s[before, after] * lead / max(change.length, 1)
    links, is_open = freedoms.shape[1], freedoms > 0
    yields, pairs = np.zeros((links, links), bool), roads.yielding
    yields[tuple(pairs[((pairs >= 0) & (pairs < links)).all(axis=1)].T)] = True
    conflicts = np.ascontiguousarray((yields | yields.T) & ~(is_open.T @ is_open))
    return Logic(freedoms, scene.min_green_s, intergreen_s, lead_s, yields, conflicts)


def new_links(junction: Junction) -> Records:
    links = records(len(junction.group_of), arrays.LINK)
    links.due_s, links.foe_due_s, links.urgency = inf, inf, 1.0
    links.queue[:] = NONE
    for number, queue in enumerate(junction.queues):
        links.queue[list(queue.links)] = number
    return links


def _crossings(junction: Junction, scene: Scene) -> Records:
    queues = np.flatnonzero(scene.lanes.is_crossing & scene.lanes.is_served)
    crossings, lanes = records(len(queues), arrays.CROSSING), scene.lanes.view(np.ndarray)[queues]
    crossings.link = [junction.queues[queue].links[0] for queue in queues]
    crossings.across_s, crossings.needs_s = lanes["across_s"], lanes["walk_s"] + lanes["lead_s"]
    return crossings


def _room_to_play(roads: Roads, links: Records, crossings: Records) -> Traffic:
    return Traffic(
        records(MOST_VEHICLES, arrays.VEHICLE),
        np.full(len(roads.segments), NONE),
        records(len(links), arrays.LINK),
        records(len(crossings), arrays.CROSSING),
        records(len(roads.segments), arrays.GATE),
        records(1, arrays.PHASE),
    )
