"""Each claim that a lesson makes. The texts are read from the source, and a number that no test checks is a failure."""

import csv
import io
import json
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SOURCE = (ROOT / "src/app/lessons/lessons.c").read_text(encoding="utf-8")
NUMBER = r"\d+(?:\.\d+)?"


def read_text(name):
    steps = re.search(rf"{name.replace('-', '_')}_steps\[\] = \{{(.*?)\n\}};", SOURCE, re.S)[1]
    texts = re.findall(r'N_\(((?:\s*"[^"]*")+)\)', steps)
    return " ".join("".join(re.findall(r'"([^"]*)"', text)) for text in texts).replace(r"\n\n", " ")


class Lesson:
    """Plans a lesson's project after some changes, each a KEY=JSON."""

    def __init__(self, cli, name):
        self.cli, self.file = cli, ROOT / f"data/lessons/{name}.cornu"
        self.project = json.loads(self.file.read_text(encoding="utf-8"))
        self.limits, self.route = self.project["limits"], self.project["routes"][0]
        self.text = read_text(name)
        self.unchecked = {number.start() for number in re.finditer(NUMBER, self.text)}

    def says(self, phrase, *values):
        """The text has this phrase, with each value in place of a {}, rounded to the digits shown."""
        found = re.search(re.escape(phrase).replace(r"\{\}", f"({NUMBER})"), self.text)
        assert found, phrase
        for shown, value in zip(found.groups(), values, strict=True):
            assert float(shown) == pytest.approx(value, abs=0.6 * 10 ** -len(shown.partition(".")[2])), found[0]
        self.unchecked -= set(range(*found.span()))

    def run(self, command, changes, *options):
        done = self.cli(command, self.file, *(f"--set={change}" for change in changes), *options, status=None)
        assert done.returncode in (0, 1), done.stderr
        return done.stdout

    def check(self, *changes):
        return json.loads(self.run("check", changes, "--json"))

    def compare(self, *changes):
        return {row["name"]: row for row in json.loads(self.run("compare", changes, "--json"))}

    def savings(self, *changes):
        return json.loads(self.run("compare", changes, "--json", "--why"))[0]["savings"]

    def samples(self, *changes):
        table = csv.DictReader(io.StringIO(self.run("plan", changes, "--force", "--period=0.005")))
        return [{key: float(value) for key, value in row.items()} for row in table]


@pytest.fixture
def lesson(cli, request):
    """The lesson that the test is named after."""
    opened = Lesson(cli, request.node.name.removeprefix("test_").replace("_", "-"))
    yield opened
    assert not [opened.text[max(at - 20, 0) : at + 20] for at in opened.unchecked]


def peak(report, limit):
    return report["limits"][limit]["peak"]


def largest_step(samples, key):
    return max(abs(after[key] - before[key]) for before, after in zip(samples, samples[1:], strict=False))


def list_dips(samples, below):
    """The samples at which the speed is least within each stretch below a speed, but for the start and the end."""
    stretches = [[]]
    for sample in samples:
        if sample["speed"] < below:
            stretches[-1].append(sample)
        elif stretches[-1]:
            stretches.append([])
    return [min(stretch, key=lambda sample: sample["speed"]) for stretch in stretches[1:-1]]


def test_every_lesson_has_a_project_and_a_test():
    listed = set(re.findall(r'^ *\{"([a-z-]+)", N_', SOURCE, re.M))
    assert len(listed) >= 8
    assert listed == {path.stem for path in (ROOT / "data/lessons").iterdir()}
    assert all("test_" + name.replace("-", "_") in globals() for name in listed)


def test_timings(lesson):
    assert lesson.check()["timing"] == "trapezoid"
    trapezoid, s_curve, optimal = lesson.compare().values()
    assert not trapezoid["ok"] and trapezoid["limits"]["jerk"]["unbounded"]
    assert s_curve["ok"] and optimal["ok"]
    assert largest_step(lesson.samples("timing.method=s-curve"), "acceleration") < 0.02
    for plan in (trapezoid, s_curve):
        assert plan["limits"]["lateral_acceleration"]["usage"] > 0.99
        lesson.says(
            "at {} m/s, where {} m/s is allowed, and take about {} s",
            peak(plan, "speed"),
            lesson.limits["speed"],
            plan["duration"],
        )
    (dip,) = list_dips(lesson.samples("timing.method=jerk-optimal"), 1.5)
    assert dip["curvature"] > 0.5
    lesson.says("only for the bend, and takes {} s", optimal["duration"])

    trapezoid, s_curve, optimal = lesson.compare("limits.lateral_acceleration=null").values()
    assert s_curve["duration"] <= optimal["duration"] and not trapezoid["ok"]
    for plan in (s_curve, optimal):
        lesson.says("both take {} s. The trapezoid’s {} s", plan["duration"], trapezoid["duration"])


