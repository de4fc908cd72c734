"""An oracle for coupled problems: every choice of every signal at every second, with no bound
but the cost already incurred. All times must be whole seconds, and travel takes at least one.
"""

from itertools import count
from math import inf


class JointRules:
    """A state has, for each signal, its stage, the stage before, when the stage begins and when it
    may end; and for each queue, its customers and when the last hold ends."""

    def __init__(self, problem, objective, strategy):
        self.problem, self.objective, self.strategy = problem, objective, strategy
        self.names = list(problem.queues)
        self.road_from = {name: road for road in problem.roads for name in road.sources}
        self.signal_of = {
            name: signal
            for signal, own in enumerate(problem.signals)
            for stage in own
            for name in problem.stages[stage]
        }

    def root(self):
        lights = ((None, None, 0, 0),) * len(self.problem.signals)
        lines = [
            (tuple(sorted((c.arrival_s, c.weight) for c in queue)), 0)
            for queue in self.problem.queues.values()
        ]
        return lights, tuple(lines)

    def green(self, stage):
        return set() if stage is None else set(self.problem.stages[stage])

    def choices(self, state, signal, time):
        yield state
        lights, lines = state
        stage, _, _, free = lights[signal]
        for after in self.problem.signals[signal] if free <= time else ():
            stopped = self.green(stage) - self.green(after)
            opened = self.green(after) - self.green(stage)
            if after != stage and self.may_end(state, stopped, opened, time):
                end = max([time, *(lines[self.names.index(name)][1] for name in stopped)])
                start = end + (0 if stage is None else self.problem.intergreen_s)
                light = (after, stage, start, start + self.problem.min_green_s)
                yield (*lights[:signal], light, *lights[signal + 1 :]), lines

    def may_end(self, state, stopped, opened, time):
        lights, lines = state
        left = {name: line[0] for name, line in zip(self.names, lines, strict=True)}
        green = set().union(*(self.green(light[0]) for light in lights))
        empty = {name for name in left if all(arrival >= time for arrival, _ in left[name])}
        sending = {a: road for a, road in self.road_from.items() if left[a]}
        blocked = {a for a, road in sending.items() if len(left[road.target]) >= road.storage}
        polled = {a for a, road in sending.items() if road.target in green & empty}
        forced = {road.target for a, road in sending.items() if a in green | blocked}
        is_called = bool(opened & (polled | forced))
        return self.strategy == "exhaustive" or stopped <= empty | blocked or is_called

    def tick(self, state, time, cost):
        lights, lines = state[0], dict(zip(self.names, state[1], strict=True))
        while name := next((n for n in lines if self.can_depart(lights, lines, n, time)), None):
            (arrival, weight), *rest = lines[name][0]
            lines[name] = (tuple(rest), time + self.problem.headway_s)
            waited = cost + weight * (time - arrival)
            cost = waited if self.objective == "waiting" else time + self.problem.headway_s
            if road := self.road_from.get(name):
                queue, held = lines[road.target]
                joined = sorted([*queue, (time + road.travel_s, weight)], key=lambda c: c[0])
                lines[road.target] = (tuple(joined), held)
        # What lies in the past is forgotten, so that equal states meet.
        lights = tuple(
            (stage, before if start > time else None, max(start, time), max(free, time))
            for stage, before, start, free in lights
        )
        return (lights, tuple((q, max(held, time)) for q, held in lines.values())), cost

    def can_depart(self, lights, lines, name, time):
        queue, held = lines[name]
        if not queue or max(queue[0][0], held) > time:
            return False
        stage, before, start, _ = lights[self.signal_of[name]]
        road = self.road_from.get(name)
        has_room = not road or len(lines[road.target][0]) < road.storage
        is_green = name in self.green(stage) and (start <= time or name in self.green(before))
        return has_room and is_green

    def incurred(self, state, time, cost):
        if self.objective != "waiting":
            return time
        return cost + sum(w * max(0, time - at) for queue, _ in state[1] for at, w in queue)


def best_joint_cost(problem, objective="waiting", strategy="exhaustive"):
    rules = JointRules(problem, objective, strategy)
    states, best = {rules.root(): 0}, inf
    for time in count():
        best = min([best, *(c for s, c in states.items() if not any(q for q, _ in s[1]))])
        paths = [(s, c) for s, c in states.items() if rules.incurred(s, time, c) < best]
        if not paths:
            break
        for signal in range(len(problem.signals)):
            paths = [(new, c) for s, c in paths for new in rules.choices(s, signal, time)]
        ticked = [rules.tick(state, time, cost) for state, cost in paths]
        states = dict(sorted(ticked, key=lambda item: -item[1]))  # the cheapest is kept
    return best


def fullest(problem, plan, road):
    """The most customers that a plan ever has on a road."""
    sent = [time for source in road.sources for time in plan.departures_s[source]]
    own, gone = len(problem.queues[road.target]), plan.departures_s[road.target]
    return max(
        (own + sum(t <= now for t in sent) - sum(t <= now for t in gone) for now in sent), default=0
    )


def departs_on_green(problem, plan):
    return all(
        _is_green(problem, [g for g in plan.greens if g.stage in own], name, time)
        for name, times in plan.departures_s.items()
        for own in problem.signals
        if any(name in problem.stages[stage] for stage in own)
        for time in times
    )


def _is_green(problem, greens, name, time):
    """From its departure to the end of its hold, through any change that keeps it green."""
    first = max(n for n, g in enumerate(greens) if g.start_s <= time)
    last = min(n for n, g in enumerate(greens) if g.end_s >= time + problem.headway_s)
    return all(name in problem.stages[green.stage] for green in greens[first : last + 1])
