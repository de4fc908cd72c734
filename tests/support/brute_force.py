"""An oracle that shares no idea with the solver: it tries every choice at every second.

All times must be whole seconds. A state is the stage (or the change under way), and for each
queue how many are served and how long the next has held the line.
"""

from itertools import count
from math import inf

import numpy as np


class Rules:
    def __init__(self, problem, objective, strategy, fixed_order):
        self.objective, self.strategy, self.fixed_order = objective, strategy, fixed_order
        names, stages = list(problem.queues), len(problem.stages)
        self.queues = [
            sorted(
                ((c.arrival_s, c.weight, hold_s(problem, name, c)) for c in problem.queues[name]),
                key=lambda customer: customer[0],
            )
            for name in names
        ]
        self.green = [{names.index(name) for name in stage} for stage in problem.stages]
        self.intergreen = np.broadcast_to(problem.intergreen_s, (stages, stages)).tolist()
        self.min_green = np.broadcast_to(problem.min_green_s, stages).tolist()

    def changes(self, state, time):
        _, stage, changing, must_stay, served, held = state
        if changing or must_stay:
            return
        for after in range(len(self.green)):
            if after == stage or (self.fixed_order and after != (stage + 1) % len(self.green)):
                continue
            stopped = self.green[stage] - self.green[after]
            if self.strategy == "queue" and self.breaks_a_queue(stage, stopped, served, time):
                continue
            # A customer whose hold does not fit into the green never departed.
            kept = tuple(0 if queue in stopped else part for queue, part in enumerate(held))
            gap = self.intergreen[stage][after]
            yield stage if gap else after, after, gap, self.min_green[after], served, kept

    def breaks_a_queue(self, stage, stopped, served, time):
        weights = [[weight for _, weight, _ in queue] for queue in self.queues]
        lightest = min(weight for queue in weights for weight in queue)
        red = [own for queue, own in enumerate(weights) if queue not in self.green[stage]]
        if any(weight > lightest for own in red for weight in own):
            return False
        return any(arrival < time for q in stopped for arrival, _, _ in self.queues[q][served[q] :])

    def tick(self, state, time, cost):
        before, stage, changing, must_stay, served, held = state
        served, held = list(served), list(held)
        for queue in self.green[before] & self.green[stage]:
            for arrival, weight, hold in self.queues[queue][served[queue] :][:1]:
                held[queue] += arrival <= time
                if held[queue] == hold:
                    served[queue], held[queue] = served[queue] + 1, 0
                    waited = weight * (time + 1 - hold - arrival)
                    cost = cost + waited if self.objective == "waiting" else time + 1
        must_stay = must_stay if changing else max(must_stay - 1, 0)
        changing = max(changing - 1, 0)
        before = before if changing else stage
        return (before, stage, changing, must_stay, tuple(served), tuple(held)), cost

    def least(self, state, time, cost):
        """The cost already incurred, counting those who are still waiting."""
        if self.objective != "waiting":
            return time
        left = (c for queue, done in zip(self.queues, state[4], strict=True) for c in queue[done:])
        return cost + sum(weight * max(0, time - hold - arrival) for arrival, weight, hold in left)


def best_cost(problem, objective="waiting", strategy="exhaustive", fixed_order=False):
    rules = Rules(problem, objective, strategy, fixed_order)
    nobody, everybody = (0,) * len(rules.queues), tuple(map(len, rules.queues))
    states = {(s, s, 0, least, nobody, nobody): 0 for s, least in enumerate(rules.min_green)}
    best = inf
    for time in count():
        best = min([best, *(cost for state, cost in states.items() if state[4] == everybody)])
        states = {s: cost for s, cost in states.items() if rules.least(s, time, cost) < best}
        if not states:
            break
        pending = list(states)
        while pending:
            state = pending.pop()
            for changed in rules.changes(state, time):
                if states[state] < states.get(changed, inf):
                    states[changed] = states[state]
                    pending.append(changed)
        ticked = [rules.tick(state, time, cost) for state, cost in states.items()]
        states = dict(sorted(ticked, key=lambda item: -item[1]))  # the cheapest is kept
    return best


def hold_s(problem, name, customer):
    shared = problem.headway_s[name] if isinstance(problem.headway_s, dict) else problem.headway_s
    return shared if customer.headway_s is None else customer.headway_s


def checked_cost(problem, plan, objective="waiting"):
    """Recomputes a plan's cost from its timings, and checks that they keep every rule."""
    rules, greens = Rules(problem, objective, "exhaustive", False), plan.greens
    assert not greens or greens[0].start_s == 0
    for green, after in zip(greens, [*greens[1:], None], strict=False):
        assert green.end_s - green.start_s >= rules.min_green[green.stage] - 1e-9
        if after:
            gap_s = rules.intergreen[green.stage][after.stage]
            assert abs(after.start_s - green.end_s - gap_s) < 1e-9
    waiting = finish = 0
    for name, customers in problem.queues.items():
        free_s = 0
        served = zip(customers, plan.departures_s[name], strict=True)
        for customer, departure_s in sorted(served, key=lambda pair: pair[0].arrival_s):
            assert departure_s >= max(free_s, customer.arrival_s) - 1e-9
            free_s = departure_s + hold_s(problem, name, customer)
            first = max(n for n, g in enumerate(greens) if g.start_s <= departure_s + 1e-9)
            last = min(n for n, g in enumerate(greens) if g.end_s >= free_s - 1e-9)
            assert all(name in problem.stages[g.stage] for g in greens[first : last + 1])
            waiting += customer.weight * (departure_s - customer.arrival_s)
            finish = max(finish, free_s)
    return waiting if objective == "waiting" else finish
