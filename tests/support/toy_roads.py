"""The model of the traffic around the signal C, with vehicles that a test puts into it."""

from math import inf

import numpy as np
from sumo_lookahead._control.judging.judge import Surroundings
from sumo_lookahead._jit import compiled, records
from sumo_lookahead._sensing.arrays import ASPECT
from sumo_lookahead._traffic import play_outs
from sumo_lookahead._traffic.arrays import DRIVING, NONE, VEHICLE
from sumo_lookahead._traffic.moving import move
from sumo_lookahead._traffic.roads import Cutout
from sumo_lookahead._traffic.sightings import draw, new_sightings, note_plans, see
from sumo_lookahead._traffic.signal import show

from support.planners import planner_of

CAR = {"weight": 1, "length_m": 5, "gap_m": 2.5, "accel_mps2": 2.6, "decel_mps2": 4.5}
CAR |= {"headway_s": 1, "halting_s": 0.5, "eagerness": 1, "top_mps": 55}


class Toy:
    def __init__(self, network, junction, neighbours=None):
        """`neighbours` has, by lane of another signal, when its green opens and closes."""
        lines = {lane: line for line, lane in enumerate(neighbours or {})}
        self.aspects = records(len(lines), ASPECT)
        self.aspects[:] = [(inf, 1.0, *green_s) for green_s in (neighbours or {}).values()]
        self.cutout, self.rows = Cutout(network, junction, lines, 200), []
        self.sightings = new_sightings(self.cutout.roads)
        self.planner = planner_of(network, junction, Surroundings(self.cutout, self.sightings))
        self.judge, self.names = self.planner.judge, [lane.id for lane in self.cutout.lanes]
        self.traffic, self.table, self.crossed_s = (
            self.judge.model.traffic,
            self.judge.model.table,
            {},
        )

    def add(self, lane, before_end_m, goal, speed_mps=0.0, /, **own):
        """Returns the vehicle's number."""
        segment = self.names.index(lane)
        position_m = self.cutout.lanes[segment].length_m - before_end_m
        facts = {"segment": segment, "position_m": position_m, "speed_mps": speed_mps, **CAR}
        facts |= {
            "goal": self.cutout.goals[goal],
            "status": DRIVING,
            "ahead": NONE,
            "lane": NONE,
            **own,
        }
        self.rows.append(tuple(facts.get(name, 0) for name in VEHICLE.names))
        return len(self.rows) - 1

    def queue(self, lane, goal, count, **own):
        return [self.add(lane, 1 + 7.5 * place, goal, **own) for place in range(count)]

    def run(self, seconds, crossing_busy_s=0.0):
        """Under the first stage. Notes when each vehicle enters the junction and leaves it."""
        self._see()
        self.table.crossings.busy_until_s = crossing_busy_s
        (roads, logic, _, drawn, *_), lanes = self.judge.model, self.cutout.lanes
        compiled(draw)(self.sightings, drawn, 0, 0.0)
        count = play_outs._set_up(drawn, self.table, self.traffic)
        self.through_s, lost_s = {}, 0.0
        for second in range(seconds):
            show(logic, self.traffic, float(second))
            lost_s += move(roads, logic, self.traffic, count)
            for number, vehicle in enumerate(self.traffic.vehicles[:count]):
                edge = lanes[vehicle.segment].edge if vehicle.segment < len(lanes) else None
                if edge != lanes[self.rows[number][0]].edge:
                    self.crossed_s.setdefault(number, second + 1)
                    if edge:
                        self.through_s.setdefault(number, second + 1)
        return lost_s

    def better_stage(self, wish):
        """The judge's choice, once the first stage may end."""
        self._see()
        self.planner.sequencer.take_over(self.planner.sequencer.shown, -20.0)
        return self.judge.better_stage(wish, 0.0)

    def costs_s(self):
        """By the program's own stages."""
        self.better_stage(1)
        return self.judge.prices(1, 0.0).costs_s[: len(self.planner.sequencer.junction.own_stages)]

    def _see(self):
        see(self.sightings, np.array(self.rows, VEHICLE), np.zeros(len(self.rows), bool), 0.0)
        note_plans(self.cutout.roads, self.sightings, self.aspects, 0.0)
