"""Runs the commands of docs/papers.md, and checks the table under each against what they print."""

import json
import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/papers.md").read_text(encoding="utf-8")
RERUNS = re.findall(r"```sh\n([^`]*)```\n\n((?:\|.*\n)+)", PAGE)

# The optimal timings stop this close to the optimum, so a better search may move a figure by as much.
SOLVER_SLACK = 0.004

COLUMNS = {
    "Variant": lambda plan, first: plan["name"],
    "Keeps the limits": lambda plan, first: "yes" if plan["ok"] else "no",
    "Length (m)": lambda plan, first: plan["length"],
    "Duration (s)": lambda plan, first: plan["duration"],
    "Relative to the first": lambda plan, first: plan["duration"] / first["duration"],
    "Shorter than the first (%)": lambda plan, first: 100 * (1 - plan["duration"] / first["duration"]),
    "Peak curvature (1/m)": lambda plan, first: plan["peak_curvature"],
    "Peak speed (m/s)": lambda plan, first: plan["limits"]["speed"]["peak"],
    "Peak acceleration (m/s²)": lambda plan, first: plan["peak_acceleration"],
    "Deviation of acceleration (m/s²)": lambda plan, first: plan["acceleration_deviation"],
    "Peak jerk (m/s³)": lambda plan, first: plan["peak_jerk"] or "∞",
    "Energy (J)": lambda plan, first: plan["total_energy"],
    "Tracking error (m)": lambda plan, first: plan["tracking_error"],
    "Wait": lambda plan, first: f"{plan['interruptions'][0]['resume'] - plan['interruptions'][0]['standstill']:g} s",
    "Time left (s)": lambda plan, first: plan["interruptions"][0]["time_left"],
    "Least time for the rest (s)": lambda plan, first: plan["interruptions"][0]["least_time"],
}


def list_plans(cli, commands):
    plans = []
    for command in commands.splitlines():
        printed = json.loads(cli(*shlex.split(command)[1:], "--json", cwd=ROOT).stdout)
        plans += printed if isinstance(printed, list) else [printed]
    return plans


def test_every_command_has_a_table_and_every_project_a_command():
    assert len(RERUNS) == PAGE.count("```sh")
    projects = list((ROOT / "data/papers").iterdir())
    assert len(projects) == 5
    for project in projects:
        assert any(f"compare data/papers/{project.name}" in commands for commands, _ in RERUNS)


@pytest.mark.parametrize(("commands", "table"), RERUNS, ids=[Path(text.split()[2]).stem for text, _ in RERUNS])
def test_the_figures_are_what_the_commands_print(cli, commands, table):
    headings, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines())
    plans = list_plans(cli, commands)
    for row, plan in zip(rows, plans, strict=True):
        for heading, cell in zip(headings, row, strict=True):
            if heading == "Method":
                assert all(timing == plan["timing"] for timing in re.findall("`(.*)`", cell))
            elif not heading.startswith("Published"):
                value = COLUMNS[heading](plan, plans[0])
                if isinstance(value, str):
                    assert cell == value, (row[0], heading)
                else:
                    rounding = 0.6 * 10 ** -len(cell.partition(".")[2])
                    assert float(cell) == pytest.approx(value, abs=rounding, rel=SOLVER_SLACK), (row[0], heading)
