"""Projects with every kind of motion that an export must get right, and geometry to compare paths with."""

import copy
import json
from pathlib import Path

import numpy as np

# It ends strings and comments in every format, and holds GRBL's real-time commands and a C trigraph.
NASTY = "a\"b\\c' */ ) ; # ??/ !~% : {x}\nend\r\u2028\x85\x7f <&> ıİß 🤖"

DIFFERENTIAL = {"type": "differential", "track_width": 0.6}
LIMITS = {"speed": 1.5, "acceleration": 1.2, "lateral_acceleration": 1.0, "yaw_rate": 2.5}
GANTRY_LIMITS = {"speed": 0.1, "acceleration": 0.5, "axis_acceleration": [0.5, 0.5]}


def point(x, y, heading=None, **keys):
    return {"x": x, "y": y, **({} if heading is None else {"heading_deg": heading}), **keys}


def project(vehicle, limits, *waypoints, curve="quintic", **keys):
    curve = curve if isinstance(curve, dict) else {"method": curve}
    route = {"name": "test", "waypoints": list(waypoints), "curve": curve, **keys}
    return {"vehicle": vehicle, "limits": limits, "routes": [route]}


def event(name, x, y):
    return {"name": name, "at": {"x": x, "y": y}}


def case(name):
    return json.loads((Path(__file__).parent.parent / "cases" / f"{name}.cornu").read_text())


def changed(motion, **route_keys):
    motion = copy.deepcopy(motion)
    motion["routes"][0].update(route_keys)
    return motion


BEND = (point(0, 0, 0), point(2, 1), point(3, 3, 90))
SLOW_ZONE = {"name": "slow", "from": {"x": 1, "y": 0}, "to": {"x": 2, "y": 0}, "limits": {"speed": 0.4}}

MOBILE = {
    "forwards": project(DIFFERENTIAL, LIMITS, *BEND, events=[event("lift", 2, 1), event("start", 0, 0)]),
    "smooth": project(DIFFERENTIAL, {**LIMITS, "jerk": 2}, *BEND),
    "backwards": project(DIFFERENTIAL, LIMITS, point(0, 0, 170, reverse=True), point(3, 1, -150)),
    "cusp": project(DIFFERENTIAL, LIMITS, point(0, 0, 0), point(2, 1, 60, reverse=True), point(2, -1, 120)),
    "waits": project(
        DIFFERENTIAL, LIMITS, point(0, 0, 0, wait=0.3), point(2, 1, wait=0.71), point(3, 3, 90, wait=0.25)
    ),
    "moving-ends": project(DIFFERENTIAL, LIMITS, *BEND, start_speed=0.5, end_speed=0.7),
    "interrupted": project(DIFFERENTIAL, LIMITS, *BEND, interruptions=[{"at": 1.1, "wait": 0.5}]),
    "loop": project(DIFFERENTIAL, LIMITS, point(0, 0, 0), point(1, 1), point(0, 2), point(-1, 1), closed=True),
    "arcs": project(DIFFERENTIAL, LIMITS, point(0, 0, 0), point(3, 2, 180), curve={"method": "dubins", "radius": 0.7}),
    "zone": project(DIFFERENTIAL, LIMITS, point(0, 0), point(4, 0), zones=[SLOW_ZONE]),
    "far": project(DIFFERENTIAL, LIMITS, point(5e5, 5e6, 0), point(5e5 + 2, 5e6 + 1, 45)),
    "corner": project(DIFFERENTIAL, LIMITS, point(0, 0), point(2, 0), point(2, 1, 180), curve="polyline"),
    "car": project(
        {"type": "car", "wheelbase": 1},
        {**LIMITS, "steering_angle_deg": 50, "steering_rate": 2, "reverse_speed": 0.5},
        point(0, 0, 0),
        point(0.5, 1.5, 0),
        curve={"method": "reeds-shepp", "radius": 1.2},
    ),
    "omni": project(
        {"type": "omni"}, LIMITS, point(0, 0, 0), point(2, 1, 150), point(3, 3, -90), events=[event("shoot", 2, 1)]
    ),
    "omni-corner": project(
        {"type": "omni"}, LIMITS, point(0, 0, 0), point(2, 0, 30, wait=0.2), point(2, 1, 30), curve="polyline"
    ),
}

MACHINES = {
    "gantry": project(
        {"type": "gantry"},
        GANTRY_LIMITS,
        point(0.01, 0.01),
        point(0.03, 0.01, wait=0.4),
        point(0.03, 0.03, travel=True),
        point(0.05, 0.04),
        point(0.06, 0.02),
        point(0.08, 0.03),
        curve={"method": "corner-arc", "tolerance": 0.001},
        events=[event("air", 0.02, 0.01)],
    ),
    "scara": project(
        {"type": "scara", "link_lengths": [0.3, 0.25]},
        {"speed": 0.5, "acceleration": 2, "joint_speed": [2, 2]},
        point(0.4, 0),
        point(0.3, 0.2, wait=0.1),
        point(0.1, 0.4),
    ),
    "arm": changed(case("arm-star"), waypoints=[point(0, 0.1), point(0.05, 0.03), point(-0.03, -0.05)]),
}

MOTIONS = {**MOBILE, **MACHINES}


def wrap(angle):
    return (np.asarray(angle) + np.pi) % (2 * np.pi) - np.pi


def positions(table):
    return np.c_[table["x"], table["y"]]


def farthest_from(points, polyline):
    """The greatest distance from any of the points to the polyline."""
    from scipy.spatial import cKDTree

    points, polyline = np.asarray(points, float), np.asarray(polyline, float)
    # Cut it into pieces of like length, so that the nearest one is among those with the nearest middles.
    lengths = np.linalg.norm(np.diff(polyline, axis=0), axis=1)
    polyline, lengths = polyline[np.r_[True, lengths > 0]], lengths[lengths > 0]
    counts = np.ceil(lengths / (lengths.sum() / 20000)).astype(int)
    owner = np.repeat(np.arange(len(counts)), counts)
    steps = np.diff(polyline, axis=0)[owner] / counts[owner, None]
    starts = polyline[owner] + steps * (np.arange(len(owner)) - np.repeat(np.cumsum(counts) - counts, counts))[:, None]
    near = cKDTree(starts + steps / 2).query(points, k=24)[1]
    offsets, steps = points[:, None] - starts[near], steps[near]
    shares = np.clip((offsets * steps).sum(2) / (steps * steps).sum(2), 0, 1)
    return np.linalg.norm(offsets - steps * shares[..., None], axis=2).min(1).max()


def gap_between(first, second):
    """The Hausdorff distance of two polylines, as far as their vertices show it."""
    return max(farthest_from(first, second), farthest_from(second, first))
