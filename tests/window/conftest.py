"""Fixtures for the tests that drive the real window."""

import tempfile
from pathlib import Path

import pytest
from window.projects import robot


@pytest.fixture(scope="session")
def desktop():
    pytest.importorskip("gi", reason="python3-gi is absent")
    from window.desktop import Desktop, list_missing_programs

    if missing := list_missing_programs():
        pytest.skip(f"{', '.join(missing)} absent")
    # A socket's path must be short, which pytest's own folders are not.
    with tempfile.TemporaryDirectory(prefix="cornu-") as folder, Desktop(Path(folder)) as started:
        yield started


@pytest.fixture
def launch(desktop, build, tmp_path):
    """Starts the program with these files, and gives a driver.App once it has settled."""
    from window.driver import App

    home = tmp_path / "home"
    home.mkdir()
    started = []

    def start(*files, **options):
        started.append(App(desktop, build, home, *files, **options))
        return started[-1].wait_until_ready()

    yield start
    for app in started:
        crashed = app.process.poll() not in (None, 0, -9)
        app.kill()
        assert not crashed, app.log.read_text()


@pytest.fixture
def project_file(write_project):
    """A differential drive through (0, 0), (3, 1) and (5, 4)."""
    return write_project(robot())


@pytest.fixture
def app(launch, project_file):
    """The program with that project open."""
    return launch(project_file)
