"""Reads the README, CONTRIBUTING.md and docs/ into blocks, code spans and links.

Comments, which a reader does not see, tell the tests how to treat the block below them:

    <!-- not run: needs hardware -->    or root, a server, a display...; flags are still checked
    <!-- file: NAME -->                 the block is saved as this file before the page goes on
    <!-- sequence -->                   an INI block is a station file, unless it is a sequence,
    <!-- profile: ID -->                or holds keys for this shipped profile
    <!-- station: NAME -->              or for this shipped station file
    <!-- given: COMMANDS -->            stands alone, and makes what the page takes for granted

A command exits with 0, unless its line has the comment "# exits N". A console block shows commands
after "$ ", with their output. There "..." stands for any text, or on its own line for any lines.
"""
import re
import textwrap
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
NOTES = ("not run", "file", "sequence", "profile", "station")
PIECE = re.compile(r"<!--\s*(?P<note>.*?)\s*-->"
                   r"|^ *```(?P<language>\w*)\n(?P<text>.*?)^ *```$", re.M | re.S)


@dataclass
class Command:
    text: str
    status: int
    shown: list


@dataclass
class Block:
    line: int
    language: str
    text: str
    notes: dict

    def commands(self):
        found = []
        for line in re.split(r"(?<!\\)\n", self.text.rstrip()):
            if self.language == "console" and not line.startswith("$ "):
                found[-1].shown.append(line)
            elif self.language in ("sh", "console") and line.strip():
                status = re.search(r"# exits (\d)", line)
                found.append(Command(line.removeprefix("$ "), int(status[1]) if status else 0, []))
        return found


class Page:
    def __init__(self, path):
        self.path = path
        self.name = str(path.relative_to(ROOT))
        self.text = path.read_text()
        self.prose = PIECE.sub("", self.text)

    def blocks(self):
        notes = {}
        for piece in PIECE.finditer(self.text):
            line = self.text.count("\n", 0, piece.start()) + 1
            word, _, rest = (piece["note"] or "").partition(":")
            if word == "given":
                yield Block(line, "sh", textwrap.dedent(rest).strip(), {})
            elif word:
                assert word in NOTES, f"{self.name}:{line}"
                notes[word] = rest.strip()
            else:
                yield Block(line, piece["language"], textwrap.dedent(piece["text"]), notes)
                notes = {}

    def spans(self):
        return [" ".join(span.split()) for span in re.findall(r"`([^`]+)`", self.prose)]

    def links(self):
        """(path, anchor) of each link and picture that stays inside the project."""
        targets = re.findall(r"\]\(([^):]+)\)", re.sub(r"`[^`]+`", "", self.prose))
        return [((self.path.parent / file).resolve() if file else self.path, anchor)
                for file, _, anchor in (target.partition("#") for target in targets)]

    def anchors(self):
        return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
                for heading in re.findall(r"^#+ (.*)", self.prose, re.M)}


PAGES = [Page(path) for path in (ROOT / "README.md", ROOT / "CONTRIBUTING.md",
                                 *sorted((ROOT / "docs").rglob("*.md")))]
