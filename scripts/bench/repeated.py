"""Repeated SciPy, for lists of equally many points and rounded distances between the given pairs of them.

The input is JSON: `lists`, `pairs`, and `asPoints`, which says whether making the tables is timed too.
"""

import json
import sys

import numpy as np
from peers import timed
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist


def tables_of(lists: list, pairs: list) -> dict:
    return {(a, b): np.floor(cdist(lists[a], lists[b]) + 0.5) for a, b in pairs}


def repeated(tables: dict, k: int, size: int) -> tuple:
    """Adds the lists one at a time, then reassigns each in turn until none improves. The pairs' optima are the bound."""
    members = {0: np.arange(size)}

    def costs_of(d: int) -> np.ndarray:
        parts = (
            table[members[a]] if b == d else table[:, members[b]].T
            for (a, b), table in tables.items()
            if d in (a, b) and a + b - d in members
        )
        return sum(parts)

    for d in range(1, k):
        members[d] = linear_sum_assignment(costs_of(d))[1]
    total = sum(table[members[a], members[b]].sum() for (a, b), table in tables.items())
    # A chain is solved by its hops.
    if len(tables) == k - 1:
        return total, total
    bound = sum(table[linear_sum_assignment(table)].sum() for table in tables.values())
    d, failures = 0, 1
    while failures < k and total > bound:
        costs = costs_of(d)
        rows, columns = linear_sum_assignment(costs)
        gain = costs[rows, members[d]].sum() - costs[rows, columns].sum()
        if gain > 0:
            members[d], total, failures = columns, total - gain, 0
        d, failures = (d + 1) % k, failures + 1
    return total, bound


if __name__ == "__main__":
    given = json.load(sys.stdin)
    points = [np.array(own) for own in given["lists"]]
    ready = None if given["asPoints"] else tables_of(points, given["pairs"])
    (best, least), ms = timed(lambda: repeated(ready or tables_of(points, given["pairs"]), len(points), len(points[0])), 3, 201)
    print(json.dumps({"total": best, "bound": least, "proved": bool(best == least), "ms": ms}))
