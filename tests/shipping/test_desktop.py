"""What `meson install` gives, checked by the desktop's own validators."""

import json
import os
import re
import shutil
import subprocess

import pytest


def run(*command, env=None, **options):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is absent")
    environment = {**os.environ, "LC_ALL": "C.UTF-8", **(env or {})}
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, env=environment, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


@pytest.fixture(scope="module")
def app_id(build):
    return re.search(r'CORNU_APPLICATION_ID "(.*)"', (build / "config.h").read_text())[1]


@pytest.fixture(scope="module")
def prefix(build, tmp_path_factory):
    stage = tmp_path_factory.mktemp("stage")
    run("meson", "install", "-C", build, "--no-rebuild", "--destdir", stage)
    return next(stage.glob("**/bin/cornu-cli")).parent.parent


def test_everything_is_installed(prefix, app_id):
    expected = [
        "bin/cornu",
        f"share/applications/{app_id}.desktop",
        "share/bash-completion/completions/cornu-cli",
        "share/cornu/cornu.schema.json",
        "share/cornu/examples/forklift.cornu",
        f"share/glib-2.0/schemas/{app_id}.gschema.xml",
        f"share/icons/hicolor/scalable/apps/{app_id}.svg",
        f"share/icons/hicolor/symbolic/apps/{app_id}-symbolic.svg",
        "share/man/man1/cornu.1",
    ]
    assert [name for name in expected if not (prefix / name).is_file()] == []


def test_the_command_line_does_not_link_gtk(prefix):
    libraries = run("ldd", prefix / "bin/cornu-cli").stdout
    assert "libglib" in libraries and "libgtk" not in libraries


def test_desktop_file(prefix, app_id):
    assert "error" not in run("desktop-file-validate", prefix / f"share/applications/{app_id}.desktop").stdout


def test_appstream_data(prefix, app_id):
    # Version 1 asks for a home page, and the project has none to name.
    is_old = " 0." in run("appstreamcli", "--version").stdout
    overrides = [] if is_old else ["--override=url-homepage-missing=info"]
    run("appstreamcli", "validate", "--no-net", *overrides, prefix / f"share/metainfo/{app_id}.metainfo.xml")


def test_settings_schema(prefix):
    run("glib-compile-schemas", "--strict", "--dry-run", prefix / "share/glib-2.0/schemas")


def test_a_project_has_its_mime_type(prefix, tmp_path):
    run("update-mime-database", prefix / "share/mime")
    env = {"XDG_DATA_DIRS": str(prefix / "share"), "XDG_DATA_HOME": str(tmp_path), "GIO_USE_VFS": "local"}
    info = run("gio", "info", "-a", "standard::content-type", prefix / "share/cornu/examples/forklift.cornu", env=env)
    assert "application/x-cornu+json" in info.stdout


def list_commands(cli):
    return re.findall(r"^  ([a-z]+) ", cli("--help").stdout, re.MULTILINE)


def test_the_manual_has_every_option(prefix, cli):
    for page in ("cornu.1", "cornu-cli.1"):
        assert run("groff", "-man", "-ww", "-z", prefix / "share/man/man1" / page).stderr == ""
    manual = (prefix / "share/man/man1/cornu-cli.1").read_text().replace("\\-", "-")
    options = {word for name in list_commands(cli) for word in re.findall(r"--[a-z-]+", cli(name, "--help").stdout)}
    assert len(options) > 10
    assert [word for word in [*list_commands(cli), *options] if word not in manual] == []


@pytest.mark.parametrize(
    "line, expected",
    [
        ("pl", ["plan"]),
        ("plan x --per", ["--period"]),
        ("plan x --curve corner-q", ["corner-quintic"]),
        ("plan x --format vda", ["vda5050", "vda5050-3"]),
        ("compare x --timings auto,s-", ["auto,s-curve"]),
    ],
)
def test_bash_completion(prefix, line, expected):
    script = 'source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
    script += '_cornu_cli "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}"'
    completion = prefix / "share/bash-completion/completions/cornu-cli"
    assert (
        run("bash", "-c", script, "-", completion, prefix / "bin/cornu-cli", *line.split()).stdout.split() == expected
    )


def test_flatpak_manifest(root, app_id, tmp_path):
    path = root / f"flatpak/{app_id}.json"
    manifest = json.loads(path.read_text())
    assert manifest["id"] == app_id
    assert not any("filesystem" in grant or "network" in grant for grant in manifest["finish-args"])
    shown = json.loads(
        run("flatpak-builder", "--show-manifest", path, env={"G_DEBUG": "fatal-warnings"}, cwd=tmp_path).stdout
    )
    assert [module["name"] for module in shown["modules"]] == ["gsl", "libyaml", "cornu"]
