"""The Compare view in the real window."""

import csv
import json

import pytest
from window.projects import robot

CURVES = ["quintic", "cubic-spline", "catmull-rom"]


def pinned():
    project = robot()
    project["routes"][0]["variants"] = [{"curve": {"method": curve}} for curve in CURVES]
    return project


def read_table(app):
    """Each variant's name and duration, from the top."""
    labels = app.find("Comparison").list_labels()
    return [(text, labels[i + 2].removeprefix("★ ")) for i, text in enumerate(labels) if text.endswith("+ auto")]


def wait_for_rows(app, count):
    return app.wait(lambda: len(table := read_table(app)) == count and table, f"{count} rows")


def test_pinned_rows_follow_a_drag(app, cli, tmp_path):
    for curve in CURVES:
        app.activate("win.use-method", curve)
        app.activate("win.pin-variant")
    before = dict(wait_for_rows(app, 4))
    names = [f"{curve} + auto" for curve in CURVES]
    app.activate("win.zoom-fit")
    app.settle()

    with app.dragging((3, 1)):
        app.move((3.5, 1))
        app.move((4.5, 0.5))
        app.wait(lambda: all(dict(read_table(app))[name] != before[name] for name in names), "all rows to change")
    app.settle()

    (tmp_path / "dragged.cornu").write_text(app.project_text)
    rows = json.loads(cli("compare", tmp_path / "dragged.cornu", "--json").stdout)
    expected = {row["name"]: pytest.approx(row["duration"], rel=1e-3) for row in rows}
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
    assert [row["curve"] for row in rows] == [*CURVES[1:], CURVES[2]]


def test_find_the_best_is_one_undo_step(app, cli, project_file):
    rows = json.loads(cli("compare", project_file, "--curves", "all", "--json").stdout)
    best = min((row for row in rows if row["ok"]), key=lambda row: row["duration"])
    before = app.project_text
    app.activate("win.find-best", "duration")
    app.wait(lambda: app.route.get("curve", {}).get("method") == best["curve"], "the best curve")
    app.activate("win.undo")
    assert app.project_text == before


def test_savings_beside_the_phase_plane(app, cli, project_file):
    savings = json.loads(cli("compare", project_file, "--why", "--json").stdout)[0]["savings"]
    app.activate("win.mode", "why")
    app.wait_for_label(f"{savings['speed']:.3f} s")
