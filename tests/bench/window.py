#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Times the real window on a private X server, with GTK's software renderer and no graphics card.

A frame runs from the frame clock's before-paint to its after-paint. Beside each wall time stands the main thread's
CPU time, which other programs on the machine disturb far less.
"""

import argparse
import json
import math
import random
import re
import statistics
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

# This script's own folder must go, as it would hide the package of the same name.
# ruff: noqa: E402
sys.path[0] = str(Path(__file__).resolve().parents[1])

from window.desktop import Desktop, list_missing_programs
from window.driver import App
from window.projects import robot

STARTS = 5
MOVES = 240
POINTER_RATE = 60  # moves a second
WHEEL_RATE = 30  # clicks a second
SEGMENTS = 100_000
MAP_CELLS = 4000
MAP_RESOLUTION = 0.05


class Bench:
    def __init__(self, desktop, build):
        self.desktop, self.build = desktop, build

    def write(self, name, content):
        path = self.desktop.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    @contextmanager
    def launch(self, *files):
        """Runs share a cache folder, as a user's do, but no settings or unsaved work."""
        home = Path(tempfile.mkdtemp(dir=self.desktop.folder))
        app = App(self.desktop, self.build, home, *files, env={"XDG_CACHE_HOME": str(self.desktop.folder / "cache")})
        try:
            time.sleep(2)  # asking whether it is ready would slow its start
            yield app.wait_until_ready()
        finally:
            app.kill()


def percentile(values, share):
    return sorted(values)[math.ceil(share * len(values)) - 1]


def report(work, figure, target=None):
    print(f"{work:<44} {figure}" + (f" (target: {target})" if target else ""), flush=True)


def read_proc(app, name):
    return Path(f"/proc/{app.process.pid}/{name}").read_text()


def main_thread_seconds(app):
    return int(read_proc(app, "schedstat").split()[0]) / 1e9


def peak_megabytes(app):
    return int(re.search(r"VmHWM:\s*(\d+)", read_proc(app, "status"))[1]) * 1024 / 1e6


def record(app, commands, rate):
    """Sends the commands at this rate whether or not the window keeps up, and returns its frames and CPU time."""
    script = "".join(f"{command}\nsleep {1 / rate:.4f}\n" for command in commands)
    app.take_frames()
    cpu = main_thread_seconds(app)
    app.desktop.run("xdotool", "-", input=script)
    cpu = main_thread_seconds(app) - cpu
    return app.take_frames(), cpu


def report_frames(work, frames, cpu, target=None):
    rate = (len(frames) - 1) / (frames[-1].start - frames[0].start)
    report(work, f"{rate:.0f} frames/s, {1e3 * cpu / len(frames):.1f} ms of main-thread CPU for each", target)
    for clock, times in (
        ("wall", [1e3 * (frame.end - frame.start) for frame in frames]),
        ("CPU", [1e3 * (frame.cpu_end - frame.cpu_start) for frame in frames]),
    ):
        quick = sum(each < 16 for each in times) / len(times)
        report(
            f"  a frame, {clock}",
            f"median {statistics.median(times):.1f} ms, 95 % within {percentile(times, 0.95):.1f} ms, "
            f"{100 * quick:.0f} % under 16 ms",
        )


def circle(start, radius):
    """Pointer moves round a circle from its leftmost point, once in 60 moves."""
    for angle in (2 * math.pi * (i + 1) / 60 for i in range(MOVES)):
        x, y = start[0] + radius * (1 - math.cos(angle)), start[1] + radius * math.sin(angle)
        yield f"mousemove {round(x)} {round(y)}"


def count_frames_behind(frames):
    """For each frame, how many frames ago the waypoint was last where the plotted plan has it."""
    for i, frame in enumerate(frames):
        yield next((age for age in range(i + 1) if frames[i - age].edited_x == frame.planned_x), i + 1)


def write_route(bench, **more):
    waypoints = [{"x": 1.0 * i, "y": round(3 * math.sin(0.9 * i), 2)} for i in range(20)]
    project = robot(waypoints, timing={"method": "time-optimal"})
    project["limits"] = {"speed": 1.5, "acceleration": 1, "lateral_acceleration": 1, "wheel_speed": 1.6}
    return bench.write("route.cornu", json.dumps({"cornu": 1, **project, **more}))


def time_start(bench):
    for work, files in (
        ("start to first frame, start page", []),
        ("start to first frame, route", [write_route(bench)]),
    ):
        runs = []
        for _ in range(STARTS):
            with bench.launch(*files) as app:
                frames = app.take_frames()
                runs.append((frames[0].end - app.started, frames[0].cpu_end, frames[-1].end - app.started))
        wall, cpu, drawn = map(statistics.median, zip(*runs, strict=True))
        report(work, f"{wall:.2f} s, main-thread CPU {cpu:.2f} s, median of {STARTS}", "0.5 s")
    report("  to the route planned and drawn", f"{drawn:.2f} s")


