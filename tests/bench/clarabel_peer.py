# SPDX-License-Identifier: GPL-3.0-or-later
"""Solves the convex programs of jerk-optimal with Clarabel too, checks the objectives and prints the ratio.

Usage: clarabel_peer.py PATH/TO/jerk-problem

Both sides get the same rows and the same relative gap. Each time is the least processor time of several solves.
Ours includes allocating the workspace; Clarabel's leaves out its setup, which holds the copying from Python.
"""

import json
import subprocess
import sys
import time

import clarabel
import numpy as np
from scipy import sparse

REPEATS = 5
# Either solver may stop a gap away from the optimum, and Clarabel also a little outside the rows.
AGREEMENT = 10


def cone_program(problem):
    """Unknowns x, r and t, with r² ≤ x and r·t ≥ 1 as second-order cones, so that Σ 2·w·t is the objective."""
    weights, rows = np.array(problem["weights"]), np.array(problem["rows"])
    n, m = len(weights), len(rows)
    columns = rows[:, :1].astype(int) + np.arange(4)
    linear = sparse.csc_matrix((rows[:, 1:].ravel(), (np.repeat(np.arange(m), 4), columns.ravel())), shape=(m, 3 * n))
    linear.eliminate_zeros()
    # (x + 1, x - 1, 2r) and (r + t, r - t, 2), with a column for each of x, r and t.
    pattern = np.array([[1, 0, 0], [1, 0, 0], [0, 2, 0], [0, 1, 1], [0, 1, -1], [0, 0, 0]])
    conic = sparse.hstack([sparse.kron(sparse.eye(n), -pattern[:, [k]], format="csc") for k in range(3)])
    conic.eliminate_zeros()
    return (
        sparse.csc_matrix((3 * n, 3 * n)),
        np.concatenate([np.zeros(2 * n), 2 * weights]),
        sparse.vstack([linear, conic]).tocsc(),
        np.concatenate([np.ones(m), np.tile([1, -1, 0, 0, 0, 2], n)]),
        [clarabel.NonnegativeConeT(m)] + [clarabel.SecondOrderConeT(3)] * (2 * n),
    )


def solve(problem):
    """Clarabel's solution and its least time."""
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.max_threads = 1
    settings.tol_gap_rel = settings.tol_feas = problem["gap"]
    data, times = cone_program(problem), []
    for _ in range(REPEATS):
        solver = clarabel.DefaultSolver(*data, settings)
        start = time.process_time()
        solution = solver.solve()
        times.append(time.process_time() - start)
    return solution, min(times)


def main():
    lines = subprocess.run(sys.argv[1:2], check=True, capture_output=True, text=True).stdout.splitlines()
    ours = theirs = 0
    for problem in map(json.loads, lines):
        solution, seconds = solve(problem)
        difference = solution.obj_val / problem["objective"] - 1
        print(
            f"{len(problem['weights'])} unknowns, {len(problem['rows'])} rows: "
            f"Cornu {problem['seconds'] * 1e3:.2f} ms ({problem['iterations']} iterations), "
            f"Clarabel {seconds * 1e3:.1f} ms ({solution.iterations}), objectives differ by {difference:.1e}"
        )
        if solution.status != clarabel.SolverStatus.Solved or not abs(difference) <= AGREEMENT * problem["gap"]:
            sys.exit(f"The solvers disagree; Clarabel's status is {solution.status}.")
        ours += problem["seconds"]
        theirs += seconds
    print(f"jerk-optimal's convex programs: {theirs / ours:.1f} times as fast as Clarabel {clarabel.__version__}")


if __name__ == "__main__":
    main()
