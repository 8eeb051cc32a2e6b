# SPDX-License-Identifier: GPL-3.0-or-later
"""Benchmarks against other libraries. Each imports its peer, so that a missing one skips only its own rows."""

import math

import problems
from harness import caller, duration, least_times, measure, ratio_row, require_agreement, row

CALLS_PER_LAP = 100
PEER_BUDGET = 3  # s


class TabulatedPath:
    """Gives toppra the derivatives that our solver saw at the same grid points."""

    def __init__(self, grid, derivatives):
        self.derivatives, self.dof, self.path_interval = derivatives, derivatives.shape[1], grid[[0, -1]]

    def __call__(self, grid, order):
        return self.derivatives[:, :, order - 1].copy()


class CallRecorder:
    """Stands in for toppra's solver and notes the linear programs that it is asked for."""

    def __init__(self, solver):
        self.solver, self.calls = solver, []

    def __getattr__(self, name):
        return getattr(self.solver, name)

    def solve_stagewise_optim(self, *arguments):
        self.calls.append(arguments)
        return self.solver.solve_stagewise_optim(*arguments)


def run_toppra(ours, speed, acceleration):
    """Its duration, the time in its solver and the time of the whole call."""
    import numpy as np
    import toppra

    grid = np.linspace(0, ours["length"], len(ours["derivatives"]))
    path = TabulatedPath(grid, np.array(ours["derivatives"]))
    limits = [
        toppra.constraint.JointVelocityConstraint(np.full(path.dof, float(speed))),
        toppra.constraint.JointAccelerationConstraint(np.full(path.dof, float(acceleration))),
    ]

    def prepare(constraints):
        return toppra.algorithm.TOPPRA(constraints, path, gridpoints=grid, solver_wrapper="seidel")

    algorithm = prepare(limits)
    recorder = algorithm.solver_wrapper = CallRecorder(algorithm.solver_wrapper)
    rates = algorithm.compute_parameterization(0, 0)[1]
    # The difference is a small part of either time, so both are taken in short laps, side by side.
    solvers = recorder.solver, prepare(limits[:1]).solver_wrapper
    laps = [recorder.calls[i : i + CALLS_PER_LAP] for i in range(0, len(recorder.calls), CALLS_PER_LAP)]
    times = least_times(
        *(caller(solver.solve_stagewise_optim, lap) for lap in laps for solver in solvers), budget=PEER_BUDGET
    )
    (whole,) = least_times(lambda: prepare(limits).compute_parameterization(0, 0), budget=0)
    return float(np.sum(2 * np.diff(grid) / (rates[1:] + rates[:-1]))), sum(times[::2]) - sum(times[1::2]), whole


def time_optimal():
    """time-optimal against toppra's Seidel solver, for each grid point

    Both get the same grid and the path's derivatives ready made. Ours is making the rows and both passes. Theirs is
    the calls to its compiled solver, less the same calls without rows of acceleration; making its rows is left out.
    """
    for channels in (2, 6):
        project, speed, acceleration = problems.axes(channels)
        for points in (1000, 10000):
            ours = measure("grid", project, points, budget=PEER_BUDGET / 2)
            travel, solver, whole = run_toppra(ours, speed, acceleration)
            # The machine's speed drifts, so ours gets as long as the peer, half before it and half after.
            ours["seconds"] = min(ours["seconds"], measure("grid", project, points, budget=PEER_BUDGET / 2)["seconds"])
            difference = require_agreement("duration", ours["duration"], travel, 1e-2)
            ratio_row(f"{channels} channels, {points:,} points", ours["seconds"] / points, solver / points, 3)
            from_path = duration(ours["with_path"] / points)
            row("", f"our rows with evaluating the path {from_path}; toppra in all {duration(whole / points)}")
            figures = f"travel {ours['duration']:.4f} s against {travel:.4f} s, {100 * difference:+.3f} %"
            row("", figures, "0.1 %", abs(difference) <= 1e-3)


