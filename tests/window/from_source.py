"""Builds and installs from the release tarball and from a fresh clone, then uses what was installed.

Each is a whole build of the last commit, so .ci/run names this file and build-aux/test leaves it out.
"""

import shutil
import subprocess

import pytest


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def make_tarball_source(source, folder):
    run("meson", "setup", folder / "dist", source, "-Dtests=false")
    run("meson", "dist", "-C", folder / "dist", "--no-tests", "--formats", "gztar")
    shutil.unpack_archive(next(folder.glob("dist/meson-dist/*.tar.gz")), folder / "unpacked")
    return next(folder.glob("unpacked/*"))


@pytest.fixture(params=["clone", "tarball"])
def prefix(request, root, tmp_path):
    work = tmp_path / "work"
    source = work / "clone"
    run("git", "clone", "--quiet", root, source)
    if request.param == "tarball":
        source = make_tarball_source(source, work)
    run("meson", "setup", work / "build", source, "--prefix", tmp_path / "prefix", "-Dtests=false", "-Doptimization=0")
    run("meson", "install", "-C", work / "build")
    shutil.copy(work / "build/config.h", tmp_path)
    shutil.rmtree(work)
    return tmp_path / "prefix"


@pytest.fixture
def build(prefix, tmp_path):
    """Points the driver at the installed program."""
    (tmp_path / "src/app").mkdir(parents=True)
    (tmp_path / "src/app/cornu").symlink_to(prefix / "bin/cornu")
    return tmp_path


def test_an_example_opens_and_exports(launch, prefix, tmp_path):
    example = prefix / "share/cornu/examples/forklift.cornu"
    app = launch(example)
    app.export(tmp_path / "window.csv")
    run(prefix / "bin/cornu-cli", "plan", example, "-o", tmp_path / "command.csv")
    rows = (tmp_path / "command.csv").read_text().splitlines()
    assert rows[0].startswith("t,s,x,y,heading") and len(rows) > 100
    assert (tmp_path / "window.csv").read_text().splitlines() == rows
