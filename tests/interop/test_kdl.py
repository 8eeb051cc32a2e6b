"""Exported joints and torques, against the kinematics and dynamics of Orocos KDL."""

import io
import math

import pytest

np = pytest.importorskip("numpy")
kdl = pytest.importorskip("PyKDL")

GRAVITY = 9.80665
PLANE_ANGLES = ("roll_deg", "pitch_deg", "yaw_deg")


def dh_table(*rows):
    return [{"a": a, "d": d, "alpha_deg": alpha} for a, d, alpha in rows]


UR5E = dh_table((0, 0.1625, 90), (-0.425, 0, 0), (-0.3922, 0, 0), (0, 0.1333, 90), (0, 0.0997, -90), (0, 0.0996, 0))
PUMA = dh_table((0, 0.67183, 90), (0.4318, 0, 0), (0.0203, 0.15005, -90), (0, 0.4318, 90), (0, 0, -90), (0, 0, 0))
SKEWED = dh_table(
    (0.05, 0.3, 80), (0.45, 0.02, 10), (0.1, 0.04, -75), (0.02, 0.4, 95), (0.03, 0.02, -85), (0.01, 0.1, 20)
)
SKEWED = [{**row, "centre": [-0.03, 0.01 * i, 0.02], "inertia": [0.02, 0.03, 0.04]} for i, row in enumerate(SKEWED)]
MASSES = {"link_masses": [4, 8, 3, 1.4, 1.3, 0.4], "joint_inertia": [0.5, 0.5, 0.3, 0.1, 0.1, 0.1], "payload": 2}
PLANE = {"x": 0.5, "y": 0.1, "z": 0.2, "roll_deg": 10, "pitch_deg": -15, "yaw_deg": 30}
VEHICLES = {
    "ur5e": {"type": "arm", "dh": UR5E, "plane": PLANE, **MASSES},
    "puma": {"type": "arm", "dh": PUMA, "plane": PLANE, **MASSES},
    "skewed": {"type": "arm", "dh": SKEWED, "plane": PLANE, **MASSES},
    "scara": {"type": "scara", "link_lengths": [0.3, 0.25], "base": [-0.3, 0.1], "link_masses": [4, 3], "payload": 2},
}
WAYPOINTS = [{"x": 0, "y": 0}, {"x": 0.08, "y": 0.05}, {"x": 0.02, "y": 0.12}, {"x": -0.07, "y": 0.03}]


def link_inertia(row, mass):
    """A link that the row does not describe is a thin rod between its frame and the one before."""
    alpha = math.radians(row["alpha_deg"])
    rod = np.array([row["a"], row["d"] * math.sin(alpha), row["d"] * math.cos(alpha)])
    tensor = np.diag(row["inertia"]) if "inertia" in row else mass / 12 * (rod @ rod * np.eye(3) - np.outer(rod, rod))
    rotational = kdl.RotationalInertia(*np.diag(tensor), tensor[0, 1], tensor[0, 2], tensor[1, 2])
    return kdl.RigidBodyInertia(mass, kdl.Vector(*row.get("centre", -rod / 2)), rotational)


def build_chain(vehicle):
    rows = vehicle.get("dh") or dh_table(*((length, 0, 0) for length in vehicle["link_lengths"]))
    chain = kdl.Chain()
    for row, mass, drive in zip(rows, vehicle["link_masses"], vehicle.get("joint_inertia", [0, 0]), strict=True):
        tip = kdl.Frame.DH(row["a"], math.radians(row["alpha_deg"]), row["d"], 0)
        chain.addSegment(kdl.Segment(kdl.Joint(kdl.Joint.RotZ, 1, 0, drive), tip, link_inertia(row, mass)))
    chain.addSegment(kdl.Segment(kdl.Joint(), kdl.Frame(), kdl.RigidBodyInertia(vehicle["payload"])))
    return chain


def rotation(angles):
    return kdl.Rotation.RPY(*(math.radians(angles.get(key, 0)) for key in PLANE_ANGLES))


def canvas_frame(vehicle):
    if vehicle["type"] == "scara":
        return kdl.Frame(-kdl.Vector(*vehicle["base"], 0))
    plane = vehicle["plane"]
    return kdl.Frame(rotation(plane), kdl.Vector(plane["x"], plane["y"], plane["z"]))


