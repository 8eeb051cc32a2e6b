"""Reads and works widgets as a screen reader does, over AT-SPI. Nothing is cached."""

from gi.repository import GLib

ROOT_PATH = "/org/a11y/atspi/accessible/root"
STATE_BITS = {
    "checked": 4,
    "expanded": 10,
    "focusable": 11,
    "focused": 12,
    "pressed": 20,
    "sensitive": 24,
}
WINDOW_COORDINATES = 1
# AT-SPI's numbers, since GTK's names for the roles change between its versions.
ROLES = {
    7: "check box",
    8: "check menu item",
    11: "combo box",
    29: "label",
    31: "list",
    32: "list item",
    35: "menu item",
    37: "page tab",
    43: "push button",
    44: "radio button",
    45: "radio menu item",
    51: "slider",
    52: "spin button",
    61: "text",
    62: "push button",
    79: "text",
    103: "level bar",
}


class Accessible:
    def __init__(self, desktop, peer, path=ROOT_PATH):
        self.desktop, self.peer, self.path = desktop, peer, path

    def __repr__(self):
        return f"<{self.role} {self.name!r}>"

    def _call(self, method, *call):
        return self.desktop.call(self.peer, self.path, "org.a11y.atspi." + method, *call)

    def _get(self, interface, name):
        method = "org.freedesktop.DBus.Properties.Get"
        return self.desktop.call(self.peer, self.path, method, "ss", "org.a11y.atspi." + interface, name)

    @property
    def name(self):
        # GTK 4.8 calls a button with a mnemonic "_Save Save".
        name = self._get("Accessible", "Name")
        label, plain = name[: len(name) // 2], name[len(name) // 2 + 1 :]
        return plain if "_" in label and label.replace("_", "", 1) == plain else name

    @property
    def description(self):
        return self._get("Accessible", "Description")

    @property
    def role(self):
        return ROLES.get(self._call("Accessible.GetRole")) or self._call("Accessible.GetRoleName")

    @property
    def text(self):
        return self._call("Text.GetText", "ii", 0, self._get("Text", "CharacterCount"))

    @property
    def value(self):
        return self._get("Value", "CurrentValue")

    @property
    def extents(self):
        """x, y, width and height within its window."""
        return self._call("Component.GetExtents", "u", WINDOW_COORDINATES)

    @property
    def children(self):
        return [Accessible(self.desktop, *child) for child in self._call("Accessible.GetChildren")]

    def has(self, state):
        low, high = self._call("Accessible.GetState")
        return bool((high << 32 | low) >> STATE_BITS[state] & 1)

    def press(self):
        assert self._call("Action.DoAction", "i", 0), f"{self} cannot be pressed"

    def walk(self, keep=lambda node: True):
        """Yields the visible descendants that `keep` accepts, and skips those that vanish meanwhile."""
        try:
            children = self.children
        except GLib.Error:
            return
        for child in children:
            try:
                kept = keep(child)
            except GLib.Error:
                continue
            if kept:
                yield child
            yield from child.walk(keep)

    def search(self, name=None, role=None):
        """The first descendant with this name and role, or None. Without a role it passes over labels and rows."""

        def matches(node):
            if name is not None and node.name != name:
                return False
            return node.role == role if role else node.role not in ("label", "list item")

        if self.path == ROOT_PATH:  # the newest window is the likeliest, and the quickest to search
            return next(filter(None, (window.search(name, role) for window in reversed(self.children))), None)
        return next(self.walk(matches), None)

    def list_labels(self):
        return list(self.iterate_labels())

    def iterate_labels(self):
        for node in self.walk(lambda node: node.role == "label"):
            try:
                yield node.name
            except GLib.Error:
                continue
