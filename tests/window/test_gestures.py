# SPDX-License-Identifier: GPL-3.0-or-later
"""The gestures on the canvas, by real pointer and key events."""

import math

import pytest
from window.projects import places, robot

LINE = [{"x": 0, "y": 0}, {"x": 6, "y": 0}]


def near(value):
    """Within a few pixels, at the zoom of these projects."""
    return pytest.approx(value, abs=0.04)


def assert_steps(app, count, first):
    """That all since the text `first` is `count` steps of undo."""
    app.key(*["ctrl+z"] * (count - 1))
    assert app.project_text != first
    app.key("ctrl+z")
    assert app.project_text == first


def on_screen(app, place, right, up):
    """The place that lies some pixels from another."""
    scale = app.state.scale
    return place[0] + right / scale, place[1] + up / scale


def test_dragging_snaps_and_escape_cancels(app):
    first = app.project_text
    with app.dragging((3, 1)):
        app.move((2.03, 2.04))
        assert places(app.waypoints)[1] == (2, 2)
        with app.holding("ctrl"):
            x, y = places(app.waypoints)[1]
        assert (x, y) != (2, 2) and (x, y) == (near(2.03), near(2.04))
        with app.holding("shift"):
            app.move((1, 1.5))
            assert places(app.waypoints)[1] == (1, 1)
        app.key("Escape")
        app.move((4, 1))
    assert app.project_text == first and not app.is_enabled("win.undo")

    app.drag((3, 1), (2, 3))
    app.drag(on_screen(app, (0, 0), 35, 0), (1, 1.05))
    assert app.waypoints[:2] == [{"x": 0, "y": 0, "heading_deg": 45}, {"x": 2, "y": 3}]
    assert "Waypoint 1 of 3" in app.find("Canvas").description
    assert_steps(app, 2, first)


def test_the_other_button_cancels_a_drag_and_opens_no_menu(app):
    with app.dragging((3, 1)):
        app.move((2, 2))
        app.wait_state(in_gesture=True)
        app.send("click", 3)
    assert not app.state.modified and app.root.search(None, "menu item") is None


def test_selecting_moving_and_rotating_several(app):
    app.drag((-0.3, 1.5), (3.5, -0.3))
    assert app.state.selection == [0, 1]
    with app.holding("shift"):
        app.click((5, 4))
        app.click((0, 0))
    assert app.state.selection == [1, 2]
    app.drag((5, 4), (3, 3))
    assert places(app.waypoints) == [(0, 0), (1, 0), (3, 3)]
    app.drag(on_screen(app, (2, 3), 0, 40), (0.5, 1.5))
    assert places(app.waypoints) == [(0, 0), (3.5, 0.5), (0.5, 2.5)]
    assert app.waypoints[2]["heading_deg"] % 360 == 180
    app.click((3.5, 0.5))
    assert app.state.selection == [1]
    app.click((4.5, 3.5))
    assert app.state.selection == []


def test_inserting_stacking_and_handles(launch, write_project):
    poses = [{**waypoint, "heading_deg": 0} for waypoint in LINE]
    app = launch(write_project(robot(poses, curve={"method": "bezier", "tangent_length": 1})))
    app.drag((1, 0), (2, 0.5))
    assert app.waypoints[0] == {"x": 0, "y": 0, "heading_deg": 0, "handle_out": near(2)}
    app.settle()
    app.click((4, 0), count=2)
    assert places(app.waypoints) == [(0, 0), (near(4), 0), (6, 0)] and app.state.selection == [1]

    app.drag((4, 0), on_screen(app, (6, 0), 3, 2))
    assert places(app.waypoints)[1] == (6, 0)
    for expected in (2, 1):
        app.click((6, 0))
        assert app.state.selection == [expected]


def test_the_point_and_pose_tools(launch, write_project):
    app = launch(write_project(robot(LINE)))
    first = app.project_text
    app.activate("win.tool", "point")
    app.click((2, 0))
    app.click((5, 1))
    app.activate("win.tool", "pose")
    app.drag((3, 1), (3, 0.4))
    app.drag((5, 1), (4, 1))
    with app.holding("shift"):
        app.click((0, 0))
    assert places(app.waypoints) == [(0, 0), (near(2), 0), (6, 0), (5, 1), (3, 1), (0, 0)]
    assert [waypoint.get("heading_deg") for waypoint in app.waypoints[2:]] == [None, 180, -90, -165]
    assert_steps(app, 5, first)


def test_obstacles(app):
    first = app.project_text
    app.activate("win.tool", "circle")
    app.drag((1, 3), (2, 3))
    app.activate("win.tool", "polygon")
    for corner in ((4, 0), (5, 0), (4.5, 0.5)):
        app.click(corner)
    app.key("BackSpace")
    app.click((5, 1))
    app.key("Return", "Escape")
    assert app.project["obstacles"] == [{"circle": [1, 3, 1]}, {"polygon": [[4, 0], [5, 0], [5, 1]]}]

    app.drag((4.5, 0.5), (4, 1))
    assert app.project["obstacles"][1]["polygon"] == [[4, 0], [5, 0], [5, 1], [4, 1]]
    app.click((5, 0), count=2)
    app.drag((1, 3), (0, 3))
    assert app.project["obstacles"] == [{"circle": [0, 3, 1]}, {"polygon": [[4, 0], [5, 1], [4, 1]]}]
    app.drag((1, 3), (2, 3))
    assert app.project["obstacles"][0] == {"circle": [0, 3, 2]}
    assert_steps(app, 6, first)


