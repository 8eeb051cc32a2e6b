"""What the contract says of the commands: options, statuses, reports and what is left alone on failure."""

import json
import os
import resource
import subprocess

import pytest

COLUMNS = "t,s,x,y,heading,curvature,speed,acceleration,jerk,yaw_rate,vx,vy"


@pytest.fixture
def cases(root):
    return root / "tests/cases"


@pytest.fixture
def line(cases):
    """10 m in 7 s: 2 s up to 2 m/s, 3 s level and 2 s down."""
    return cases / "line.cornu"


@pytest.fixture
def two_routes(write_project):
    def route(name, length):
        return {"name": name, "waypoints": [{"x": 0, "y": 0}, {"x": length, "y": 0}]}

    routes = [route("Tür", 1), route("../far", 4)]
    return write_project({"vehicle": {"type": "gantry"}, "limits": {"speed": 1, "acceleration": 1}, "routes": routes})


def rows_of(text):
    return [[float(cell) for cell in row.split(",")] for row in text.splitlines()[1:]]


def test_csv_rows(cli, line):
    text = cli("plan", line, "--period", 0.3, text=False).stdout.decode()
    assert text.startswith(COLUMNS + ",left_speed,right_speed\n")
    assert "\r" not in text
    rows = rows_of(text)
    assert [row[0] for row in rows] == pytest.approx([0.3 * i for i in range(25)], abs=1e-12)
    assert rows[5][2] == pytest.approx(1.5**2 / 2, rel=1e-6)
    assert rows[-1][1:] == [10, 10] + [0] * 11
    assert len(rows_of(cli("plan", line).stdout)) == 351


def test_moving_end_has_its_true_time(cli, line):
    last = rows_of(cli("plan", line, "--period", 0.7, "--set", "end_speed=2").stdout)[-1]
    assert (last[0], last[6]) == pytest.approx((6, 2), rel=1e-6)


def test_report(cli, line):
    report = cli.check(line, "--timing", "trapezoid", "--curve", "polyline")
    assert (report["ok"], report["curve"], report["timing"], report["problems"]) == (True, "polyline", "trapezoid", [])
    assert (report["duration"], report["length"]) == pytest.approx((7, 10))
    assert report["plan_seconds"] >= 0
    speed = report["limits"]["speed"]
    assert (speed["limit"], speed["peak"]) == pytest.approx((2, 2))
    assert 2 - 1e-6 <= speed["at"] <= 5 + 1e-6
    assert "7 s" in cli("check", line).stdout


def test_report_of_unbounded_peaks(cli, two_routes):
    limits = cli.check(two_routes, "--timing", "trapezoid", "--set", "limits.axis_jerk=[5, 6]", status=1)["limits"]
    jerk = limits["axis_jerk"]
    assert (jerk["limit"], jerk["peak"], jerk["unbounded"], len(jerk["at"])) == ([5, 6], [None, 0], True, 2)
    assert "unbounded" not in limits["speed"]


def test_report_of_everything_else(cli, root):
    project = root / "tests/version-1/differential.cornu"
    report = cli.check(project, "--track")
    assert [event["name"] for event in report["events"]] == ["horn"]
    assert report["interruptions"][0]["resume"] == pytest.approx(report["interruptions"][0]["standstill"] + 2)
    assert report["clearance"]["least_gap"] > 0.1
    assert report["energy"]["total"] > report["energy"]["heat"] > 0
    assert 0 < report["tracking"]["rms_position"] <= report["tracking"]["peak_position"]
    text = cli("check", project, "--track").stdout
    assert all(word in text for word in ("horn", "Interruption", "Least gap", "Energy", "Tracking error"))


def test_route_keys_go_to_the_chosen_route(cli, two_routes):
    assert cli.check(two_routes, "--route", "../far", "--set", "waypoints[1].x=6")["length"] == pytest.approx(6)
    assert (
        json.loads(cli("check", two_routes, "--route", "Tür", "--json", env={"LC_ALL": "C"}).stdout)["route"] == "Tür"
    )


def test_another_vehicle_sheds_only_the_files_limits(cli, cases):
    as_car = ["check", cases / "outer-wheel.cornu", "--set", "vehicle.wheelbase=1", "--set", "vehicle.type=car"]
    assert "“wheel_speed” does not fit" in cli(*as_car).stderr
    assert "no such limit" in cli(*as_car, "--set", "limits.wheel_speed=1", status=2).stderr


def test_all_routes(cli, two_routes, tmp_path):
    (tmp_path / "out").mkdir()
    pattern = tmp_path / "out/{route}.csv"
    cli("plan", two_routes, "--all", "-o", pattern, "--set", "deadline=3", status=1)
    assert not list((tmp_path / "out").iterdir())
    cli("plan", two_routes, "--all", "-o", pattern)
    ends = {path.name: rows_of(path.read_text())[-1][2] for path in (tmp_path / "out").iterdir()}
    assert ends == {"Tür.csv": 1, "_._far.csv": 4}


@pytest.mark.parametrize(("name", "status"), [("too-tight", 1), ("one-waypoint", 1), ("zero-speed", 2), ("absent", 2)])
def test_failure_leaves_the_output(cli, cases, tmp_path, name, status):
    out = tmp_path / "out.csv"
    assert "out of date" not in cli("plan", cases / f"{name}.cornu", "-o", out, status=status).stderr
    assert not out.exists()
    out.write_text("old")
    assert "out of date" in cli("plan", cases / f"{name}.cornu", "-o", out, status=status).stderr
    assert out.read_text() == "old"
    assert cli("plan", cases / f"{name}.cornu", status=status).stdout == ""


