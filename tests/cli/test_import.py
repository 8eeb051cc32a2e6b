"""Tables and projects through `import`, the schema, and the caps on input."""

import json
import resource

import jsonschema
import pytest

TABLE = "name;X (mm);Y (mm);Heading [°]\r\nTür;0;0;0\r\n;1500,5;250;90\r\n"
WAYPOINTS = [{"x": 0, "y": 0, "heading_deg": 0, "name": "Tür"}, {"x": 1.5005, "y": 0.25, "heading_deg": 90}]
CAR = ["vehicle.type=car", "vehicle.wheelbase=2.7", "limits.speed=50", "limits.acceleration=6"]
CAR += ["limits.lateral_acceleration=9", "limits.steering_angle_deg=35", "limits.steering_rate=1"]


def imported(cli, path, *options):
    return json.loads(cli("import", path, "-o", "-", *options).stdout)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(cli, tmp_path, encoding):
    (tmp_path / "dock.txt").write_bytes(TABLE.encode(encoding))
    (route,) = imported(cli, tmp_path / "dock.txt")["routes"]
    assert (route["name"], route["waypoints"]) == ("dock", WAYPOINTS)


@pytest.mark.parametrize("command", ["import", "plan", "route"])
def test_never_writes_over_the_table(cli, tmp_path, command):
    table = tmp_path / "dock.csv"
    table.write_bytes(TABLE.encode())
    assert "being read" in cli(command, table, "-o", table, status=2).stderr
    assert table.read_bytes() == TABLE.encode()


def test_map_stays_in_reach(cli, root, tmp_path):
    cli("import", root / "tests/version-1/differential.cornu", "-o", tmp_path / "moved.cornu")
    assert cli.check(tmp_path / "moved.cornu")["ok"]


@pytest.mark.parametrize(
    ("name", "count", "length"),
    [
        ("tum_Norisring", 460, 2296),
        ("f1tenth_Spielberg_centerline", 864, 343.3),
        ("f1tenth_Spielberg_raceline", 1691, 338.1),
    ],
)
def test_circuits_are_closed(cli, shared, name, count, length):
    path = shared / f"samples/racetrack/{name}.csv"
    (route,) = imported(cli, path)["routes"]
    assert (route["closed"], len(route["waypoints"])) == (True, count)
    assert cli.check(path)["length"] == pytest.approx(length, rel=1e-3)


def test_lap_as_a_car(cli, shared, check_trajectory, tmp_path):
    circuit = shared / "samples/racetrack/tum_Norisring.csv"
    options = [word for assignment in CAR for word in ("--set", assignment)]
    cli("import", circuit, "-o", tmp_path / "lap.cornu", *options)
    cli("plan", circuit, "-o", tmp_path / "lap.csv", "--period", 0.005, *options)
    check_trajectory(tmp_path / "lap.cornu", tmp_path / "lap.csv")


@pytest.mark.parametrize(
    "name", ["outer-wheel", "in-and-out", "square", "spin", "out-and-back", "far-from-origin", "star"]
)
def test_own_trajectory(cli, root, tmp_path, name):
    project = root / f"tests/cases/{name}.cornu"
    cli("plan", project, "-o", tmp_path / "out.csv", "--period", 0.017)
    assert cli.check(tmp_path / "out.csv")["length"] == pytest.approx(cli.check(project)["length"], rel=2e-3)


def test_own_trajectory_keeps_gear_and_wait(cli, root, tmp_path):
    cli("plan", root / "tests/cases/in-and-out.cornu", "-o", tmp_path / "out.csv")
    assert cli.check(tmp_path / "out.csv")["duration"] == pytest.approx(7.5, abs=0.05)


@pytest.fixture(scope="module")
def validator(root):
    schema = json.loads((root / "data/cornu.schema.json").read_text(encoding="utf-8"))
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def test_schema_takes_the_projects_that_open(validator, root):
    paths = [path for folder in ("tests/cases", "tests/version-1", "data") for path in (root / folder).rglob("*.cornu")]
    refused = {path.stem for path in paths if not validator.is_valid(json.loads(path.read_text(encoding="utf-8")))}
    assert refused == {"zero-speed", "misspelt-limit"}


@pytest.mark.parametrize(
    "change",
    [
        {"cornu": 2},
        {"vehicle": {"type": "car"}},
        {"limits": {"speed": 1}},
        {"limits": {"speed": 1, "acceleration": 1, "axis_speed": [1, 1]}},
        {"obstacles": [{}]},
        {"routes": []},
        {"routes": [{"waypoints": [{"x": 1}]}]},
        {"routes": [{"waypoints": [], "curve": {"method": "wiggle"}}]},
    ],
)
def test_schema_refuses_what_does_not(cli, validator, root, write_project, change):
    project = json.loads((root / "tests/cases/line.cornu").read_text()) | change
    assert not validator.is_valid(project)
    cli("check", write_project(project), status=2)


def within_caps():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


def project_text(route_member):
    head = '{"cornu": 1, "vehicle": {"type": "omni"}, "limits": {"speed": 1, "acceleration": 1}, "routes": [{'
    return head + route_member + "}]}"


TOO_MUCH = {
    "depth": (lambda: project_text('"a": ' + "[" * 1000000), "nested"),
    "values": (lambda: project_text('"a": [' + "0," * 12000000 + "0]"), "more than 12000000 values"),
    "waypoints": (lambda: project_text('"waypoints": [' + '{"x":1,"y":2},' * 1000000 + "{}]"), "at most 1000000"),
    "zones": (lambda: project_text('"zones": [' + "{}," * 3000000 + "{}]"), "at most 10000"),
    "rows": (lambda: "x,y\n" + "1,2\n" * 5000000, "more than 1000000 rows"),
    "words": (lambda: ("a," * 16000 + "\n") * 200, "none of the known formats"),
    "columns": (lambda: "x,y\n1,2" + ",3" * 5000000, "more cells"),
}


@pytest.mark.parametrize("name", TOO_MUCH)
def test_too_much_is_refused(cli, tmp_path, name):
    make, says = TOO_MUCH[name]
    (tmp_path / "big").write_text(make())
    assert says in cli("check", tmp_path / "big", status=2, preexec_fn=within_caps).stderr
    (tmp_path / "big").unlink()


def test_too_large_a_file_is_refused(cli, tmp_path):
    with (tmp_path / "big.cornu").open("wb") as stream:
        stream.truncate((256 << 20) + 1)
    assert "256 MB" in cli("check", tmp_path / "big.cornu", status=2, preexec_fn=within_caps).stderr


def test_many_waypoints_are_normal(cli, tmp_path):
    points = [{"x": i / 7, "y": i % 13 / 3, "note": i} for i in range(100000)]
    (tmp_path / "big.cornu").write_text(project_text(f'"waypoints": {json.dumps(points)}'))
    done = cli("import", tmp_path / "big.cornu", "-o", "-", preexec_fn=within_caps)
    assert json.loads(done.stdout)["routes"][0]["waypoints"] == points
    assert len(done.stderr.splitlines()) == 1
