"""ROS 2 messages load in PyYAML and in two readers of bags, and keep the controller's rules."""

import re

import numpy as np
import pytest
from interop.motions import MACHINES, MOTIONS, NASTY, case, changed, point, project, wrap

yaml = pytest.importorskip("yaml")


def load_yaml(out):
    return yaml.load(out.data, getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def plain(value):
    """A decoded message as dictionaries and lists."""
    if isinstance(value, list | np.ndarray):
        return [plain(item) for item in value]
    keys = getattr(value, "__dataclass_fields__", None) or getattr(value, "__slots__", None)
    return {key: plain(getattr(value, key)) for key in keys if not key.startswith("_")} if keys else value


def load_bag(out):
    """(topic, time, message) of each, after both readers have agreed and ROS's own definitions give the same bytes."""
    reader = pytest.importorskip("mcap.reader")
    decoder = pytest.importorskip("mcap_ros2.decoder")
    highlevel = pytest.importorskip("rosbags.highlevel")
    typesys = pytest.importorskip("rosbags.typesys")
    with out.path.open("rb") as file:
        bag = reader.make_reader(file, decoder_factories=[decoder.DecoderFactory()])
        count = bag.get_summary().statistics.message_count
        found = [(c.topic, m.log_time / 1e9, plain(message)) for _, c, m, message in bag.iter_decoded_messages()]
    assert len(found) == count
    standard = typesys.get_typestore(typesys.Stores.ROS2_JAZZY)
    with highlevel.AnyReader([out.path]) as bag:
        for (connection, _, raw), (_, _, message) in zip(bag.messages(), found, strict=True):
            assert plain(bag.deserialize(raw, connection.msgtype)) == message
            decoded = standard.deserialize_cdr(raw, connection.msgtype)
            assert plain(decoded) == message
            assert bytes(standard.serialize_cdr(decoded, connection.msgtype)) == bytes(raw)
    return found


def seconds(stamp):
    assert type(stamp["nanosec"]) is int
    assert 0 <= stamp["nanosec"] < 1e9
    return stamp["sec"] + stamp["nanosec"] / 1e9


def check_path(message, ours):
    assert message["header"] == {"stamp": {"sec": 0, "nanosec": 0}, "frame_id": "map"}
    poses = [pose["pose"] for pose in message["poses"]]
    assert [seconds(pose["header"]["stamp"]) for pose in message["poses"]] == pytest.approx(ours["t"], abs=1e-9)
    for axis in "xy":
        assert [pose["position"][axis] for pose in poses] == pytest.approx(ours[axis], abs=1e-8, rel=0)
    yaw = [2 * np.arctan2(pose["orientation"]["z"], pose["orientation"]["w"]) for pose in poses]
    assert np.abs(wrap(yaw - ours["heading"])).max() < 1e-8


def check_joint_trajectory(message, ours):
    names, points = message["joint_names"], message["points"]
    assert seconds(message["header"]["stamp"]) == 0
    assert len(set(names)) == len(names)
    times = np.array([seconds(point["time_from_start"]) for point in points])
    assert np.diff(times).min() > 0
    # Each row is a point, unless it gave way to one at a break beside it.
    gaps = np.abs(times - ours["t"][:, None])
    assert gaps.min(1).max() < 3.1e-4
    kept = gaps.min(1) < 1e-9
    assert kept.mean() > 0.9
    rows = [points[i] for i in gaps.argmin(1)[kept]]
    assert points[-1]["velocities"] == [0] * len(names)
    assert not any(point.get("effort") for point in points)
    for key, joint, axis in [("positions", "q", ""), ("velocities", "qd", "v"), ("accelerations", "qdd", "a")]:
        assert all(isinstance(value, float) for point in points for value in point[key])
        columns = [f"{joint}{i + 1}" for i in range(len(names))] if "q1" in ours else [axis + "x", axis + "y"]
        assert np.abs([row[key] for row in rows] - np.array([ours[c] for c in columns]).T[kept]).max() < 1e-8


@pytest.mark.parametrize("name", ["cusp", "loop", "moving-ends", "omni", "far", "gantry"])
def test_path(export, table, name):
    ours = table(MOTIONS[name], 0.1)
    check_path(load_yaml(export(MOTIONS[name], "ros-path", period=0.1)), ours)
    ((topic, _, message),) = load_bag(export(MOTIONS[name], "mcap", period=0.1))
    assert topic == "/plan"
    check_path(message, ours)


@pytest.mark.parametrize("name", MACHINES)
def test_joint_trajectory(export, table, name):
    ours = table(MACHINES[name], 0.02)
    check_joint_trajectory(load_yaml(export(MACHINES[name], "ros-joint-trajectory")), ours)
    ((_, _, message),) = load_bag(export(MACHINES[name], "mcap", message="joint-trajectory"))
    check_joint_trajectory(message, ours)
    assert (message["joint_names"][0] == "shoulder_pan_joint") == (name == "arm")


def drive_splines(message):
    """The speeds, accelerations and jerks of the controller's quintics, at 41 places in each."""
    points = message["points"]
    q, v, a = (np.array([point[key] for point in points]) for key in ("positions", "velocities", "accelerations"))
    h = np.diff([round(seconds(point["time_from_start"]) * 1e9) for point in points])[:, None] / 1e9
    powers = [np.polynomial.Polynomial.basis(k) for k in range(6)]
    ends = [[power.deriv(order)(u) for power in powers] for u in (0, 1) for order in range(3)]
    values = [0 * q[1:], v[:-1] * h, a[:-1] * h**2, np.diff(q, axis=0), v[1:] * h, a[1:] * h**2]
    coefficients = np.tensordot(np.linalg.inv(ends), values, 1)
    u = np.linspace(0, 1, 41)
    return [np.tensordot([p.deriv(k)(u) for p in powers], coefficients, (0, 0)) / h**k for k in (1, 2, 3)]


CORNERS = (point(0, 0), point(0.1, 0), point(0.1, 0.1), point(0, 0.2))
AT_THEIR_LIMITS = {
    "jerk": case("arm-star"),
    "scara": case("scara-ring"),
    "jumps": project(
        MACHINES["arm"]["vehicle"],
        {"speed": 1, "acceleration": 10, "joint_speed": [3] * 6, "joint_acceleration": [2] * 6},
        *CORNERS,
        curve="polyline",
    ),
    "jumps-at-rows": project(
        {"type": "gantry"},
        {"speed": 0.1, "acceleration": 1, "axis_speed": [0.1, 0.1], "axis_acceleration": [0.5, 0.5]},
        *CORNERS[:3],
        curve="polyline",
        timing={"method": "trapezoid"},
    ),
    "arcs": MACHINES["gantry"],
    "jerk-through-zero": project(
        {"type": "gantry"},
        {"speed": 0.5, "acceleration": 5, "axis_acceleration": [1, 1], "axis_jerk": [100, 100]},
        point(0.02, -0.05),
        point(-0.04, 0.05, wait=0.2),
        point(-0.005, -0.08),
        curve="polyline",
    ),
}


@pytest.mark.parametrize("name", AT_THEIR_LIMITS)
def test_the_controllers_splines_keep_the_limits(export, name):
    motion = AT_THEIR_LIMITS[name]
    out = export(motion, "ros-joint-trajectory")
    message, limits = load_yaml(out), motion["limits"]
    assert "exceeds the limit" not in out.messages
    assert message["points"][-1]["velocities"] == [0] * len(message["joint_names"])
    shares = [
        (np.abs(amounts) / limits[key]).max()
        for quantity, amounts in zip(("speed", "acceleration", "jerk"), drive_splines(message), strict=True)
        for key in (f"joint_{quantity}", f"axis_{quantity}")
        if key in limits
    ]
    assert 0.99 < max(shares) < 1.002


@pytest.mark.parametrize("beyond_a_row", [2e-8, 1e-4, 0.011])
def test_a_moving_end_just_after_a_row(export, table, beyond_a_row):
    limits = {"speed": 0.1, "acceleration": 1, "jerk": 10, "axis_jerk": [10, 10]}
    motion = project({"type": "gantry"}, limits, point(0, 0), point(0.1, 0), end_speed=0.05)
    period = (table(motion)["t"][-1] - beyond_a_row) / 50
    out = export(motion, "ros-joint-trajectory", period=period)
    message = load_yaml(out)
    assert np.diff([seconds(each["time_from_start"]) for each in message["points"]]).min() > 0
    assert message["points"][-1]["positions"] == pytest.approx([0.1, 0], abs=1e-10)
    assert np.abs(drive_splines(message)[2]).max() == pytest.approx(10, rel=2e-3)
    assert "exceeds the limit" not in out.messages


def test_the_splines_keep_the_limits_along_and_across_the_path(export):
    limits = {"speed": 0.1, "acceleration": 0.5, "lateral_acceleration": 0.3}
    motion = project({"type": "gantry"}, limits, *CORNERS, curve={"method": "corner-arc", "tolerance": 0.005})
    ((_, _, message),) = load_bag(export(motion, "mcap", message="joint-trajectory"))
    velocity, acceleration, _ = (amounts @ [1, 1j] for amounts in drive_splines(message))
    moving = np.abs(velocity) > 1e-3
    local = acceleration[moving] * np.exp(-1j * np.angle(velocity[moving]))
    assert np.abs(local.real).max() == pytest.approx(0.5, rel=2e-3)
    assert np.abs(local.imag).max() == pytest.approx(0.3, rel=2e-3)


def test_the_splines_keep_the_torque_limit(export):
    # Without link masses that matter, each joint's torque is its drive's inertia times its acceleration.
    vehicle = {**MACHINES["scara"]["vehicle"], "link_masses": [1e-9, 1e-9], "joint_inertia": [0.5, 0.25]}
    limits = {"speed": 1, "acceleration": 10, "joint_torque": [1, 0.5]}
    motion = project(vehicle, limits, point(0.4, 0), point(0.3, 0.2), point(0.3, 0), curve="polyline")
    accelerations = drive_splines(load_yaml(export(motion, "ros-joint-trajectory")))[1]
    assert np.abs(accelerations).max() == pytest.approx(2, rel=2e-3)


def test_an_excess_that_points_cannot_mend_is_measured(export):
    limits = {"speed": 0.1, "acceleration": 1000, "axis_acceleration": [500, 500]}
    motion = project({"type": "gantry"}, limits, point(0, 0), point(1e-6, 0), timing={"method": "trapezoid"})
    out = export(motion, "ros-joint-trajectory", period=1e-5)
    excess = np.abs(drive_splines(load_yaml(out))[1]).max() / 500 - 1
    said = re.search(r"“axis_acceleration” by ([\d.]+) %", out.messages)
    assert float(said[1]) == pytest.approx(100 * excess, rel=0.1)


@pytest.mark.parametrize("kind", ["twist", "twist-stamped"])
@pytest.mark.parametrize("name", ["cusp", "corner", "omni"])
def test_velocity_commands_are_in_the_vehicles_frame(export, table, name, kind):
    ours = table(MOTIONS[name], 0.05)
    messages = load_bag(export(MOTIONS[name], "mcap", message=kind, period=0.05, topic="/base/cmd_vel"))
    assert {topic for topic, _, _ in messages} == {"/base/cmd_vel"}
    assert [time for _, time, _ in messages] == pytest.approx(ours["t"])
    twists = [message["twist"] if kind == "twist-stamped" else message for _, _, message in messages]
    velocity = np.array([twist["linear"]["x"] + 1j * twist["linear"]["y"] for twist in twists])
    assert np.abs(velocity * np.exp(1j * ours["heading"]) - (ours["vx"] + 1j * ours["vy"])).max() < 1e-9
    assert [twist["angular"]["z"] for twist in twists] == pytest.approx(ours["yaw_rate"])


def test_goals_wrap_the_message_and_names_stay_text(export):
    goal = yaml.safe_load(export(MOTIONS["zone"], "ros-path", goal=True, frame_id=NASTY, period=1).data)
    assert list(goal) == ["path"]
    assert goal["path"]["poses"][1]["header"]["frame_id"] == NASTY
    goal = load_yaml(export(MACHINES["scara"], "ros-joint-trajectory", goal=True, joint_names="on, 1e3"))
    assert goal["trajectory"]["joint_names"] == ["on", "1e3"]


@pytest.mark.parametrize("names", ["a", "a,a", "a, ", "a,b,c"])
def test_wrong_joint_names_are_refused(export, names):
    out = export(MACHINES["scara"], "ros-joint-trajectory", status=2, joint_names=names)
    assert "2 different names" in out.messages


def test_what_cannot_work_is_said(export):
    assert "ends moving" in export(changed(MACHINES["scara"], end_speed=0.1), "ros-joint-trajectory").messages
    assert "does not fit" in export(MOTIONS["zone"], "ros-joint-trajectory", status=2).messages
    assert "does not fit" in export(MACHINES["scara"], "mcap", status=2, message="twist").messages
    assert "no ROS topic" in export(MOTIONS["zone"], "mcap", status=2, topic="/a b").messages
