"""LinuxCNC's interpreter makes our motion of what we write, and the same geometry as we do of what we read."""

import re
from types import SimpleNamespace

import numpy as np
import pytest
from interop.motions import MACHINES, NASTY, changed, event, farthest_from, gap_between, point, positions


def arc_points(start, end, centre, turns):
    first, last = complex(*(start - centre)), complex(*(end - centre))
    sweep = (np.sign(turns) * np.angle(last / first)) % (2 * np.pi) or 2 * np.pi
    sweep = np.sign(turns) * (sweep + 2 * np.pi * (abs(turns) - 1))
    share = np.linspace(0, 1, 2 + int(abs(sweep) * np.sqrt(abs(first) / 1e-6)))[1:]
    points = first * (1 + (abs(last) / abs(first) - 1) * share) * np.exp(1j * sweep * share)
    return np.c_[points.real, points.imag] + centre


def run_machine(calls):
    """Each move in the plane and each dwell, in m and s."""
    at, unit, feed, spindle, power, z, moves = np.zeros(2), 1e-3, 0, False, None, 0, []
    for name, words in calls:
        works = spindle and power != 0
        if name == "USE_LENGTH_UNITS":
            unit = 0.0254 if "INCHES" in words[0] else 1e-3
        elif name == "SET_FEED_RATE":
            feed = float(words[0]) * unit / 60
        elif name == "SET_SPINDLE_SPEED":
            power = float(words[-1])
        elif "SPINDLE_" in name and name.startswith(("START", "STOP")):
            spindle = name.startswith("START")
        elif name == "DWELL":
            moves.append(SimpleNamespace(kind="dwell", points=at[None], time=float(words[0]), length=0, works=works))
        elif name in ("STRAIGHT_TRAVERSE", "STRAIGHT_FEED", "ARC_FEED"):
            numbers = np.array(words, float)
            end, z = numbers[:2] * unit, numbers[5 if name == "ARC_FEED" else 2] * unit
            points = arc_points(at, end, numbers[2:4] * unit, numbers[4]) if name == "ARC_FEED" else end[None]
            length = np.linalg.norm(np.diff(np.vstack([at, points]), axis=0), axis=1).sum()
            kind, at = "rapid" if name == "STRAIGHT_TRAVERSE" else "feed", end
            time = length / feed if kind == "feed" else 0
            if length > 0:
                state = {"spindle": spindle, "works": works, "z": z}
                moves.append(SimpleNamespace(kind=kind, points=points, time=time, length=length, **state))
    return moves


def outline(moves):
    return np.vstack([move.points for move in moves])


@pytest.mark.parametrize("name", ["scara", "arm"])
def test_written_motion_is_ours(export, table, rs274, name):
    moves, ours = run_machine(rs274(export(MACHINES[name], "gcode").path)), table(MACHINES[name], 0.0005)
    assert gap_between(outline(moves), positions(ours)) < 5e-6
    times = np.cumsum([move.time for move in moves])
    for axis, theirs in zip("xy", outline(moves).T, strict=True):
        assert np.abs(np.interp(times, ours["t"], ours[axis]) - theirs).max() < 1e-4


@pytest.mark.parametrize("tool", ["none", "spindle", "lift"])
def test_the_tool_is_off_for_travel(export, table, rs274, tool):
    out = export(MACHINES["gantry"], "gcode", tool=tool, cut_z=-0.001)
    moves = run_machine(rs274(out.path))
    assert gap_between(outline(moves), positions(table(MACHINES["gantry"], 0.001))) < 5e-6
    assert [tuple(m.points[0]) for m in moves if m.kind == "rapid"] == pytest.approx([(0.01, 0.01), (0.05, 0.04)])
    assert [(*m.points[0], m.time) for m in moves if m.kind == "dwell" and m.time] == pytest.approx([(0.03, 0.01, 0.4)])
    for move in (move for move in moves if move.kind != "dwell"):
        assert move.spindle == (tool == "spindle" and move.kind == "feed")
        assert move.z == pytest.approx({"feed": -0.001, "rapid": 0.005}[move.kind] if tool == "lift" else 0)
        assert move.kind == "rapid" or move.length / move.time <= 0.1 * (1 + 1e-4)
    assert ("neither lifted" in out.messages) == (tool == "none")


def test_an_arms_feed_is_that_in_the_plane(export, table, rs274):
    motion = changed(MACHINES["arm"], waypoints=[point(0, 0), point(0.1, 0, z=0.1)])
    out = export(motion, "gcode")
    assert sum(move.time for move in run_machine(rs274(out.path))) == pytest.approx(table(motion)["t"][-1], abs=0.03)
    assert "height" in out.messages


def test_it_is_in_grbls_subset_whatever_the_names(export, rs274):
    motion = changed(MACHINES["gantry"], name="MSG," + NASTY * 9, events=[event("ABORT," + NASTY, 0.02, 0.01)])
    out = export(motion, "gcode", tool="spindle")
    word = r"(G(0|1|4|17|21|90|94)|M[235]|[XYZFPS]-?\d{1,4}\.\d{1,4})"
    for line in out.data.decode("ascii").splitlines():
        assert len(line) < 80
        assert re.fullmatch(rf"{word}( {word})*|\((route|event): [\w .-]+\)", line)
    assert sum(name == "COMMENT" and words[0].startswith('"event') for name, words in rs274(out.path)) == 1


def test_it_reads_back(export, import_file, table):
    imported = import_file(export(MACHINES["gantry"], "gcode").path)
    assert gap_between(positions(table(imported.path, 0.001)), positions(table(MACHINES["gantry"], 0.001))) < 2e-5
    assert [(w["x"], w["y"]) for w in imported.waypoints if w.get("travel")] == [(0.03, 0.03)]
    assert [w["wait"] for w in imported.waypoints if "wait" in w] == [0.4]


