"""The timings against independent libraries: toppra for time-optimal, ruckig for the S-curve."""

import math
import random

import numpy as np
import pytest


def gantry(limits, waypoints, curve, timing, **route):
    points = [{"x": x, "y": y} for x, y in waypoints]
    return {
        "vehicle": {"type": "gantry"},
        "limits": limits,
        "routes": [{"waypoints": points, "curve": {"method": curve}, "timing": {"method": timing}, **route}],
    }


def spread(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


@pytest.mark.parametrize("seed", range(60))
def test_s_curve_matches_ruckig(cli, write_project, seed):
    ruckig = pytest.importorskip("ruckig")
    rng = random.Random(seed)
    length, speed, acceleration, jerk = (spread(rng, 0.05, 50) for _ in range(4))
    braking = acceleration * spread(rng, 0.3, 3) if seed % 2 else acceleration
    start = 0.0
    if seed % 3 == 0:
        start = speed * rng.random()
        length += start * (start / braking + braking / jerk)
    limits = {"speed": speed, "acceleration": acceleration, "deceleration": braking, "jerk": jerk}
    project = gantry(limits, [(0, 0), (length, 0)], "polyline", "s-curve", start_speed=start)

    problem = ruckig.InputParameter(1)
    problem.current_position, problem.current_velocity, problem.target_position = [0], [start], [length]
    problem.max_velocity, problem.max_jerk = [speed], [jerk]
    problem.max_acceleration, problem.min_acceleration = [acceleration], [-braking]
    theirs = ruckig.Trajectory(1)
    ruckig.Ruckig(1).calculate(problem, theirs)
    assert cli.check(write_project(project))["duration"] == pytest.approx(theirs.duration, rel=1e-9), project


def toppra_duration(toppra, positions, distances, constraints):
    """Least time along a spline through dense points of the path, on a fine grid."""
    path = toppra.SplineInterpolator(distances, positions)
    grid = np.linspace(0, distances[-1], 12000)
    _, rates, _ = toppra.algorithm.TOPPRA(constraints, path, gridpoints=grid).compute_parameterization(0, 0)
    return float(np.sum(2 * np.diff(grid) / (rates[1:] + rates[:-1])))


def sample_path(cli, path):
    """Columns at evenly spaced places, from a run so slow that it cruises nearly throughout."""
    report = cli.check(path)
    crawl = ["--timing", "trapezoid", "--set", "limits.speed=0.01", "--period", report["length"] / 0.01 / 1500]
    lines = cli("plan", path, *crawl).stdout.splitlines()
    table = dict(zip(lines[0].split(","), np.loadtxt(lines[1:], delimiter=",").T, strict=True))
    keep = np.r_[np.diff(table["s"]) > report["length"] / 15000, True]
    return report["duration"], {name: column[keep] for name, column in table.items()}


@pytest.mark.parametrize("seed", range(6))
def test_time_optimal_matches_toppra(cli, write_project, seed):
    toppra = pytest.importorskip("toppra")
    rng = random.Random(seed)
    waypoints = [(2 * i + rng.uniform(-0.5, 0.5), rng.uniform(-1.2, 1.2)) for i in range(5)]
    speeds, accelerations = ([spread(rng, 0.7, 2) for _ in range(3)] for _ in range(2))
    limits = {"speed": speeds[0], "acceleration": accelerations[0]}
    project = gantry(limits, waypoints, "quintic", "time-optimal")
    if seed % 2:
        project["vehicle"] = {"type": "differential", "track_width": 0.6}
        speeds[2], accelerations[2] = speeds[1], accelerations[1]
        limits.update(wheel_speed=speeds[1], wheel_acceleration=accelerations[1])
    else:
        limits.update(axis_speed=speeds[1:], axis_acceleration=accelerations[1:])

    ours, table = sample_path(cli, write_project(project))
    s, turn = table["s"], 0.3 * table["heading"]
    channels = np.column_stack([s, s - turn, s + turn] if seed % 2 else [s, table["x"], table["y"]])
    constraints = [
        toppra.constraint.JointVelocityConstraint(np.array(speeds)),
        toppra.constraint.JointAccelerationConstraint(np.array(accelerations)),
    ]
    assert ours == pytest.approx(toppra_duration(toppra, channels, s, constraints), rel=2e-3), project
