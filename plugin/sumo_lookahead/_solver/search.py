"""Depth-first search with branch and bound.

A node is a bend in a path through the grid: the customers served so far, and the stage that
begins there. Its children are the ways to end that stage.
"""

from math import inf

from sumo_lookahead._jit import compiled, kernel
from sumo_lookahead._solver.arrays import NONE, ROOT, TOLERANCE, Task, Tree
from sumo_lookahead._solver.comparison import is_outdone, store
from sumo_lookahead._solver.cost import lower_bound, serve_until
from sumo_lookahead._solver.generating import (
    derive,
    flows_on,
    generating_rule,
    generating_strategy,
    has_customers,
    is_emptied,
    on_grid,
    waiting_has_paid,
)

_MANY = 25  # customers: with fewer, the search finishes from any first plan


@kernel
def search(task: Task, tree: Tree) -> tuple[int, int, int, bool]:
    """Leaves the best plan in `tree.plan`, and how good it is in `tree.tally`.

    Returns the stage to head for at time 0, the steps, the nodes, and whether it is optimal.
    Some stage that can be reached must serve each queue that has customers.
    """
    derive(task)
    _plant(task, tree)
    for dive in range(2 if tree.nodes[ROOT].remaining >= _MANY else 1):
        _dive(task, tree, dive > 0)
    _branch_and_bound(task, tree)
    tally = tree.tally[0]
    changes_now = tally.steps > 1 and tree.plan[0].end_s <= 0
    return tree.plan[1 if changes_now else 0].stage, tally.steps, tally.nodes, tally.is_optimal


@kernel
def _branch_and_bound(task: Task, tree: Tree) -> None:
    tally = tree.tally[0]
    store(task, tree, ROOT)
    tree.stack[0] = ROOT
    tally.stored = tally.pending = 1
    while tally.pending > 0:
        tally.pending -= 1
        node = tree.stack[tally.pending]
        if tree.nodes[node].is_beaten:
            tally.by_shared += 1
        elif not _is_bounded(task, tree, tree.nodes[node].bound) and not _expand(task, tree, node):
            _give_up(tree, node)
            return
    tally.is_optimal, tally.lower_bound = True, tally.cost


@kernel
def _plant(task: Task, tree: Tree) -> None:
    root, setup, tally = tree.nodes[ROOT], task.setup[0], tree.tally[0]
    tally.cost = inf
    tally.nodes = tally.by_bound = tally.by_shared = tally.by_crossing = tally.by_skew = 0
    tree.buckets[:] = NONE
    tree.latest[:] = NONE
    root.stage, root.earliest_end_s, root.parent = setup.stage, setup.earliest_end_s, NONE
    root.cost, root.remaining, root.is_beaten, root.is_trial = 0.0, 0, False, False
    for queue in range(len(task.queues)):
        mark = tree.marks[ROOT, queue]
        mark.served, mark.ready_s = 0, task.queues[queue].ready_s
        root.remaining += task.queues[queue].length
    root.bound = lower_bound(task, root.stage, root.earliest_end_s, tree.marks[ROOT], 0.0)


@kernel
def _dive(task: Task, tree: Tree, is_patient: bool) -> None:
    """Follows the most promising child to the end, so that there is a plan whatever the budget.

    The bound knows no rivals, so it favours an early change. With long queues that is a poor guide,
    and a patient dive, which empties every green queue first, often gives the better plan.
    """
    parent = ROOT
    while _choose_child(task, tree, parent, is_patient):
        parent += 1


@kernel
def _choose_child(task: Task, tree: Tree, parent: int, is_patient: bool) -> bool:
    """Puts the best child right after its parent. False if the stage serves all who are left."""
    stage, child, trial = tree.nodes[parent].stage, parent + 1, parent + 2
    # So that the dive ends: below the root, a stage that has customers must serve one.
    must_serve = parent != ROOT and has_customers(task, stage, tree.marks[parent])
    end_s, cost, remaining = _begin_green(task, tree, parent)
    best = (True, inf)
    while end_s < inf:
        cost, served, next_clear_s = serve_until(task, stage, tree.cursor, end_s, cost)
        remaining -= served
        if remaining == 0:
            _offer_plan(tree, parent, end_s, cost)
            return best[1] < cost
        must_serve &= served == 0
        must_stay = is_patient and not is_emptied(task, stage, tree.cursor, end_s)
        for successor in range(len(task.stages)):
            if (
                not (must_serve or must_stay)
                and generating_rule(task, stage, successor, tree.cursor)
                and generating_strategy(task, stage, successor, tree.cursor, end_s)
            ):
                _bend(task, tree, parent, trial, successor, end_s, cost, remaining)
                rank = (not has_customers(task, successor, tree.cursor), tree.nodes[trial].bound)
                if rank < best:
                    best = rank
                    _bend(task, tree, parent, child, successor, end_s, cost, remaining)
        end_s = on_grid(task, next_clear_s)
        if not best[0] and lower_bound(task, stage, end_s, tree.cursor, cost) >= best[1]:
            break
    return True


