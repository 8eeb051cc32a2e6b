"""cornu-cli compare."""

import csv
import json
import xml.etree.ElementTree as ElementTree

import pytest

CORNER = [{"x": 0, "y": 0}, {"x": 8, "y": 0}, {"x": 8, "y": 8}]


def car(**route):
    limits = {"speed": 2, "acceleration": 1, "lateral_acceleration": 0.5, "steering_angle_deg": 40}
    return {"vehicle": {"type": "car", "wheelbase": 1}, "limits": limits, "routes": [{"waypoints": CORNER, **route}]}


def compare(cli, *arguments, status=0):
    return json.loads(cli("compare", *arguments, "--json", status=status).stdout)


def test_each_pair_has_the_figures_of_check(cli, write_project):
    path = write_project(car())
    rows = compare(cli, path, "--curves", "quintic,polyline,corner-arc", "--timings", "trapezoid,auto")
    assert [row["ok"] for row in rows] == [True, True, False, False, True, True]
    for row in rows:
        curve, timing = row["name"].split(" + ")
        alone = cli.check(path, "--curve", curve, "--timing", timing, status=None)
        del alone["plan_seconds"]
        assert {key: row[key] for key in alone} == alone
    fastest = min((row for row in rows if row["ok"]), key=lambda row: row["duration"])
    assert [row for row in rows if "duration" in row["best"]] == [fastest]


def test_status_is_1_only_when_no_variant_is_good(cli, write_project):
    done = cli("compare", write_project(car()), "--curves", "polyline", "--json", status=1)
    assert json.loads(done.stdout)[0]["ok"] is False
    assert "waypoint 2" in done.stderr.lower()


@pytest.mark.parametrize(
    "arguments, says",
    [
        (["--curves", "quintic,klothoid"], "clothoid"),
        (["--timings", ""], "--timings"),
        (["--curves", "all", "-o", "x.svg"], "at most 8"),
        (["-o", "x.doc"], ".svg"),
    ],
)
def test_bad_usage(cli, write_project, tmp_path, arguments, says):
    assert says in cli("compare", write_project(car()), *arguments, status=2, cwd=tmp_path).stderr
    assert not list(tmp_path.glob("x.*"))


def test_pinned_names_stay_text(cli, write_project, tmp_path):
    names = ['=1+1,"a"', "<b>&"]
    variants = [{"name": name, "curve": {"method": "corner-arc", "tolerance": i + 1}} for i, name in enumerate(names)]
    path = write_project(car(variants=variants))
    rows = compare(cli, path, "--why", "--track", "-o", tmp_path / "table.csv")
    assert [row["name"] for row in rows] == names
    assert [row["waypoint_distance"] for row in rows] == pytest.approx([1, 2])
    assert all(0 < row["tracking_error"] < 0.5 and row["savings"]["speed"] > 0 for row in rows)

    table = list(csv.DictReader((tmp_path / "table.csv").read_text().splitlines()))
    assert [line["name"] for line in table] == ["'" + names[0], names[1]]
    assert [float(line["duration"]) for line in table] == pytest.approx([row["duration"] for row in rows], rel=1e-14)
    assert table[0]["peak_jerk"] == "unbounded"

    for suffix, start in ((".svg", b"<?xml"), (".pdf", b"%PDF"), (".png", b"\x89PNG")):
        cli("compare", path, "--why", "-o", tmp_path / f"figure{suffix}")
        assert (tmp_path / f"figure{suffix}").read_bytes().startswith(start)
    assert ElementTree.parse(tmp_path / "figure.svg").getroot().tag.endswith("svg")
