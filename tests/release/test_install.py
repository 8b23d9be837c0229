"""`meson install` into a staging folder, and what a user then finds there."""
import configparser
import json
import os
import re
import shlex
import subprocess
from xml.etree import ElementTree

import pytest

pytestmark = pytest.mark.repeats


def output_of(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    return done.stdout


def flags_in(text):
    return set(re.findall(r"^  (?:-h, )?(--[a-z0-9-]+)", text, re.MULTILINE))


def commands_in(text):
    listing = text.partition("Commands:\n")[2].partition("\n\n")[0]
    return [row.split()[0] for row in listing.splitlines()]


@pytest.fixture
def prefix(oledqc, tmp_path_factory):
    """The staged prefix. `oledqc` runs the installed program from here on."""
    stage = tmp_path_factory.getbasetemp() / "staged install"
    if not stage.exists():
        subprocess.run(["meson", "install", "--no-rebuild", "--quiet", "--destdir", stage],
                       cwd=oledqc.build, check=True)
    [program] = stage.glob("**/bin/oledqc")
    oledqc.path = str(program)
    return program.parent.parent


def manual(prefix, name):
    return output_of("groff", "-man", "-ww", "-Tutf8", "-P-cbou", "-rLL=400n",
                     prefix / "share" / "man" / "man1" / f"{name}.1")


def complete(oledqc, prefix, *words):
    script = ('. "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _oledqc; '
              'printf "%s\\n" "${COMPREPLY[@]}"')
    return output_of("bash", "-c", script, "bash",
                     prefix / "share/bash-completion/completions/oledqc", oledqc.path, *words,
                     env=oledqc.env).split()


def test_the_installed_program_tests_and_stores_a_unit(oledqc, prefix):
    assert oledqc.json("test", "--module", "UT-0206-P05", "--serial", "S1")["verdict"] == "pass"
    oledqc.run("verify")


def test_the_app_speaks_chinese_from_a_moved_prefix(oledqc, prefix):
    env = {**oledqc.env, "LANGUAGE": "zh_CN"}
    assert re.search("--fullscreen +[\u4e00-\u9fff]",
                     output_of(prefix / "bin/oledqc-ui", "--help", env=env))


def test_the_desktop_file_names_an_installed_program_and_icon(prefix):
    [path] = (prefix / "share/applications").iterdir()
    assert "error" not in output_of("desktop-file-validate", path)
    entry = configparser.ConfigParser(interpolation=None)
    entry.read(path, encoding="utf-8")
    assert os.access(prefix / "bin" / entry["Desktop Entry"]["Exec"], os.X_OK)
    assert (prefix / f"share/icons/hicolor/scalable/apps/{entry['Desktop Entry']['Icon']}.svg"
            ).is_file()


def test_the_appstream_data_is_valid_and_names_this_release(oledqc, prefix):
    [path] = (prefix / "share/metainfo").iterdir()
    output_of("appstreamcli", "validate", "--no-net", path, env=oledqc.env)
    component = ElementTree.parse(path)
    assert (prefix / "share/applications" / component.findtext("launchable")).is_file()
    assert oledqc.run("--version").stdout.split()[1] == component.find("*/release").get("version")


def test_the_udev_rules_open_the_three_bridges_and_usbtmc_and_no_other_device(prefix):
    text = (prefix / "lib/udev/rules.d/60-oledqc.rules").read_text()
    rule, instruments = [line for line in text.splitlines() if line and not line.startswith("#")]
    assert instruments.startswith('SUBSYSTEM=="usbmisc", KERNEL=="usbtmc[0-9]*", ')
    assert {'ATTR{idVendor}=="0403"', 'ATTR{idProduct}=="6010|6011|6014"', 'MODE="0660"',
            'GROUP="plugdev"', 'TAG+="uaccess"'} <= set(rule.split(", "))


def test_the_timer_s_service_delivers_the_outbox(oledqc, prefix):
    assert (prefix / "lib/systemd/user/oledqc-sync.timer").is_file()
    service = (prefix / "lib/systemd/user/oledqc-sync.service").read_text()
    program, *args = shlex.split(re.search("^ExecStart=(.*)", service, re.MULTILINE)[1])
    assert oledqc.path.endswith(program)
    drop, config = oledqc.folder / "drop", oledqc.folder / ".config/oledqc"
    drop.mkdir()
    config.mkdir(parents=True)
    (config / "station.ini").write_text((prefix / "share/oledqc/stations/virtual-four.ini")
                                        .read_text() + f"\n[mes]\nurl = {drop.as_uri()}\n"
                                        "allow_simulated = true\n")
    oledqc.run("test", "--module", "UT-0206-P05", "--serial", "S1")
    oledqc.run(*args)
    assert any(drop.iterdir())


def test_docs_examples_and_schemas_are_installed(oledqc, prefix):
    for source, target in [("docs", "doc/oledqc"), ("docs/reference", "doc/oledqc/reference"),
                           ("examples", "doc/oledqc/examples"),
                           ("data/stations", "oledqc/stations"),
                           ("data/schema/json", "oledqc/schema")]:
        names = {path.name for path in (oledqc.root / source).glob("*.*")}
        assert names and names <= set(os.listdir(prefix / "share" / target))


def test_the_package_has_the_program_s_version(oledqc):
    project = json.loads((oledqc.build / "meson-info/intro-projectinfo.json").read_text())
    changelog = (oledqc.root / "debian/changelog").read_text()
    assert changelog.startswith(f"oledqc ({project['version']}) ")


def test_the_man_page_has_every_command_with_its_flags(oledqc, prefix):
    page = manual(prefix, "oledqc")
    sections = dict(re.findall(r"^   (\S.*)\n((?: {4}.*\n|\n)*)", page, re.MULTILINE))
    top = oledqc.run("--help").stdout
    assert all(flag in page for flag in flags_in(top))
    waiting = commands_in(top)
    assert "lot" in waiting
    while waiting:
        name = waiting.pop()
        text = oledqc.run(*name.split(), "--help").stdout
        described = set(re.findall(r"^ {7}(--[a-z0-9-]+)", sections[name], re.MULTILINE))
        assert flags_in(text) - flags_in(top) <= described, name
        waiting += [f"{name} {word}" for word in commands_in(text)]


def test_the_app_s_man_page_has_its_flags(oledqc, prefix):
    assert (set(re.findall("--[a-z-]+", manual(prefix, "oledqc-ui")))
            == flags_in(output_of(prefix / "bin/oledqc-ui", "--help", env=oledqc.env)))


def test_completion_offers_what_the_help_names(oledqc, prefix):
    assert complete(oledqc, prefix, "") == commands_in(oledqc.run("--help").stdout)
    assert (set(complete(oledqc, prefix, "lot", "open", "L1", "--"))
            == flags_in(oledqc.run("lot", "open", "--help").stdout))


@pytest.mark.parametrize("words, offered", [
    (["lot", "op"], ["open"]),
    (["test", "--module", "UT"], ["UT-0206-P05"]),
    (["test", "--module", "=", "UT"], ["UT-0206-P05"]),
    (["test", "--db", ""], []),
])
def test_completion_follows_the_words_before(oledqc, prefix, words, offered):
    assert complete(oledqc, prefix, *words) == offered
