"""A private X server, message bus and window manager, with a real pointer and keyboard."""

import os
import shutil
import subprocess
import time

from gi.repository import Gio, GLib

SCREEN = (2200, 1400)
PATIENCE = int(os.environ.get("CORNU_PATIENCE", 60))  # s; only a failing test waits this long
REGISTRY_PROGRAMS = ("/usr/libexec/at-spi2-registryd", "/usr/lib/at-spi2-core/at-spi2-registryd")

# It names no service folder, so nothing of the user's desktop can be started through it.
BUS_CONFIG = """<busconfig><type>session</type><listen>unix:dir={folder}</listen>
<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy>
</busconfig>"""

# No bindings, so that every key and click reaches the program.
WINDOW_MANAGER_CONFIG = """<openbox_config xmlns="http://openbox.org/3.4/rc">
<focus><focusNew>yes</focusNew></focus><placement><policy>Smart</policy><center>yes</center></placement>
<keyboard/><mouse/></openbox_config>"""


def wait_for(condition, what=None):
    """Polls until `condition()` is true, and returns its value."""
    deadline = time.monotonic() + PATIENCE
    pause = 0.01
    while not (value := condition()):
        assert time.monotonic() < deadline, f"timed out waiting for {what() if callable(what) else what or condition}"
        time.sleep(pause)
        pause = min(pause * 1.5, 0.25)
    return value


def list_missing_programs():
    missing = [
        name for name in ("Xvfb", "dbus-daemon", "openbox", "xdotool", "xclip", "import") if not shutil.which(name)
    ]
    return missing if any(map(os.path.exists, REGISTRY_PROGRAMS)) else [*missing, "at-spi2-registryd"]


class Desktop:
    def __init__(self, folder):
        self.folder = folder
        self.processes = []
        self.env = {"PATH": os.environ["PATH"], "HOME": str(folder), "XDG_RUNTIME_DIR": str(folder)}

    def __enter__(self):
        try:
            self._start_display()
            self._start_bus()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *exception):
        for process in reversed(self.processes):
            process.terminate()
            process.communicate()

    def _start(self, *command):
        process = subprocess.Popen(command, env=self.env, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.processes.append(process)
        return process

    def _start_display(self):
        screen = f"{SCREEN[0]}x{SCREEN[1]}x24"
        server = self._start("Xvfb", "-nolisten", "tcp", "-noreset", "-r", "-displayfd", "1", "-screen", "0", screen)
        self.env["DISPLAY"] = ":" + server.stdout.readline().strip()
        config = self.folder / "openbox.xml"
        config.write_text(WINDOW_MANAGER_CONFIG)
        self._start("openbox", "--config-file", config, "--startup", "echo ready").stdout.readline()

    def _start_bus(self):
        config = self.folder / "bus.conf"
        config.write_text(BUS_CONFIG.format(folder=self.folder))
        address = self._start("dbus-daemon", "--config-file", config, "--print-address").stdout.readline().strip()
        self.env.update(DBUS_SESSION_BUS_ADDRESS=address, AT_SPI_BUS_ADDRESS=address)
        flags = Gio.DBusConnectionFlags.AUTHENTICATION_CLIENT | Gio.DBusConnectionFlags.MESSAGE_BUS_CONNECTION
        self.bus = Gio.DBusConnection.new_for_address_sync(address, flags, None, None)
        self._start(next(filter(os.path.exists, REGISTRY_PROGRAMS)))
        wait_for(lambda: "org.a11y.atspi.Registry" in self.ask_bus("ListNames"), "the accessibility registry")

    def call(self, name, path, method, signature="", *arguments):
        """Calls `method`, given with its interface, and returns its one result or None."""
        interface, member = method.rsplit(".", 1)
        parameters = GLib.Variant(f"({signature})", arguments)
        flags = Gio.DBusCallFlags.NO_AUTO_START
        reply = self.bus.call_sync(name, path, interface, member, parameters, None, flags, PATIENCE * 1000, None)
        return reply.unpack()[0] if reply.n_children() else None

    def ask_bus(self, method, *call):
        return self.call("org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus." + method, *call)

    def run(self, *command, check=True, **options):
        options = {"capture_output": True, **options} if "stdout" not in options else options
        command = list(map(str, command))
        env = {**self.env, "LC_ALL": "C.UTF-8"}
        return subprocess.run(command, env=env, text=True, check=check, timeout=PATIENCE, **options).stdout

    def xdotool(self, *arguments, check=True):
        return self.run("xdotool", *arguments, check=check).strip()

    def get_clipboard(self):
        return self.run("xclip", "-selection", "clipboard", "-out", check=False)

    def set_clipboard(self, text):
        self.run("xclip", "-selection", "clipboard", input=text, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        wait_for(lambda: self.get_clipboard() == text.replace("\r\n", "\n"), "the clipboard")