def time_drag(bench):
    with bench.launch(write_route(bench)) as app:
        place = app.waypoints[10]["x"], app.waypoints[10]["y"]
        app.activate("win.snapping")  # so that every move is an edit
        with app.dragging(place):
            frames, cpu = record(app, circle(app.to_screen(place), 40), POINTER_RATE)
        assert len({frame.planned_x for frame in frames}) > 10, "the waypoint did not move"
        report_frames("dragging one of 20 waypoints", frames, cpu, "95 % under 16 ms")
        behind = list(count_frames_behind(frames))
        report("  plots behind, in frames", f"95 % within {percentile(behind, 0.95)}, at most {max(behind)}", "2")


def report_moving_view(work, frames, cpu, target=None):
    report_frames(work, frames, cpu, target)
    fresh = sum(frame.complete for frame in frames) / len(frames)
    report("  frames drawn afresh", f"{100 * fresh:.0f} %; the rest move the last picture while a thread draws")


def time_pan(app, work, target=None):
    centre = app.state.centre
    start = app.to_screen(centre)
    with app.dragging(centre, button=2):
        frames, cpu = record(app, circle(start, 100), POINTER_RATE)
    report_moving_view(work, frames, cpu, target)


def write_gcode(bench):
    """A wavy spiral, 200 mm across."""
    lines = ["G21 G90", "G0 X10 Y0", "G1 F3000"]
    for i in range(1, SEGMENTS + 1):
        angle = 2 * math.pi * 40 * i / SEGMENTS
        radius = 10 + 90 * i / SEGMENTS + math.sin(12 * angle)
        lines.append(f"G1 X{radius * math.cos(angle):.4f} Y{radius * math.sin(angle):.4f}")
    return bench.write("spiral.ngc", "\n".join([*lines, "M2\n"]))


def time_gcode(bench):
    with bench.launch(write_gcode(bench)) as app:
        assert app.state.n_waypoints >= SEGMENTS
        frames = []
        app.wait(lambda: frames.extend(app.take_frames()) or any(frame.complete for frame in frames), "the picture")
        drawn = next(frame for frame in frames if frame.complete)
        cpu = sum(map(int, read_proc(app, "stat").split()[13:15])) / 100
        report(
            "100,000 segments: start, open, plan, draw",
            f"{drawn.end - app.started:.2f} s, CPU {drawn.cpu_end:.2f} s in the main thread and {cpu:.2f} s in all",
            "2 s",
        )
        time_pan(app, "100,000 segments: pan", "30 frames/s")
        report("100,000 segments: peak resident memory", f"{peak_megabytes(app):.0f} MB", "300 MB")


def write_map(bench):
    """Scattered blocks, with a clear band along the route."""
    chance, cells = random.Random(1), bytearray([254]) * MAP_CELLS**2
    for _ in range(3000):
        x, y, width, height = *chance.sample(range(MAP_CELLS - 60), 2), *chance.sample(range(2, 60), 2)
        for row in range(y, y + height) if abs(y - MAP_CELLS / 2) > 200 else ():
            cells[row * MAP_CELLS + x : row * MAP_CELLS + x + width] = bytes(width)
    bench.write("map.pgm", f"P5 {MAP_CELLS} {MAP_CELLS} 255\n".encode() + cells)
    corner = -MAP_CELLS * MAP_RESOLUTION / 2
    return bench.write(
        "map.yaml",
        f"image: map.pgm\nresolution: {MAP_RESOLUTION}\norigin: [{corner}, {corner}, 0]\n"
        "negate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n",
    )


def time_map(bench):
    with bench.launch(write_route(bench, map={"file": write_map(bench).name})) as app:
        app.wait_state(lambda state: state.scale < 5, ok=True)
        app.move(app.state.centre)
        clicks = [f"click --delay 0 {button}" for button in ([4] * 20 + [5] * 20) * 3]
        report_moving_view("4,000 × 4,000 map: zoom", *record(app, clicks, WHEEL_RATE))
        app.key(*["ctrl+plus"] * 3)
        time_pan(app, "4,000 × 4,000 map: pan")
        report("4,000 × 4,000 map: peak resident memory", f"{peak_megabytes(app):.0f} MB")


BENCHMARKS = {"start": time_start, "drag": time_drag, "gcode": time_gcode, "map": time_map}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("--only", action="append", choices=BENCHMARKS)
    arguments = parser.parse_args()
    if missing := list_missing_programs():
        sys.exit(f"The window cannot be timed without {', '.join(missing)}.")
    with tempfile.TemporaryDirectory(prefix="cornu-") as folder, Desktop(Path(folder)) as desktop:
        for name in arguments.only or BENCHMARKS:
            BENCHMARKS[name](Bench(desktop, arguments.build.resolve()))


if __name__ == "__main__":
    main()