def s_curve():
    """s-curve against ruckig, for a line from rest to rest

    Ours is the timing method on a prepared run. Theirs is calculate(), less a call to validate_input(). The figure
    is the mean of four lines, which reach both, either or neither of the limits on speed and acceleration.
    """
    import ruckig

    lines = [(10, 2, 1, 2), (10, 1, 5, 2), (2, 5, 1, 5), (0.5, 5, 5, 2)]
    generator, trajectory, ours, theirs = ruckig.Ruckig(1), ruckig.Trajectory(1), 0, 0
    for length, speed, acceleration, jerk in lines:
        problem = ruckig.InputParameter(1)
        problem.current_position, problem.target_position = [0], [length]
        problem.max_velocity, problem.max_acceleration, problem.max_jerk = [speed], [acceleration], [jerk]
        full, empty = least_times(
            caller(generator.calculate, [(problem, trajectory)] * 1000),
            caller(generator.validate_input, [(problem, False)] * 1000),
            budget=0.3,
        )
        stages = measure("stages", problems.line(length, speed, acceleration, jerk), budget=0.1)
        require_agreement("duration", stages["duration"], trajectory.duration, 1e-9)
        ours += stages["timing"]
        theirs += (full - empty) / 1000
    ratio_row("one line", ours / len(lines), theirs / len(lines), 1)
    row("our whole plan, with audit", duration(measure("plan", problems.line(*lines[0]))["seconds"]))


def clothoid():
    """Fitting one clothoid against pyclothoids, as the mean of 1,000 random pairs of poses

    Both go from two poses to length, curvature and sharpness. Theirs is build_G1(), less a call to build().
    """
    from pyclothoids._clothoids_cpp import ClothoidCurve

    pairs, curve = problems.pose_pairs(1000), ClothoidCurve()
    ours = measure("clothoids", "\n".join(" ".join(map(repr, pair)) for pair in pairs))
    calls = [(*pair, 1e-10) for pair in pairs]
    for arguments, length in zip(calls, ours["lengths"], strict=True):
        curve.build_G1(*arguments)
        require_agreement("length", length, curve.length(), 1e-8)
    full, empty = least_times(caller(curve.build_G1, calls), caller(curve.build, [(0.0,) * 5 + (1.0,)] * len(pairs)))
    ratio_row("one fit", ours["seconds"] / len(pairs), (full - empty) / len(pairs), 1)


def run_wpilib(points):
    """Its trajectory through the points, each heading from the point before to the one after, and the time taken."""
    from wpimath.geometry import Pose2d
    from wpimath.kinematics import DifferentialDriveKinematics
    from wpimath.trajectory import TrajectoryConfig, TrajectoryGenerator, constraint

    limits, poses = problems.DRIVE_LIMITS, []
    for i, (x, y) in enumerate(points):
        before, after = points[max(i - 1, 0)], points[min(i + 1, len(points) - 1)]
        poses.append(Pose2d(x, y, math.atan2(after[1] - before[1], after[0] - before[0])))
    config = TrajectoryConfig(limits["speed"], limits["acceleration"])
    config.addConstraint(constraint.CentripetalAccelerationConstraint(limits["lateral_acceleration"]))
    wheels = DifferentialDriveKinematics(problems.TRACK_WIDTH)
    config.addConstraint(constraint.DifferentialDriveKinematicsConstraint(wheels, limits["wheel_speed"]))
    (seconds,) = least_times(lambda: TrajectoryGenerator.generateTrajectory(poses, config))
    return TrajectoryGenerator.generateTrajectory(poses, config), seconds


def whole_plan():
    """A whole plan of 20 waypoints for a differential drive, with WPILib's generator beside it

    Ours is curve, timing and audit; jerk-optimal also has limits on jerk. WPILib's is one call from Python, with the
    limits of time-optimal on its own quintic splines, and no audit.
    """
    for timing, jerk, target in (("time-optimal", False, 2e-3), ("jerk-optimal", True, 12e-3)):
        ours = measure("plan", problems.drive(20, "quintic", timing, jerk), budget=1)
        figures = f"{duration(ours['seconds'])}, for a drive of {ours['duration']:.2f} s"
        row(timing, figures, duration(target), ours["seconds"] <= target and not ours["fell_back"])
    trajectory, seconds = run_wpilib(problems.slalom(20))
    row("WPILib", f"{duration(seconds)}, for a drive of {trajectory.totalTime():.2f} s")
