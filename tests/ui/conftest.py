"""Drives the real window on a private X server, with real key presses."""
import re
import signal
import sqlite3
import subprocess
import time
from contextlib import closing

import pytest
from PIL import ImageGrab

SCREEN = (1280, 720)
PATIENCE_S = 20
BOUNCE_S = 0.17  # the app takes two presses that are closer for a bouncing foot switch
LOADS = ["box", "good", "row", "column", "dim", "stuck", "blotch", "bridged", "idd", "luminance",
         "short", "dead", "empty", "unplug", "meter", "camera", "lid"]


@pytest.fixture(scope="session")
def display():
    server = subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset",
         "-screen", "0", "%dx%dx24" % SCREEN],
        stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    yield ":" + server.stdout.readline().strip()
    server.terminate()
    server.wait()


class App:
    """The window's title names the state and the next action, so the tests wait on that."""

    def __init__(self, oledqc, display):
        self.cli = oledqc
        self.folder = oledqc.folder
        self.process = None
        self.window = None
        self.pressed_at = 0
        self.loaded = 0
        self.log = self.folder / "app.log"
        self.config = self.folder / ".config" / "oledqc"
        self.config.mkdir(parents=True)
        self.env = {**oledqc.env, "DISPLAY": display, "GDK_BACKEND": "x11", "GTK_A11Y": "none",
                    "GSK_RENDERER": "cairo", "GSETTINGS_BACKEND": "memory",
                    "GDK_DEBUG": "gl-disable", "DBUS_SESSION_BUS_ADDRESS": "disabled:",
                    "G_DEBUG": "fatal-warnings",
                    # GTK and fontconfig keep their caches to the end.
                    "LSAN_OPTIONS": "detect_leaks=0"}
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

    def until(self, condition, what):
        deadline = time.monotonic() + PATIENCE_S
        while not (found := condition()):
            assert self.process.poll() is None, f"ended before {what}: {self.log.read_text()}"
            if time.monotonic() > deadline:
                self.screenshot(self.folder / "stuck.png")
                pytest.fail(f"no {what}; the title is {self.title()!r}; see {self.folder}")
            time.sleep(0.03)
        return found

    def wait(self, title):
        self.until(lambda: re.search(title, self.title()), title)

    def press(self, *keys, then=None):
        for key in keys:
            if key in ("space", "Return"):
                time.sleep(max(0, self.pressed_at + BOUNCE_S - time.monotonic()))
            self.xdo("key", key)
            self.pressed_at = time.monotonic()
        if then:
            self.wait(then)

    def scan(self, text, ending="\n", then=None):
        self.xdo("type", "--delay", 4, "--", text + ending)
        self.pressed_at = time.monotonic()
        if then:
            self.wait(then)

    def type(self, text):
        """At a person's pace."""
        self.xdo("type", "--delay", 110, "--", text)
        self.pressed_at = time.monotonic()

    def load(self, what):
        """Sets the training panel."""
        count = (LOADS.index(what) - self.loaded) % len(LOADS)
        self.loaded = LOADS.index(what)
        if count:
            self.xdo("key", "--delay", 2, *["F9"] * count)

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

    def end(self, how=signal.SIGTERM, status=0):
        """Ends it by a signal, or waits for its end if that is None."""
        if how:
            # A window grows when a screen needs more room, and never shrinks by itself.
            assert "%dx%d" % SCREEN in self.xdo("getwindowgeometry", self.window)
            self.process.send_signal(how)
        assert self.process.wait(PATIENCE_S) == status, self.log.read_text()
        self.process = None


@pytest.fixture
def app(oledqc, display):
    app = App(oledqc, display)
    yield app
    if app.process and app.process.poll() is None:
        try:
            app.end()
        finally:
            if app.process:
                app.process.kill()
    assert not re.search("WARNING|CRITICAL|runtime error", app.log.read_text())
