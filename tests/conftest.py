"""Fixtures for the tests that drive the built programs."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


class Cli:
    """Runs cornu-cli. Each call checks the exit status."""

    def __init__(self, program):
        self.program = program

    def __call__(self, *arguments, status=0, env=None, text=True, **options):
        environment = {**os.environ, "LC_ALL": "C.UTF-8", "LANGUAGE": "", "G_DEBUG": "fatal-warnings", **(env or {})}
        command = [str(self.program), *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, text=text, env=environment, timeout=300, **options)
        assert status is None or done.returncode == status, f"{command} exited {done.returncode}: {done.stderr}"
        return done

    def check(self, *arguments, status=0):
        return json.loads(self("check", *arguments, "--json", status=status).stdout)


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def build():
    return Path(os.environ.get("CORNU_BUILD", ROOT / "_build")).resolve()


@pytest.fixture(scope="session")
def cli(build):
    return Cli(build / "src/cli/cornu-cli")


@pytest.fixture(scope="session")
def shared():
    """The public samples beside the checkout."""
    folder = ROOT.parent / "shared"
    if not (folder / "samples").is_dir():
        pytest.skip("../shared is absent")
    return folder


@pytest.fixture(scope="session")
def check_trajectory(shared):
    """Asserts that the independent checker accepts a CSV as a trajectory of a project."""

    def check(project, csv, *options):
        command = [sys.executable, shared / "tools/check-trajectory", project, csv, *options]
        done = subprocess.run(command, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr

    return check


@pytest.fixture
def write_project(tmp_path):
    """Writes a dictionary as a project file and returns its path."""

    def write(project, name="project.cornu"):
        path = tmp_path / name
        path.write_text(json.dumps({"cornu": 1, **project}), encoding="utf-8")
        return path

    return write
