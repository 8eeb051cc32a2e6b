"""Takes the manual's picture of the window. Its arguments are the build folder and the PNG to write."""

import sys
import tempfile
from pathlib import Path

from window.desktop import Desktop
from window.driver import App

EXAMPLE = Path(__file__).resolve().parents[2] / "data/examples/delivery-robot.cornu"


def take(build, picture):
    with tempfile.TemporaryDirectory(prefix="cornu-") as folder, Desktop(Path(folder)) as desktop:
        app = App(desktop, build, Path(folder), size=(1370, 910))
        try:
            app.wait_until_ready().activate("win.open-example", str(EXAMPLE))
            app.wait_state(editing=True, current=True)
            app.activate("win.layer-swept-area")
            app.click((5.2, 0))
            left, top, width, height = app.settle().canvas
            app.send("mousemove", *app.window_to_screen(left + 0.44 * width, top + height + 90))
            app.screenshot(picture)
        finally:
            app.kill()


if __name__ == "__main__":
    take(Path(sys.argv[1]).resolve(), sys.argv[2])
