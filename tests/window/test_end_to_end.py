"""The main job, done with the pointer and the keyboard."""

import json

import pytest
from window.projects import places


def test_draw_drag_undo_save_reopen_export(launch, tmp_path, request):
    app = launch()
    assert not app.state.editing
    app.key("ctrl+n")
    app.wait_state(editing=True, n_waypoints=0)
    state = app.settle()
    step = round(100 / state.scale, 1)
    poses = [(-2 * step, -step), (0, 0), (2 * step, -step)]
    for x, y in poses:
        app.drag((x, y), (x + step / 2, y))
    drawn = app.settle()
    assert drawn.ok and drawn.n_waypoints == 3
    for waypoint, pose in zip(app.waypoints, poses, strict=True):
        assert (waypoint["x"], waypoint["y"]) == pytest.approx(pose, abs=12 / state.scale)
        assert waypoint["heading_deg"] == pytest.approx(0, abs=15)
    drawn_text = app.project_text

    app.key("v")
    plots = app.find("Plots", "image")
    with app.dragging(places(app.waypoints)[1]):
        pictures, durations = set(), [drawn.duration]
        for y in (0.5 * step, step):
            app.move((0, y))
            durations.append(app.wait_state(lambda now: now.duration > durations[-1], in_gesture=True).duration)
            pictures.add(app.pixels(plots))
        assert len(pictures) == 2
    assert app.settle().length > drawn.length

    app.key("ctrl+z")
    assert app.project_text == drawn_text
    saved = tmp_path / "first.cornu"
    app.key("ctrl+s")
    app.choose_file(saved)
    app.wait_state(modified=False, file=str(saved), title="first.cornu")
    assert saved.read_text() == drawn_text
    app.key("ctrl+q")
    app.wait_for_exit()

    app = launch(saved)
    assert app.state.duration == drawn.duration
    app.export(tmp_path / "first.csv")
    request.getfixturevalue("check_trajectory")(saved, tmp_path / "first.csv")


def test_a_real_circuit_opens_and_is_driven_by_a_car(launch, shared, tmp_path, check_trajectory):
    source = tmp_path / "tum_Norisring.csv"
    original = (shared / "samples/racetrack" / source.name).read_bytes()
    source.write_bytes(original)
    app = launch(source)
    app.activate("win.preset", "passenger-car")
    state = app.settle()
    assert state.ok and state.n_waypoints > 400
    assert state.length == pytest.approx(2295, abs=10)
    app.wait_for_label("Imported from tum_Norisring.csv")

    app.key("ctrl+s")
    app.choose_file(tmp_path / "lap")
    app.wait_state(modified=False, file=str(tmp_path / "lap.cornu"))
    assert source.read_bytes() == original
    assert json.loads((tmp_path / "lap.cornu").read_text())["vehicle"]["type"] == "car"
    app.export(tmp_path / "lap.csv")
    check_trajectory(tmp_path / "lap.cornu", tmp_path / "lap.csv")


def test_every_example_opens_from_the_start_page_and_keeps_its_limits(launch, root):
    app = launch()
    app.press("Delivery robot")
    assert app.wait_state(editing=True, busy=False, current=True).file == ""
    for example in sorted((root / "data/examples").glob("*.cornu")):
        app.activate("win.open-example", str(example))
        state = app.wait_state(title=example.name, busy=False, current=True)
        assert state.ok and not state.toast, (example.name, state.problems, state.toast)


def test_a_new_route_works_for_every_vehicle(launch):
    app = launch()
    for preset in ("warehouse-robot", "forklift", "swerve-robot", "xy-table", "scara", "ur5e"):
        app.activate("win.new-for", preset)
        state = app.settle()
        x, y = state.centre
        step = state.canvas[2] / 4 / state.scale
        app.click((x - step, y))
        app.click((x + step, y))
        state = app.settle()
        assert state.ok, (preset, state.problems)
        app.key("ctrl+z", "ctrl+z")
        assert not app.state.modified


def test_two_windows_keep_their_own_work(app, tmp_path):
    other = tmp_path / "other.cornu"
    other.write_text(app.project_text.replace("to-dock", "other"))
    first_window, first_text = app.x_window, app.project_text
    app.key("ctrl+shift+n")
    app.window, app.x_window = 2, app.wait_for_dialog()
    app.activate("win.open-file", other.as_uri())
    app.wait_state(editing=True)
    app.settle()
    app.drag((3, 1), (3, 2))
    app.key("ctrl+s")
    app.wait(lambda: json.loads(other.read_text())["routes"][0]["waypoints"][1]["y"] > 1.5, "the second file")
    app.activate("win.mode", "compare")
    app.settle()
    app.root.children[-1].search("Close", "push button").press()

    app.window, app.x_window = 1, first_window
    app.wait_for_main_window()
    assert app.project_text == first_text and not app.is_enabled("win.undo")
    app.drag((3, 1), (3, 0))
    assert app.settle().modified
