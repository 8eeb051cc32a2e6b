"""The German translation: complete, well formed, and spoken by the command line."""

import gettext
import re
import subprocess
from xml.etree import ElementTree

import pytest

SOURCES = ["src/**/*.[ch]", "ui/**/*.ui", "data/**/*.desktop.in*", "data/**/*.metainfo.xml*", "data/**/*.gschema.xml*"]
# Those of meson's glib preset.
KEYWORDS = ["_", "N_", "C_:1c,2", "NC_:1c,2", "g_dcgettext:2", "g_dngettext:2,3", "g_dpgettext2:2c,3"]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def template(root, tmp_path_factory):
    """The messages of every source file, whether POTFILES lists it or not."""
    path = tmp_path_factory.mktemp("template") / "cornu.pot"
    files = [file.relative_to(root) for pattern in SOURCES for file in sorted(root.glob(pattern))]
    keywords = [f"--keyword={keyword}" for keyword in KEYWORDS]
    run("xgettext", "--from-code=UTF-8", "--add-location=file", *keywords, "-o", path, *files, cwd=root)
    return path


@pytest.fixture(scope="module")
def merged(root, template):
    """de.po as a translator would get it today."""
    return run("msgmerge", "--quiet", "--no-fuzzy-matching", root / "po/de.po", template)


@pytest.fixture(scope="module")
def german(root, tmp_path_factory):
    path = tmp_path_factory.mktemp("catalogue") / "cornu.mo"
    run("msgfmt", "-o", path, root / "po/de.po")
    with path.open("rb") as file:
        return gettext.GNUTranslations(file)


def test_potfiles_lists_every_file_with_messages(root, template):
    places = re.findall(r"^#: (.*)", template.read_text(encoding="utf-8"), re.MULTILINE)
    assert set((root / "po/POTFILES").read_text().split()) == set(" ".join(places).split())


@pytest.mark.parametrize("kind", ["--untranslated", "--only-fuzzy", "--only-obsolete"])
def test_no_message_is_left_behind(merged, kind):
    assert run("msgattrib", kind, input=merged) == ""


def test_formats_plurals_and_mnemonics_match(merged, tmp_path):
    run("msgfmt", "--check", "--check-accelerators=_", "-o", tmp_path / "cornu.mo", "-", input=merged)


def test_it_says_that_it_is_machine_made(german):
    assert german.info()["last-translator"] == "Machine translation"


def test_keys_and_options_stay_as_they_are(merged, german):
    english = re.findall(r'^msgid "(.+)"', run("msgcat", "--no-wrap", "-", input=merged), re.MULTILINE)
    pattern = r"(?<=“)[a-z0-9_]+(?=”)|--[a-z]+"
    literals = [(word, message) for message in english for word in re.findall(pattern, message)]
    assert len(literals) > 50
    assert [(word, message) for word, message in literals if word not in german.gettext(message)] == []


def test_the_mnemonics_of_a_menu_differ(root, german):
    for menu in ElementTree.parse(root / "ui/menus.ui").iter("menu"):
        labels = [german.gettext(label.text) for label in menu.iterfind(".//attribute[@translatable]")]
        letters = re.findall("_(.)", " ".join(labels).lower())
        assert len(letters) == len(set(letters)), labels


def test_the_command_line_speaks_german(cli, build, root, tmp_path):
    if subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8"]).returncode != 0:
        pytest.skip("the locale sources are absent")
    env = {"LOCPATH": str(tmp_path), "LC_ALL": "de_DE.UTF-8", "CORNU_LOCALEDIR": str(build / "po")}
    assert "Aufruf: cornu-cli BEFEHL" in cli("--help", env=env).stdout
    assert "Diese Kurve verwenden" in cli("plan", "--help", env=env).stdout

    project = root / "data/examples/forklift.cornu"
    report = cli("check", project, env=env).stdout
    assert "ist in Ordnung" in report
    assert re.search(r"Dauer +\d+,\d+ s", report)
    assert "muss größer als 0 sein" in cli("check", project, "--set", "limits.speed=0", env=env, status=2).stderr