@kernel
def _expand(task: Task, tree: Tree, parent: int) -> bool:
    """Holds a node's green ever longer, and branches where it may. False if out of budget."""
    stage, tally = tree.nodes[parent].stage, tree.tally[0]
    end_s, cost, remaining = _begin_green(task, tree, parent)
    first_child, is_shortest = tally.pending, True
    while end_s < inf:
        cost, served, next_clear_s = serve_until(task, stage, tree.cursor, end_s, cost)
        remaining -= served
        if remaining == 0:
            _offer_plan(tree, parent, end_s, cost)
            break
        is_worth_holding = is_shortest
        for successor in range(len(task.stages)):
            if not generating_rule(task, stage, successor, tree.cursor):
                continue
            if not (is_shortest or waiting_has_paid(task, stage, successor, tree.cursor)):
                continue
            is_allowed = generating_strategy(task, stage, successor, tree.cursor, end_s)
            if not (is_allowed or task.setup[0].trial_bends):
                continue
            if not is_worth_holding:  # asked only where there is a branch, as it takes time
                if _is_bounded(task, tree, lower_bound(task, stage, end_s, tree.cursor, cost)):
                    return True
                is_worth_holding = True
            if tally.nodes >= task.setup[0].budget:
                return False
            tally.nodes += 1
            _bend(task, tree, parent, tally.stored, successor, end_s, cost, remaining)
            _admit(task, tree, first_child, is_allowed)
        end_s, is_shortest = on_grid(task, next_clear_s), False
    return True


@kernel
def _begin_green(task: Task, tree: Tree, node: int) -> tuple[float, float, int]:
    for queue in range(len(tree.cursor)):
        tree.cursor[queue] = tree.marks[node, queue]
    bend = tree.nodes[node]
    return on_grid(task, bend.earliest_end_s), bend.cost, bend.remaining


@kernel
def _bend(
    task: Task,
    tree: Tree,
    parent: int,
    child: int,
    successor: int,
    end_s: float,
    cost: float,
    remaining: int,
) -> None:
    """Writes the node at which the parent's stage gives way to `successor`."""
    stage, node = tree.nodes[parent].stage, tree.nodes[child]
    leaves_s = max(end_s, task.stages[successor].delay_s) if parent == ROOT else end_s
    start_s = leaves_s + task.changes[stage, successor].intergreen_s
    for queue in range(len(tree.cursor)):
        mark, service = tree.marks[child, queue], task.service[successor, queue]
        mark.served = tree.cursor[queue].served
        if service.pace == 0 or mark.served == task.queues[queue].length:
            mark.ready_s = inf
        else:
            stays_green = flows_on(task, stage, successor, queue)
            ready_s = tree.cursor[queue].ready_s if stays_green else start_s + service.lag_s
            mark.ready_s = max(ready_s, task.customers[queue, mark.served].arrival_s)
    node.stage, node.parent, node.parent_end_s = successor, parent, end_s
    node.earliest_end_s = start_s + task.stages[successor].min_green_s
    node.cost, node.remaining, node.is_beaten = cost, remaining, False
    node.bound = lower_bound(task, successor, node.earliest_end_s, tree.marks[child], cost)


@kernel
def _admit(task: Task, tree: Tree, first_child: int, is_allowed: bool) -> None:
    """Keeps the newest node unless it is pruned. Siblings are stacked with the best on top."""
    tally = tree.tally[0]
    child, node = tally.stored, tree.nodes[tally.stored]
    node.is_trial = not is_allowed
    if _is_bounded(task, tree, node.bound) or (is_allowed and is_outdone(task, tree, child)):
        return
    store(task, tree, child)
    tally.stored += 1
    if is_allowed:
        place = tally.pending
        while place > first_child and tree.nodes[tree.stack[place - 1]].bound <= node.bound:
            tree.stack[place] = tree.stack[place - 1]
            place -= 1
        tree.stack[place] = child
        tally.pending += 1


@kernel
def _is_bounded(task: Task, tree: Tree, bound: float) -> bool:
    is_hopeless = bool(task.setup[0].use_bound and bound >= tree.tally[0].cost - TOLERANCE)
    tree.tally[0].by_bound += is_hopeless
    return is_hopeless


@kernel
def _offer_plan(tree: Tree, leaf: int, end_s: float, cost: float) -> None:
    """The final node needs no direction: the cheaper path to it wins."""
    tally = tree.tally[0]
    if cost >= tally.cost - TOLERANCE:
        return
    tally.cost, tally.steps, node = cost, 0, leaf
    while node != NONE:
        tally.steps += 1
        node = tree.nodes[node].parent
    node = leaf
    for step in range(tally.steps - 1, -1, -1):
        tree.plan[step].stage, tree.plan[step].end_s = tree.nodes[node].stage, end_s
        end_s, node = tree.nodes[node].parent_end_s, tree.nodes[node].parent


@kernel
def _give_up(tree: Tree, unfinished: int) -> None:
    tally = tree.tally[0]
    tally.is_optimal, tally.lower_bound = False, min(tally.cost, tree.nodes[unfinished].bound)
    for place in range(tally.pending):
        tally.lower_bound = min(tally.lower_bound, tree.nodes[tree.stack[place]].bound)


compiled_search = compiled(search)
