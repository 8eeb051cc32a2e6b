"""A plan is the same on any number of threads."""

import math

import pytest


@pytest.mark.parametrize("timing", ["look-ahead", "time-optimal", "s-curve"])
def test_same_bytes_on_any_number_of_threads(cli, write_project, timing):
    waypoints = [{"x": i / 100, "y": math.sin(i / 3) / 50, "stop": i in (40, 90)} for i in range(1500)]
    route = {"waypoints": waypoints, "curve": {"method": "corner-quintic", "tolerance": 1e-4}}
    limits = {"speed": 0.5, "acceleration": 2, "axis_acceleration": [2, 2]}
    path = write_project({"vehicle": {"type": "gantry"}, "limits": limits, "routes": [route]})
    outputs = [cli("plan", path, "--timing", timing, env={"CORNU_THREADS": n}).stdout for n in "125"]
    assert outputs[0].count("\n") > 1000
    assert outputs[0] == outputs[1] == outputs[2]
