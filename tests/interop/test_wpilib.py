"""WPILib's own reader gets our motion, also between our states."""

import json

import numpy as np
import pytest
from interop.motions import BEND, DIFFERENTIAL, MOBILE, farthest_from, positions, project, wrap

wpimath = pytest.importorskip("wpimath.trajectory")


def sample(path, times):
    trajectory = wpimath.TrajectoryUtil.fromPathweaverJson(str(path))
    states = [trajectory.sample(t) for t in times]
    rows = [(s.pose.x, s.pose.y, s.pose.rotation().radians(), s.velocity, s.curvature) for s in states]
    return np.array(rows).T


@pytest.mark.parametrize("period", [0.02, 0.7])
@pytest.mark.parametrize("name", [name for name in MOBILE if name != "corner"])
def test_sampled_motion_is_ours(export, table, name, period):
    out, ours = export(MOBILE[name], "wpilib", period=period), table(MOBILE[name])
    x, y, angle, speed, curvature = sample(out.path, ours["t"])
    assert np.hypot(x - ours["x"], y - ours["y"]).max() < 1e-3
    assert np.hypot(speed * np.cos(angle) - ours["vx"], speed * np.sin(angle) - ours["vy"]).max() < 0.03
    if not name.startswith("omni"):
        assert np.abs(wrap(angle - ours["heading"])).max() < 5e-3
        assert np.abs(speed * curvature - ours["yaw_rate"]).max() < 0.05
    assert np.all(np.diff([state["time"] for state in json.loads(out.data)]) > 0)


@pytest.mark.parametrize(
    "limit", ["yaw_rate", "yaw_acceleration", "lateral_acceleration", "wheel_acceleration", "steering_rate"]
)
def test_sampled_motion_keeps_the_limits(export, limit):
    vehicle = {"type": "car", "wheelbase": 1} if limit == "steering_rate" else DIFFERENTIAL
    out = export(project(vehicle, {"speed": 3, "acceleration": 3, limit: 0.5}, *BEND), "wpilib", period=0.2)
    t = np.arange(0, json.loads(out.data)[-1]["time"], 0.001)
    *_, speed, curvature = sample(out.path, t)
    yaw_rate = speed * curvature
    amounts = {
        "yaw_rate": yaw_rate,
        "yaw_acceleration": np.gradient(yaw_rate, t),
        "lateral_acceleration": speed * yaw_rate,
        "wheel_acceleration": np.abs(np.gradient(speed, t)) + 0.3 * np.abs(np.gradient(yaw_rate, t)),
        "steering_rate": np.gradient(np.arctan(curvature), t),
    }
    assert np.abs(amounts[limit]).max() == pytest.approx(0.5, rel=0.011)


def test_a_short_period_never_repeats_a_position(export):
    states = json.loads(export(MOBILE["smooth"], "wpilib", period=0.0005).data)
    places = [tuple(state["pose"]["translation"].values()) for state in states]
    assert all(before != after for before, after in zip(places, places[1:], strict=False))


def test_a_turn_on_the_spot_is_refused(export):
    assert "on the spot at waypoint 2" in export(MOBILE["corner"], "wpilib", status=2).messages


def test_what_is_left_out_is_said(export):
    messages = export(MOBILE["omni"], "wpilib").messages
    assert "heading is left out" in messages
    assert "no events" in messages


@pytest.mark.parametrize("name", ["cusp", "waits", "moving-ends", "omni-corner"])
def test_it_reads_back(export, table, import_file, name):
    imported = import_file(export(MOBILE[name], "wpilib").path)
    ours, again = table(MOBILE[name]), table(imported.path)
    assert farthest_from(positions(again), positions(ours)) < 1e-3
    assert again["s"][-1] == pytest.approx(ours["s"][-1], abs=1e-3)
    assert (again["speed"].min() < 0) == (name == "cusp")
    waits = sum(waypoint.get("wait", 0) for waypoint in MOBILE[name]["routes"][0]["waypoints"])
    assert sum(waypoint.get("wait", 0) for waypoint in imported.waypoints) == pytest.approx(waits, abs=1e-3)