def test_jerk(lesson):
    plan, limits = lesson.check(), lesson.limits
    sudden = lesson.check("limits.jerk=null", "timing.method=trapezoid")["duration"]
    lesson.says("drives {} m at up to {} m/s and {} m/s²", plan["length"], limits["speed"], limits["acceleration"])
    lesson.says("would take {} s if", sudden)
    lesson.says("limit of {} m/s³ it takes {} s", limits["jerk"], plan["duration"])
    changing = [abs(sample["jerk"]) for sample in lesson.samples() if abs(sample["acceleration"]) > 1e-6]
    assert min(changing) == pytest.approx(limits["jerk"])

    times = {jerk: lesson.check(f"limits.jerk={jerk}")["duration"] for jerk in (1, 2, 10)}
    for jerk, time in times.items():
        assert time - sudden == pytest.approx(limits["acceleration"] / jerk)
    lesson.says("Jerk to 2 m/s³ and the move takes {} s. At 10 m/s³ it takes {} s", times[2], times[10])
    assert largest_step(lesson.samples("limits.jerk=10"), "acceleration") < 0.06

    gentle = lesson.check("limits.jerk=0.25")
    lesson.says("0.25 m/s³. The move takes {} s", gentle["duration"])
    lesson.says("peaks at {} m/s²", peak(gentle, "acceleration"))
    stronger = lesson.check("limits.jerk=0.25", f"limits.acceleration={2 * limits['acceleration']}")
    assert stronger["duration"] == pytest.approx(gentle["duration"])


def test_phase_plane(lesson):
    limits, samples, binding = lesson.limits, lesson.samples(), []
    for sample in samples[1:-1]:
        usage = {
            "acceleration": sample["acceleration"] / limits["acceleration"],
            "braking": -sample["acceleration"] / limits["deceleration"],
            "speed": sample["speed"] / limits["speed"],
            "lateral": abs(sample["curvature"]) * sample["speed"] ** 2 / limits["lateral_acceleration"],
        }
        binding += [limit for limit, share in usage.items() if share > 0.98][:1]
    assert len(binding) > 0.97 * len(samples)  # the solver's grid leaves a little slack here and there
    assert list(dict.fromkeys(binding)) == ["acceleration", "speed", "braking", "lateral"]

    lesson.says("Drag waypoint 3 towards waypoint 1")
    tighter = lesson.samples("waypoints[2].x=6", "waypoints[2].y=2.7")
    assert list_dips(tighter, 1.3)[0]["speed"] < 0.8 * list_dips(samples, 1.3)[0]["speed"]

    lesson.says("Speed limit to 4 m/s")
    assert lesson.savings()["speed"] > 0.1
    assert peak(lesson.check("limits.speed=4"), "speed") < 4
    assert lesson.savings("limits.speed=4")["speed"] == pytest.approx(0, abs=0.005)


def test_curvature(lesson):
    arcs, quintic = lesson.compare().values()
    samples = lesson.samples()
    assert largest_step(samples, "curvature") == pytest.approx(arcs["peak_curvature"])
    lesson.says("stops {} times", arcs["forced_stops"])
    assert len(list_dips(samples, 0.01)) == arcs["forced_stops"]
    assert largest_step(samples, "left_speed") < 0.01

    on_paper = lesson.samples("limits.wheel_acceleration=null")
    assert not list_dips(on_paper, 0.5) and largest_step(on_paper, "left_speed") > 0.2

    assert quintic["ok"] and quintic["forced_stops"] == 0
    assert largest_step(lesson.samples("curve.method=corner-quintic"), "curvature") < 0.05
    for plan in (arcs, quintic):
        lesson.says("at the same {} m", plan["waypoint_distance"])
    lesson.says("takes {} s instead of {} s", quintic["duration"], arcs["duration"])


def test_clothoid(lesson):
    rows = lesson.compare()
    gentle, sharp, fastest = rows["σ = 1"], rows["σ = 20"], rows["Fastest"]
    lesson.says("Sharpness from {} to 20", lesson.route["curve"]["sharpness"])
    assert not gentle["problems"]
    # A sharper turn is shorter, so the lengths show where the fastest sharpness lies.
    assert sharp["length"] < fastest["length"] < gentle["length"]
    lesson.says("σ = 1 takes {} s, and σ = 20 takes {} s", gentle["duration"], sharp["duration"])
    lesson.says("between them, at {} s", fastest["duration"])

    lesson.says("the dip in the speed of σ = 20")
    (dip,) = list_dips(lesson.samples("curve.sharpness=20"), 0.6)
    assert 0 < dip["heading"] < 0.05

    lesson.says("Now σ = 20 beats σ = 1")
    rows = lesson.compare("limits.wheel_acceleration=null")
    assert rows["σ = 20"]["duration"] < rows["σ = 1"]["duration"]


