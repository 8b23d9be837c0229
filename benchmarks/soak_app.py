#!/usr/bin/python3
"""Many units through the app's own window, on four sockets, with faults, kills and outages.

    benchmarks/soak_app.py [--units 5000] [--seed 1] [--minutes N] [--folder FOLDER]

It plays the operator on a private X server: it reads the window's title, scans and presses keys.
The app tests in real time. The audit is that of soak.py.
"""
import argparse
import random
import re
import runpy
import sqlite3
import subprocess
import sys
import time
from collections import deque
from contextlib import closing
from ctypes import c_char_p, c_int, c_ulong, c_void_p
from pathlib import Path
from typing import Callable

from soak_ledger import Stores, measure
from soak_plant import ROOT, Plant, Station, common_options, run_soak
from soak_units import RESTART_COMPLAINTS, Unit, split, write_sequences

X11 = runpy.run_path(str(ROOT / "tests/ui/x_keyboard.py"))
MODULE = "HG-7240HW04216P01"
# The training panel's list, through which F9 steps.
LOADS = ["box", "good", "row", "column", "dim", "stuck", "blotch", "bridged", "idd", "luminance",
         "short", "dead", "empty", "unplug", "meter", "camera", "lid", "blind", "dust", "scratch"]
FLAWS, FAULTS = ["idd", "short", "dead"], ["empty", "unplug", "meter", "lid"]
PICTURE_FLAWS = ["row", "column", "dim", "stuck", "blotch", "bridged"]
PICTURE_FAULTS = ["camera", "blind"]
BADGES = {"PASS": "pass", "FAIL": "fail", "STATION ERROR": "error"}
CONFIRMABLE = ("Reseat the module", "Check the camera’s view", "Clean the glass")
TITLE = re.compile(r"([A-Z ?]+): (\d) ▸ (?!Wait|Saving)(.*)")
BOUNCE_S, TYPIST_S = 0.17, 0.06  # closer keys count as a bouncing switch, or as a scanner's
PATIENCE_S = 120
UNITS_PER_KILL = 100
UNITS_PER_LOT = 500
UNITS_PER_SAMPLE = 20


class Window:
    """The app on a private X server."""

    def __init__(self, station: Station, build: Path) -> None:
        self.server = subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0",
             "1024x600x24"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        assert self.server.stdout
        self.keyboard = X11["Keyboard"](":" + self.server.stdout.readline().strip())
        self.read_text = X11["bind"]("libX11.so.6", "XGetTextProperty", c_int, c_void_p, c_ulong,
                                     c_void_p, c_ulong)
        self.title_atom = X11["bind"]("libX11.so.6", "XInternAtom", c_ulong, c_void_p, c_char_p,
                                      c_int)(self.keyboard.display, b"_NET_WM_NAME", False)
        self.release = X11["bind"]("libX11.so.6", "XFree", c_int, c_void_p)
        self.program = build / "ui/oledqc-ui"
        self.log = station.folder / "app.log"
        self.env = {**station.env, "DISPLAY": self.keyboard.name, "GDK_BACKEND": "x11",
                    "GTK_A11Y": "none", "GSK_RENDERER": "cairo", "GSETTINGS_BACKEND": "memory",
                    "GDK_DEBUG": "gl-disable", "DBUS_SESSION_BUS_ADDRESS": "disabled:"}
        for name, text in (("oledqc/app.ini", "[app]\nsound=off\n"),
                           ("gtk-4.0/settings.ini", "[Settings]\ngtk-enable-animations=0\n")):
            (station.folder / ".config" / name).parent.mkdir(parents=True)
            (station.folder / ".config" / name).write_text(text)
        self.app: subprocess.Popen[bytes] | None = None
        self.window = self.load = 0
        self.struck_at = 0.0

    def xdotool(self, *args: str) -> str:
        return subprocess.run(["xdotool", *args], env=self.env, text=True, check=True,
                              capture_output=True, timeout=PATIENCE_S).stdout

    def start(self) -> int:
        with self.log.open("a") as log:
            self.app = subprocess.Popen([self.program], env=self.env, stderr=log)
        self.window = int(self.xdotool("search", "--sync", "--onlyvisible", "--name", "OLED"))
        self.xdotool("windowfocus", "--sync", str(self.window))
        self.wait(lambda title: re.search("Lot LOT|Scan or open", title))
        self.load = 0
        return self.app.pid

    def title(self) -> str:
        assert self.app and self.app.poll() is None, f"the app has ended; see {self.log}"
        text = (c_void_p * 4)()  # an XTextProperty, which starts with its value
        self.read_text(self.keyboard.display, self.window, text, self.title_atom)
        title = (c_char_p(text[0]).value or b"").decode()
        self.release(text[0])
        return title.replace("the first module", "the next module")  # no key made that change

    def wait(self, wanted: Callable[[str], object]) -> str:
        deadline = time.monotonic() + PATIENCE_S
        while not wanted(title := self.title()):
            assert time.monotonic() < deadline, f"the window stays at {title!r}"
            time.sleep(0.01)
        return title

    def strike(self, keys: list[str], rest_s: float = TYPIST_S) -> None:
        time.sleep(max(0, self.struck_at + rest_s - time.monotonic()))
        self.keyboard.strike(keys)
        self.struck_at = time.monotonic()

    def choose(self, load: str) -> None:
        if steps := (LOADS.index(load) - self.load) % len(LOADS):
            self.strike(["F9"] * steps)
        self.load = LOADS.index(load)

    def end(self, kill: bool) -> int:
        assert self.app
        self.app.kill() if kill else self.app.terminate()
        return self.app.wait()

    def close(self) -> None:
        if self.app:
            self.end(kill=True)
        self.keyboard.close()
        self.server.terminate()
        self.server.wait()


