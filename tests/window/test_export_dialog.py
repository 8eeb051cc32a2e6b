"""The export dialog, and exporting again with one key."""

import json

from window.projects import robot


def open_dialog(app):
    app.key("ctrl+shift+e")
    return app.wait_for_dialog()


def wait_for_preview(app, text):
    app.wait(lambda: text in app.find("Preview", "text").text, f"{text!r} in the preview")


def test_it_offers_what_fits_and_writes_what_it_shows(launch, write_project, cli, tmp_path):
    project = write_project(robot(events=[{"name": "lift", "at": {"x": 3, "y": 1}}]))
    app, out = launch(project), tmp_path / "dock.wpilib.json"
    dialog = open_dialog(app)
    wait_for_preview(app, "t,s,x,y")
    labels = app.root.children[-1].list_labels()
    assert {"Choreo trajectory", "VDA 5050 order, version 3.0"} <= set(labels)
    assert not {"G-code", "URScript program"} & set(labels)

    app.key("Down")
    wait_for_preview(app, '{"time":0.02,')
    app.wait_for_label("cannot carry events")
    app.wait_for_label("the route’s are left out")
    app.key("Tab", "ctrl+a")
    app.type("10 ms")  # and no Enter
    app.press("Export As…")
    app.choose_file(out, over=dialog)
    app.wait_for_main_window()
    assert out.read_text() == cli("plan", project, "--format", "wpilib", "--period", 0.01).stdout
    assert app.route["export"] == {"format": "wpilib", "file": out.name, "period": 0.01}

    open_dialog(app)
    wait_for_preview(app, '{"time":0.01,')


def test_a_refusal_is_shown_and_cancelling_changes_nothing(launch, write_project):
    waypoints = [{"x": 0, "y": 0}, {"x": 2, "y": 0, "reverse": True}, {"x": 1, "y": 0}]
    app = launch(write_project(robot(waypoints)))
    open_dialog(app)
    app.key("Down", "Down", "Down")
    app.wait_for_label("cannot reverse or take a corner, so this route makes 2")
    assert not app.find("Export As…", "push button").has("sensitive")
    app.key("Escape")
    app.wait_for_main_window()
    assert not app.state.modified


def test_exporting_again_waits_for_the_plan_of_a_typed_value(launch, write_project, cli, tmp_path):
    project = write_project(robot(export={"format": "tum", "file": "dock.tum"}))
    app = launch(project)
    app.click(app.find("Limits", "page tab"))
    app.fill("Speed", "0.5")
    app.key("ctrl+e")
    app.wait_state(toast="Exported “dock.tum”")
    expected = cli("plan", project, "--format", "tum", "--set", "limits.speed=0.5").stdout
    assert (tmp_path / "dock.tum").read_text() == expected


def test_a_broken_plan_needs_a_confirmation_each_time(launch, write_project, tmp_path):
    app, out = launch(write_project(robot(deadline=1, export={"format": "csv", "file": "a.csv"}))), tmp_path / "a.csv"
    app.key("ctrl+e")
    app.answer("Cancel")
    assert not out.exists()
    app.key("ctrl+e")
    app.answer("Export Anyway")
    app.wait(out.exists, "the export")


def test_a_failed_write_is_shown_and_keeps_the_old_file(launch, write_project, tmp_path):
    app, out = launch(write_project(robot(export={"format": "csv", "file": "a.csv"}))), tmp_path / "a.csv"
    out.write_text("old")
    with app.full_disk():
        app.key("ctrl+e")
        app.wait_for_label("“a.csv” is left as it was, and is out of date")
    assert out.read_text() == "old"


def test_a_project_cannot_aim_the_key_at_any_file(launch, write_project, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    app = launch(write_project(robot(export={"format": "choreo", "file": "notes.txt"})))
    app.key("ctrl+e")
    app.choose_file(tmp_path / "dock.traj")
    app.wait_state(toast="Exported “dock.traj”")
    assert (tmp_path / "notes.txt").read_text() == "mine"
    assert json.loads((tmp_path / "dock.traj").read_text())["name"] == "to-dock"


def test_figures(launch, write_project, tmp_path):
    app = launch(write_project(robot(export={"format": "pdf"})))
    app.export(tmp_path / "dock.pdf")
    assert (tmp_path / "dock.pdf").read_bytes().startswith(b"%PDF")