def test_zones_and_events(launch, write_project):
    app = launch(write_project(robot(LINE)))
    plain = app.state.duration
    app.activate("win.tool", "zone")
    app.drag((3, 0), (1.5, 0.1))
    zone = app.route["zones"][0]
    assert (zone["from"]["x"], zone["to"]["x"]) == (near(1.5), near(3))
    assert app.settle().duration > plain + 1
    app.drag((1, 1), (2, 0.4))
    assert len(app.route["zones"][1]["polygon"]) == 4

    app.activate("win.tool", "event")
    app.click((5, 0))
    app.key("Escape", "Escape")
    app.drag(on_screen(app, (5, 0), 6, 19), on_screen(app, (4, 0), 6, 25))
    assert (app.route["events"][0]["at"]["x"], app.route["events"][0]["at"]["y"]) == (near(4), 0)
    app.click((2, 0))
    assert "Zone 1 of 2" in app.find("Canvas").description
    app.drag((3, 0), (3.5, 0.2))
    assert app.route["zones"][0]["to"]["x"] == near(3.5)


def stretch(start, end):
    return {"from": start, "to": end, "limits": {"speed": 0.3}}


def ends_of(zone):
    return [(zone[end]["x"], zone[end]["y"]) for end in ("from", "to")]


def test_items_on_the_way_back_stay_there(launch, write_project):
    there_and_back = [{"x": x, "y": 0, "heading_deg": 0, "reverse": x > 0} for x in (0, 10, 0)]
    zones = [stretch({"x": 6, "y": 0, "along": 0.7}, {"x": 4, "y": 0, "along": 0.8})]
    events = [{"name": "horn", "at": {"x": 2, "y": 0, "along": 0.9}}]
    app = launch(write_project(robot(there_and_back, zones=zones, events=events)))
    app.drag((5, 0), (6, 0))
    assert ends_of(app.route["zones"][0]) == [(near(7), 0), (near(5), 0)]
    app.drag((5, 0), (4, 0))
    zone = app.route["zones"][0]
    assert (zone["from"]["along"], zone["to"]["along"]) == pytest.approx((0.65, 0.8), abs=0.005)

    app.key("period")
    app.drag((2, 0), (3, 0))
    assert app.route["events"][0]["at"]["along"] == pytest.approx(0.85, abs=0.005)


def test_zones_cross_the_start_of_a_closed_route(launch, write_project):
    lap = [{"x": x, "y": y} for x, y in ((3, 0), (6, 0), (6, 2), (0, 2), (0, 0))]
    app = launch(write_project(robot(lap, closed=True, curve={"method": "polyline"})))
    app.activate("win.tool", "zone")
    app.drag((2, 0), (4, 0))
    assert ends_of(app.route["zones"][0]) == [(near(2), 0), (near(4), 0)]
    app.key("Escape")
    app.drag((2.5, 0), (4, 0))
    assert ends_of(app.route["zones"][0]) == [(near(3.5), 0), (near(5.5), 0)]


def test_a_zone_of_the_whole_lap_stays_whole(launch, write_project):
    start = {"x": 0, "y": 0}
    app = launch(write_project(robot(closed=True, zones=[stretch(start, start)])))
    before = app.state.duration
    app.key("period", "Right")
    assert app.settle().modified
    assert app.state.duration == pytest.approx(before)


def test_zooming_panning_and_measuring(app):
    fitted, pixel = app.state, app.to_screen((3, 2))
    app.click((3, 2), button=4, count=3)
    assert app.state.scale == pytest.approx(fitted.scale * 1.2**3)
    assert math.dist(app.to_screen((3, 2)), pixel) <= 2

    x, y = app.state.centre
    app.drag((3, 2), (2.5, 2), button=2)
    with app.holding("space"):
        app.drag((3, 2), (3, 2.5))
    state = app.state
    assert tuple(state.centre) == (near(x + 0.5), near(y - 0.5)) and not state.playing and not state.modified
    app.key("ctrl+0")
    assert app.state.scale == pytest.approx(fitted.scale)

    app.activate("win.tool", "ruler")
    app.drag((0, 0), (3, 4))
    assert app.find("Canvas").description.startswith("5.00")


def test_the_keyboard_does_what_the_pointer_does(app):
    app.click((1, 3))
    app.key("Next", "Next", "Right")
    step = places(app.waypoints)[1][0] - 3
    assert 0 < step <= 0.5 and app.state.selection == [1]
    app.key("Left", "bracketleft", "bracketleft", "braceright")
    assert app.waypoints[1] == {"x": 3, "y": 1, "heading_deg": 14}
    app.key("shift+End")
    assert app.state.selection == [1, 2]

    app.key("End", "o", "Return", "Left", "Left", "Left", "Return", "Down", "Return")
    assert app.waypoints[3] == {"x": pytest.approx(5 - 3 * step), "y": 4, "heading_deg": -90}
    app.key("c", "Return", "Up", "Return", "Escape", "Escape", "period", "Up")
    assert app.project["obstacles"] == [{"circle": pytest.approx([5 - 3 * step, 4, step])}]