def test_energy(lesson):
    bezier, hermite = lesson.compare().values()
    for variant in lesson.route["variants"]:
        lesson.says("both with a tangent length of {} m", variant["curve"]["tangent_length"])
    lesson.says("the shorter, {} m against {} m", hermite["length"], bezier["length"])
    assert hermite["duration"] < bezier["duration"]
    samples = lesson.samples("curve.method=hermite")
    assert min(abs(samples[end]["curvature"]) for end in (0, -1)) > 5 * bezier["peak_curvature"]
    lesson.says("needs about {} J, and the Hermite curve {} J", bezier["total_energy"], hermite["total_energy"])
    lesson.says("loses {} times as much to heat", hermite["energy"]["heat"] / bezier["energy"]["heat"])

    lesson.says("Hermite curve with a tangent length of 3 m")
    same = ("curve.method=hermite", "curve.tangent_length=3")
    for one, other in zip(lesson.samples(*same), lesson.samples(), strict=True):
        assert (one["x"], one["y"]) == pytest.approx((other["x"], other["y"]), abs=1e-9)
    assert lesson.check(*same)["energy"]["total"] == pytest.approx(bezier["total_energy"])


def test_corners(lesson):
    exact, fine, coarse = lesson.compare().values()
    lesson.says("that is {} stops", exact["forced_stops"])
    round_end = 0.0705  # m; the x beyond which the outline is made of short lines
    assert sum(waypoint["x"] > round_end for waypoint in lesson.route["waypoints"]) > exact["forced_stops"] / 2
    lesson.says("short lines. It takes {} s", exact["duration"])
    lesson.says("by just {} mm and it takes {} s", 1000 * fine["waypoint_distance"], fine["duration"])
    assert fine["forced_stops"] == 0

    lesson.says("A tolerance of {} mm", 1000 * coarse["waypoint_distance"])
    assert coarse["waypoint_distance"] == pytest.approx(20 * fine["waypoint_distance"])
    lesson.says("down to {} s", coarse["duration"])
    lesson.says("between 0.1 mm and 2 mm, and watch the dips in the speed. Leave it at 2 mm")
    tight, wide = lesson.samples("curve.tolerance=0.0001"), lesson.samples()
    assert list_dips(wide, 0.1)[0]["speed"] > 3 * list_dips(tight, 0.1)[0]["speed"]

    def time_on_round_end(samples):
        times = [sample["t"] for sample in samples if sample["x"] > round_end + 0.01]
        return times[-1] - times[0]

    assert time_on_round_end(wide) == pytest.approx(time_on_round_end(tight), rel=0.03)
    assert time_on_round_end(lesson.samples("timing.window=1")) > 1.5 * time_on_round_end(wide)
    lesson.says(
        "Window to 1: the tool crawls round the end, and takes {} s", lesson.check("timing.window=1")["duration"]
    )
    lesson.says("A window of 10 is as good")
    assert lesson.check("timing.window=10")["duration"] == pytest.approx(coarse["duration"])


def test_deadline(lesson):
    plan, deadline = lesson.check(), lesson.route["deadline"]
    lesson.says("could arrive in {} s", lesson.check("deadline=null", "interruptions=[]")["duration"])
    lesson.says("deadline of {} s", deadline)
    (stop,) = plan["interruptions"]
    before = max(sample["speed"] for sample in lesson.samples() if sample["t"] < stop["at"])
    lesson.says("at {} m/s instead of {} m/s", before, lesson.limits["speed"])
    lesson.says("After {} s, someone", stop["at"])
    lesson.says("its path for {} s", stop["standstill"] - stop["at"])
    lesson.says("waits for {} s", stop["resume"] - stop["standstill"])
    lesson.says("leaves {} s for a stretch that needs at least {} s", stop["time_left"], stop["least_time"])
    lesson.says("speeds up to {} m/s", peak(plan, "speed"))
    assert plan["ok"] and plan["duration"] == pytest.approx(deadline)

    longest = deadline - stop["standstill"] - stop["least_time"]
    lesson.says("a wait of up to {} s", longest)
    assert lesson.check(f"interruptions[0].wait={longest - 0.05}")["ok"]
    late = lesson.check("interruptions[0].wait=8")
    lesson.says("wait to 8 s. The forklift arrives {} s late", late["duration"] - deadline)
    assert "late" in late["problems"][0]["message"]
    assert peak(late, "speed") == pytest.approx(lesson.limits["speed"], rel=1e-4)


def test_joints(lesson):
    plan, limits = lesson.check(), lesson.limits
    lesson.says("here to {} m/s", limits["speed"])
    (dip,) = list_dips(lesson.samples(), 0.45)
    assert abs(dip["x"]) < 0.1
    lesson.says("at its full {} rad/s", limits["joint_speed"][0])
    assert abs(dip["qd1"]) == pytest.approx(limits["joint_speed"][0], rel=0.01)

    lesson.says("Speed limit to 5 m/s")
    lesson.says("would reach {} m/s", peak(lesson.check("limits.speed=5"), "speed"))
    assert max(abs(sample["qd1"]) for sample in lesson.samples("limits.joint_speed=null")) > limits["joint_speed"][0]

    lesson.says("set Y to 0.3 m")
    farther = ("waypoints[0].y=0.3", "waypoints[1].y=0.3")
    moved = lesson.check(*farther)
    assert max(moved["limits"]["joint_speed"]["usage"]) < 0.99
    assert not list_dips(lesson.samples(*farther), 0.499)
    lesson.says("falls from {} s to {} s", plan["duration"], moved["duration"])
