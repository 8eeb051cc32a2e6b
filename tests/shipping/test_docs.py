"""The README and the manual: their commands run, and their links lead somewhere."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def list_commands(page):
    blocks = re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)
    return [line for line in "".join(blocks).replace("\\\n", " ").splitlines() if line.startswith("cornu-cli ")]


# The papers' page has a test of its own, which also checks its figures.
@pytest.mark.parametrize("page", [p for p in PAGES if list_commands(p) and p.stem != "papers"], ids=lambda p: p.stem)
def test_commands_run(page, cli, tmp_path):
    for folder in ("data", "tests"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    # Stand-ins for the reader's own files.
    for name in ("dock.cornu", "auto.cornu"):
        shutil.copy(ROOT / "data/examples/delivery-robot.cornu", tmp_path / name)
    (tmp_path / "part.ngc").write_text("G21 G90\nG1 X10 Y0 F600\nG1 Y10\nM2\n")
    (tmp_path / "deploy/choreo").mkdir(parents=True)

    env = {**os.environ, "PATH": f"{cli.program.parent}:{os.environ['PATH']}"}
    for command in list_commands(page):
        done = subprocess.run(["bash", "-c", command], cwd=tmp_path, env=env, capture_output=True, text=True)
        assert done.returncode == 0, f"{command}\n{done.stderr}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(), flags=re.DOTALL)
    targets = [target.split("#")[0] for target in re.findall(r"\]\(([^)]+)\)", prose) if "://" not in target]
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in PAGES[0].read_text()] == []
