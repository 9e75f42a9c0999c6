"""The branches of a plant: groups of items that hang on the rest by few and cheap links, and can swing as one."""

import heapq

import numpy as np

from plotplan.optimiser.search.kernel.problem import Problem


def _spanning_forest(problem: Problem) -> list[set[int]]:
    """Each item's neighbours along the dearest links within its section (Kruskal, 1956)."""
    count, links = int(problem["item_count"]), problem["link"][: problem["link_count"]]
    homes = problem["item"]["section"]
    is_own = np.maximum(links["one"], links["other"]) < count
    links = links[is_own & (links["pull"] > 0) & (homes[links["one"]] == homes[links["other"]])]
    trees, neighbours = [[index] for index in range(count)], [set[int]() for _ in range(count)]
    for one, other in links[np.argsort(-links["pull"], kind="stable")][["one", "other"]].tolist():
        if trees[one] is not trees[other]:
            neighbours[one].add(other)
            neighbours[other].add(one)
            small, large = sorted((trees[one], trees[other]), key=len)
            large += small
            for index in small:
                trees[index] = large
    return neighbours


def encode_branches(problem: Problem) -> None:
    """Those of the spanning forest. Its leaves are joined inwards, the smallest branch first."""
    count, neighbours = int(problem["item_count"]), _spanning_forest(problem)
    branches, order = [[index] for index in range(count)], list[int]()
    sizes, leaves = np.ones(count, dtype=int), [(1, index) for index in range(count) if len(neighbours[index]) <= 1]
    while leaves:
        size, leaf = heapq.heappop(leaves)
        sizes[leaf] = size
        if not neighbours[leaf]:
            order += branches[leaf]
            continue
        stem = neighbours[leaf].pop()
        neighbours[stem].remove(leaf)
        branches[stem] += branches[leaf]
        if len(neighbours[stem]) == 1:
            heapq.heappush(leaves, (len(branches[stem]), stem))
    problem["branch"][:count], items = order, problem["item"][:count]
    items["first_in_branch"] = np.argsort(order)
    items["end_in_branch"] = items["first_in_branch"] + sizes
