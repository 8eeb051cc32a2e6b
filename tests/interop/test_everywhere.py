"""Every public sample plans, and no file depends on the locale."""

import shutil
import subprocess

import pytest
from interop.motions import MOTIONS, changed

EXPORTS = {
    "forwards": ["wpilib", "choreo", "pathplanner", "ros-path", "mcap", "vda5050", "vda5050-3", "tum", "c-header"],
    "arm": ["ros-joint-trajectory", "gcode", "urscript"],
}
IMPORTS = {
    "a.ngc": "g21 g64 p0.05\ng0 x1.5 y2.5\ng2 x3.5 i1. f250.5\ng4 p0.5\n",
    "a.svg": '<svg width="1.5IN" viewBox="0 0 2.5 2.5"><circle r=".75" transform="matrix(1.5 0 0 1 .5 0)"/></svg>',
    "a.path": "x,y,TANGENT X,TANGENT Y,FIXED THETA,REVERSED\n0.5,-1.5,1.5,0,TRUE,TRUE\n-2.5,-1,1.5,0.5,TRUE,TRUE\n",
}


@pytest.fixture(scope="module", params=["de_DE", "tr_TR"])
def locale(request, tmp_path_factory):
    folder, name = tmp_path_factory.mktemp("locale"), f"{request.param}.UTF-8"
    command = ["localedef", "-i", request.param, "-f", "UTF-8", folder / name]
    if not shutil.which("localedef") or subprocess.run(command, capture_output=True).returncode != 0:
        pytest.skip(f"the locale {name} cannot be compiled")
    environment = {"LOCPATH": str(folder), "LC_ALL": name}
    assert subprocess.check_output(["/usr/bin/printf", "%.1f", "1"], env=environment) == b"1,0"
    return environment


def test_exports_ignore_the_locale(export, locale):
    for name, formats in EXPORTS.items():
        motion = changed(MOTIONS[name], name="Iris in İzmir")
        for format_id in formats:
            assert export(motion, format_id, env=locale).data == export(motion, format_id).data, format_id


def test_imports_ignore_the_locale(export, import_file, locale, tmp_path):
    sources = [export(MOTIONS["omni"], format_id).path for format_id in ("wpilib", "choreo", "pathplanner")]
    for name, text in IMPORTS.items():
        sources.append(tmp_path / name)
        sources[-1].write_text(text)
    for source in sources:
        assert import_file(source, env=locale).path.read_bytes() == import_file(source).path.read_bytes(), source


@pytest.mark.parametrize("folder", ["gcode", "svg", "pathplanner", "pathweaver", "choreo", "racetrack"])
def test_every_sample_imports_and_plans(cli, shared, import_file, folder):
    files = [f for f in (shared / "samples" / folder).iterdir() if f.suffix != ".chor" and f.name != "pathweaver.json"]
    assert files
    for file in files:
        assert cli.check(import_file(file).path)["ok"], file
