"""The Map tab: maps, the background's scale, and routing around obstacles."""

import json
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def blocked(tmp_path):
    return Path(shutil.copy(ROOT / "tests/cases/blocked.cornu", tmp_path))


def amend(path, **members):
    path.write_text(json.dumps(json.loads(path.read_text()) | members))


def show_map_tab(app):
    app.click(app.find("Map", "label"))


def test_a_route_is_previewed_and_accepted_as_one_step(launch, blocked):
    app = launch(blocked)
    before = app.project_text
    show_map_tab(app)
    app.wait_for_label("Contact")

    app.press("Route Around Obstacles")
    app.wait_for_label("Found a way")
    assert app.project_text == before
    app.press("Cancel")
    app.press("Route Around Obstacles")
    app.press("Accept")
    app.wait(lambda: len(app.waypoints) > 2, "new waypoints")
    app.settle()
    assert app.state.ok

    app.activate("win.undo")
    assert app.project_text == before
    assert not app.is_enabled("win.undo")


def test_a_blocked_goal_is_named(launch, blocked):
    amend(blocked, obstacles=[{"circle": [10, 0, 0.2]}])
    app = launch(blocked)
    show_map_tab(app)
    app.press("Route Around Obstacles")
    app.wait_for_label("The goal (waypoint 2) is blocked")


def test_a_missing_map_is_chosen_again(launch, blocked):
    (blocked.parent / "maps").mkdir()
    for name in ("warehouse.yaml", "warehouse.png"):
        shutil.copy(ROOT / "data/examples" / name, blocked.parent / "maps")
    amend(blocked, obstacles=[], map={"file": "warehouse.yaml"})
    app = launch(blocked)
    assert not app.state.ok
    show_map_tab(app)
    app.wait_for_label("Choose the map again")

    app.press("Choose Map")
    app.choose_file(blocked.parent / "maps/warehouse.yaml")
    app.wait_for_label("640 × 400 cells")
    assert app.project["map"] == {"file": "maps/warehouse.yaml"}
    app.press("Remove Map")
    app.wait_state(ok=True)


def test_a_drag_scales_the_background(launch, blocked):
    amend(blocked, background={"file": str(ROOT / "data/examples/warehouse.png"), "resolution": 0.01})
    app = launch(blocked)
    show_map_tab(app)
    app.click(app.find("Set Scale"))
    app.drag((1, 2), (5, 2))
    app.wait_for_dialog()
    app.type("20 m")
    app.key("Return")
    app.wait(lambda: app.project["background"]["resolution"] != 0.01, "the new scale")
    background = app.project["background"]
    assert background["resolution"] == pytest.approx(0.05, rel=0.01)
    assert (background["x"], background["y"]) == pytest.approx((-4, -8), abs=0.15)
