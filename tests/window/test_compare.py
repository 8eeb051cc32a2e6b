"""The Compare view in the real window."""

import csv
import json
import math
import re

import pytest
from window.projects import robot

CURVES = ["quintic", "cubic-spline", "catmull-rom"]
TITLES = [f"{curve} + Automatic" for curve in ("Quintic Spline", "Cubic Spline", "Catmull–Rom")]
VARIANT_COLOURS = [(0x0B, 0x6B, 0xCB), (0xD5, 0x5E, 0x00)]


def pinned():
    project = robot()
    project["routes"][0]["variants"] = [{"curve": {"method": curve}} for curve in CURVES]
    return project


def read_table(app):
    """Each variant's name and duration, from the top."""
    labels = app.find("Comparison").list_labels()
    return [(text, labels[i + 2].removeprefix("★ ")) for i, text in enumerate(labels) if text.endswith("+ Automatic")]


def bottom_of(widget):
    return widget.extents[1] + widget.extents[3]


def wait_for_rows(app, count):
    return app.wait(lambda: len(table := read_table(app)) == count and table, f"{count} rows")


def test_pinned_rows_follow_a_drag(app, cli, tmp_path):
    for curve in CURVES:
        app.activate("win.use-method", curve)
        app.activate("win.pin-variant")
    before = dict(wait_for_rows(app, 4))
    assert list(before) == [f"Now: {TITLES[-1]}", *TITLES]
    app.activate("win.zoom-fit")
    app.settle()

    with app.dragging((3, 1)):
        app.move((3.5, 1))
        app.move((4.5, 0.5))
        app.wait(lambda: all(dict(read_table(app))[name] != before[name] for name in TITLES), "all rows to change")
    app.settle()

    (tmp_path / "dragged.cornu").write_text(app.project_text)
    rows = json.loads(cli("compare", tmp_path / "dragged.cornu", "--json").stdout)
    expected = {title: pytest.approx(row["duration"], rel=1e-3) for title, row in zip(TITLES, rows, strict=True)}
    app.wait(lambda: {name: float(text) for name, text in read_table(app)[1:]} == expected, "the figures of compare")


def test_sort_adopt_unpin_and_export(launch, write_project, tmp_path):
    app = launch(write_project(pinned()))
    app.activate("win.mode", "compare")
    durations = sorted(float(text) for _, text in wait_for_rows(app, 4))
    for order in (durations, durations[::-1]):
        app.press("Sort by “Duration”")
        app.wait(lambda order=order: [float(text) for _, text in read_table(app)] == order, "the rows to be sorted")

    app.activate("win.use-variant", "2")
    app.activate("win.unpin-variant", "0")
    app.activate("win.unpin-variant", "7")
    assert app.route["curve"]["method"] == CURVES[2]
    assert [variant["curve"]["method"] for variant in app.route["variants"]] == CURVES[1:]
    wait_for_rows(app, 3)

    app.activate("win.export-comparison", "csv")
    app.choose_file(tmp_path / "table.csv")
    app.wait((tmp_path / "table.csv").exists, "the table")
    rows = csv.DictReader((tmp_path / "table.csv").read_text().splitlines())
    assert [row["name"] for row in rows] == [f"{curve} + auto" for curve in (*CURVES[1:], CURVES[2])]

    app.wait_for_main_window()
    app.activate("win.export-comparison", "svg")
    app.choose_file(tmp_path / "figure.svg")
    app.wait_state(toast="The comparison was exported.")
    app.wait((tmp_path / "figure.svg").exists, "the figure")
    strokes = re.findall(r"stroke:rgb\(([\d.]+)%,([\d.]+)%,([\d.]+)%\)", (tmp_path / "figure.svg").read_text())
    assert set(VARIANT_COLOURS) <= {tuple(round(2.55 * float(level)) for level in stroke) for stroke in strokes}


