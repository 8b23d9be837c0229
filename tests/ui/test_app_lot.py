"""An operator's day, with scanner and keys only."""
import itertools
import signal
import socket
import time

import pytest

CHECK_GLASS = "Take it out, check the glass"


def test_a_whole_lot_with_a_restart_in_the_middle(app):
    app.start(title="Scan or open a lot")
    app.scan("LOT <7> & co", then="Open a lot")
    app.scan("XY-1", then="XY-1 is not in the list")
    app.scan("ut-0206-p05")
    app.scan("3")
    app.scan("Panel Works")
    app.press("Return", then="Lot LOT <7> & co")
    app.press("space", then="READY: Load the first module")
    app.load("good")

    app.scan("SN A1", ending="\t\n")
    app.press("space", then=f"PASS: {CHECK_GLASS}")
    app.press("space", then="READY: Load the next module")
    app.press("Return", then=f"PASS: {CHECK_GLASS}")
    app.end(signal.SIGKILL, status=-signal.SIGKILL)

    app.begin("LOT <7>", title=f"PASS: {CHECK_GLASS}")
    app.press("space", then="READY")
    app.scan("SN-A3", ending="\t")
    app.press("space", then="PASS")
    app.press("space", then="Close the lot")
    app.press("space", then="ACCEPTED: Label and release the lot")
    app.press("F6", then="Report or label")
    app.press("Return", then="ACCEPTED")

    assert app.results() == [(serial, kind, "pass")
                             for serial in ("SN A1", "LOT <7> & co-0001", "SN-A3")
                             for kind in ("test", "cosmetic")]
    lot = app.cli.json("lot", "show", "LOT <7> & co")
    assert (lot["state"], lot["supplier"], lot["size"], lot["module"]) == (
        "accepted", "Panel Works", 3, "UT-0206-P05")
    assert [path.read_bytes()[:5] for path in app.folder.glob("*.pdf")] == [b"%PDF-"]
    app.cli.run("verify")


def test_a_newcomer_reaches_a_verdict_with_two_presses(app):
    app.prefer(sound_sink=f"filesink append=true location={app.folder / 'sound'}")
    app.start(title="Scan or open a lot")
    app.press("space", then="READY")
    app.press("space", then="(PASS|FAIL): ")
    assert app.results("kind, simulated") == [("test", 1)]
    app.until(lambda: any(any(path.read_bytes()) for path in app.folder.glob("sound")), "a sound")


def test_a_failed_unit_a_repeat_and_a_finding(app):
    app.open_lot()
    app.begin(load="row")
    app.scan("SN-B1")
    app.press("space", then=f"FAIL: {CHECK_GLASS}")
    app.press("F3", "space", then="FAIL: Put it aside")
    app.press("F5", then="Load the next")

    app.load("good")
    app.scan("SN-B1")
    app.press("space", then="REPEAT")
    app.press("space", then="READY")
    assert len(app.results()) == 2, "the foot switch alone must not retest"
    app.scan("SN-B1")
    app.press("space", then="REPEAT")
    app.press("F6", then="PASS")

    app.scan("SN-B2")
    app.press("space", then=f"PASS: {CHECK_GLASS}")
    app.press("F2", then="What do you see")
    app.press("Right", "Right", "Return")
    app.type("0.3\n0.21\n")
    app.wait("MINOR DEFECT")
    app.press("F5", then="Load the next")
    app.press("F12", then="REJECTED")

    assert app.results("serial, verdict, findings") == [
        ("SN-B1", "fail", None), ("SN-B1", "pass", ""), ("SN-B1", "pass", None),
        ("SN-B2", "pass", None), ("SN-B2", "fail", "spot=0.3x0.21")]
    assert app.query("SELECT class FROM defects WHERE severity = 'major'") == [("missing_line",)]
    classes = app.cli.json("lot", "show", "L1", status=None)["classes"]
    assert [(each["inspected"], each["defectives"]) for each in classes.values()] == [(2, 1)] * 2


