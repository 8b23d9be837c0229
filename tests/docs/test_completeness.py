"""What the program knows, the manual lists and draws."""
import re
from xml.etree import ElementTree

import pytest
from manual_pages import PAGES, ROOT

pytestmark = pytest.mark.repeats


def spans_of(name):
    return " ".join(next(page for page in PAGES if page.path.name == name).spans())


def missing(words, page):
    assert len(words) > 3
    return sorted(set(words) - set(re.findall(r"[\w-]+", spans_of(page))))


@pytest.mark.parametrize("source, pattern", [("causes.c", r'{ "(\w+)", N_'),
                                             ("caveats.c", r'{ QC_CAVEAT_\w+, "(\w+)"')])
def test_every_word_of_a_result_is_explained(source, pattern):
    words = re.findall(pattern, (ROOT / "tests_seq/record" / source).read_text())
    assert missing(words, "results.md") == []


def test_every_command_is_listed(oledqc):
    commands = re.findall(r"^  ([a-z]+) +[A-Z]", oledqc.run("--help").stdout, re.M)
    assert missing(commands, "commands.md") == []


def test_the_kit_is_drawn_as_the_doctor_checks_it(oledqc):
    """Each group of the picture is one wire, with its name between its two ends."""
    kit = oledqc.json("doctor", "--wiring", "--station", ROOT / "data/stations/kit.ini")
    wires = re.findall(r"│ +(\S+) ├── (\w+) ─+┤ (.*?) +│", kit["drawing"])
    picture = ElementTree.parse(ROOT / "docs/images/kit-wiring.svg")
    drawn = [tuple(group.itertext()) for group in picture.findall("{*}g")]
    assert len(wires) > 10 and sorted(drawn) == sorted(wires)
