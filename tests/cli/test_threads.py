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


@pytest.mark.parametrize(
    ("curve", "timing", "count"), [("clothoid", "auto", 30), ("corner-g3", "smooth-optimal", 1300)]
)
def test_searches_on_any_number_of_threads(cli, write_project, curve, timing, count):
    """The fastest sharpness is scanned for in parallel, and a long run is solved in parallel parts."""
    waypoints = [{"x": i, "y": math.sin(i * i)} for i in range(count)]
    route = {"waypoints": waypoints, "curve": {"method": curve}, "timing": {"method": timing}}
    limits = {"speed": 2, "acceleration": 2, "axis_acceleration": [2, 2]}
    path = write_project({"vehicle": {"type": "gantry"}, "limits": limits, "routes": [route]})
    outputs = [cli("plan", path, "--period", "0.2", env={"CORNU_THREADS": n}).stdout for n in "13"]
    assert outputs[0].count("\n") > 100
    assert outputs[0] == outputs[1]
