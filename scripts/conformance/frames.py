"""The best total of each table in a JSON list on standard input: {"tables": [...], "unassignedScore": number}."""

import json
import sys

import numpy as np
from scipy.optimize import linear_sum_assignment


def best_total(rows: int, columns: int, scores: list, unassigned: float) -> float:
    """Every row and column has a stand-in to be left over with, and the stand-ins pair off for nothing."""
    costs = np.full((rows + columns, columns + rows), np.inf)
    costs[:rows, :columns] = np.array(scores, dtype=float).reshape(rows, columns)
    costs[np.isnan(costs)] = np.inf
    costs[rows:, columns:] = 0
    costs[np.arange(rows), columns + np.arange(rows)] = unassigned
    costs[rows + np.arange(columns), np.arange(columns)] = unassigned
    return float(costs[linear_sum_assignment(costs)].sum())


if __name__ == "__main__":
    request = json.load(sys.stdin)
    unassigned = request["unassignedScore"]
    print(json.dumps([best_total(own["rows"], own["columns"], own["scores"], unassigned) for own in request["tables"]]))