def timeline(moves):
    """What the machine does after the move to its start, as [kind, whether the tool works, length or time]."""
    deeds = []
    for move in (move for move in moves[1:] if move.length or move.time):
        deed = [move.kind, move.works and move.kind != "rapid"]
        if not deeds or deeds[-1][:2] != deed:
            deeds.append([*deed, 0])
        deeds[-1][2] = round(deeds[-1][2] + (move.length or move.time), 9)
    return deeds


def random_torch_program(seed):
    """Moves and dwells along x, with the tool switched or its power set between any two."""
    random = np.random.default_rng(seed)
    lines = ["G21 G90 F3000", "G0 X1 Y0", "M3 S500", "G1 X2"]
    for x in range(3, 150):
        lines.append(random.choice(["M3", "M3", "M5", "S0", "S500", "S500"]))
        lines.append(random.choice([f"G0 X{x}", f"G1 X{x}", f"G4 P{x / 1000}", f"G4 P{x / 1000}"]))
    return "\n".join([*lines, "M2\n"])


TORCH_PROGRAMS = {
    "laser": "G21\nM4 S0\nG0 X1 Y0\nG1 X10 S500 F3000\nG1 X20 S0\nG1 X30 S500\nM5\nM2\n",
    "pierce": "G21\nG0 X1\nG4 P1\nM3\nG4 P0.5\nG1 X10 F600\nM5\nG4 P3\nG0 X20\nG4 P2\nM3\nG1 X30\nM5\nG4 P5\nM2\n",
    **{f"random-{seed}": random_torch_program(seed) for seed in range(3)},
}


@pytest.mark.parametrize("name", TORCH_PROGRAMS)
def test_a_round_trip_keeps_feeds_and_what_the_tool_does(cli, rs274, tmp_path, name):
    source, out = tmp_path / "source.ngc", tmp_path / "out.ngc"
    source.write_text(TORCH_PROGRAMS[name])
    cli("plan", source, "--set", "export.tool=spindle", "-o", out)
    assert timeline(run_machine(rs274(out))) == timeline(run_machine(rs274(source)))


def test_a_travel_move_keeps_the_limit_of_its_leg_or_zone(export, rs274):
    legs = [point(0, 0.01, travel=True, speed_limit=0.01), point(0.01, 0.01, travel=True), point(0.04, 0.01)]
    zone = {"from": {"x": 0.02, "y": 0.01}, "to": {"x": 0.03, "y": 0.01}, "limits": {"speed": 0.02}}
    out = export(changed(MACHINES["gantry"], waypoints=legs, zones=[zone]), "gcode", tool="spindle")
    moves = run_machine(rs274(out.path))
    assert timeline(moves) == [[kind, False, 0.01] for kind in ("feed", "rapid", "feed", "rapid")]
    assert max(move.length / move.time for move in moves if move.kind == "feed") == pytest.approx(0.02, rel=1e-3)


def check_against_rs274(source, import_file, table, rs274, tmp_path):
    (tmp_path / "ended.ngc").write_bytes(source.read_bytes() + b"\nM2\n")
    moves, imported = run_machine(rs274(tmp_path / "ended.ngc")), import_file(source)
    theirs, tolerance = np.vstack([(0, 0), outline(moves)]), imported.route["curve"]["tolerance"]
    waypoints = np.array([(w["x"], w["y"]) for w in imported.waypoints])
    if np.any(waypoints[0] != 0):
        theirs, moves = theirs[1:], moves[1:]
    # rs274 prints four decimals, which in inches are 2.5 µm.
    printing = 3e-6 if re.search("g20", source.read_text(), re.I) else 3e-7
    assert farthest_from(theirs, waypoints) < tolerance / 2 + printing
    assert farthest_from(positions(table(imported.path, 0.02)), theirs) < tolerance + printing

    uses_spindle = any(move.kind == "feed" and move.spindle for move in moves)
    cuts = [move for move in moves if move.kind == "feed" and move.spindle == uses_spindle]
    legs = zip(imported.waypoints, np.linalg.norm(np.diff(waypoints, axis=0), axis=1), strict=False)
    ours = np.array([(length, length / w["speed_limit"]) for w, length in legs if not w.get("travel")]).sum(0)
    assert ours == pytest.approx([sum(move.length for move in cuts), sum(move.time for move in cuts)], rel=2e-3)


@pytest.mark.parametrize("name", ["arcspiral.ngc", "jsdc-laser.gcode", "plasmatest.ngc", "smooth_curves.gcode"])
def test_samples_agree_with_rs274(shared, import_file, table, rs274, tmp_path, name):
    check_against_rs274(shared / "samples/gcode" / name, import_file, table, rs274, tmp_path)


PROGRAMS = {
    "radii": "G21 G64 P0.02\nG1 X10 F900\nG2 X20 R8\nG3 X30 R-8\nG2 X40 R-6\nG3 X50 R5\nx6 0 y.5R+9.",
    "circles": "G0 X5 Y5\nG2 I3 F600\nG3 X5 Y5 J-2 P2\nG90.1 G2 X9 Y5 I7 J5\nG91.1 G91 G3 X2 Y2 I2",
    "inches": "G20 G91\nG1 X1 F40\nY1\nG21\nX-5 F500\nG90 G20 X0 Y2 (both\tunits) ; and modes",
    "inverse-time": "G93\nG1 X10 F30\nG2 X20 I5 F12\nG94 G1 Y10 F300",
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_programs_agree_with_rs274(import_file, table, rs274, tmp_path, name):
    (tmp_path / "program.ngc").write_text(PROGRAMS[name])
    check_against_rs274(tmp_path / "program.ngc", import_file, table, rs274, tmp_path)
