"""ChoreoLib gets our motion and events, and Choreo's files give waypoints and limits."""

import json

import numpy as np
import pytest
from interop.motions import MOBILE, NASTY, changed, event, wrap

choreo = pytest.importorskip("choreo")


def load(out, name):
    loader = choreo.load_swerve_trajectory_string if "omni" in name else choreo.load_differential_trajectory_string
    return loader(out.data.decode())


@pytest.mark.parametrize("period", [0.02, 0.7])
@pytest.mark.parametrize("name", [name for name in MOBILE if name != "car"])
def test_sampled_motion_is_ours(export, table, name, period):
    ours = table(MOBILE[name], 0.0237)
    trajectory = load(export(MOBILE[name], "choreo", period=period), name)
    samples = [trajectory.sample_at(t) for t in ours["t"]]

    def theirs(key):
        return np.array([getattr(sample, key) for sample in samples])

    assert np.hypot(theirs("x") - ours["x"], theirs("y") - ours["y"]).max() < 1e-4
    assert np.abs(wrap(theirs("heading") - ours["heading"])).max() < 1e-3
    assert np.abs(theirs("omega") - ours["yaw_rate"]).max() < 0.05
    for key, column in {"vx": "vx", "vy": "vy", "vl": "left_speed", "vr": "right_speed"}.items():
        if hasattr(samples[0], key):
            assert np.abs(theirs(key) - ours[column]).max() < 0.03


def test_each_sample_integrates_to_the_next(export):
    samples = json.loads(export(MOBILE["omni"], "choreo").data)["trajectory"]["samples"]
    t, x, vx, ax = (np.array([sample[key] for sample in samples]) for key in ("t", "x", "vx", "ax"))
    dt = np.diff(t)
    assert np.abs(x[:-1] + vx[:-1] * dt + ax[:-1] * dt**2 / 2 - x[1:]).max() < 5e-5


def test_events_fire_where_they_stand(export):
    motion = changed(MOBILE["waits"], name=NASTY, events=[event(NASTY, 2, 1), event("first", 0, 0)])
    trajectory = load(export(motion, "choreo"), "waits")
    assert trajectory.name == NASTY
    assert [marker.event for marker in trajectory.events] == ["first", NASTY]
    there = trajectory.sample_at(trajectory.events[1].timestamp)
    assert (there.x, there.y) == pytest.approx((2, 1), abs=1e-4)


def test_it_reads_back(export, import_file):
    imported = import_file(export(MOBILE["omni"], "choreo").path)
    poses = [(w["x"], w["y"], w["heading_deg"] % 360) for w in imported.waypoints]
    assert np.array(poses) == pytest.approx(np.array([(0, 0, 0), (2, 1, 150), (3, 3, 270)]), abs=1e-5)
    assert [imported.project["limits"][key] for key in ("speed", "acceleration", "yaw_rate")] == [1.5, 1.2, 2.5]
    assert [marker["name"] for marker in imported.route["events"]] == ["shoot"]


def test_limits_come_from_the_robot(import_file, shared):
    imported = import_file(shared / "samples/choreo/official_swerve_v3.traj")
    assert [(w["x"], w["y"]) for w in imported.waypoints] == [(1, 1), (2, 2), (3, 3)]
    # 6000 rpm through 6.5:1 to a wheel of 2 inches; four motors of 1.2 N m and 150 pounds.
    assert imported.project["limits"]["speed"] == pytest.approx(6000 * np.pi / 30 / 6.5 * 0.0508)
    assert imported.project["limits"]["acceleration"] == pytest.approx(4 * 1.2 * 6.5 / 0.0508 / 68.0388555)
    assert "KeepOutCircle" in imported.messages


def test_a_project_file_says_what_to_open(import_file, shared):
    assert ".traj" in import_file(shared / "samples/choreo/official_swerve_v2.chor", status=2).messages
