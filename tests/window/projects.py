"""Small projects for the window's tests."""

LIMITS = {"speed": 1.2, "acceleration": 1.0}
POSES = [{"x": 0, "y": 0, "heading_deg": 0}, {"x": 3, "y": 1}, {"x": 5, "y": 4, "heading_deg": 90}]


def robot(waypoints=POSES, **route):
    return {
        "vehicle": {"type": "differential", "track_width": 0.6},
        "limits": LIMITS,
        "routes": [{"name": "to-dock", "waypoints": waypoints, **route}],
    }


def places(waypoints):
    return [(waypoint["x"], waypoint["y"]) for waypoint in waypoints]
