"""ROS 2 messages load in PyYAML and in two readers of bags, and keep the controller's rules."""

import numpy as np
import pytest
from interop.motions import MACHINES, MOTIONS, NASTY, changed, wrap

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
    assert [seconds(point["time_from_start"]) for point in points] == pytest.approx(ours["t"], abs=1e-9)
    assert points[-1]["velocities"] == [0] * len(names)
    assert not any(point.get("effort") for point in points)
    for key, joint, axis in [("positions", "q", ""), ("velocities", "qd", "v"), ("accelerations", "qdd", "a")]:
        assert all(isinstance(value, float) for point in points for value in point[key])
        columns = [f"{joint}{i + 1}" for i in range(len(names))] if "q1" in ours else [axis + "x", axis + "y"]
        assert np.abs([point[key] for point in points] - np.array([ours[c] for c in columns]).T).max() < 1e-8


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
