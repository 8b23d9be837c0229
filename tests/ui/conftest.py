"""Drives the real window on a private X server, with real key presses."""
import os
import re
import runpy
import signal
import sqlite3
import subprocess
import time
from contextlib import closing
from pathlib import Path

import pytest
from PIL import ImageGrab

Keyboard = runpy.run_path(str(Path(__file__).with_name("x_keyboard.py")))["Keyboard"]

SCREEN = tuple(map(int, os.environ.get("OLEDQC_SCREEN", "1024x600").split("x")))
PATIENCE_S = 60
BOUNCE_S = 0.17  # the app takes two presses that are closer for a bouncing foot switch
TYPIST_S = 0.06  # the app takes keys that are closer for a scanner's
LOADS = ["box", "good", "row", "column", "dim", "stuck", "blotch", "bridged", "idd", "luminance",
         "short", "dead", "empty", "unplug", "meter", "camera", "lid", "blind", "dust", "scratch"]


@pytest.fixture(scope="session")
def keyboard():
    server = subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset",
         "-screen", "0", "%dx%dx24" % SCREEN],
        stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    with closing(Keyboard(":" + server.stdout.readline().strip())) as keyboard:
        yield keyboard
    server.terminate()
    server.wait()


class App:
    """The window's title names the state and the next action, so the tests wait on that."""

    def __init__(self, oledqc, keyboard):
        self.cli = oledqc
        self.keyboard = keyboard
        self.folder = oledqc.folder
        self.process = None
        self.window = None
        self.pressed_at = 0
        self.loaded = 0
        self.log = self.folder / "app.log"
        self.config = self.folder / ".config" / "oledqc"
        self.config.mkdir(parents=True)
        self.env = {**oledqc.env, "DISPLAY": keyboard.name, "GDK_BACKEND": "x11",
                    "GTK_A11Y": "none", "GSK_RENDERER": "cairo", "GSETTINGS_BACKEND": "memory",
                    "GDK_DEBUG": "gl-disable", "DBUS_SESSION_BUS_ADDRESS": "disabled:",
                    "G_DEBUG": "fatal-warnings",
                    # GTK and fontconfig keep their caches to the end.
                    "LSAN_OPTIONS": "detect_leaks=0",
                    "TSAN_OPTIONS": oledqc.env.get("TSAN_OPTIONS", "")
                    + f':suppressions="{Path(__file__).with_name("toolkit_races.supp")}"'}
        self.prefer(sound="off")
        gtk = self.config.parent / "gtk-4.0"
        gtk.mkdir()
        (gtk / "settings.ini").write_text("[Settings]\ngtk-enable-animations=0\n")

    def prefer(self, **preferences):
        lines = [f"{key}={value}\n" for key, value in preferences.items()]
        (self.config / "app.ini").write_text("[app]\n" + "".join(lines))

    def station_file(self, text):
        (self.config / "station.ini").write_text(text)

    def start(self, *args, title):
        with self.log.open("a") as log:
            self.process = subprocess.Popen([self.cli.build / "ui" / "oledqc-ui", *args],
                                            env=self.env, cwd=self.folder, stderr=log)
        self.loaded = 0
        self.find_window()
        self.wait(title)

    def find_window(self):
        self.window = self.until(
            lambda: self.xdo("search", "--onlyvisible", "--name", "OLED", check=False), "a window")
        self.xdo("windowfocus", "--sync", self.window)

    def xdo(self, *args, check=True):
        return subprocess.run(["xdotool", *map(str, args)], env=self.env, check=check, text=True,
                              capture_output=True, timeout=PATIENCE_S).stdout.strip()

    def title(self):
        return self.xdo("getwindowname", self.window, check=False)

    def screenshot(self, path):
        ImageGrab.grab(xdisplay=self.env["DISPLAY"]).save(path)

    def shot(self, name):
        """A picture for people to look at, if OLEDQC_SCREENSHOTS names a folder."""
        if folder := os.environ.get("OLEDQC_SCREENSHOTS"):
            time.sleep(1)
            self.screenshot(Path(folder) / f"{name}.png")

    def until(self, condition, what):
        deadline = time.monotonic() + PATIENCE_S
        while not (found := condition()):
            assert self.process.poll() is None, f"ended before {what}: {self.log.read_text()}"
            if time.monotonic() > deadline:
                self.screenshot(self.folder / "stuck.png")
                pytest.fail(f"no {what}; the title is {self.title()!r}; see {self.folder}")
            time.sleep(0.04)
        return found

    def wait(self, title):
        """Returns the part of the title that matches."""
        return self.until(lambda: re.search(title, self.title()), title)[0]

    def rest(self, seconds=BOUNCE_S):
        """Until that long after the last key."""
        time.sleep(max(0, self.pressed_at + seconds - time.monotonic()))

    def strike(self, keys, rest_s):
        self.rest(rest_s)
        self.keyboard.strike(keys)
        self.pressed_at = time.monotonic()

    def press(self, *keys, then=None):
        for key in keys:
            self.strike([key], BOUNCE_S if key in ("space", "Return") else TYPIST_S)
        if then:
            self.wait(then)

    def scan(self, text, ending="\n", then=None):
        self.strike(text + ending, TYPIST_S)
        if then:
            self.wait(then)

    def type(self, text):
        """At a person's pace."""
        self.press(*["Return" if key == "\n" else key for key in text])

    def load(self, what):
        """Sets the training panel."""
        count = (LOADS.index(what) - self.loaded) % len(LOADS)
        self.loaded = LOADS.index(what)
        if count:
            self.strike(["F9"] * count, TYPIST_S)

    def open_lot(self, name="L1", size=3, *options):
        self.cli.run("lot", "open", name, "--module", "UT-0206-P05", "--size", size,
                     "--supplier", "Panel Works", *options)

    def begin(self, name="L1", load="good", title="READY"):
        """From a cold start to the test screen."""
        self.start(title=f"Lot {name}")
        self.press("space", then=title)
        self.load(load)

    def add_account(self, name, role, *options, pin="2468"):
        """The first must be that of engineer-1, who adds the rest."""
        first = name == "engineer-1"
        self.cli.run("user", "add", name, "--role", role, *options, env={
            "OLEDQC_NEW_PIN": pin,
            **({} if first else {"OLEDQC_USER": "engineer-1", "OLEDQC_PIN": "2468"})})

    def results(self, columns="serial, kind, verdict"):
        return self.query(f"SELECT {columns} FROM results ORDER BY entry")

    def database(self):
        path = self.folder / ".local" / "share" / "oledqc" / "simulated.db"
        return closing(sqlite3.connect(f"file:{path}?mode=rw", uri=True, timeout=PATIENCE_S))

    def query(self, sql):
        with self.database() as db:
            return db.execute(sql).fetchall()

    def fits_the_screen(self):
        """A window grows when a screen needs more room, and never shrinks by itself."""
        size = re.search(r"Geometry: (\d+)x(\d+)", self.xdo("getwindowgeometry", self.window))
        return int(size[1]) <= SCREEN[0] and int(size[2]) <= SCREEN[1]

    def end(self, how=signal.SIGTERM, status=0):
        """Ends it by a signal, or waits for its end if that is None."""
        if how:
            assert self.fits_the_screen()
            self.process.send_signal(how)
        assert self.process.wait(PATIENCE_S) == status, self.log.read_text()
        self.process = None


@pytest.fixture
def app(oledqc, keyboard):
    app = App(oledqc, keyboard)
    yield app
    if app.process and app.process.poll() is None:
        try:
            app.end()
        finally:
            if app.process:
                app.process.kill()
    assert not re.search("WARNING|CRITICAL|runtime error", app.log.read_text())
