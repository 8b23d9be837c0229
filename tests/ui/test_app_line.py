"""Steady work on the line: few keys, each with one meaning, and none that hides a reject."""
import os
import time
from pathlib import Path

import pytest

CHECK_GLASS = "Take it out, check the glass"


def open_quick_lot(app, size, *options):
    (app.config / "sequences").mkdir()
    (app.config / "sequences" / "electrical.ini").write_text(
        "[sequence]\nname = electrical\n[contact]\n[power_up]\n[currents]\n")
    app.open_lot("L1", size, "--sequence", "electrical", *options)


def test_a_good_unit_takes_one_scan_and_one_key(app):
    units = int(os.environ.get("OLEDQC_UNITS", 3))
    open_quick_lot(app, units, "--mode", "production")
    app.begin()
    for number in range(units):
        app.scan(f"SN-{number:04}")
        app.press("space")
        app.until(lambda: len(app.results()) == 2 * number + 1, "the unit's test")
        app.wait(f"PASS: {CHECK_GLASS}")
    app.press("space", then="Close the lot")
    assert app.results() == [(f"SN-{number:04}", kind, "pass")
                             for number in range(units) for kind in ("test", "cosmetic")]


def test_steady_scanning_and_pressing_stop_at_a_reject(app):
    open_quick_lot(app, 3)
    app.begin(load="short")
    app.scan("SN-0001")
    app.press("space", then=f"FAIL: {CHECK_GLASS}")
    app.scan("SN-0002")
    app.press("space", then="FAIL: Put it aside")
    app.scan("SN-0003")
    app.press("space", "Return", "F6", "F7", "F12", "F1", then="Keys")
    app.press("Escape", then="FAIL: Put it aside")
    app.press("F5", then="FAIL: Load the next module")
    assert app.results() == [("SN-0001", "test", "fail"), ("SN-0001", "cosmetic", "pass")]
    assert app.cli.json("lot", "show", "L1", status=None)["state"] == "open"


def test_an_operator_amends_a_late_scratch_but_cannot_take_it_back(app):
    open_quick_lot(app, 2)
    app.add_account("engineer-1", "engineer")
    app.add_account("operator-1", "operator", "--badge", "BADGE-O")
    app.start(title="Sign in")
    app.scan("BADGE-O")
    app.type("2468\n")
    app.wait("Lot L1")
    app.press("space", then="READY")
    app.load("good")
    app.scan("SN-0001")
    app.press("space", then=f"PASS: {CHECK_GLASS}")
    app.press("space", then="READY")
    app.press("F2", then="Amend the last check")
    app.press("Right", "Right", "Return")
    app.type("0.3\n0.21\n")
    app.wait("MINOR DEFECT: Put it aside")
    app.press("Up", then="Amend the last check")
    app.press("alt+c", then="supervisor")
    app.press("Escape", "F5", then="Load the next module")
    assert app.query("SELECT verdict, findings FROM standing_results WHERE kind = 'cosmetic'") == [
        ("fail", "spot=0.3x0.21")]
    assert app.query("SELECT who FROM voids") == [("operator-1",)]
    minor = app.cli.json("lot", "show", "L1", status=None)["classes"]["minor"]
    assert (minor["inspected"], minor["defectives"]) == (1, 1)
    app.cli.run("verify")


def test_a_check_is_amended_while_the_next_unit_is_in_hand(app):
    open_quick_lot(app, 2)
    app.begin()
    app.scan("SN-0001")
    app.press("space", then=f"PASS: {CHECK_GLASS}")
    app.press("F2", then="What do you see")
    app.press("Right", "Right", "Return")
    app.type("0.3\n0.21\n")
    app.wait("MINOR DEFECT: Put it aside")
    app.press("F5", then="Load the next module")
    app.scan("SN-0002")
    app.press("space", then=f"PASS: {CHECK_GLASS}")
    app.press("Up", then="Amend the last check")
    app.press("alt+c", then=f"PASS: {CHECK_GLASS}")
    assert app.query("SELECT serial, verdict FROM standing_results WHERE kind = 'cosmetic'") == [
        ("SN-0001", "pass")]


def test_shortcuts_work_after_choosing_an_appearance(app):
    app.start(title="Scan or open a lot")
    for key in ("F10", "Down", "Return", "Down", "Down", "Down", "Return"):
        app.press(key)
        app.rest(0.2)
    app.until(lambda: "theme" in (app.config / "app.ini").read_text(), "an appearance")
    app.press("alt+2", then="No lot in hand")


def test_charts_are_filtered_by_lot_and_name_their_points(app):
    open_quick_lot(app, 3)
    app.open_lot("L2", 3, "--sequence", "electrical")
    for lot, serial in (("L1", "A1"), ("L1", "A2"), ("L2", "B1")):
        app.cli.run("test", "--lot", lot, "--serial", serial)
    app.start(title="Lot L")
    app.press("alt+4", then="3 of 3")
    app.press("Left", then="Point 3: .*unit B1, lot L2, socket 1")
    app.press("Left", then="Point 2: .*unit A2, lot L1")
    app.type("L1")
    app.wait("2 of 2")


@pytest.mark.skipif(not os.environ.get("OLEDQC_IDLE_S"), reason="a measurement, on request")
@pytest.mark.parametrize("start_on", ["key", "lid"])
def test_idle_cpu(app, start_on):
    def cpu_s():
        fields = Path(f"/proc/{app.process.pid}/stat").read_text().rsplit(")")[1].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    (app.config.parent / "gtk-4.0" / "settings.ini").unlink()  # animations on, as users have them
    app.station_file(f"[station]\nsockets = 4\nstart_on = {start_on}\n")
    app.open_lot()
    app.begin()
    time.sleep(5)
    seconds, before = int(os.environ["OLEDQC_IDLE_S"]), cpu_s()
    time.sleep(seconds)
    percent = 100 * (cpu_s() - before) / seconds
    print(f"idle, start on {start_on}: {percent:.2f} % of a core")
    assert percent < 1
