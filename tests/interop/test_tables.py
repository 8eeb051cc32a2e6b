"""TUM trajectories load in evo, C headers compile and run, and URScript keeps its rules."""

import os
import re
import shutil
import subprocess

import numpy as np
import pytest
from interop.motions import MACHINES, MOTIONS, NASTY, changed, event, point, positions, wrap


@pytest.mark.parametrize("name", ["cusp", "loop", "moving-ends", "far", "arm"])
def test_evo_reads_tum(export, table, monkeypatch, tmp_path, name):
    monkeypatch.setenv("HOME", str(tmp_path))  # evo writes its settings when it is imported
    files = pytest.importorskip("evo.tools.file_interface")
    theirs, ours = files.read_tum_trajectory_file(export(MOTIONS[name], "tum").path), table(MOTIONS[name], 0.02)
    assert theirs.check()[0]
    assert theirs.timestamps == pytest.approx(ours["t"], abs=1e-9)
    assert np.abs(theirs.positions_xyz[:, :2] - positions(ours)).max() < 1e-8
    assert np.abs(wrap(theirs.get_orientations_euler()[:, 2] - ours["heading"])).max() < 1e-8


def test_a_lost_height_is_said(export):
    lifted = changed(MACHINES["arm"], waypoints=[point(0, 0), point(0.1, 0, z=0.05)])
    assert "height" in export(lifted, "tum").messages


@pytest.mark.parametrize(("language", "precision"), [("c", "double"), ("c", "float"), ("c++", "float")])
def test_c_header_compiles_and_runs(export, table, tmp_path, language, precision):
    compiler = shutil.which("cc" if language == "c" else "c++") or pytest.skip(f"no compiler for {language}")
    motion = changed(MOTIONS["forwards"], name="3 */ Türen", events=[event(NASTY + "\x01" + "7", 2, 1)])
    out, ours = export(motion, "c-header", precision=precision), table(motion, 0.02)
    prints = "".join(f'printf("%.9f ", (double)route_3_turen_samples[i].{column});' for column in ours)
    (tmp_path / "main.c").write_text(
        f'#include "{out.path.name}"\n#include "{out.path.name}"\n#include <stdio.h>\nint main(void) {{'
        f'for (int i = 0; i < ROUTE_3_TUREN_SAMPLE_COUNT; i++) {{ {prints} puts(""); }}'
        'printf("|%f|%s", (double)route_3_turen_events[0].t, route_3_turen_events[0].name); return 0; }\n'
    )
    flags = ["-x", language, "-std=c99" if language == "c" else "-std=c++11", "-pedantic", "-Wall", "-Wextra"]
    subprocess.run([compiler, *flags, "-Wconversion", "-Werror", "main.c", "-o", "main"], cwd=tmp_path, check=True)
    rows, time, name = subprocess.check_output([tmp_path / "main"], env=os.environ).decode().split("|")
    tolerance = 1e-8 if precision == "double" else 1e-6
    assert pytest.approx(np.array([*ours.values()]), abs=tolerance, rel=tolerance) == np.loadtxt(rows.splitlines()).T
    assert name == NASTY + "\x01" + "7"
    assert np.interp(float(time), ours["t"], ours["x"]) == pytest.approx(2, abs=1e-3)


def test_urscript(export, table):
    motion = changed(MACHINES["arm"], name=NASTY, events=[event(NASTY, 0.05, 0.03)])
    out, ours = export(motion, "urscript", period=0.008), table(motion, 0.008)
    first, *body, last = out.data.decode("ascii").split("\n")[:-1]
    assert re.fullmatch(r"def [a-z]\w*\(\):", first)
    assert last == "end"
    commands = [line for line in body if not re.fullmatch(r"  # event: [\w .-]+", line)]
    assert len(commands) == len(body) - 1
    assert re.fullmatch(r"  movej\(\[[-\d.,]+\], a=1.0, v=0.5\)", commands[0])
    assert re.fullmatch(r"  stopj\([\d.]+\)", commands[-1])
    for line in commands[1:-1]:
        assert re.fullmatch(r"  servoj\(\[[-\d.,]+\], t=0.008, lookahead_time=0.1, gain=300.0\)", line)
    targets = np.array([re.search(r"\[(.*)\]", line)[1].split(",") for line in commands[:-1]], float)
    assert np.abs(targets - np.array([ours[f"q{i + 1}"] for i in range(6)]).T).max() < 1e-8
    assert "warning" not in out.messages


def test_urscript_says_what_the_arm_cannot_do(export):
    assert "control cycle" in export(MACHINES["arm"], "urscript", period=0.005).messages
    assert "at rest" in export(changed(MACHINES["arm"], start_speed=0.01), "urscript", status=2).messages
    assert "does not fit" in export(MACHINES["scara"], "urscript", status=2).messages
