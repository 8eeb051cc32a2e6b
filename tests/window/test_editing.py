"""The commands and the sidebars."""

import select
import subprocess
import sys
from pathlib import Path

import pytest
from window.projects import places, robot


def test_routes(app):
    def names():
        return [route["name"] for route in app.project["routes"]]

    first = app.project_text
    app.key("ctrl+shift+d", "F2")
    app.wait_for_dialog()
    app.type("<b>&back\n")
    app.wait_for_main_window()
    app.key("ctrl+shift+Page_Up")
    assert names() == ["<b>&back", "to-dock"] and app.state.route == 0
    app.click(app.find("Hide “to-dock”"))
    assert app.project["routes"][1]["hidden"] and app.state.route == 0
    app.click(app.find("to-dock", "list item"))
    assert app.state.route == 1
    app.click(app.find("Add Route"))
    app.wait_state(route=2, n_waypoints=0)
    app.activate("win.delete-route")
    app.key(*["ctrl+z"] * 6)
    assert app.project_text == first and not app.state.modified


def test_transforms_and_deleting(app):
    app.key("ctrl+m")
    app.wait_for_dialog()
    app.type("50 cm\t-1\n")
    app.wait_for_main_window()
    assert places(app.waypoints) == [(0.5, -1), (3.5, 0), (5.5, 3)]
    app.key("ctrl+r")
    app.wait_for_dialog()
    app.type("90\n")
    app.wait_for_main_window()
    assert places(app.waypoints) == [(5, -1.5), (4, 1.5), (1, 3.5)]
    app.key("ctrl+shift+r")
    assert places(app.waypoints) == [(1, 3.5), (4, 1.5), (5, -1.5)]
    app.key("ctrl+a", "ctrl+d")
    assert app.state.selection == [3, 4, 5]
    app.key("Delete")
    app.wait_state(n_waypoints=3, selection=[])


def test_rows_go_to_and_from_a_spreadsheet(app, desktop):
    app.key("ctrl+a", "ctrl+c")
    rows = [line.split("\t") for line in app.wait(desktop.get_clipboard).splitlines()]
    assert [row[:2] for row in rows] == [["x", "y"], ["0", "0"], ["3", "1"], ["5", "4"]]
    app.key("Escape")
    desktop.set_clipboard("X (mm)\tY (mm)\n5000,5\t6000\n4000\t7000\n")
    app.key("ctrl+v")
    app.wait_state(selection=[3, 4])
    assert places(app.waypoints)[3:] == [(pytest.approx(5.0005), 6), (4, 7)]
    desktop.set_clipboard("no <numbers> here")
    app.key("ctrl+v")
    app.wait_state(lambda state: "Nothing was pasted" in state.toast, n_waypoints=5)


def test_a_bad_value_is_refused_and_keys_stay_in_the_field(app):
    before = app.project_text
    app.key("alt+2")
    field = app.find("Speed", "text")
    for typed in ("-1", "fast", "1/0", "3 kg", ""):
        app.fill("Speed", typed)
        app.key("Return")
        assert field.text == typed and "Speed was not changed" in app.state.toast
    app.key("Escape")
    assert field.text == "1.2 m/s"
    assert app.project_text == before and app.action_state("win.tool") == "select"


def test_one_field_edits_every_selected_waypoint(app):
    app.key("ctrl+a")
    assert app.find("Y", "text").text == ""
    app.fill("Y", "2")
    app.key("Tab")
    assert places(app.waypoints) == [(0, 2), (3, 2), (5, 2)]
    app.click(app.find("Stop"))
    app.wait(lambda: all(waypoint.get("stop") for waypoint in app.waypoints), "three stops")


def test_limits_show_their_use(app):
    app.key("alt+2")
    assert app.find("Share of the limit “Speed” used").value == pytest.approx(1, abs=1e-3)
    app.fill("Yaw rate", "100 rad/s")
    app.key("Return")
    app.settle()
    assert 0 < app.find("Share of the limit “Yaw rate” used").value < 0.05


def test_smoothness_is_live_and_one_undo_step(launch, write_project):
    project = robot(timing={"method": "jerk-optimal"})
    app = launch(write_project({**project, "limits": {**project["limits"], "jerk": 2}}))
    fastest = app.state.duration
    slider = app.find("Smoothness", "slider")
    x, y = app.to_screen(slider)
    with app.dragging(slider):
        app.send("mousemove", x + 40, y)
        app.wait_state(lambda state: state.duration > 1.02 * fastest, in_gesture=True)
        app.send("mousemove", x + 60, y)
    assert app.route["timing"]["smoothness"] > 0.5
    app.key("ctrl+z")
    assert not app.state.modified


def test_choosers_work_from_the_keyboard(app):
    app.key("alt+1", "space")
    app.key("Down", "Return")
    app.wait(lambda: app.route["curve"]["method"] != "quintic", "another curve")
    app.key("alt+3")
    types = {"differential"}
    while len(types) < 6:
        app.key("space")
        app.key("Home", *["Down"] * len(types), "Return")
        app.wait(lambda: app.project["vehicle"]["type"] not in types, lambda: f"a type but {types}: {app.state.toast}")
        types.add(app.project["vehicle"]["type"])


def test_a_problem_leads_to_its_place(launch, write_project):
    project = robot([{"x": 0, "y": 0}, {"x": 100, "y": 0}])
    app = launch(write_project({**project, "obstacles": [{"circle": [90, 0, 0.5]}]}))
    app.key(*["ctrl+plus"] * 6)
    (problem,) = app.state.problems
    app.click(app.find(problem, "list item"))
    app.wait_state(lambda state: abs(state.centre[0] - 90) < 2 and state.cursor > 60)


