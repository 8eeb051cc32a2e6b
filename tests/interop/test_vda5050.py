"""Orders keep the official schemas and the rules that those leave out, and their NURBS follow the path."""

import json
import re

import numpy as np
import pytest
from interop.motions import MOBILE, NASTY, changed, event, gap_between, point, positions, wrap

interpolate = pytest.importorskip("scipy.interpolate")

VERSIONS = {"vda5050": ("order-2.1.0", "maxSpeed"), "vda5050-3": ("order-3.0.0-main", "maximumSpeed")}


def nurbs(edge):
    curve = edge["trajectory"]
    knots, points, degree = curve["knotVector"], curve["controlPoints"], curve["degree"]
    assert len(knots) == len(points) + degree + 1
    assert knots == sorted(knots)
    assert knots.count(0) == knots.count(1) == degree + 1
    assert all(knots.count(knot) <= degree for knot in knots if 0 < knot < 1)
    return interpolate.BSpline(knots, [(p["x"], p["y"]) for p in points], degree)


def place(node):
    return node["nodePosition"]["x"], node["nodePosition"]["y"]


def unknown_keys(value, schema, root):
    """The schemas accept any key, so that a misspelt speed cap would pass."""
    if "$ref" in schema:
        _, group, name = schema["$ref"].split("/")
        schema = root[group][name]
    if isinstance(value, list):
        return [key for item in value for key in unknown_keys(item, schema["items"], root)]
    if not isinstance(value, dict):
        return []
    known = schema["properties"]
    return [k for key in value for k in (unknown_keys(value[key], known[key], root) if key in known else [key])]


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize("name", ["forwards", "backwards", "corner", "omni"])
def test_schema(export, shared, name, version):
    jsonschema = pytest.importorskip("jsonschema")
    schema = json.loads((shared / f"samples/vda5050/{VERSIONS[version][0]}.schema.json").read_text())
    motion = changed(MOBILE[name])
    motion["routes"][0]["waypoints"][0]["name"] = "start"
    order = json.loads(export(motion, version).data)
    jsonschema.Draft202012Validator(schema).validate(order)
    assert unknown_keys(order, schema, schema) == []


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize("name", MOBILE)
def test_edges_follow_the_path_within_the_limits(export, table, name, version):
    order, ours = json.loads(export(MOBILE[name], version).data), table(MOBILE[name])
    nodes, edges = order["nodes"], order["edges"]
    assert [node["sequenceId"] for node in nodes] == list(range(0, 2 * len(edges) + 1, 2))
    assert [edge["sequenceId"] for edge in edges] == list(range(1, 2 * len(edges), 2))
    assert len({node["nodeId"] for node in nodes}) == len(nodes)
    u = np.linspace(0, 1, 200)
    assert gap_between(np.vstack([nurbs(edge)(u) for edge in edges]), positions(ours)) < 2e-4
    assert sum(edge["length"] for edge in edges) == pytest.approx(ours["s"][-1])
    for node, row in [(nodes[0], 0), (nodes[-1], -1)]:
        assert abs(wrap(node["nodePosition"]["theta"] - ours["heading"][row])) < 1e-8

    s = 0
    for edge, start, end in zip(edges, nodes, nodes[1:], strict=False):
        curve, cap = nurbs(edge), edge[VERSIONS[version][1]]
        assert np.abs(curve([0, 1]) - [place(start), place(end)]).max() < 1e-7
        if version == "vda5050":
            assert (edge["startNodeId"], edge["endNodeId"]) == (start["nodeId"], end["nodeId"])
        inside = (ours["s"] > s + 1e-6) & (ours["s"] < s + edge["length"] - 1e-6)
        s += edge["length"]
        assert 0.7 * np.abs(ours["speed"][inside]).max() < cap <= 1.5
        if edge["orientationType"] == "TANGENTIAL":
            assert cap**2 * np.abs(ours["curvature"][inside]).max() < 1.01
            assert (edge["orientation"] > 3) == (ours["speed"][inside].mean() < 0)


def test_zones_and_the_reverse_speed_cap_their_edges(export):
    order = json.loads(export(MOBILE["zone"], "vda5050").data)
    assert [place(node)[0] for node in order["nodes"]] == pytest.approx([0, 1, 2, 4])
    assert order["edges"][1]["maxSpeed"] == pytest.approx(0.4)
    backwards = [edge for edge in json.loads(export(MOBILE["car"], "vda5050").data)["edges"] if edge["orientation"]]
    assert max(edge["maxSpeed"] for edge in backwards) == pytest.approx(0.5)


def test_names_stay_text_and_events_get_a_node(export):
    waypoints = [point(0, 0), point(4, 0, name=NASTY, wait=1)]
    motion = changed(MOBILE["zone"], name=NASTY, waypoints=waypoints, events=[event(NASTY, 3, 0)])
    out = export(motion, "vda5050", serial_number=NASTY)
    order = json.loads(out.data)
    assert re.fullmatch(r"[\w.:-]+", order["orderId"], re.A)
    assert order["serialNumber"] == order["nodes"][-1]["nodeDescription"] == NASTY
    actions = [(place(node), action["actionType"]) for node in order["nodes"] for action in node["actions"]]
    assert actions == [((3, 0), NASTY)]
    assert "no stops or waits" in out.messages


def test_a_turn_on_the_spot_is_one_node(export):
    order = json.loads(export(changed(MOBILE["corner"], waypoints=[point(1, 2, 0), point(1, 2, 90)]), "vda5050").data)
    assert order["edges"] == []
    assert order["nodes"][0]["nodePosition"]["theta"] == pytest.approx(np.pi / 2)


@pytest.mark.parametrize("version", VERSIONS)
def test_a_node_has_the_heading_that_its_waypoint_asks_for(export, version):
    motion = changed(MOBILE["corner"], waypoints=[point(0, 0, 0), point(5, 0, 90), point(10, 0, 0)])
    out = export(motion, version)
    assert [node["nodePosition"]["theta"] for node in json.loads(out.data)["nodes"]] == pytest.approx([0, np.pi / 2, 0])
    assert "on the spot at" not in out.messages
    for at, number in [(0, 2), (1, 2), (2, 4)]:
        twice = changed(motion)
        twice["routes"][0]["waypoints"].insert(at + 1, point(5 * at, 0, -60))
        twice["routes"][0]["waypoints"] += [point(10, 0, 30)] * (at == 2)
        assert f"turns on the spot at waypoint {number} are left out" in export(twice, version).messages
