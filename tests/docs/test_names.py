"""The commands, flags, files and links that the manual names exist, run or not."""
import re

import pytest
from manual_pages import PAGES, ROOT

pytestmark = pytest.mark.repeats

FLAG = r"(?<![\w-])--[a-z][a-z0-9-]*"
CALL = re.compile(r"(?:^|[ (]|build/)(?:oledqc|scripts/run) +(.*?)(?= [|&#>]|;|$)")
OTHER_PROGRAMS_NAMES = {"SQLITE_TMPDIR", "Set_Display_Clock"}
FOLDERS = "|".join(path.parent.name for path in ROOT.glob("*/meson.build")) + "|scripts|examples"


class Help:
    """What `--help` says, for the program and each command under it."""

    def __init__(self, oledqc):
        self.oledqc = oledqc
        self.texts = {}

    def text(self, *path):
        if path not in self.texts:
            self.texts[path] = self.oledqc.run(*path, "--help").stdout
        return self.texts[path]

    def commands(self, *path):
        table = re.search(r"^Commands:\n(.*?)\n\n", self.text(*path), re.M | re.S)
        return re.findall(r"^  (\S+)", table[1], re.M) if table else []

    def unknown(self, arguments):
        """The words and flags that the command does not take."""
        words = re.sub(r"'[^']*'|\"[^\"]*\"", "TEXT", arguments).split()
        path = []
        for word in words:
            if word not in self.commands(*path):
                usage = self.text(*path).splitlines()[1]
                takes_a_name = re.search(r"\] +(?!COMMAND)\S", usage)
                if self.commands(*path) and re.fullmatch("[a-z][a-z-]*", word) and not takes_a_name:
                    return [word]
                break
            path.append(word)
        known = re.findall(FLAG, self.text(*path))
        return [flag for flag in re.findall(FLAG, " ".join(words)) if flag not in known]


def calls(page, commands):
    """The arguments of each call of oledqc. A code span may leave the program's name out."""
    lines = [command.text.replace("\\\n", " ") for block in page.blocks()
             for command in block.commands()]
    for text in lines + page.spans():
        yield from CALL.findall(text)
    yield from (span for span in page.spans() if span.split()[0] in commands and "=" not in span)


def test_commands_and_their_flags_exist(oledqc):
    help = Help(oledqc)
    found = [(page.name, call) for page in PAGES for call in calls(page, help.commands())]
    assert len(found) > 150
    assert [(*each, wrong) for each in found if (wrong := help.unknown(each[1]))] == []
    assert help.unknown("lot opne L1") == ["opne"] and help.unknown("lot list --size 3")


def test_flags_that_stand_alone_exist(oledqc):
    """The man pages hold the help of every command."""
    manuals = [path.read_text() for path in oledqc.build.glob("packaging/*.1")]
    others = [path.read_text() for pattern in ("examples/*.py", "benchmarks/*.py")
              for path in ROOT.glob(pattern)]
    known = set(re.findall(FLAG, re.sub(r"\\f.|\\", "", " ".join(manuals + others))))
    assert [(page.name, span) for page in PAGES for span in page.spans()
            if re.match(FLAG, span) and not known.issuperset(re.findall(FLAG, span))] == []


def test_files_of_the_project_exist():
    """A name with capitals in it stands for many."""
    named = [(page.name, path) for page in PAGES for path in
             re.findall(rf"(?<![\w/.~-])(?:{FOLDERS})/[\w./*-]*\w",
                        "\n".join(page.spans() + [block.text for block in page.blocks()]))]
    assert len(named) > 50
    assert [(page, path) for page, path in named if path.islower() and not list(ROOT.glob(path))
            and not list(ROOT.glob(f"tests/**/{path.split('/')[-1]}.c"))] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    anchors = {each.path: each.anchors() for each in PAGES}
    assert [(str(path), anchor) for path, anchor in page.links()
            if not path.exists() or anchor and anchor not in anchors[path]] == []


def test_the_index_names_every_page():
    index = next(page for page in PAGES if page.name == "docs/README.md")
    listed = {path for path, _ in index.links()} | {index.path, ROOT / "README.md"}
    assert [page.name for page in PAGES if page.path not in listed] == []


def test_every_picture_is_shown_and_small():
    shown = {path for page in PAGES for path, _ in page.links()}
    assert [path.name for path in (ROOT / "docs/images").iterdir()
            if path not in shown or path.stat().st_size > 150_000] == []


def test_keys_and_variables_exist():
    """Each name with an underscore is in the code or the shipped data, whole or in the parts from
    which the code makes it: check_token_file is "check_", "token" and "_file"."""
    sources = " ".join(path.read_text(errors="replace") for folder in FOLDERS.split("|")
                       for path in (ROOT / folder).rglob("*") if path.parent.name != "docs"
                       if path.suffix in (".c", ".h", ".py", ".ini", ".sql", ".build", ".sh", "")
                       and path.is_file())
    known = set(re.findall(r"\w+", sources)) | OTHER_PROGRAMS_NAMES

    def is_known(name):
        start, _, end = name.removeprefix("check_").rpartition("_")
        return {name, name.removeprefix("check_")} & known or {start, f"_{end}"} <= known

    assert [(page.name, name) for page in PAGES for span in page.spans()
            for name in re.findall(r"(?<![\w/.-])[A-Za-z0-9]+_\w+(?<!_)(?![\w/.*])", span)
            if not is_known(name)] == []
