"""Fixtures for the tests that hand files to the robots' own software."""

import io
import json
import os
import re
import shutil
import subprocess
from types import SimpleNamespace

import pytest

np = pytest.importorskip("numpy")


@pytest.fixture
def export(cli, write_project, tmp_path):
    """Exports a project with these export settings. Gives the file's path and bytes, and the messages."""

    def run(project, format_id, status=0, env=None, **settings):
        path = tmp_path / f"test.{format_id}"
        options = [word for key, value in settings.items() for word in ("--set", f"export.{key}={json.dumps(value)}")]
        done = cli("plan", write_project(project), "--format", format_id, "-o", path, *options, status=status, env=env)
        return SimpleNamespace(path=path, data=path.read_bytes() if status == 0 else None, messages=done.stderr)

    return run


@pytest.fixture
def table(cli, write_project):
    """The trajectory's CSV columns, of a project or a file. By default the rows fall between those of an export."""

    def run(project, period=0.0037):
        path = write_project(project, "reference.cornu") if isinstance(project, dict) else project
        header, rows = cli("plan", path, "--format", "csv", "--period", period).stdout.split("\n", 1)
        return dict(zip(header.split(","), np.loadtxt(io.StringIO(rows), delimiter=",", ndmin=2).T, strict=True))

    return run


@pytest.fixture
def import_file(cli, tmp_path):
    """Imports a file. Gives the project, its route and waypoints, its path and the messages."""

    def run(path, status=0, env=None):
        out = tmp_path / "imported.cornu"
        done = cli("import", path, "-o", out, status=status, env=env)
        project = json.loads(out.read_text()) if status == 0 else None
        route = project and project["routes"][0]
        return SimpleNamespace(
            project=project, route=route, waypoints=route and route["waypoints"], path=out, messages=done.stderr
        )

    return run


@pytest.fixture
def rs274(tmp_path):
    """Runs LinuxCNC's interpreter. Gives the calls that it makes, as (name, arguments) pairs."""
    program = shutil.which(os.environ.get("CORNU_RS274", "rs274"))
    if program is None:
        pytest.skip("rs274 is absent; see build-aux/fetch-rs274")
    tools = tmp_path / "tools.tbl"
    tools.write_text("T1 P1 D0 Z0\n")

    def run(path):
        environment = {**os.environ, "HOME": str(tmp_path)}
        command = [program, "-t", tools, "-g", path]
        done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, env=environment, timeout=60)
        assert done.returncode == 0, done.stderr
        return [
            (name, text.split(", ")) for name, text in re.findall(r"^ *\d+ N\S+ +(\w+)\((.*)\)$", done.stdout, re.M)
        ]

    return run