def test_station_errors_use_no_sample(app):
    app.open_lot()
    app.begin(load="unplug")
    app.press("space", then="STATION ERROR: Replug the USB cable")
    app.load("empty")
    app.press("space", then="STATION ERROR: Reseat the module")
    assert app.cli.json("lot", "show", "L1")["classes"]["major"]["inspected"] == 0
    app.press("F2", then="FAIL")
    assert app.results("serial, verdict, cause") == [
        ("L1-0001", "error", "bridge"), ("L1-0001", "error", "no_module"),
        ("L1-0001", "fail", None)]
    assert app.query("SELECT class FROM defects") == [("no_display",)]


def test_no_light_is_an_error_until_the_operator_vouches_for_the_camera(app):
    app.open_lot()
    app.begin(load="blind")
    app.press("space", then="STATION ERROR: Check the camera’s view")
    app.press("F2", then="FAIL")
    assert app.results("verdict, cause") == [("error", "no_light"), ("fail", None)]
    assert app.query("SELECT class FROM defects") == [("no_display",)]


def test_a_pass_says_when_limits_were_not_checked(app):
    app.station_file("[rails]\nvdd = 3.0 V\n")
    app.open_lot()
    app.begin()
    app.press("space", then="PASS: .*checked in part")


def test_without_a_camera_the_operator_judges_and_every_way_out_powers_down(app):
    app.station_file("[camera]\nsource = none\n")
    app.open_lot()
    app.begin()
    app.press("space", then="Does it look like this")
    app.press("Escape", then="STOPPED")
    app.press("space", then="Does it look like this.*Pattern 1")
    app.press("F2", then="What is wrong")
    app.press("Down", "Return")
    for pattern in itertools.count(2):
        if "FAIL" in app.wait(rf"Pattern {pattern}\b|FAIL: {CHECK_GLASS}"):
            break
        app.press("space")
    assert app.query("SELECT class FROM defects") == [("missing_line",)]

    for way_out in (lambda: app.end(signal.SIGTERM),
                    lambda: (app.press("ctrl+q"), app.end(how=None))):
        if "check the glass" in app.title():
            app.press("space", then="Put it aside")
            app.press("F5", then="Load the next")
        app.press("space", then="Does it look like this")
        way_out()
        assert app.results("verdict, cause")[-1] == ("aborted", "stopped")
        app.begin()
    assert [verdict for verdict, in app.results("verdict")].count("aborted") == 3


def test_a_scan_starts_the_test_whatever_has_the_focus(app):
    app.station_file("[station]\nstart_on = scan\n")
    app.open_lot()
    app.begin()
    app.type("xy")
    app.press("F10")  # opens the main menu, whose first item Enter would choose
    app.scan("SN-0001", ending="\n\n", then=f"PASS: {CHECK_GLASS}")
    app.scan("SN-0002", ending="\n\t")
    app.press("F1", then="Keys")
    app.scan("SN-0003")
    assert "Keys" in app.title()
    app.press("Escape", then=f"PASS: {CHECK_GLASS}")
    assert app.results() == [("SN-0001", "test", "pass")], "no scan may answer the cosmetic check"


def test_a_held_foot_switch_counts_once(app):
    app.open_lot()
    app.begin()
    app.rest()
    app.keyboard.hold("space", True)
    try:
        app.wait(f"PASS: {CHECK_GLASS}")
        time.sleep(0.4)
    finally:
        app.keyboard.hold("space", False)
    app.press("F1", then="Keys")
    app.press("Escape", then=f"PASS: {CHECK_GLASS}")
    assert app.results("kind") == [("test",)]


