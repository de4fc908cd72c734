"""The memory that the signals search in."""

from sumo_lookahead._solver.arrays import Task, Tree, new_tree


class Trees:
    """Signals decide in turn, so those of one size share a tree, which stays in the CPU's cache."""

    def __init__(self) -> None:
        self._by_size: dict[tuple[int, ...], Tree] = {}

    def tree_for(self, task: Task) -> Tree:
        """Only its plan outlasts the next search."""
        size = (*task.customers.shape, len(task.stages), int(task.setup.budget[0]))
        if size not in self._by_size:
            self._by_size[size] = new_tree(task, task.customers.size)
        shared = self._by_size[size]
        return shared._replace(plan=shared.plan.copy())
