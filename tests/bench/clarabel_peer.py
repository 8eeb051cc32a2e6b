# SPDX-License-Identifier: GPL-3.0-or-later
"""Solves the convex programs of jerk-optimal with Clarabel too, checks the objectives and prints the ratio."""

import json
import time

import clarabel
import numpy as np
from harness import PROGRAMS, Disagreement, duration, output_of, ratio_row, row
from scipy import sparse

REPEATS = 3
# Clarabel is credited with the quickest of these settings that gives the right answer.
TUNINGS = [
    {},
    {"iterative_refinement_enable": False},
    {"iterative_refinement_enable": False, "equilibrate_enable": False},
]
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


def solve(problem, tuning):
    """Clarabel's solution and its least time."""
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.max_threads = 1
    settings.tol_gap_rel = settings.tol_feas = problem["gap"]
    for name, value in tuning.items():
        setattr(settings, name, value)
    data, times = cone_program(problem), []
    for _ in range(REPEATS):
        solver = clarabel.DefaultSolver(*data, settings)
        start = time.process_time()
        solution = solver.solve()
        times.append(time.process_time() - start)
    return solution, min(times)


def solve_quickest(problem):
    """The least time and its count of iterations."""
    right = []
    for tuning in TUNINGS:
        solution, seconds = solve(problem, tuning)
        close = abs(solution.obj_val / problem["objective"] - 1) <= AGREEMENT * problem["gap"]
        if solution.status == clarabel.SolverStatus.Solved and close:
            right.append((seconds, solution.iterations))
    if not right:
        raise Disagreement(f"Cornu has {problem['objective']!r} and Clarabel {solution.obj_val!r} ({solution.status})")
    return min(right)


def compare():
    programs, theirs = list(map(json.loads, output_of(PROGRAMS / "jerk-problem").splitlines())), 0
    for problem in programs:
        seconds, iterations = solve_quickest(problem)
        theirs += seconds
        row(
            f"{len(problem['weights'])} unknowns, {len(problem['rows']):,} rows",
            f"Cornu {duration(problem['seconds'])} in {problem['iterations']} iterations, "
            f"peer {duration(seconds)} in {iterations}",
        )
    ratio_row("all passes", sum(problem["seconds"] for problem in programs), theirs, 10)