def test_keys_that_wait_for_a_stalled_window_keep_their_order(app):
    app.open_lot()
    app.begin()
    app.process.send_signal(signal.SIGSTOP)
    try:
        app.scan("SN-0001")
        app.press("space", "alt+3")
    finally:
        app.process.send_signal(signal.SIGCONT)
    app.wait("Lots: L1")
    app.press("alt+2", then="PASS")
    assert app.results() == [("SN-0001", "test", "pass")]


def test_a_locked_database_holds_up_the_result_but_not_the_window(app):
    app.open_lot()
    for serial in ("G1", "G2"):
        app.cli.run("test", "--lot", "L1", "--serial", serial)
    app.begin(title=CHECK_GLASS)
    with app.database() as db:
        db.execute("BEGIN IMMEDIATE")
        app.press("space", then="Saving")
        app.press("alt+3", then="Lots: L1")
        app.press("alt+2", then="Saving")
    app.wait(CHECK_GLASS)
    app.press("space", then="READY")
    assert app.results("serial, kind")[2:] == [("G2", "cosmetic"), ("G1", "cosmetic")]


def test_modules_are_on_offer_while_a_change_waits_for_the_database(app):
    app.open_lot()
    app.begin()
    app.press("F7", then="Pause the lot")
    app.press("Return", then="PAUSED")
    with app.database() as db:
        db.execute("BEGIN IMMEDIATE")
        app.press("space")
        app.rest()
        app.press("alt+5", "Page_Down", then="Set-up: Camera –")
        app.press("F2")
        app.rest(0.5)
        app.wait("Set-up: Camera: socket in use")
        app.press("alt+1", "F2", then="Open a lot")
        for text in ("L2", "UT-0206-P05", "8"):
            app.scan(text)
        app.press("ctrl+Return")
    app.wait("Lot L2")
    assert app.query("SELECT 1 FROM lot_events WHERE kind = 'resumed'")


def test_a_silent_mes_holds_up_nothing(app):
    with socket.create_server(("127.0.0.1", 0)) as mes:
        app.station_file("[mes]\nallow_simulated = yes\n"
                         f"url = http://127.0.0.1:{mes.getsockname()[1]}/in\n")
        app.open_lot()
        app.begin()
        app.press("space", then="PASS")
        app.press("alt+5", then="Set-up: Bench –")
        app.press("alt+3", then="Lots: L1")
        app.press("alt+2", "space", then="READY")
    assert app.results("kind") == [("test",), ("cosmetic",)]


def test_closing_the_lid_starts_the_test(app):
    app.station_file("[station]\nstart_on = lid\n")
    app.open_lot()
    app.begin()
    app.scan("SN-D1")
    app.press("F8", then="PASS")
    assert app.results() == [("SN-D1", "test", "pass")]


def press_until_the_lot_closes(app):
    def work():
        title = app.title()
        if "Wait" not in title and "Saving" not in title:
            app.press("space")
        return app.query("SELECT 1 FROM lot_events WHERE kind = 'closed'")

    app.until(work, "the lot's end")


def test_four_sockets_take_exactly_the_sample(app):
    app.station_file("[station]\nsockets = 4\n")
    app.open_lot(size=5)
    app.begin(load="lid")
    app.press("space", then="2 ▸ Load")
    app.load("good")
    press_until_the_lot_closes(app)
    tests = app.query("SELECT socket, verdict, serial FROM results "
                      "WHERE kind = 'test' AND serial LIKE 'L1-%'")
    assert [test[:2] for test in tests if test[1] != "pass"] == [(1, "error")]
    assert {number for number, _, _ in tests} == {1, 2, 3, 4}
    assert len({serial for _, _, serial in tests}) == len(tests) - 1 == 5
    assert app.cli.json("lot", "show", "L1")["state"] == "accepted"


