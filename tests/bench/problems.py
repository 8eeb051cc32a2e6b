# SPDX-License-Identifier: GPL-3.0-or-later
"""The seeded problems that both Cornu and its peers are given."""

import math
import random

TRACK_WIDTH = 0.6
DRIVE_LIMITS = {"speed": 2, "acceleration": 1.5, "lateral_acceleration": 2, "wheel_speed": 2.2}
DRIVE_JERK_LIMITS = {"jerk": 8, "wheel_acceleration": 2.5, "wheel_jerk": 20}
TABLE_LIMITS = {
    "speed": 0.2,
    "acceleration": 1,
    "jerk": 20,
    "axis_speed": [0.2, 0.2],
    "axis_acceleration": [1, 1],
    "axis_jerk": [20, 20],
}
# Every project must limit the path's own speed and acceleration. These never bind.
LOOSE_LIMITS = {"speed": 1e3, "acceleration": 1e6}
UR5E = [(0, 0.1625, 90), (-0.425, 0, 0), (-0.3922, 0, 0), (0, 0.1333, 90), (0, 0.0997, -90), (0, 0.0996, 0)]


def project(vehicle, limits, points, curve, timing, **curve_options):
    route = {
        "curve": {"method": curve, **curve_options},
        "timing": {"method": timing},
        "waypoints": [{"x": x, "y": y} for x, y in points],
    }
    return {"cornu": 1, "vehicle": vehicle, "limits": limits, "routes": [route]}


def slalom(count):
    """Points about 2 m apart. A longer slalom begins with the shorter one."""
    rng = random.Random(1)
    return [(2 * i + rng.uniform(-0.4, 0.4), rng.uniform(-1, 1)) for i in range(count)]


def toolpath(count):
    """Cuts of 1 to 3 mm that turn by up to 45° at each corner."""
    rng, x, y, direction = random.Random(1), 0, 0, 0
    points = []
    for _ in range(count):
        points.append((round(x, 7), round(y, 7)))
        direction += rng.uniform(-1, 1) * math.pi / 4
        length = rng.uniform(1e-3, 3e-3)
        x, y = x + length * math.cos(direction), y + length * math.sin(direction)
    return points


def gcode(segments):
    moves = [f"G1 X{1e3 * x:.4f} Y{1e3 * y:.4f}" for x, y in toolpath(segments + 1)[1:]]
    return "\n".join(["G21 G90 G64 P0.05", "G0 X0 Y0", "F6000", *moves, "M2", ""])


def drive(count, curve, timing, jerk):
    limits = DRIVE_LIMITS | (DRIVE_JERK_LIMITS if jerk else {})
    return project({"type": "differential", "track_width": TRACK_WIDTH}, limits, slalom(count), curve, timing)


def table(count, timing):
    return project({"type": "gantry"}, TABLE_LIMITS, toolpath(count), "corner-quintic", timing, tolerance=5e-5)


def line(length, speed, acceleration, jerk):
    limits = {"speed": speed, "acceleration": acceleration, "jerk": jerk}
    return project({"type": "gantry"}, limits, [(0, 0), (length, 0)], "polyline", "s-curve")


def axes(channels):
    """A gantry or an arm, and the speed and the acceleration that each of its axes may have."""
    if channels == 2:
        kind, speed, acceleration = "axis", 1.5, 2
        vehicle, points = {"type": "gantry"}, slalom(6)
    else:
        kind, speed, acceleration = "joint", 1, 4
        vehicle = {
            "type": "arm",
            "dh": [{"a": a, "d": d, "alpha_deg": alpha} for a, d, alpha in UR5E],
            "plane": {"x": 0.45, "y": 0, "z": 0.1, "pitch_deg": 10},
        }
        points = [(-0.1, -0.3), (0.1, -0.2), (-0.05, -0.05), (0.15, 0.05), (0, 0.2), (0.1, 0.3)]
    limits = LOOSE_LIMITS | {f"{kind}_speed": [speed] * channels, f"{kind}_acceleration": [acceleration] * channels}
    return project(vehicle, limits, points, "quintic", "time-optimal"), speed, acceleration


def pose_pairs(count):
    rng = random.Random(1)
    return [[rng.uniform(-size, size) for size in (5, 5, math.pi) * 2] for _ in range(count)]
