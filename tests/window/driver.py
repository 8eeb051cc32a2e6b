"""Starts the real program on a Desktop and uses it as a person would."""

import json
import re
import resource
import signal
import subprocess
import time
from contextlib import contextmanager
from types import SimpleNamespace

from gi.repository import GLib
from window.accessible import Accessible
from window.desktop import wait_for

GTK_SETTINGS = """[Settings]
gtk-font-name=Cantarell 11
gtk-enable-animations=false
gtk-cursor-blink=false
gtk-decoration-layout=:close
"""


def to_variant(value):
    if isinstance(value, GLib.Variant):
        return value
    return GLib.Variant({bool: "b", int: "i", float: "d", str: "s"}[type(value)], value)


class App:
    """One run of `cornu`. Any GTK warning ends it, and so fails the test. Runs with the same `home` share settings."""

    def __init__(self, desktop, build, home, *files, size=(1400, 900), dark=False, env=None, settings=None):
        self.desktop, self.home = desktop, home
        self.id = re.search(r'CORNU_APPLICATION_ID "(.*)"', (build / "config.h").read_text())[1]
        self.path = "/" + self.id.replace(".", "/")
        self.window = 1  # which window the actions go to
        self.bus_name = None
        self.log = home / "cornu.log"
        self._prepare_home({"window-width": size[0], "window-height": size[1], **(settings or {})})
        environment = {
            **desktop.env,
            "HOME": str(home),
            "LC_ALL": "C.UTF-8",
            "GDK_BACKEND": "x11",
            "GDK_DEBUG": "gl-disable",
            "GSK_RENDERER": "cairo",
            "GSETTINGS_BACKEND": "keyfile",
            "GIO_USE_VFS": "local",
            "GIO_USE_VOLUME_MONITOR": "unix",
            "G_DEBUG": "fatal-warnings",
            "ADW_DISABLE_PORTAL": "1",
            "ADW_DEBUG_COLOR_SCHEME": "prefer-dark" if dark else "prefer-light",
            **(env or {}),
        }
        self.scale = int(environment.get("GDK_SCALE", 1))
        with self.log.open("w") as log:
            command = [build / "src/app/cornu", *files]
            self.started = time.monotonic()
            self.process = subprocess.Popen(command, env=environment, cwd=home, stdout=log, stderr=log)

    def _prepare_home(self, settings):
        gtk, glib = self.home / ".config/gtk-4.0", self.home / ".config/glib-2.0/settings"
        if gtk.exists():
            return
        gtk.mkdir(parents=True)
        glib.mkdir(parents=True)
        (gtk / "settings.ini").write_text(GTK_SETTINGS)
        lines = [f"[{self.path[1:]}]", *(f"{key}={value}" for key, value in settings.items())]
        (glib / "keyfile").write_text("\n".join(lines))

    def wait_until_ready(self):
        self.wait(lambda: self.id in self.desktop.ask_bus("ListNames"), "the program to start")
        self.bus_name = self.desktop.ask_bus("GetNameOwner", "s", self.id)
        search = ("search", "--onlyvisible", "--pid", self.process.pid)
        self.x_window = self.wait(lambda: self.desktop.xdotool(*search, check=False), "a window").split()[0]
        self.wait(lambda: self.desktop.xdotool("getactivewindow", check=False), "the focus")
        self.settle()
        return self

    # Its life

    def check_alive(self):
        assert self.process.poll() is None, f"cornu ended with {self.process.returncode}:\n{self.log.read_text()}"

    def wait(self, condition, what=None):
        """Polls until `condition()` is true and returns its value. It fails at once if the program has ended."""

        def check():
            self.check_alive()
            return condition()

        return wait_for(check, what)

    def wait_for_exit(self, status=0):
        wait_for(lambda: self.process.poll() is not None, "the program to end")
        assert self.process.returncode == status, self.log.read_text()
        self.kill()

    def kill(self):
        self.process.kill()
        self.process.wait()
        wait_for(lambda: self.bus_name not in self.desktop.ask_bus("ListNames"), "it to leave the bus")

    def list_recovery_files(self):
        return list(self.home.glob(".local/state/cornu/recovery/*/unsaved.cornu"))

    @contextmanager
    def full_disk(self):
        """No file that it writes can grow beyond a few bytes."""
        before = resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE, (100, before[1]))
        yield
        resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE, before)

    # Actions and state

    def _call_action(self, name, method, signature="", *arguments):
        group, action = name.split(".", 1)
        path = self.path if group == "app" else f"{self.path}/window/{self.window}"
        try:
            return self.desktop.call(self.id, path, "org.gtk.Actions." + method, "s" + signature, action, *arguments)
        except GLib.Error as error:
            raise AssertionError(f"{name}: {error.message}\n{self.log.read_text()}") from None

    def activate(self, name, *parameter):
        """Runs an action such as "win.undo"."""
        self._call_action(name, "Activate", "ava{sv}", [to_variant(value) for value in parameter], {})

    def is_enabled(self, name):
        return self._call_action(name, "Describe")[0]

    def action_state(self, name):
        return self._call_action(name, "Describe")[2][0]

    def _inspect(self, topic):
        self.activate("win.inspect", topic)
        return self.action_state("win.inspect")

    @property
    def state(self):
        """What src/app/window/inspection.c reports, as attributes."""
        return SimpleNamespace(**self._inspect("state"))

    def take_frames(self):
        """The frames since the last call, as src/app/window/frame-log.h describes them."""
        return [SimpleNamespace(**frame) for frame in self._inspect("frames")["frames"]]

    @property
    def project_text(self):
        return self._inspect("project")["text"]

    @property
    def project(self):
        return json.loads(self.project_text)

    @property
    def route(self):
        return self.project["routes"][self.state.route]

    @property
    def waypoints(self):
        return self.route["waypoints"]

    def wait_state(self, condition=lambda state: True, **wanted):
        """Waits until the state has these values and meets the condition, and returns it."""

        def check():
            state = self.state
            return all(getattr(state, key) == value for key, value in wanted.items()) and condition(state) and state

        return self.wait(check, lambda: f"{wanted or condition} in {self.state}")

    def settle(self):
        """Waits until all input sent so far is handled, files are read or written, and the exact plan is drawn."""
        self.sync()
        return self.wait_state(busy=False, current=True) and self.sync()

    def sync(self):
        """Waits until all input sent so far is handled and a frame has followed."""
        self.activate("win.inspect", "sync")
        return self.wait_state(synced=True)

    # Widgets

    @property
    def root(self):
        def find():
            peers = Accessible(self.desktop, "org.a11y.atspi.Registry").children
            return peers[-1] if peers else None

        return self.wait(find, "the program to become accessible")

    def find(self, name=None, role=None):
        """Waits for a visible widget with this accessible name and role."""
        return self.wait(lambda: self.root.search(name, role), f"a widget called {name!r}")

    def wait_for_label(self, text):
        """Waits until some label contains `text`, and returns all of that label."""

        def find():
            windows = reversed(self.root.children)
            return next((label for window in windows for label in window.iterate_labels() if text in label), None)

        return self.wait(find, f"the label {text!r}")

    def press(self, name):
        """Presses a button, in any window or popover."""
        self.find(name, "push button").press()

    def answer(self, name, closes=True):
        """Presses a button of the dialog that is opening, and waits for the main window unless another follows."""
        dialog = self.wait_for_dialog()
        self.wait(lambda: self.root.children[-1].search(name, "push button"), f"the answer {name!r}").press()
        wait_for(lambda: self.desktop.xdotool("getactivewindow", check=False) != dialog, "the dialog to close")
        if closes:
            wait_for(lambda: self.process.poll() is not None or self.is_active(), "the main window")

    def fill(self, name, text):
        """Clicks a field of the main window and types over its text, without pressing Enter."""
        self.click(self.find(name, "text"))
        self.key("ctrl+a", "BackSpace")
        self.type(text)

    def choose_file(self, path, over=None):
        """Answers the file chooser that is opening."""
        chooser = self.wait_for_dialog(over)
        self.key("ctrl+l", "ctrl+a")
        self.type(str(path))

        def accept():
            if self.desktop.xdotool("getactivewindow", check=False) != chooser:
                return True
            self.key("Return")  # which it ignores until it has looked at the folder
            return False

        self.wait(accept, "the file chooser to close")

    def export(self, path):
        """Exports in the format that the dialog starts with."""
        self.key("ctrl+shift+e")
        dialog = self.wait_for_dialog()
        button = self.find("Export As…", "push button")
        self.wait(lambda: button.has("sensitive"), "the export's preview")
        button.press()
        self.choose_file(path, over=dialog)
        self.wait(path.exists, "the export")
        self.wait_for_main_window()

    def wait_for_dialog(self, over=None):
        def active_dialog():
            active = self.desktop.xdotool("getactivewindow", check=False)
            return active not in (self.x_window, over) and active

        return self.wait(active_dialog, "a dialog")

    def wait_for_main_window(self):
        self.wait(self.is_active, "the main window")
        self.sync()

    def is_active(self):
        return self.desktop.xdotool("getactivewindow", check=False) == self.x_window

    # Pointer and keyboard. A target is a map point (x, y) in metres, or a widget of the main window.

    def to_screen(self, target):
        state = self.state
        if isinstance(target, Accessible):
            x, y, width, height = target.extents
            return self.window_to_screen(x + width / 2, y + height / 2, state)
        left, top, width, height = state.canvas
        x = left + width / 2 + (target[0] - state.centre[0]) * state.scale
        y = top + height / 2 - (target[1] - state.centre[1]) * state.scale
        assert left <= x <= left + width and top <= y <= top + height, f"{target} is out of view"
        return self.window_to_screen(x, y, state)

    def window_to_screen(self, x, y, state=None):
        border = (state or self.state).border
        geometry = dict(
            re.findall(r"(\w+)=(-?\d+)", self.desktop.xdotool("getwindowgeometry", "--shell", self.x_window))
        )
        return (
            int(geometry["X"]) + round((x + border[0]) * self.scale),
            int(geometry["Y"]) + round((y + border[1]) * self.scale),
        )

    def send(self, *commands):
        """Sends xdotool commands, and waits until the program has handled them."""
        self.desktop.xdotool(*commands)
        try:
            self.sync()
        except AssertionError:
            # The input may have been meant to end it.
            wait_for(lambda: self.process.poll() is not None, "the program to answer")
            if self.process.returncode not in (0, -signal.SIGKILL):
                raise

    def send_each(self, commands):
        """The same for a list of commands, sent without a pause."""
        self.desktop.run("xdotool", "-", input="".join(" ".join(map(str, command)) + "\n" for command in commands))
        self.sync()

    def move(self, target):
        self.send("mousemove", *self.to_screen(target))

    def click(self, target, button=1, count=1):
        self.move(target)
        self.send(*["click", "--delay", 0, button] * count)

    @contextmanager
    def holding(self, key):
        self.send("keydown", key)
        try:
            yield
        finally:
            self.send("keyup", key)

    @contextmanager
    def dragging(self, start, button=1):
        """Keeps a button down while the block calls move()."""
        self.move(start)
        self.send("mousedown", button)
        try:
            yield
        finally:
            self.send("mouseup", button)

    def drag(self, start, end, button=1):
        (x0, y0), (x1, y1) = self.to_screen(start), self.to_screen(end)
        with self.dragging(start, button):
            self.send("mousemove", (x0 + x1) // 2, (y0 + y1) // 2)
            self.send("mousemove", x1, y1)

    def key(self, *keys):
        self.send("key", "--delay", 1, *keys)

    def type(self, text):
        """A newline at its end is Enter."""
        self.send("type", "--delay", 1, "--", text.removesuffix("\n"))
        if text.endswith("\n"):
            self.key("Return")

    def screenshot(self, path, widget=None):
        """Saves the window, with any dialog or menu over it, or one widget of it."""
        state = self.sync()
        x, y, width, height = widget.extents if widget else (0, 0, *state.size)
        left, top = self.window_to_screen(x, y, state)
        area = f"{width * self.scale}x{height * self.scale}+{left}+{top}"
        self.desktop.run("import", "-silent", "-window", "root", "-crop", area, "+repage", "-strip", path)
        return path

    def pixels(self, widget):
        """What a widget looks like, to compare with another moment."""
        return self.screenshot(self.home / "pixels.ppm", widget).read_bytes()
