"""Seeded random problems in whole seconds."""

from random import Random

from sumo_lookahead import Customer, Problem


def random_problem(seed, customers=6):
    """Two to six queues. Every third problem is plain: the paper's own setting."""
    random = Random(seed)
    is_plain = seed % 3 == 0
    names = list("ABCDEF"[: random.randint(2, 3 if is_plain else 6)])
    weights = [1] if is_plain or random.random() < 0.5 else [1, 1, 1, 3, 20]
    queues = {name: [] for name in names}
    for _ in range(customers):
        customer = Customer(random.randint(-2, 2 * customers), random.choice(weights))
        queues[random.choice(names)].append(customer)
    stages = [[name] for name in names] if is_plain else _overlapping_stages(random, names)
    return Problem(
        queues=queues,
        stages=stages,
        headway_s=2 if is_plain else {name: random.randint(1, 3) for name in names},
        intergreen_s=[[random.choice([0, 1, 2, 3, 7]) for _ in stages] for _ in stages],
        min_green_s=0 if is_plain else [random.choice([0, 0, 2, 4]) for _ in stages],
    )


def _overlapping_stages(random, names):
    stages = [[] for _ in range(random.randint(2, 4))]
    for name in names:
        for stage in random.sample(stages, random.choice([1, 1, 2])):
            stage.append(name)
    return stages
