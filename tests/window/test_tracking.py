"""The tracking simulation in the sidebar."""

import re

from window.projects import robot


def simulate(app):
    app.click(app.find("Vehicle", "page tab"))
    app.press("Simulate")


def shows_figures(app):
    return any(" mm, peak " in label for label in app.root.list_labels())


def test_figures_match_the_command_line_until_an_edit(app, cli, project_file):
    simulate(app)
    shown = float(app.wait_for_label(" mm, peak ").split()[0])
    printed = float(re.search(r"RMS (\S+) m", cli("check", project_file, "--track").stdout)[1])
    assert abs(shown - 1000 * printed) < 0.11

    app.drag((3, 1), (3, 2))
    app.settle()
    app.find("Simulate", "push button")
    assert not shows_figures(app)


def test_cancel(launch, write_project):
    project = robot(deadline=900)
    project["vehicle"]["tracking"] = {"period": 0.001, "horizon": 50}
    app = launch(write_project(project))
    simulate(app)
    app.press("Cancel")
    app.find("Simulate", "push button")
    assert not shows_figures(app)