def test_interruptions_are_tabled_and_edited(launch, write_project):
    line = [{"x": 0, "y": 0}, {"x": 10, "y": 0}]
    app = launch(write_project(robot(line, deadline=20, interruptions=[{"at": 4, "wait": 2}])), size=(1400, 1100))
    row = next(app.root.walk(lambda node: node.role == "list item" and node.name.startswith("4")))
    at, left, needed, arrival = (float(cell.split()[0]) for cell in row.name.split(", "))
    assert (at, arrival) == (4, 20) and needed < left < 14
    app.click(row)
    app.fill("Wait", "30")
    app.key("Return")
    assert not app.settle().ok


def test_the_context_menu_acts_on_what_is_under_the_pointer(app):
    app.click((3, 1), button=3)
    app.key("s")
    app.wait(lambda: app.waypoints[1].get("stop"), "a stop")
    app.click((1, 3), button=3)
    app.key("p")
    app.wait_state(n_waypoints=4)
    assert places(app.waypoints)[3] == pytest.approx((1, 3), abs=0.05)


def test_paths_obstacles_and_other_routes_have_their_menus(launch, write_project):
    project = robot([{"x": 0, "y": 0}, {"x": 6, "y": 0}]) | {"obstacles": [{"circle": [3, 2, 0.5]}]}
    project["routes"].append({"name": "back", "waypoints": [{"x": 6, "y": 4}, {"x": 0, "y": 4}]})
    app = launch(write_project(project))
    for place, key, done in (
        ((2, 0), "i", lambda: places(app.waypoints)[1] == pytest.approx((2, 0), abs=0.05)),
        ((4, 0), "e", lambda: app.route.get("events")),
        ((3, 2), "d", lambda: not app.project.get("obstacles")),
        ((3, 4), "e", lambda: app.state.route == 1),
    ):
        app.settle()
        app.click(place, button=3)
        app.key(key)
        app.wait(done, f"the item {key!r} of the menu at {place}")


def test_a_dropped_file_is_opened(launch, desktop, project_file):
    app = launch()
    x, y = app.window_to_screen(300, 300)
    command = [sys.executable, Path(__file__).with_name("drag_source.py"), project_file]
    environment = {**desktop.env, "GSK_RENDERER": "cairo", "GDK_DEBUG": "gl-disable", "GTK_A11Y": "none"}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) as source:
        try:
            search = ("search", "--onlyvisible", "--pid", source.pid)
            window = app.wait(lambda: desktop.xdotool(*search, check=False), "the other window")
            app.send("windowmove", "--sync", window, 0, 0, "mousemove", 10, 10, "mousedown", 1)
            app.send("mousemove", 40, 40, "sleep", 0.2, "mousemove", 60, 60)
            app.wait(lambda: select.select([source.stdout], [], [], 0)[0], "the drag to begin")
            for step in range(5):
                app.send("mousemove", x + step, y)
            app.send("mouseup", 1)
            app.wait_state(file=str(project_file), n_waypoints=3)
        finally:
            desktop.xdotool("mouseup", 1)
            source.kill()


def test_a_route_is_drawn_with_the_keyboard_alone(launch):
    app = launch()
    app.key("ctrl+n", "Insert", "Insert", "alt+Return")
    app.type("4\t3\t90\t")
    app.key("F6", "Insert", "t")
    state = app.settle()
    assert state.ok and state.selection == [2]
    assert app.waypoints[1] == {"x": 4, "y": 3, "heading_deg": 90} and app.waypoints[2]["stop"]


def test_a_long_list_makes_few_rows(launch, tmp_path):
    source = tmp_path / "long.csv"
    source.write_text("x,y\n" + "".join(f"{i / 100},0\n" for i in range(100_000)))
    app = launch(source)
    assert app.state.n_waypoints == 100_000
    waypoints = app.find("Waypoints", "list")
    assert len(waypoints.children) < 500
    app.click(waypoints)
    app.key("End")
    app.wait_state(selection=[99_999])


def test_an_import_says_what_it_left_out(launch, tmp_path):
    source = tmp_path / "drawing.svg"
    source.write_text('<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0L90 0"/><text>hi</text></svg>')
    app = launch(source)
    assert app.state.toast and app.state.file == "" and app.state.n_waypoints == 2


def test_the_window_remembers_its_state(launch, app):
    app.key("F9")
    app.activate("win.unit", "in")
    app.activate("win.layer-comb")
    app.desktop.xdotool("windowsize", app.x_window, 1210, 710)
    size = app.wait_state(lambda state: state.size[0] < 1300).size
    app.key("ctrl+q")
    app.wait_for_exit()
    app = launch()
    assert app.state.size == size
    assert [app.action_state(f"win.{name}") for name in ("show-routes", "unit", "layer-comb")] == [False, "in", True]


def test_a_route_starts_from_the_joints_of_its_arm(launch, root):
    app = launch(root / "data/examples/arm-star.cornu", size=(1400, 1100))
    app.fill("Start joints 1", "0\n")
    assert app.route["own_start_joints"] == [0, *app.project["vehicle"]["start_joints"][1:]]


def test_hints_are_true_and_in_order(app):
    app.key("ctrl+a", "Delete")
    app.wait_for_label("Choose the point or pose tool to add waypoints")
    app.key("p")
    app.wait_for_label("Click where the route starts")
    app.key("F1")
    app.wait_for_dialog()
    headings = (label for label in app.root.children[-1].iterate_labels() if label in ("Files", "Editing", "Routes"))
    assert next(headings) == "Files"