@pytest.mark.threaded
def test_four_sockets_run_beside_the_sender(app):
    """No patterns: under ThreadSanitizer, rendering a frame can outlast the watchdog."""
    drop = app.folder / "drop"
    drop.mkdir()
    app.station_file("[station]\nsockets = 4\n"
                     f"[mes]\nallow_simulated = yes\nurl = {drop.as_uri()}\n")
    (app.config / "sequences").mkdir()
    (app.config / "sequences" / "electrical.ini").write_text(
        "[sequence]\nname = electrical\n[contact]\n[power_up]\n[currents]\naverage = 1 s\n")
    app.open_lot("L1", 8, "--sequence", "electrical")
    app.begin()
    press_until_the_lot_closes(app)
    passes = app.query("SELECT socket, sequence FROM results "
                       "WHERE kind = 'test' AND verdict = 'pass'")
    assert len(passes) == 8 and set(passes) == {(number, "electrical") for number in (1, 2, 3, 4)}
    app.until(lambda: len(list(drop.glob("*.json"))) >= 9, "the units' and the lot's messages")
    app.cli.run("verify")


def test_units_beyond_the_major_sample_get_only_the_cosmetic_check(app):
    app.open_lot("L1", 6, "--major", "10")
    for serial in "ABCDE":
        app.cli.run("test", "--lot", "L1", "--serial", serial)
        app.cli.run("cosmetic", "--lot", "L1", "--serial", serial)
    app.begin(title="Take the next module")
    app.press("space", then="LOOK: Check the glass")
    app.press("space", then="Close the lot")
    assert app.results()[10:] == [("L1-0001", "cosmetic", "pass")]


def test_an_imported_lot_is_paused_and_resumed_with_the_room_typed_in(app):
    delivery = app.folder / "list.csv"
    delivery.write_text("Lot No.,Part Number,Qty,Supplier\nK1,UT-0206-P05,many,S\n")
    app.start(title="Scan or open a lot")
    app.press("F3", then="Import a packing list")
    app.scan(str(delivery))
    app.press("ctrl+Return", then="list.csv:2")
    delivery.write_text(delivery.read_text().replace("many", "50"))
    app.until(lambda: app.press("ctrl+Return") or "is in" in app.title(), "the import")
    app.press("Escape", then="Lot K1")
    app.press("space", then="READY")
    app.press("F4", then="Room conditions")
    app.scan("31,5")
    app.press("Return", then="READY")
    app.press("F7", then="Pause the lot")
    app.press("Return", then="PAUSED")
    app.press("space", then="READY")
    assert app.query("SELECT kind, room_celsius, room_out_of_range FROM lot_events "
                     "WHERE kind != 'planned' ORDER BY entry") == [
        ("room", 31.5, 1), ("paused", None, 0), ("resumed", None, 0)]


def test_a_run_of_failures_stops_production(app):
    app.station_file("[lots]\nstop_after = 2\n")
    app.open_lot("L1", 9, "--mode", "production")
    app.cli.run("test", "--lot", "L1", "--serial", "F1", "--fault", "short=vdd", status=1)
    app.cli.run("cosmetic", "--lot", "L1", "--serial", "F1")
    app.begin(load="short")
    app.press("space", then="FAIL: Call a supervisor")
    app.press("space", then="Resume production")
    app.scan("New tray")
    app.press("Return", then=f"FAIL: {CHECK_GLASS}")


def test_doubtful_scans_and_an_unresolved_unit(app):
    app.open_lot("LOT-7", 2)
    app.begin("LOT-7", load="empty")
    app.scan("sn-1")
    app.press("space", then="STATION ERROR")
    app.load("good")
    app.scan("UT-0206-P05")
    app.press("space", then=r"SERIAL\?: Scan the unit")
    app.press("space", then="READY")
    app.scan("sn-2")
    app.press("space", then=f"PASS: {CHECK_GLASS}")
    app.press("space", then="Load the unresolved unit")
    app.scan("SN-1")
    app.press("space", then="Is it the same unit")
    app.press("space", then=f"PASS: {CHECK_GLASS}")
    app.press("space", then="Close the lot")
    assert {serial for serial, in app.results("serial")} == {"sn-1", "sn-2"}
