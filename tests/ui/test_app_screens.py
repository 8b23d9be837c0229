"""Every screen opens without a warning and fits 1024x600 in Chinese; the other tests use English.

With OLEDQC_SCREENSHOTS set to a folder, a picture of each screen is saved there, in both languages
and both styles. OLEDQC_SCREEN=3840x2160 picks another screen.
"""
import gettext
import os
import re
import time

import pytest


class Tour:
    def __init__(self, app, language, theme):
        self.app = app
        self.suffix = f"{language}-{theme}"
        self.words = gettext.translation("oledqc", app.cli.build / "po", [language],
                                         fallback=language == "en")
        app.prefer(sound="off", language=language, theme=theme)

    def title(self, english):
        return re.escape(self.words.gettext(english))

    def press(self, *keys, then, shot=None):
        self.app.press(*keys, then=self.title(then))
        if shot:
            self.look(shot)

    def look(self, name):
        time.sleep(0.1)  # for a frame to be laid out
        self.app.shot(f"{name}-{self.suffix}")
        assert self.app.fits_the_screen(), name


LOOKS = [("zh_CN", "dark")]
if os.environ.get("OLEDQC_SCREENSHOTS"):
    LOOKS += [("en", "light"), ("en", "dark"), ("zh_CN", "light")]


@pytest.fixture(params=LOOKS, ids="-".join)
def tour(app, request):
    return Tour(app, *request.param)


def test_operators_screens(app, tour):
    app.start(title=tour.title("Scan or open a lot"))
    tour.look("welcome")
    tour.press("F2", then="Open a lot", shot="open-lot")
    tour.press("Escape", "F1", then="Keys", shot="keys")
    tour.press("Escape", "alt+2", then="No lot in hand", shot="no-lot")
    app.open_lot("2611-0417", 810)
    app.open_lot("2611-0418", 810)
    for number in range(3):
        app.cli.run("test", "--lot", "2611-0418", "--serial", f"P{number}", "--seed", number)
        app.cli.run("cosmetic", "--lot", "2611-0418", "--serial", f"P{number}")
    app.press("alt+1", then="2611-0418")
    tour.look("start")
    tour.press("space", then="READY")
    app.load("good")
    app.scan("A0412-0031")
    tour.look("ready")
    tour.press("space", then="PASS", shot="pass")
    tour.press("F2", then="What do you see?")
    app.press("Right", "Right", "Return")
    app.type("0.3\n0.2")
    tour.look("finding")
    tour.press("Return", then="READY")
    app.load("dim")
    app.scan("A0412-0032")
    tour.press("space", then="FAIL", shot="fail")
    tour.press("F3", then="FAIL", shot="zoom")
    tour.press("space", then="Put it aside", shot="put-aside")
    tour.press("F5", then="Load the next module")
    app.load("empty")
    tour.press("space", then="STATION ERROR", shot="error")

    app.press("alt+3", then="2611-0418")
    tour.look("lots")
    tour.press("F2", then="Report or label", shot="export")
    app.press("Escape", then="2611-0418")
    app.scan("A0412-0032", then="A0412-0032")
    tour.look("unit")
    app.press("alt+4", then="5")
    app.press("Left")
    tour.look("process")


def test_engineers_screens(app, tour):
    app.station_file(f"[mes]\nurl = {app.folder}\n")
    app.start(title=tour.title("Scan or open a lot"))
    tour.press("alt+5", then="Bench", shot="bench")
    tour.press("F3", then="First power-on", shot="first-power-on")
    tour.press("Return", then="Bench", shot="wires")
    tour.press("F2", then="Station settings", shot="station-settings")
    app.press("Escape", "Page_Down", then=tour.title("Camera") + " –")
    tour.press("F2", then="socket in use")
    time.sleep(1)
    tour.look("camera")
    app.press("Page_Down", then=tour.title("Calibration") + " –")
    tour.look("calibration")
    tour.press("Page_Down", then="Modules", shot="modules")
    tour.press("Page_Down", then="Recipes", shot="recipes")
    tour.press("Page_Down", then="Editor", shot="editor")
    tour.press("Page_Down", "F2", then="Add an account", shot="add-account")
    for text in ("engineer-1", "BADGE-E", "2468", "2468"):
        app.scan(text)
    tour.press("Return", then="Set-up", shot="accounts")
    tour.press("Page_Down", then="MES", shot="mes")
    tour.press("F2", then="MES settings", shot="mes-settings")
    tour.press("Escape", "ctrl+l", then="Sign in", shot="sign-in")


def test_four_sockets_and_a_pattern_judged_by_eye(app, tour):
    app.station_file("[station]\nsockets = 4\n[socket 4]\nsource = none\n"
                     "[trust]\nservice_insertions = 1\n")
    app.open_lot("2611-0418", 810)
    app.start(title="2611-0418")
    tour.press("space", then="READY")
    for socket, load in enumerate(["good", "column", "lid"], 1):
        app.load(load)
        app.press("space", then=f"{socket + 1} ▸")
    app.load("good")
    tour.press("space", then="Does it look like this?")
    app.until(lambda: len(app.results()) == 3, "three results")
    tour.look("by-eye")
    tour.press("F2", then="What is wrong?", shot="defect")
    tour.press("Escape", "Escape", then="STOPPED")
    tour.press("Left", "Left", then="FAIL", shot="sockets")


def test_the_longest_names_and_notes_fit(app, tour):
    def name(start):
        return start.ljust(200, "W")

    note = "A line\n" * 200 + "W" * 2000
    lot, serial = name("LOT"), name("SN")
    app.station_file(f"[station]\nname = {name('LINE')[:60]}\n[mes]\nallow_simulated = yes\n"
                     f"url = {app.folder}/{name('missing')}\n")
    module = name("M")[:64]
    app.cli.run("modules", "new", module, "--like", "UT-0206-P05")
    app.cli.run("lot", "open", lot, "--module", module, "--size", 3,
                "--supplier", name("供应商"), "--note", note)
    app.cli.run("test", "--lot", lot, "--serial", serial, "--fault", "dim_pixel=100,50,0.3",
                "--fault", "idd=900uA", status=1)
    app.start(title="LOTW")
    tour.look("long-start")
    tour.press("space", then="FAIL", shot="long-fail")
    tour.press("F2", then="What do you see?", shot="long-finding")
    tour.press("Escape", "space", then="Put it aside")
    tour.press("F5", then="Load the next module")
    app.scan(serial)
    tour.look("long-ready")
    tour.press("space", then="REPEAT", shot="long-repeat")
    app.scan("W" * 500)
    tour.press("space", then="NOT TESTED", shot="long-refusal")
    tour.press("F6", then="READY")

    app.press("alt+3", then="LOTW")
    app.cli.run("lot", "close", lot, status=1)
    app.cli.run("lot", "decide", lot, "return", "--reason", note)
    app.scan(serial, then="SNW")
    tour.press("F2", then="Void this result")
    app.scan("W" * 500)
    tour.look("long-void")
    app.press("Return", then="SNW")
    tour.look("long-unit")
    app.scan(lot, then="LOTW")
    tour.look("long-lot")
    app.press("alt+4", then=r"\d")
    tour.look("long-process")
    app.press("alt+5", then=tour.title("Bench") + " –")
    tour.look("long-bench")
    for pane in ("Camera", "Calibration", "Modules", "Recipes", "Editor", "Accounts", "MES"):
        tour.press("Page_Down", then=pane, shot=f"long-{pane.lower()}")
