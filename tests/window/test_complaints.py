"""What users of other editors complain of."""

import csv
import json
import subprocess

import pytest
from window.projects import places, robot


def test_a_typed_value_counts_without_enter(app, project_file):
    app.click((3, 1))
    app.fill("X", "2.5")
    app.key("Tab")
    assert app.waypoints[1]["x"] == 2.5

    app.fill("Y", "1.5")
    app.click((5, 4))
    assert places(app.waypoints) == [(0, 0), (2.5, 1.5), (5, 4)]

    app.fill("Y", "3.5")
    app.key("ctrl+s")
    app.wait_state(modified=False, busy=False)
    assert json.loads(project_file.read_text())["routes"][0]["waypoints"][2]["y"] == 3.5

    app.fill("X", "6")
    app.key("ctrl+q")
    app.answer("Save")
    app.wait_for_exit()
    assert json.loads(project_file.read_text())["routes"][0]["waypoints"][2]["x"] == 6


def test_export_again_has_what_was_just_typed(app, tmp_path):
    out = tmp_path / "out.csv"
    app.export(out)
    before = out.read_text()
    app.click((5, 4))
    app.fill("X", "6")
    app.key("ctrl+e")
    app.wait(lambda: out.read_text() != before, "the second export")
    assert float(list(csv.DictReader(out.read_text().splitlines()))[-1]["x"]) == pytest.approx(6)


def test_markers_stay_when_a_waypoint_is_inserted(launch, write_project):
    line = [{"x": 0, "y": 0}, {"x": 8, "y": 0}]
    zone = {"from": {"x": 5, "y": 0}, "to": {"x": 7, "y": 0}, "limits": {"speed": 0.4}}
    app = launch(write_project(robot(line, events=[{"name": "horn", "at": {"x": 6, "y": 0}}], zones=[zone])))

    def event_row():
        return next(app.root.walk(lambda node: node.role == "list item" and node.name.startswith("horn"))).name

    before, duration, route = event_row(), app.state.duration, app.route
    app.click((2, 0), count=2)
    assert app.settle().n_waypoints == 3
    assert (app.route["events"], app.route["zones"]) == (route["events"], route["zones"])
    assert event_row() == before
    assert app.state.duration == pytest.approx(duration, rel=1e-3)


def test_undo_during_a_drag_does_nothing(app):
    app.drag((3, 1), (3, 2))
    moved = app.project_text
    with app.dragging((3, 2)):
        app.move((2, 2))
        app.key("ctrl+z", "Delete", "ctrl+n")
        app.move((2, 3))
        assert app.wait_state(in_gesture=True).duration > 0
    assert places(app.waypoints)[1] == pytest.approx((2, 3), abs=0.1)
    app.key("ctrl+z")
    assert app.project_text == moved


def test_a_corrupt_last_file_does_not_stop_the_start(launch, app, project_file):
    app.key("ctrl+q")
    app.wait_for_exit()
    project_file.write_bytes(b'{"cornu": 1, "routes": [{"wayp\0\xff')
    app = launch()
    app.press(project_file.name)
    app.wait_for_label("Could Not Open")
    app.answer("OK")
    assert not app.state.editing


def test_nothing_is_written_to_the_users_file_unasked(app, project_file):
    original = project_file.read_bytes()
    app.drag((3, 1), (3, 2))
    app.wait(app.list_recovery_files, "a recovery file")
    assert project_file.read_bytes() == original
    app.key("ctrl+z")
    app.wait(lambda: not app.list_recovery_files(), "the recovery file to go")


def test_a_failed_save_says_so_and_keeps_the_old_file(app, project_file):
    original = project_file.read_bytes()
    app.drag((3, 1), (3, 2))
    with app.full_disk():
        app.key("ctrl+q")
        app.answer("Save", closes=False)
        app.wait_for_label("Could Not Save")
        app.answer("OK")
    assert project_file.read_bytes() == original
    assert app.state.modified
    app.key("ctrl+s")
    app.wait_state(modified=False)


@pytest.mark.parametrize("name", ["de_DE", "tr_TR"])
def test_fields_work_in_other_locales(launch, project_file, tmp_path, name):
    if subprocess.run(["localedef", "-i", name, "-f", "UTF-8", tmp_path / f"{name}.UTF-8"]).returncode != 0:
        pytest.skip("the locale sources are absent")
    app = launch(project_file, env={"LOCPATH": str(tmp_path), "LC_ALL": f"{name}.UTF-8", "LANGUAGE": "en"})
    app.click((3, 1))
    for typed, metres in [("2,5", 2.5), ("2.25", 2.25), ("100 IN", 2.54), ("3*0,4", 1.2)]:
        app.fill("X", typed)
        app.key("Return")
        assert app.waypoints[1]["x"] == pytest.approx(metres)
    assert app.find("X", "text").text == "1,2 m"
    app.key("ctrl+s")
    app.wait_state(modified=False)
    assert json.loads(project_file.read_text())["routes"][0]["waypoints"][1]["x"] == pytest.approx(1.2)


def test_a_route_can_be_mirrored(app):
    duration = app.state.duration
    app.key("m")
    assert places(app.waypoints) == [(5, 0), (2, 1), (0, 4)]
    assert [abs(app.waypoints[i]["heading_deg"]) for i in (0, 2)] == [180, 90]
    assert app.settle().duration == pytest.approx(duration)


def test_units_are_labelled_and_can_be_changed(app):
    app.click((3, 1))
    field = app.find("X", "text")
    assert field.text == "3 m"
    app.activate("win.unit", "mm")
    assert field.text == "3000 mm"
    assert " mm · " in app.wait_for_label("within all limits")
    app.activate("win.unit", "ft")
    app.fill("X", "10")
    app.key("Return")
    assert field.text == "10 ft"
    assert app.waypoints[1]["x"] == pytest.approx(3.048)


def test_gestures_are_told(app):
    hints, bottom = set(), app.state.size[1] - 30
    for key in "vpozecgr":
        app.key(key)
        hints.add(next(app.root.children[0].walk(lambda node: node.role == "label" and node.extents[1] > bottom)).name)
    assert len(hints) == 8
    app.key("ctrl+question")
    app.wait_for_label("Double-click the path")


def test_a_failed_plan_cannot_pass_for_the_old_one(app, tmp_path):
    out = tmp_path / "out.csv"
    app.export(out)
    exported = out.read_bytes()
    app.fill("Start speed", "50")
    app.key("Return")
    assert not app.settle().ok
    app.wait_for_label("Cannot be driven")
    assert not app.is_enabled("win.export")
    app.key("ctrl+e")
    app.wait_for_label("out of date")
    assert out.read_bytes() == exported
