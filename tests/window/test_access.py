"""Names for screen readers, the keyboard, and small screens."""

import pytest

CONTROLS = {"push button", "check box", "radio button", "text", "combo box", "slider", "page tab", "level bar"}


def list_unnamed(app):
    controls = list(app.root.walk(lambda node: node.role in CONTROLS))
    assert len(controls) > 5
    # GTK's own fallback is the name of the widget's class.
    return [(node, node.extents) for node in controls if not node.name or node.name.startswith(("Gtk", "Adw", "Cornu"))]


def test_every_control_has_a_name(launch, root):
    app = launch()
    assert not list_unnamed(app)
    for example in ("delivery-robot", "arm-star"):
        app.activate("win.open-example", str(root / f"data/examples/{example}.cornu"))
        app.wait_state(title=f"{example}.cornu", current=True)
        app.activate("win.select-all")
        for page in ("route", "limits", "vehicle", "map"):
            app.activate("win.page", page)
            assert not list_unnamed(app), (example, page)


def test_tab_reaches_everything_and_comes_round(app):
    app.click((3, 1))
    names = ("X", "Heading", "Stop", "Curve", "Deadline", "Add Route", "Add Poses", "Main Menu")
    corners = {name: app.find(name, "combo box" if name == "Curve" else None).extents for name in names}
    reached = [app.state.focus]
    while len(reached) < 200 and (len(reached) == 1 or reached[-1] != reached[0]):
        app.key("Tab")
        reached.append(app.state.focus)
    assert reached[-1] == reached[0]
    for name, corner in corners.items():
        assert any(is_near(corner, other) for other in reached), name


def is_near(a, b):
    return all(abs(p - q) <= 12 for p, q in zip(a[:2], b[:2], strict=True))


@pytest.mark.parametrize("scale", [1, 2])
def test_it_fits_a_small_screen(launch, root, scale):
    app = launch(size=(1024, 600), env={"GDK_SCALE": str(scale)})
    assert app.state.size[0] <= 1024 and app.state.size[1] <= 600
    app.activate("win.open-example", str(root / "data/examples/arm-star.cornu"))
    app.wait_state(editing=True, current=True)
    app.activate("win.select-all")
    for page in ("route", "limits", "vehicle", "map"):
        app.activate("win.page", page)
        state = app.sync()
        assert state.size[0] <= 1024 and state.size[1] <= 600
        assert state.canvas[2] >= 480 and state.canvas[3] >= 240
    app.key("F9", "shift+F9", "ctrl+F9")
    assert app.state.canvas[2] >= 1000 and app.state.canvas[3] >= 450
