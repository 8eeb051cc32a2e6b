"""PathPlannerLib gets our geometry, zones and markers, and we get those of its files."""

import json

import numpy as np
import pytest
from interop.motions import MOBILE, NASTY, changed, event, farthest_from, gap_between, positions, wrap

library = pytest.importorskip("pathplannerlib.path")


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Loads a file as a robot does, from its deploy folder."""
    folder = tmp_path / "pathplanner/paths"
    folder.mkdir(parents=True)
    monkeypatch.setattr(library, "getDeployDirectory", lambda: str(tmp_path))

    def run(data):
        (folder / "test.path").write_bytes(data)
        library.PathPlannerPath.clearPathCache()
        return library.PathPlannerPath.fromPathFile("test")

    return run


def at(path, position):
    place = path._samplePath(position)
    return place.x, place.y


def outline(path):
    return np.array([at(path, position) for position in np.linspace(0, len(path.getWaypoints()) - 1, 3000)])


@pytest.mark.parametrize("name", ["forwards", "backwards", "moving-ends", "loop", "arcs", "zone", "far", "omni"])
def test_geometry_is_ours(export, table, load, name):
    path, ours = load(export(MOBILE[name], "pathplanner").data), table(MOBILE[name])
    assert gap_between(outline(path), positions(ours)) < 1e-3
    assert path.isReversed() == (name == "backwards")
    assert path.getIdealStartingState().velocity == pytest.approx(abs(ours["speed"][0]))
    assert path.getGoalEndState().velocity == pytest.approx(abs(ours["speed"][-1]))
    assert abs(wrap(path.getGoalEndState().rotation.radians() - ours["heading"][-1])) < 1e-6
    assert abs(wrap(path.getIdealStartingState().rotation.radians() - ours["heading"][0])) < 1e-6
    if name != "omni":  # the library takes it from a chord of 0.2 m
        assert abs(wrap(path.getStartingDifferentialPose().rotation().radians() - ours["heading"][0])) < 0.2
    constraints = path.getGlobalConstraints()
    assert (constraints.maxVelocityMps, constraints.maxAngularVelocityRps) == pytest.approx((1.5, 2.5))


def test_rotation_targets_follow_our_heading(export, table, load):
    path, ours = load(export(MOBILE["omni"], "pathplanner").data), table(MOBILE["omni"], 0.001)
    assert len(path.getRotationTargets()) > 10
    for target in path.getRotationTargets():
        row = np.linalg.norm(positions(ours) - at(path, target.waypointRelativePosition), axis=1).argmin()
        assert abs(wrap(target.target.radians() - ours["heading"][row])) < 5e-3


def test_the_robot_times_it_within_our_limits(export, load):
    from pathplannerlib.config import ModuleConfig, RobotConfig
    from wpimath.geometry import Translation2d
    from wpimath.system.plant import DCMotor

    module = ModuleConfig(0.05, 5, 1.2, DCMotor.krakenX60(1).withReduction(6), 60, 1)
    robot = RobotConfig(50, 5, module, [Translation2d(x, y) for x in (0.3, -0.3) for y in (0.3, -0.3)])
    states = load(export(MOBILE["omni"], "pathplanner").data).getIdealTrajectory(robot).getStates()
    assert max(state.linearVelocity for state in states) == pytest.approx(1.5, abs=0.01)
    assert (states[-1].pose.x, states[-1].pose.y, states[-1].pose.rotation().degrees()) == pytest.approx((3, 3, -90))


def test_it_also_reads_our_choreo_files(export, load, tmp_path):
    (tmp_path / "choreo").mkdir()
    (tmp_path / "choreo/test.traj").write_bytes(export(MOBILE["omni"], "choreo").data)
    end = library.PathPlannerPath.fromChoreoTrajectory("test").getPathPoses()[-1]
    assert (end.x, end.y) == pytest.approx((3, 3))


def test_zones_and_markers_stay_in_place(export, load):
    path = load(export(changed(MOBILE["zone"], events=[event(NASTY, 3, 0)]), "pathplanner").data)
    (zone,), (marker,) = path.getConstraintZones(), path.getEventMarkers()
    assert (*at(path, zone.minWaypointPos), *at(path, zone.maxWaypointPos)) == pytest.approx((1, 0, 2, 0), abs=1e-6)
    assert (zone.constraints.maxVelocityMps, zone.constraints.maxAccelerationMpsSq) == (0.4, 1.2)
    assert marker.triggerName == NASTY
    assert at(path, marker.waypointRelativePos) == pytest.approx((3, 0), abs=1e-6)


def test_a_reversal_makes_two_parts(export, load):
    assert "makes 2" in export(MOBILE["cusp"], "pathplanner", status=2).messages
    first, second = (load(export(MOBILE["cusp"], "pathplanner", part=part).data) for part in (1, 2))
    assert (first.isReversed(), second.isReversed()) == (False, True)
    assert (*outline(first)[-1], *outline(second)[0], *outline(second)[-1]) == pytest.approx((2, 1, 2, 1, 2, -1))
    assert "no part 3" in export(MOBILE["cusp"], "pathplanner", status=2, part=3).messages


def test_what_is_left_out_is_said(export):
    messages = export(MOBILE["waits"], "pathplanner").messages
    assert "waits" in messages
    assert "lateral_acceleration" in messages


def bezier_outline(document):
    u = np.linspace(0, 1, 3000)[:, None]
    weights = np.hstack([(1 - u) ** 3, 3 * u * (1 - u) ** 2, 3 * u**2 * (1 - u), u**3])
    pairs = zip(document["waypoints"], document["waypoints"][1:], strict=False)
    controls = [(a["anchor"], a["nextControl"], b["prevControl"], b["anchor"]) for a, b in pairs]
    return np.vstack([weights @ [(p["x"], p["y"]) for p in points] for points in controls])


@pytest.mark.parametrize("name", ["frc4329_legacy_2024", "huskie_oval_2025", "official_score_2025"])
def test_samples_keep_their_geometry_limits_and_markers(shared, import_file, table, export, name):
    source = shared / f"samples/pathplanner/{name}.path"
    document, imported = json.loads(source.read_text()), import_file(source)
    theirs, ours = bezier_outline(document), table(imported.path, 0.001)
    assert farthest_from(positions(ours), theirs) < 1e-5
    assert ours["s"][-1] == pytest.approx(np.linalg.norm(np.diff(theirs, axis=0), axis=1).sum(), abs=1e-5)
    assert abs(wrap(ours["heading"][-1] - np.radians(document["goalEndState"]["rotation"]))) < 1e-9

    again = json.loads(export(imported.project, "pathplanner").data)
    assert farthest_from(bezier_outline(again), theirs) < 1e-5
    for key in ("maxVelocity", "maxAcceleration", "maxAngularVelocity", "maxAngularAcceleration"):
        assert again["globalConstraints"][key] == pytest.approx(document["globalConstraints"][key])
    places = {marker["name"]: marker["waypointRelativePos"] for marker in again["eventMarkers"]}
    for marker in document["eventMarkers"]:
        assert places[marker["name"]] == pytest.approx(marker["waypointRelativePos"], abs=1e-6)
    for zone, original in zip(again["constraintZones"], document["constraintZones"], strict=True):
        assert zone["minWaypointRelativePos"] == pytest.approx(original["minWaypointRelativePos"], abs=1e-6)
        assert zone["constraints"]["maxVelocity"] == original["constraints"]["maxVelocity"]


@pytest.mark.parametrize("name", ["omni", "backwards"])
def test_it_reads_back(export, import_file, table, name):
    out = export(MOBILE[name], "pathplanner")
    ours, again = table(MOBILE[name]), table(import_file(out.path).path, 0.001)
    assert gap_between(positions(again), bezier_outline(json.loads(out.data))) < 1e-5
    assert np.abs(wrap(np.interp(ours["s"], again["s"], again["heading"]) - ours["heading"])).max() < 0.1
