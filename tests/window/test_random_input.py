"""Thousands of seeded pointer and key events. Any crash or GTK warning fails, and undo must lead all the way back."""

import os
import random

import pytest

EVENTS = int(os.environ.get("CORNU_RANDOM_EVENTS", 1500))
SEED = int(os.environ.get("CORNU_RANDOM_SEED", 0))
HEADER_HEIGHT = 48  # its buttons lead to files and to closing
BATCH = 12

KEYS = [
    *"vvppoozecgrsmtbhi0123456789",
    *("Escape", "Return", "Tab", "shift+Tab", "space", "Delete", "BackSpace", "minus", "period", "comma", "Menu"),
    *("Left", "Right", "Up", "Down", "shift+Left", "Page_Up", "Page_Down", "Home", "End", "bracketleft", "F2", "F5"),
    *("ctrl+z", "ctrl+z", "ctrl+y", "ctrl+a", "ctrl+c", "ctrl+x", "ctrl+v", "ctrl+d", "ctrl+t", "ctrl+0", "ctrl+plus"),
    *("ctrl+shift+d", "ctrl+shift+r", "ctrl+Page_Up", "ctrl+Page_Down", "ctrl+r", "shift+F5", "F6", "alt+Return"),
    *("alt+1", "alt+2", "alt+3", "alt+4"),
]


def make_events(chance, state, origin):
    """One user action, as a list of xdotool commands."""

    def move():
        whole = (8, HEADER_HEIGHT, state.size[0] - 16, state.size[1] - HEADER_HEIGHT - 8)
        left, top, width, height = state.canvas if chance.random() < 0.5 else whole
        x, y = left + chance.random() * width, top + chance.random() * height
        return ["mousemove", round(origin[0] + x), round(origin[1] + y)]

    def key():
        return ["key", "--delay", 0, chance.choice(KEYS)]

    def click(button):
        return ["click", "--delay", 0, button]

    button = chance.choice([1, 1, 1, 2])
    return chance.choice(
        [
            [key()],
            [key(), key(), key()],
            [move(), click(1)],
            [move(), click(1), click(1)],
            [move(), click(chance.choice([3, 4, 5]))],
            [move(), ["mousedown", button], move(), move(), ["mouseup", button]],
            [move(), ["mousedown", 1], move(), key(), move(), ["mouseup", 1]],
            [["keydown", "shift"], move(), click(1), ["keyup", "shift"]],
        ]
    )


def close_dialogs(app):
    def is_clear():
        if app.is_active():
            return True
        app.key("Escape")
        return False

    app.wait(is_clear, "dialogs to close")


@pytest.mark.parametrize(("seed", "example"), [(1, "delivery-robot"), (2, "car-parking")])
def test_random_input(launch, root, seed, example):
    chance = random.Random(SEED + seed)
    app = launch(size=(1100, 700))
    app.activate("win.open-example", str(root / f"data/examples/{example}.cornu"))
    app.wait_state(editing=True, current=True)
    first, origin = app.project_text, app.window_to_screen(0, 0)
    sent, seen = 0, set()
    while sent < EVENTS:
        state = app.state
        events = [event for _ in range(BATCH) for event in make_events(chance, state, origin)]
        print(events)
        app.send_each(events)
        close_dialogs(app)
        seen.add(app.project_text)
        sent += len(events)
    app.key("Escape", "Escape")
    assert len(seen) > 10 and not app.state.in_gesture
    while app.is_enabled("win.undo"):
        app.activate("win.undo")
    assert app.project_text == first
