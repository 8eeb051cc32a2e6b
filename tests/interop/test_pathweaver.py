"""PathWeaver's paths go where its own exports go."""

import json

import numpy as np
import pytest
from interop.motions import farthest_from, positions, wrap

HEADER = "X,Y,Tangent X,Tangent Y,Fixed Theta,Reversed,Name\n"


@pytest.mark.parametrize("suffix", [".path", ".wpilib.json"])
@pytest.mark.parametrize("name", ["Slalom", "Test"])
def test_samples_pass_every_exported_position(shared, table, name, suffix):
    states = json.loads((shared / f"samples/pathweaver/{name}.wpilib.json").read_text())
    theirs = [(state["pose"]["translation"]["x"], state["pose"]["translation"]["y"]) for state in states]
    ours = table(shared / f"samples/pathweaver/{name}{suffix}", 0.001)
    assert farthest_from(theirs, positions(ours)) < 1e-5
    assert abs(wrap(ours["heading"][0] - states[0]["pose"]["rotation"]["radians"])) < 1e-9
    assert np.sign(ours["speed"][5]) == np.sign(states[5]["velocity"])


def test_units_and_limits_come_from_the_project_above(import_file, tmp_path):
    settings = {"lengthUnit": "Foot", "maxVelocity": 10, "maxAcceleration": 5, "trackWidth": 2}
    (tmp_path / "pathweaver.json").write_text(json.dumps({**settings, "gameName": "Rapid React"}))
    (tmp_path / "Paths").mkdir()
    (tmp_path / "Paths/a.path").write_text(HEADER + '0,-27,10,0,true,false,"a, b"\r\n1.0E1,-17,0,5,true,true,\r\n')
    imported = import_file(tmp_path / "Paths/a.path")
    first, last = imported.waypoints
    assert (first["y"], last["x"], last["y"], last["handle_in"]) == pytest.approx((0, 3.048, 3.048, 1.524))
    assert (first["name"], "reverse" in last) == ("a, b", False)
    assert (imported.project["limits"]["speed"], imported.project["vehicle"]["track_width"]) == (3.048, 0.6096)


def test_a_path_on_its_own_says_what_it_assumes(import_file, tmp_path):
    (tmp_path / "alone").mkdir()
    (tmp_path / "alone/a.path").write_text(HEADER + "0,-1,1,0,true,false,\n2,-1,1,0,true,false,\n")
    messages = import_file(tmp_path / "alone/a.path").messages
    assert "taken as metres" in messages
    assert "top edge" in messages
