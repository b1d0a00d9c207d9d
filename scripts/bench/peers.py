"""Times one Python peer: peers.py METHOD SECONDS, with a JSON line of frequencies and then float64 scores as input."""

import json
import statistics
import sys
import time

import numpy as np


def timed(solve, least_runs: int, most_runs: int):
    """The last result, and the median milliseconds of as many runs as fit in half a second."""
    runs = []
    while len(runs) < least_runs or (len(runs) < most_runs and sum(runs) < 0.5):
        began = time.perf_counter()
        result = solve()
        runs.append(time.perf_counter() - began)
    return result, 1000 * statistics.median(runs)


def assignment(costs: np.ndarray, _frequencies: list) -> dict:
    from scipy.optimize import linear_sum_assignment

    chosen, ms = timed(lambda: linear_sum_assignment(costs), 3, 201)
    return {"total": costs[chosen].sum(), "proved": True, "ms": ms}


def transport(costs: np.ndarray, frequencies: list) -> dict:
    import ot

    flow, ms = timed(lambda: ot.emd(*frequencies, costs, numItermax=10**9), 3, 201)
    return {"total": (flow * costs).sum(), "proved": True, "ms": ms}


def integer_program(costs: np.ndarray, frequencies: list) -> dict:
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csc_matrix

    starts = np.cumsum([0, *costs.shape[:-1]])
    members = np.indices(costs.shape).reshape(costs.ndim, -1).T + starts
    totals = np.concatenate(frequencies)
    matrix = csc_matrix((np.ones(members.size), members.ravel(), np.arange(0, members.size + 1, costs.ndim)))
    model = {
        "constraints": LinearConstraint(matrix, totals, totals),
        "bounds": Bounds(0, totals[members].min(axis=1)),
        "integrality": np.ones(costs.size),
    }
    limits = {"mip_rel_gap": 0, "time_limit": float(sys.argv[2])}
    result, ms = timed(lambda: milp(costs.ravel(), options=limits, **model), 1, 1)
    return {"total": result.fun, "proved": result.status == 0, "ms": ms}


if __name__ == "__main__":
    margins = [np.array(own, dtype=float) for own in json.loads(sys.stdin.buffer.readline())]
    scores = np.frombuffer(sys.stdin.buffer.read(), "<f8").reshape([len(own) for own in margins]).copy()
    methods = {method.__name__: method for method in (assignment, transport, integer_program)}
    print(json.dumps(methods[sys.argv[1]](scores, margins)))
