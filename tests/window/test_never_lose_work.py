"""Closing, crashes, and files that change behind the window's back."""

import fcntl
import json
import os
import signal
import uuid

from window.projects import places, robot


def edit(app, y=2):
    """Moves the second waypoint, and returns the project's text."""
    app.drag(places(app.waypoints)[1], (3, y))
    assert app.state.modified
    return app.project_text


def wait_until_kept(app, text):
    app.wait(lambda: [path.read_text() for path in app.list_recovery_files()] == [text], "the recovery file")


def test_closing_asks(app, project_file):
    original = project_file.read_bytes()
    text = edit(app)
    wait_until_kept(app, text)
    for keys in ("ctrl+q", "ctrl+n", "ctrl+w"):
        app.key(keys)
        app.answer("Cancel")
        assert app.project_text == text
    app.key("ctrl+q")
    app.answer("Discard")
    app.wait_for_exit()
    assert project_file.read_bytes() == original
    assert not app.list_recovery_files()


def test_a_bad_file_leaves_the_work_alone(app, tmp_path):
    text = edit(app)
    bad = tmp_path / "<b>&.cornu"
    bad.write_text('{"cornu": 1,\n"vehicle": }')
    app.key("ctrl+o")
    app.choose_file(bad)
    app.wait_for_label("Could Not Open “<b>&.cornu”")
    app.answer("OK")
    assert app.project_text == text


def test_killed_in_mid_edit(launch, app, project_file):
    with app.dragging((3, 1)):
        app.move((3, 2))
        text = app.project_text
        wait_until_kept(app, text)
        app.kill()
    app = launch()
    app.wait_for_label(f"“{project_file.name}” were saved")
    app.press("Recover")
    app.wait_state(editing=True, modified=True, file=str(project_file))
    assert app.project_text == text

    app.kill()
    app = launch()
    app.press("Recover")
    app.wait_state(editing=True)
    app.key("ctrl+s")
    app.wait_state(modified=False)
    assert project_file.read_text() == text
    app.wait(lambda: not app.list_recovery_files(), "the recovery file to go")


def test_killed_in_mid_save(launch, app, project_file):
    original = project_file.read_bytes()
    text = edit(app)
    wait_until_kept(app, text)
    # The kernel sends the program SIGKILL at its first write in this folder.
    folder = os.open(project_file.parent, os.O_RDONLY)
    fcntl.fcntl(folder, fcntl.F_SETSIG, signal.SIGKILL)
    fcntl.fcntl(folder, fcntl.F_SETOWN, app.process.pid)
    fcntl.fcntl(folder, fcntl.F_NOTIFY, fcntl.DN_MODIFY)
    app.desktop.xdotool("key", "ctrl+s")
    app.wait_for_exit(-signal.SIGKILL)
    os.close(folder)
    assert project_file.read_bytes() == original

    app = launch(project_file)
    app.press("Recover")
    app.wait_state(modified=True)
    assert app.project_text == text


def test_a_logout_keeps_even_what_is_only_typed(launch, app):
    app.click((3, 1))
    app.fill("X", "2")
    app.process.terminate()
    app.wait_for_exit()
    (kept,) = app.list_recovery_files()
    assert json.loads(kept.read_text())["routes"][0]["waypoints"][1]["x"] == 2

    app = launch()
    app.press("Discard")
    app.answer("Discard")
    app.wait(lambda: not app.list_recovery_files(), "the recovery file to go")


def test_corrupt_recovery_files_and_settings_do_not_stop_the_start(launch, tmp_path):
    folder = tmp_path / "home/.local/state/cornu/recovery" / str(uuid.uuid4())
    folder.mkdir(parents=True)
    (folder / "unsaved.cornu").write_bytes(b'{"cornu": 1, "rou')
    (folder / "origin.ini").write_bytes(b"[Origin\n\0\xff")
    (folder.parent / str(uuid.uuid4())).write_text("no folder")
    app = launch(settings={"recent-files": "['', 'file:///%00', 'file:///nowhere/%FF', 'x://y']", "unit": "77"})
    app.press("Recover")
    app.wait_for_label("Could Not Recover")
    app.answer("OK")
    assert not app.list_recovery_files()
    assert [path.read_bytes() for path in folder.parent.glob("*-damaged.cornu")] == [b'{"cornu": 1, "rou']


def test_a_file_changed_on_disk(app, project_file, write_project):
    mine = edit(app)
    theirs = write_project(robot([{"x": 0, "y": 0}, {"x": 1, "y": 1}])).read_bytes()
    app.wait_for_label("Another program has changed this file.")
    app.key("ctrl+s")
    app.answer("Cancel")
    assert project_file.read_bytes() == theirs

    app.press("Reload")
    app.wait_state(n_waypoints=2, modified=False)
    app.key("ctrl+z")
    assert app.project_text == mine
    write_project(robot())
    app.key("ctrl+s")
    app.answer("Replace")
    app.wait_state(modified=False)
    assert project_file.read_text() == mine


def test_a_deleted_file_is_unsaved_work(app, project_file):
    project_file.unlink()
    app.wait_state(modified=True)
    app.key("ctrl+s")
    app.wait_state(modified=False)
    assert project_file.read_text() == app.project_text


def test_save_as_keeps_the_map_also_after_undo(launch, root, tmp_path):
    app = launch()
    app.activate("win.open-example", str(root / "data/examples/warehouse.cornu"))
    app.wait_state(editing=True, busy=False, current=True)
    app.activate("win.add-route")
    for folder in (tmp_path / "a", tmp_path / "a/b"):
        folder.mkdir()
        app.key("ctrl+shift+s")
        app.choose_file(folder / "copy.cornu")
        app.wait_state(modified=False, file=str(folder / "copy.cornu"))
        named = json.loads((folder / "copy.cornu").read_text())["map"]["file"]
        assert (folder / named).samefile(root / "data/examples/warehouse.yaml")
    app.key("ctrl+z")
    assert app.project["map"]["file"] == named