def test_no_route_is_good_without_its_map(cli, line):
    report = cli.check(line, "--set", "map.file=absent.yaml", status=1)
    assert "absent.yaml" in report["problems"][0]["message"]


def test_force(cli, cases):
    done = cli("plan", cases / "too-tight.cornu", "--force")
    assert done.stdout.startswith(COLUMNS)
    assert "warning: This trajectory breaks" in done.stderr
    cli("plan", cases / "one-waypoint.cornu", "--force", status=1)


def test_full_disk(cli, line, tmp_path):
    out = tmp_path / "out.csv"
    out.write_text("old")
    done = cli(
        "plan", line, "-o", out, status=2, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (99, 99))
    )
    assert "cannot be written" in done.stderr
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.csv", "old")]


def test_streams(cli, line, tmp_path):
    expected = cli("plan", line, "--period", 1).stdout
    assert cli("plan", "-", "--period", 1, "-o", "-", input=line.read_text()).stdout == expected
    log = tmp_path / "log"
    log.write_text("before\n")
    with log.open("a") as stream:
        subprocess.run([cli.program, "plan", line, "--period", "1", "-o", "/dev/stdout"], stdout=stream, check=True)
    assert log.read_text() == "before\n" + expected
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    cli("plan", line, "--period", 1, "-o", tmp_path / "pipe")
    assert os.read(reader, 65536).decode() == expected
    os.close(reader)


@pytest.mark.parametrize(("name", "start"), [("a.svg", b"<?xml"), ("a.PDF", b"%PDF"), ("a.png", b"\x89PNG")])
def test_figures(cli, line, tmp_path, name, start):
    cli("plan", line, "-o", tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)


def test_figure_options(cli, cases):
    figure = ["plan", cases / "outer-wheel.cornu", "--format", "svg", "--size", "640x400"]
    svgs = {cli(*figure, *options).stdout for options in ([], ["--show", "scene"], ["--layers", "grid,comb"])}
    assert len(svgs) == 3
    assert all('viewBox="0 0 640 400"' in svg for svg in svgs)


@pytest.mark.parametrize(
    ("options", "says"),
    [
        (["-o", "out.json"], "wpilib"),
        (["-o", "out.yaml"], "ros-path"),
        (["-o", "out.docx"], "--format"),
        (["-o", "absent/out.csv"], "cannot be written"),
        (["--format", "cvs"], "csv"),
        (["--format", "urscript"], "does not fit"),
        (["--period", "0"], "--period"),
        (["--period", "fast"], "--period"),
        (["--period", "1e-6"], "rows"),
        (["--curve", "qintic"], "“quintic”"),
        (["--timing", "best"], "--timing"),
        (["--route", "other"], "The routes are: line"),
        (["--set", "limits.sped=1"], "“speed”"),
        (["--from", "mcap"], "cornu"),
        (["--layers", "grid,brush"], "comb"),
        (["--size", "640"], "640x400"),
        (["--all"], "{route}"),
        (["--fast"], "--help"),
        (["second.cornu"], "Usage"),
    ],
)
def test_bad_usage(cli, line, tmp_path, options, says):
    done = cli("plan", line, *options, status=2, cwd=tmp_path)
    assert says in done.stderr
    assert done.stdout == ""
    assert not list(tmp_path.iterdir())


def test_help_and_version(cli):
    assert cli("--version").stdout.startswith("cornu-cli 0.")
    for command in ("plan", "check", "import", "route", "methods"):
        assert command in cli("--help").stdout
        assert f"cornu-cli [OPTION…] {command}" in cli(command, "--help").stdout
    assert "Usage" in cli(status=2).stderr
    assert "“plan”" in cli("pan", status=2).stderr


def test_methods(cli):
    methods = json.loads(cli("methods", "--json").stdout)
    ids = {kind: [entry["id"] for entry in entries] for kind, entries in methods.items()}
    assert {"quintic", "reeds-shepp"} <= set(ids["curves"])
    assert {"csv", "mcap", "png"} <= set(ids["formats"])
    keeps = {timing["id"]: timing["limits"] for timing in methods["timings"]}
    assert "jerk" in keeps["s-curve"]
    assert "jerk" not in keeps["trapezoid"]
    text = cli("methods").stdout
    assert all(f"\n  {name} " in text for names in ids.values() for name in names)


def test_needs_no_toolkit(cli):
    assert "gtk" not in subprocess.run(["ldd", cli.program], capture_output=True, text=True, check=True).stdout


def test_names_cannot_steer_the_terminal(cli, line):
    assert "\x1b" not in cli("check", line, "--set", r'name="\u001b[2J"').stdout


def test_a_stray_start_joints_on_a_route_still_opens(cli, write_project):
    """It is an unknown key there, which files may hold with any value."""
    route = {"waypoints": [{"x": 0.3, "y": 0}, {"x": 0.3, "y": 0.1}], "start_joints": [0.1, 1.2]}
    vehicle = {"type": "scara", "link_lengths": [0.3, 0.25]}
    path = write_project({"vehicle": vehicle, "limits": {"speed": 1, "acceleration": 1}, "routes": [route]})
    assert "start_joints" in cli("check", path).stderr