class Operator:
    """Works at whichever socket the window leads to."""

    def __init__(self, plant: Plant, station: Station, window: Window, seed: int) -> None:
        self.plant, self.ledger, self.station, self.window = plant, plant.ledger, station, window
        self.dice = random.Random(seed)
        self.in_hand: dict[str, Unit] = {}  # by socket, until its result has been seen
        self.lots = self.units = 0
        self.gauged_pid = 0

    def has_new_record(self, unit: Unit) -> bool:
        with closing(sqlite3.connect(self.station.folder / "app.db", timeout=PATIENCE_S)) as db:
            count = db.execute("SELECT count(*) FROM results WHERE serial = ? AND kind = 'test'",
                               (unit.serial,))
            return bool(count.fetchone()[0] > len(self.ledger.shown[unit.serial]))

    def act(self, title: str, keys: list[str], unit: Unit | None = None) -> None:
        """A test that ended unseen can leave the same title as the one before it."""
        self.window.strike(keys, BOUNCE_S if keys == ["space"] else TYPIST_S)
        late = time.monotonic() + 3
        self.window.wait(lambda now: now != title or (
            unit and time.monotonic() > late and self.has_new_record(unit)
            and self.window.title() == title))

    def look_at_next_socket(self, title: str) -> None:
        """If that one is busy, the window may lead back here before its title was seen."""
        self.window.strike(["Right"])
        late = time.monotonic() + 3
        self.window.wait(lambda now: now != title or time.monotonic() > late)

    def begin(self, title: str, socket: str, unit: Unit, keys: list[str]) -> None:
        self.in_hand[socket] = unit
        self.window.choose(unit.flaw or unit.fault or "good")
        self.act(title, keys, unit)

    def take_result(self, title: str, socket: str, badge: str, action: str) -> None:
        unit = self.in_hand.pop(socket)
        if action.startswith("The MES says no"):
            self.ledger.events["units that the MES refused"] += 1
            self.act(title, ["F6"])
            return
        self.ledger.note(unit.serial, unit.fault, BADGES[badge], title)
        if BADGES[badge] == "error":
            confirm = unit.flaw and action.startswith(CONFIRMABLE)
            self.begin(title, socket, Unit(unit.serial, unit.flaw), ["F2" if confirm else "space"])

    def take_units(self, lot: str, size: int, pictures: bool) -> deque[Unit]:
        units: deque[Unit] = deque()
        for number in range(size):
            unit, luck = Unit(f"{lot}-{number}"), self.dice.random()
            if luck < 0.1:
                unit.flaw = self.dice.choice(FLAWS + PICTURE_FLAWS * pictures)
                self.ledger.flaws[unit.serial] = unit.flaw
            elif luck < 0.15:
                unit.fault = self.dice.choice(FAULTS + PICTURE_FAULTS * 2 * pictures)
            elif luck < 0.25 and pictures:
                unit.fault = "dust"
            units.append(unit)
        return units

    def open_lot(self, size: int, pictures: bool) -> str:
        self.lots += 1
        lot = f"LOT{self.lots}"
        self.station.run("lot", "open", lot, "--module", MODULE, "--mode", "production", "--size",
                         str(size + 10), "--sequence", "default" if pictures else "meters.sequence")
        self.window.strike(["alt+1"])
        self.window.wait(lambda title: re.search("Lot LOT|Scan or open", title))
        self.window.strike([*lot, "\n"])
        self.window.wait(lambda title: title.startswith(f"Lot {lot} "))
        self.window.strike(["space"], BOUNCE_S)
        self.window.wait(lambda title: title.startswith("READY: 1"))
        return lot

    def inspect(self, size: int, pictures: bool, to_the_end: bool = True) -> None:
        waiting = self.take_units(self.open_lot(size, pictures), size, pictures)
        occupied: set[str] = set()  # sockets whose unit is yet to be put away
        while waiting or (to_the_end and occupied):
            title = self.window.wait(TITLE.match)
            badge, socket, action = TITLE.findall(title)[0]
            if self.plant.is_out_of_time():
                waiting.clear()
            if socket in self.in_hand:
                self.take_result(title, socket, badge, action)
            elif "the glass" in action:
                self.act(title, ["space"])
            elif action.startswith("Put it aside"):
                self.act(title, ["F5"])
            elif waiting:
                unit = waiting.popleft()
                self.begin(title, socket, unit, [*unit.serial, "\n"])
                occupied.add(socket)
                self.units += 1
                if self.gauged_pid and self.units % UNITS_PER_SAMPLE == 0:
                    self.ledger.usage["app"].append(measure(self.gauged_pid, self.units))
            else:
                occupied.discard(socket)
                self.look_at_next_socket(title)

    def work(self, units: int, picture_share: float) -> None:
        """A tenth of the units go to processes that are killed, and all others to a single one."""
        for size in split(units // 10, max(1, units // 10 // UNITS_PER_KILL)):
            self.window.start()
            self.inspect(size, pictures=False, to_the_end=False)
            self.window.end(kill=True)
            self.ledger.events["kills of a station"] += 1
            self.ledger.in_doubt.update(unit.serial for unit in self.in_hand.values())
            self.in_hand.clear()
        self.gauged_pid = self.window.start()
        for size in split(units - units // 10, max(1, units // UNITS_PER_LOT)):
            with_pictures = round(size * picture_share)
            for count, pictures in (with_pictures, True), (size - with_pictures, False):
                if count and not self.plant.is_out_of_time():
                    self.inspect(count, pictures)
            print(f"{self.units} units", file=sys.stderr)
        if status := self.window.end(kill=False):
            self.ledger.add_problem(f"the app ended with {status}")


def soak(plant: Plant, options: argparse.Namespace) -> Stores:
    write_sequences(plant.folder)
    station = plant.add_station("app", "sockets = 4\nstart_on = scan")
    station.run("offline", "allow", "--for", "1d", "--reason", "Soak")
    plant.begin(timers=False)
    with closing(Window(station, plant.build)) as window:
        try:
            Operator(plant, station, window, options.seed).work(options.units, options.pictures)
        except (AssertionError, KeyError) as failure:
            plant.ledger.add_problem(f"the operator gave up: {failure!r}")
    plant.ledger.problems += [line for line in window.log.read_text().splitlines()
                              if re.search("complains|WARNING|CRITICAL", line)
                              and not re.search(f"of ({'|'.join(RESTART_COMPLAINTS)}):", line)]
    return plant.finish()


if __name__ == "__main__":
    sys.exit(run_soak(soak, common_options(__doc__, units=5000).parse_args()))
