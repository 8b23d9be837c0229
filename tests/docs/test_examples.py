"""Each page's commands run in a fresh home, in the page's order, and its INI blocks load."""
import contextlib
import re
import socket
import subprocess
import time

import pytest
from manual_pages import PAGES, ROOT
from mes_support import free_port
from shown_output import first_difference

pytestmark = pytest.mark.repeats

PATIENCE_S = 300
SECTION = re.compile(r"^(\[.*?\])(.*?)(?=^\[|\Z)", re.M | re.S)
# Whatever would change this computer, or reach another, is never run.
OUTSIDE = re.compile(r"\b(sudo|apt-get|apt|systemctl)\b|(?<!file)://(?!127\.0\.0\.1\b)")


def pages_with(*languages):
    return pytest.mark.parametrize("page", [
        pytest.param(page, id=page.name) for page in PAGES
        if any(block.language in languages and "not run" not in block.notes
               for block in page.blocks())])


class Terminal:
    """One shell, in a home that looks like the top of a checkout."""

    def __init__(self, oledqc, page):
        self.home = oledqc.folder
        for name in ("data", "examples", "tests", "pytest.ini"):
            (self.home / name).symlink_to(ROOT / name)
        (self.home / "build").symlink_to(oledqc.build)
        self.ports = {port: str(free_port()) for port in re.findall(r"--port (\d+).*&", page.text)}
        # The sanitizer's library need not come first where a page preloads the USB stand-in.
        asan = oledqc.env.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
        env = {**oledqc.env, "PATH": f"{oledqc.build}:/usr/bin:/bin",
               "OLEDQC_BUILD": str(oledqc.build), "ASAN_OPTIONS": asan}
        self.shell = subprocess.Popen(
            ["timeout", str(PATIENCE_S), "bash", "--norc"], cwd=self.home, env=env, text=True,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True)

    def made_local(self, text):
        assert not OUTSIDE.search(text), f"this needs the comment <!-- not run: WHY -->: {text}"
        for shown, port in self.ports.items():
            text = re.sub(rf"\b{shown}\b", port, text)
        return text

    def run(self, text):
        """Returns the exit status and all output. A server gets a free port, and is waited for."""
        text = self.made_local(text)
        log = self.home / ".output"
        log.unlink(missing_ok=True)
        print(f"{{ {text}\n}} </dev/null >~/.output 2>&1; echo $?", file=self.shell.stdin,
              flush=True)
        status = int(self.shell.stdout.readline())
        if server := re.search(r"--port (\d+).*&", text):
            self.wait_for(int(server[1]), log)
        output = log.read_text().replace(str(self.home), "~")
        for shown, port in self.ports.items():
            output = output.replace(f":{port}", f":{shown}")
        return status, output

    def wait_for(self, port, log):
        deadline = time.monotonic() + 60
        while True:
            with contextlib.suppress(ConnectionError):
                return socket.create_connection(("127.0.0.1", port)).close()
            assert time.monotonic() < deadline, log.read_text()
            time.sleep(0.05)

    def save(self, name, text):
        path = self.home / name.removeprefix("~/")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(self.made_local(text))

    def close(self):
        self.shell.communicate("for job in $(jobs -p); do kill $job; done; wait\n")


@pages_with("sh", "console")
def test_commands_do_what_the_page_shows(oledqc, page):
    with contextlib.closing(Terminal(oledqc, page)) as terminal:
        for block in (block for block in page.blocks() if "not run" not in block.notes):
            if "file" in block.notes:
                terminal.save(block.notes["file"], block.text)
            for command in block.commands():
                status, output = terminal.run(command.text)
                where = f"{page.name}:{block.line}: {command.text}\n{output}"
                assert status == command.status, where
                missing = command.shown and first_difference(command.shown, output)
                assert not missing, f"{where}\ndiffers from the page at: {missing}"


def with_keys(shipped, fragment):
    """A shipped file's text, with the fragment's keys in place of its own."""
    sections = dict(SECTION.findall((ROOT / "data" / shipped).read_text()))
    for heading, body in SECTION.findall(fragment):
        kept = sections.get(heading, "")
        for key in re.findall(r"^(\w+) *=", body, re.M):
            kept = re.sub(rf"^{key} *=.*\n", "", kept, flags=re.M)
        sections[heading] = kept + body
    return "".join(heading + body for heading, body in sections.items())


@pages_with("ini")
def test_ini_blocks_load(oledqc, page):
    for block in page.blocks():
        if block.language != "ini" or "not run" in block.notes:
            continue
        file = oledqc.folder / f"line-{block.line}.ini"
        if module := block.notes.get("profile"):
            file.write_text(with_keys(f"modules/{module}.ini", block.text))
            oledqc.run("modules", file)
        elif "sequence" in block.notes:
            file.write_text(block.text)
            (oledqc.folder / "read_probe.py").touch()
            oledqc.run("recipe", "release", "--module", "UT-0206-P05", "--sequence", file,
                       "--reason", "from the manual")
        else:
            station = block.notes.get("station")
            file.write_text(with_keys(f"stations/{station}.ini", block.text) if station
                            else block.text)
            oledqc.run("plan", "--lot-size", 100, "--station", file)


@pytest.mark.parametrize("shown, missing", [
    (["ibat 25.6 mA pass", "Tested 80 at 2030-01-02 03:04:05 +01:00"], None),
    (["...", "Tested ..."], None),
    (["ibat 25.6 mA fail", "..."], "ibat 25.6 mA fail"),
    (["ibat 29.6 mA pass", "..."], "ibat 29.6 mA pass"),
    (["...", "Tested 81 ..."], "Tested 81 ..."),
    (["Tested ..."], "Tested ..."),
    (["ibat ..."], "(the end)"),
])
def test_only_scatter_and_dates_may_differ(shown, missing):
    output = "ibat   25.71 mA  pass\n\nTested 80 at 2026-12-24 15:31:05 +00:00\n"
    assert first_difference(shown, output) == missing