class Motion:
    """The rows of a planned route, and what KDL makes of their joints."""

    def __init__(self, cli, write_project, vehicle, waypoints, **limits):
        routes = [{"waypoints": waypoints}]
        limits = {"speed": 0.5, "acceleration": 3, **limits}
        project = write_project({"vehicle": vehicle, "limits": limits, "routes": routes})
        self.rows = np.genfromtxt(
            io.StringIO(cli("plan", project, "--period", 0.005).stdout), delimiter=",", names=True
        )
        self.chain = build_chain(vehicle)
        self.canvas = canvas_frame(vehicle)
        self.numbers = range(1, self.chain.getNrOfJoints() + 1)
        assert len(self.rows) > 50

    def joints(self, row, prefix):
        array = kdl.JntArray(len(self.numbers))
        for number in self.numbers:
            array[number - 1] = row[f"{prefix}{number}"]
        return array

    def tool(self, row):
        """Its frame and its velocity, on the canvas."""
        moving = kdl.FrameVel()
        state = kdl.JntArrayVel(self.joints(row, "q"), self.joints(row, "qd"))
        assert kdl.ChainFkSolverVel_recursive(self.chain).JntToCart(state, moving) >= 0
        return self.canvas.Inverse() * moving.GetFrame(), self.canvas.M.Inverse() * moving.GetTwist().vel

    def torques(self, row):
        found = kdl.JntArray(len(self.numbers))
        solver = kdl.ChainIdSolver_RNE(self.chain, kdl.Vector(0, 0, -GRAVITY))
        outside = [kdl.Wrench() for _ in range(self.chain.getNrOfSegments())]
        assert solver.CartToJnt(*(self.joints(row, prefix) for prefix in ("q", "qd", "qdd")), outside, found) >= 0
        return [found[number - 1] for number in self.numbers]


def assert_posture(frame, waypoint):
    wanted = rotation(waypoint) * kdl.Rotation.RotX(math.pi)
    assert max(abs(frame.M[i, j] - wanted[i, j]) for i in range(3) for j in range(3)) < 1e-9


@pytest.mark.parametrize("name", VEHICLES)
def test_joints_put_the_tool_on_the_path(cli, write_project, name):
    motion = Motion(cli, write_project, VEHICLES[name], WAYPOINTS)
    for row in motion.rows:
        frame, velocity = motion.tool(row)
        assert list(frame.p) == pytest.approx([row["x"], row["y"], 0], abs=1e-9)
        assert list(velocity) == pytest.approx([row["vx"], row["vy"], 0], abs=1e-9)
        if name != "scara":
            assert_posture(frame, {})


@pytest.mark.parametrize("name", VEHICLES)
def test_torques(cli, write_project, name):
    motion = Motion(cli, write_project, VEHICLES[name], WAYPOINTS)
    for row in motion.rows:
        assert [row[f"torque{number}"] for number in motion.numbers] == pytest.approx(motion.torques(row), abs=1e-9)


def test_torque_limit_binds_and_holds(cli, write_project):
    motion = Motion(cli, write_project, VEHICLES["ur5e"], WAYPOINTS, joint_torque=[2, 150, 150, 28, 28, 28])
    peak = max(abs(motion.torques(row)[0]) for row in motion.rows)
    assert 0.99 * 2 < peak < 1.0001 * 2


def test_height_and_posture(cli, write_project):
    last = {**WAYPOINTS[2], "z": 0.06, "roll_deg": 12, "pitch_deg": -9, "yaw_deg": 40}
    motion = Motion(cli, write_project, VEHICLES["ur5e"], [WAYPOINTS[0], {**WAYPOINTS[1], "z": 0.02}, last])
    for row in motion.rows:
        frame, velocity = motion.tool(row)
        assert [frame.p[0], frame.p[1], velocity.Norm()] == pytest.approx([row["x"], row["y"], row["speed"]], abs=1e-9)
    assert frame.p[2] == pytest.approx(last["z"], abs=1e-9)
    assert_posture(frame, last)
