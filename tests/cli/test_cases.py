"""The projects with known answers, through the command line and the independent checker."""

import json
from pathlib import Path

import pytest

CASES = Path(__file__).resolve().parent.parent / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))


@pytest.fixture
def project(request, name):
    """A case whose map is a public sample stays with the samples."""
    path = CASES / f"{name}.cornu"
    return path if path.exists() else request.getfixturevalue("shared") / "cases" / path.name


@pytest.mark.parametrize("name", EXPECTED)
def test_known_answer(cli, project, name):
    expected = EXPECTED[name]
    done = cli("check", project, "--json", status=expected["status"])
    assert expected.get("says", "") in done.stderr.replace(str(project), "")
    if expected["status"] == 2:
        assert done.stdout == ""
        return
    report = json.loads(done.stdout)
    assert report["ok"] == (expected["status"] == 0)
    assert report["ok"] or report["problems"][0]["message"]
    for key in expected.keys() & {"duration", "length"}:
        low, high = expected[key]
        assert low <= report[key] <= high


@pytest.mark.parametrize("name", [name for name, expected in EXPECTED.items() if expected["status"] == 0])
def test_trajectory(cli, check_trajectory, project, name, tmp_path):
    cli("plan", project, "--period", cli.check(project)["duration"] / 5000, "-o", tmp_path / "out.csv")
    check_trajectory(project, tmp_path / "out.csv")


@pytest.mark.parametrize("name", ["blocked", "depot"])
def test_route_finds_a_way(cli, project, name, tmp_path):
    cli("route", project, "-o", tmp_path / "free.cornu")
    assert cli.check(tmp_path / "free.cornu")["clearance"]["least_gap"] > 0


@pytest.mark.parametrize("name", ["differential", "car", "omni", "gantry", "scara", "arm"])
def test_version_1_plans(cli, root, name):
    assert all(report["ok"] for report in cli.check(root / f"tests/version-1/{name}.cornu", "--all"))
