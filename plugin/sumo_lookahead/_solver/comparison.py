"""Dynamic programming: dropping a path that another path is sure to match or beat."""

from sumo_lookahead._jit import kernel
from sumo_lookahead._solver.arrays import NONE, TOLERANCE, Task, Tree
from sumo_lookahead._solver.cost import cost_function, serve_unhindered

# Paths that do not share a node have no key to look them up by, so only the latest are tried.
_NEIGHBOURS = 16


@kernel
def comparison_condition(tree: Tree, one: int, other: int) -> bool:
    """Condition 4: the same grid point, left in the same direction."""
    if tree.nodes[one].stage != tree.nodes[other].stage:
        return False
    for queue in range(len(tree.cursor)):
        if tree.marks[one, queue].served != tree.marks[other, queue].served:
            return False
    return True


@kernel
def comparison_rule(task: Task, tree: Tree, winner: int, loser: int) -> bool:
    """Condition 5: no later wins for throughput; for waiting it must cost no more as well.

    Time is a vector: when the stage may end, and when each of its queues may move.
    """
    one, other = tree.nodes[winner], tree.nodes[loser]
    if one.earliest_end_s > other.earliest_end_s + TOLERANCE:
        return False
    for queue in range(len(tree.cursor)):
        if tree.marks[winner, queue].ready_s > tree.marks[loser, queue].ready_s + TOLERANCE:
            return False
    return _is_no_dearer(task, one.cost, other.cost)


@kernel
def is_outdone(task: Task, tree: Tree, node: int) -> bool:
    """Compares a new node with the stored ones, by every rule in use."""
    if _goes_in_a_circle(task, tree, node) or _loses_at_its_point(task, tree, node):
        return True
    setup = task.setup[0]
    return bool(setup.use_crossing or setup.use_skew) and _loses_nearby(task, tree, node)


@kernel
def store(task: Task, tree: Tree, node: int) -> None:
    """Keeps a node for later ones to be compared with."""
    new, bucket = tree.nodes[node], _bucket(tree, node)
    if new.is_trial or task.setup[0].use_shared:
        new.same_bucket = tree.buckets[bucket]
        tree.buckets[bucket] = node
    if not new.is_trial:
        new.same_stage = tree.latest[new.stage]
        tree.latest[new.stage] = node


@kernel
def _goes_in_a_circle(task: Task, tree: Tree, node: int) -> bool:
    """Back at a stage without having served anyone. Always checked, so that the tree is finite."""
    ancestor = tree.nodes[node].parent
    while ancestor != NONE and tree.nodes[ancestor].remaining == tree.nodes[node].remaining:
        is_same = tree.nodes[ancestor].stage == tree.nodes[node].stage
        if is_same and comparison_rule(task, tree, ancestor, node):
            return True
        ancestor = tree.nodes[ancestor].parent
    return False


@kernel
def _loses_at_its_point(task: Task, tree: Tree, node: int) -> bool:
    """Also marks the stored nodes that lose to this one, in case they are still to be expanded."""
    tally, other = tree.tally[0], tree.buckets[_bucket(tree, node)]
    while other != NONE:
        rival = tree.nodes[other]
        if not rival.is_beaten and comparison_condition(tree, other, node):
            if rival.is_trial:
                # A trial is never followed up, so a tie with it proves nothing.
                is_cheaper = rival.cost < tree.nodes[node].cost - TOLERANCE
                if is_cheaper and comparison_rule(task, tree, other, node):
                    tally.by_crossing += 1
                    return True
            else:
                if comparison_rule(task, tree, other, node):
                    tally.by_shared += 1
                    return True
                rival.is_beaten = comparison_rule(task, tree, node, other)
        other = rival.same_bucket
    return False


@kernel
def _loses_nearby(task: Task, tree: Tree, node: int) -> bool:
    """Crossing and skew paths: rivals in the same stage that do not bend at this node."""
    setup, tally = task.setup[0], tree.tally[0]
    other = tree.latest[tree.nodes[node].stage]
    for _ in range(_NEIGHBOURS):
        if other == NONE:
            break
        if tree.nodes[other].earliest_end_s <= tree.nodes[node].earliest_end_s + TOLERANCE:
            is_ahead, is_behind = _relative_position(tree, other, node)
            is_in_use = setup.use_skew if is_ahead else setup.use_crossing and is_behind
            if is_in_use and _wins_where_closest(task, tree, other, node):
                tally.by_skew += is_ahead
                tally.by_crossing += not is_ahead
                return True
        other = tree.nodes[other].same_stage
    return False


@kernel
def _relative_position(tree: Tree, one: int, other: int) -> tuple[bool, bool]:
    is_ahead = is_behind = False
    for queue in range(len(tree.cursor)):
        lead = tree.marks[one, queue].served - tree.marks[other, queue].served
        is_ahead |= lead > 0
        is_behind |= lead < 0
    return is_ahead, is_behind


@kernel
def _wins_where_closest(task: Task, tree: Tree, winner: int, loser: int) -> bool:
    """Brings two paths to one grid point and compares them there.

    Where the winner is behind, it must catch up by staying green. Where it is ahead, the loser
    is charged the least that catching up could cost.
    """
    stage, end_s = tree.nodes[loser].stage, tree.nodes[loser].earliest_end_s
    cost, rival_cost = tree.nodes[winner].cost, tree.nodes[loser].cost
    for queue in range(len(tree.cursor)):
        own, rival = tree.marks[winner, queue], tree.marks[loser, queue]
        pace, ready_s, rival_ready_s = task.service[stage, queue].pace, own.ready_s, rival.ready_s
        for place in range(own.served, rival.served):
            customer = task.customers[queue, place]
            departure_s = max(ready_s, customer.arrival_s)
            if pace == 0 or departure_s + customer.clear_s > end_s + TOLERANCE:
                return False
            cost = cost_function(task.setup[0], cost, customer, departure_s)
            ready_s = departure_s + pace * customer.hold_s
        if own.served > rival.served:
            rival_cost, rival_ready_s = serve_unhindered(
                task, stage, end_s, queue, rival, own.served, rival_cost
            )
        is_done = max(own.served, rival.served) == task.queues[queue].length
        if pace > 0 and not is_done and ready_s > rival_ready_s + TOLERANCE:
            return False
    return _is_no_dearer(task, cost, rival_cost)


@kernel
def _is_no_dearer(task: Task, cost: float, rival_cost: float) -> bool:
    return bool(task.setup[0].throughput) or cost <= rival_cost + TOLERANCE


@kernel
def _bucket(tree: Tree, node: int) -> int:
    key = tree.nodes[node].stage
    for queue in range(len(tree.cursor)):
        key = (key * 1_000_003 + tree.marks[node, queue].served) & 0xFFFFFFFF
    return int((key ^ (key >> 15)) & (len(tree.buckets) - 1))
