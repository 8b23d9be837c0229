"""Fills a man page's template from the program's own --help, so that the two cannot differ.

Usage: man_page.py TEMPLATE PROGRAM VERSION
"""
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Help:
    usage: str
    summary: str
    commands: list[str]
    options: list[tuple[str, str]]


def read_help(program: Path, words: list[str]) -> Help:
    environment = {**os.environ, "LC_ALL": "C.UTF-8", "LANGUAGE": "", "XDG_CONFIG_HOME": os.devnull}
    text = subprocess.run([program, *words, "--help"], env=environment, check=True,
                          stdout=subprocess.PIPE, encoding="utf-8").stdout
    usage, *paragraphs = text.strip().split("\n\n")
    found = Help(" ".join(usage.split()[1:]).replace(" [OPTION…]", ""), "", [], [])
    for paragraph in paragraphs:
        heading, *rows = paragraph.splitlines()
        if heading == "Commands:":
            found.commands = [row.split()[0] for row in rows]
        elif heading.endswith("Options:"):
            found.options += re.findall(r"^  (-\S+(?: --\S+)?) +(.*)", paragraph, re.MULTILINE)
        else:
            found.summary += paragraph + "\n"
    return found


def roff(text: str) -> str:
    escaped = text.strip().replace("\\", r"\e").replace("-", r"\-")
    escaped = re.sub(r"[^\x00-\x7f]", lambda match: f"\\[u{ord(match[0]):04X}]", escaped)
    return re.sub(r"^(?=[.'])", r"\\&", escaped, flags=re.MULTILINE)


def describe_options(options: list[tuple[str, str]]) -> Iterator[str]:
    for flag, meaning in options:
        name, equals, value = flag.partition("=")
        yield f".TP\n\\fB{roff(name)}\\fR{equals}\\fI{roff(value)}\\fR\n{roff(meaning)}"


def describe_commands(program: Path, words: list[str], parent: Help,
                      common: list[tuple[str, str]]) -> Iterator[str]:
    for name in parent.commands:
        path = [*words, name]
        command = read_help(program, path)
        yield f".SS {roff(' '.join(path))}\n\\fB{roff(command.usage)}\\fR"
        yield f".PP\n{roff(command.summary)}"
        yield from describe_options([row for row in command.options if row not in common])
        yield from describe_commands(program, path, command, common)


def main() -> None:
    template, program, version = Path(sys.argv[1]), Path(sys.argv[2]).resolve(), sys.argv[3]
    top = read_help(program, [])
    parts = {"VERSION": version,
             "OPTIONS": "\n".join(describe_options(top.options)),
             "COMMANDS": "\n".join(describe_commands(program, [], top, top.options))}
    page = template.read_text()
    for name, text in parts.items():
        page = page.replace(f"@{name}@", text)
    print(page, end="")


if __name__ == "__main__":
    main()