def test_find_the_best_is_one_undo_step(launch, write_project, cli, root):
    project = robot(curve={"method": "polyline"}, timing={"method": "jerk-optimal"})
    project["vehicle"] |= json.loads((root / "data/examples/two-belt-agv.cornu").read_text())["vehicle"]
    project["limits"] = {**project["limits"], "jerk": 2}
    path = write_project(project)
    app = launch(path)
    rows = [row for row in json.loads(cli("compare", path, "--curves", "all", "--json").stdout) if row["ok"]]
    before = app.project_text
    for goal in ("duration", "total_energy", "rms_jerk"):
        best = min(rows, key=lambda row, goal=goal: row[goal] or math.inf)
        assert best["curve"] != "polyline"
        app.activate("win.find-best", goal)
        app.wait(
            lambda best=best: app.route.get("curve", {}).get("method", "quintic") == best["curve"],
            f"the best for {goal}",
        )
        app.activate("win.undo")
        assert app.project_text == before


def test_tracking_error_column(app, cli, project_file):
    row = json.loads(cli("compare", project_file, "--track", "--json").stdout)[0]
    app.activate("win.mode", "compare")
    wait_for_rows(app, 1)
    before = app.find("Comparison").list_labels()
    app.click(app.find("Tracking Error"))
    app.wait_for_label("Tracking\nerror")
    shown = [text for text in app.find("Comparison").list_labels() if text not in before and text[0].isdigit()]
    assert pytest.approx(row["tracking_error"], rel=1e-2) in map(float, shown)


def test_a_ghost_races_in_playback(launch, write_project, cli):
    project = robot()
    project["limits"] = {"speed": 20, "acceleration": 40, "yaw_rate": 10}
    project["routes"][0]["variants"] = [{}, {"curve": {"method": "polyline"}}]
    path = write_project(project)
    ghost = list(csv.DictReader(cli("plan", path, "--curve", "polyline", "--period", "0.001").stdout.splitlines()))
    app = launch(path)
    app.activate("win.mode", "compare")
    wait_for_rows(app, 3)
    app.press("Play")
    state = app.wait_state(lambda state: state.cursor > state.duration, playing=False)
    assert state.cursor == pytest.approx(float(ghost[-1]["t"]), abs=0.002)

    app.click(app.find("Timeline"))
    row = ghost[round(1000 * app.state.cursor)]
    x, y = app.to_screen((float(row["x"]), float(row["y"])))
    patch = app.desktop.run("import", "-window", "root", "-crop", f"9x9+{x - 4}+{y - 4}", "-depth", 8, "txt:-")
    assert patch.count("#{:02X}{:02X}{:02X}".format(*VARIANT_COLOURS[1])) > 20  # more than its path would cover


def test_plots_and_rows_fit(launch, write_project):
    app = launch(write_project(pinned()))
    canvas = app.state.canvas
    app.activate("win.mode", "compare")
    wait_for_rows(app, 4)
    app.wait(lambda: bottom_of(app.find("Plots", "image")) <= app.find("Limited by").extents[1], "all plots in view")
    app.activate("win.mode", "design")
    app.wait_state(lambda state: state.canvas == pytest.approx(canvas, abs=1))

    app.activate("win.mode", "compare")
    app.send("windowsize", app.x_window, 1024, 600)
    app.wait_state(lambda state: state.size[1] <= 600)
    app.wait(lambda: bottom_of(app.find("Comparison")) <= app.state.size[1], "all rows in view")


def test_the_edited_route_stays_in_view(launch, project_file):
    app = launch(project_file, size=(1024, 600))
    app.key("Home", "Right")
    app.activate("win.mode", "compare")
    state = app.settle()
    reach = state.canvas[3] / 2 / state.scale
    assert all(abs(waypoint["y"] - state.centre[1]) < reach for waypoint in app.waypoints)


def test_savings_beside_the_phase_plane(app, cli, project_file):
    savings = json.loads(cli("compare", project_file, "--why", "--json").stdout)[0]["savings"]
    app.activate("win.mode", "why")
    app.wait_for_label(f"{savings['speed']:.3f} s")
