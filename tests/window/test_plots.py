# SPDX-License-Identifier: GPL-3.0-or-later
"""The plots pane: the shared cursor, playback, interruptions and zooming."""

import pytest
from window.projects import robot

# At 1.2 m/s and 1 m/s², it takes 6.2 s and is halfway at 3.1 s.
LINE = [{"x": 0, "y": 0}, {"x": 6, "y": 0}]
TIMELINE_MARGIN = 10
FIRST_ENTRY = (215, 9)  # pixels from the corner of the plots to the first entry of a legend


@pytest.fixture
def app(launch, write_project):
    return launch(write_project(robot(LINE)))


def point_at_timeline(app, share, height):
    x, y, width, full_height = app.find("Timeline").extents
    pixel = x + TIMELINE_MARGIN + share * (width - 2 * TIMELINE_MARGIN), y + height * full_height
    app.send("mousemove", *app.window_to_screen(*pixel))


def test_canvas_and_plots_share_the_cursor(app):
    plots, canvas = app.find("Plots", "image"), app.find("Canvas")
    assert "Speed reaches 1.200 m/s." in plots.description
    before = app.pixels(plots)
    app.move((3, 0))
    assert app.state.cursor == pytest.approx(3.1, abs=0.02) and app.pixels(plots) != before

    app.click(plots)
    middle, before = app.state.cursor, app.pixels(canvas)
    app.send("mousemove_relative", 100, 0)
    whole_step = app.state.cursor - middle
    assert whole_step > 0 and app.pixels(canvas) != before

    app.key("plus")
    middle = app.state.cursor
    app.send("mousemove_relative", 100, 0)
    assert app.state.cursor - middle == pytest.approx(whole_step / 2, rel=0.05)
    app.press("Show the Whole Motion")
    app.wait(lambda: app.root.search("Show the Whole Motion") is None)


def test_playback_and_stop_now(app):
    point_at_timeline(app, 0.95, 0.5)
    app.send("click", 1)
    app.key("space")
    state = app.wait_state(lambda state: state.cursor == state.duration, playing=False)

    app.move((3, 0))
    app.press("Stop Now")
    app.wait_state(modified=True)
    assert app.settle().duration == pytest.approx(state.duration + 2 + 1.2, abs=0.01)
    assert app.route["interruptions"] == [{"at": pytest.approx(3.1, abs=0.02), "wait": 2}]


def test_interruptions_are_added_and_dragged_on_the_timeline(app):
    point_at_timeline(app, 0.25, 0.5)
    app.send("click", "--repeat", 2, "--delay", 1, 1)
    duration, added = app.settle().duration, app.route["interruptions"]
    assert added[0]["at"] == pytest.approx(0.25 * 6.2, abs=0.03)

    point_at_timeline(app, added[0]["at"] / duration, 0.8)
    app.send("mousedown", 1)
    point_at_timeline(app, 0.3, 0.8)
    point_at_timeline(app, 0.4, 0.8)
    app.send("mouseup", 1)
    assert app.route["interruptions"][0]["at"] == pytest.approx(0.4 * duration, abs=0.06)
    app.key("ctrl+z")
    assert app.route["interruptions"] == added


def test_plots_are_chosen_and_traces_switched(app):
    plots = app.find("Plots", "image")
    app.click(plots)
    app.click(app.find("Choose Plots"))
    wheels = app.find("Wheel speed", "check box")
    assert app.root.search("Joint speed", "check box") is None
    for _ in range(20):
        if wheels.has("focused"):
            break
        app.key("Tab")
    app.key("space", "Escape")
    assert "Wheel speed reaches 1.200 m/s." in plots.description
    app.click(plots)
    app.key("1", "2")
    assert "Wheel speed reaches 0 m/s." in plots.description


def test_a_click_on_a_legend_entry_switches_its_trace(app):
    plots = app.find("Plots", "image")
    x, y, _, _ = plots.extents
    app.send("mousemove", *app.window_to_screen(x + FIRST_ENTRY[0], y + FIRST_ENTRY[1]))
    for peak in ("0", "1.200"):
        app.send("click", 1)
        assert f"Speed reaches {peak} m/s." in plots.description


def test_the_plots_keep_up_with_a_drag_and_end_as_sharp_as_they_began(app):
    plots = app.find("Plots", "image")
    before, duration = app.pixels(plots), app.state.duration
    with app.dragging((6, 0)):
        app.take_frames()
        app.move((5, 0))
        app.wait_state(lambda state: state.duration < duration)
        app.sync()
        frame = app.take_frames()[-1]
        assert frame.edited_x == frame.planned_x == 5 and frame.end > frame.start
        app.move((6, 0))
    app.settle()
    app.click(plots)
    app.key("Home")
    app.click((3, 1))
    assert app.pixels(plots) == before
