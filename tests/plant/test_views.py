"""The views say what an office computer says that has pulled the same records."""
import socket
import sqlite3
from contextlib import closing

TOTALS = ["units", "first_passes", "final_passes", "cosmetic_units", "cosmetic_failures"]


def check_against_an_office(hub, station):
    office = station("office", real=True, allow_simulated="yes")
    office.sync()
    with closing(sqlite3.connect(office.db)) as db:
        totals = db.execute(f"SELECT lot_id, {', '.join(TOTALS)} FROM lot_tallies").fetchall()
        counted = db.execute("SELECT id FROM standing_results WHERE kind = 'test'").fetchall()
    lots = hub.rows("SELECT * FROM oledqc.lots")
    assert sorted(totals) == sorted(tuple(lot[key] for key in ["id", *TOTALS]) for lot in lots)
    assert sorted(counted) == sorted(
        (row["id"],) for row in hub.rows("SELECT id FROM oledqc.units WHERE counts"))
    for lot in lots:
        shown = office.json("lot", "show", lot["id"], status=None)
        assert lot["state"] in (shown["state"], "cancelled")
        for grade, plan in shown["classes"].items():
            assert (lot[f"{grade}_severity"], lot[f"{grade}_sample_size"]) == (
                plan["severity"], plan["sample_size"])
    return {lot["lot"]: lot for lot in lots if not lot["duplicate_of"]}


def test_voids_retests_decisions_and_simulated_lots(station, hub):
    line = station("line", real=True, allow_simulated="yes")
    line.open_lot("BAD", 50, "--supplier", "Acme", "--order", "PO-7")
    ids = line.fill("A", "fdpe", lot="BAD")
    line.run("void", ids[0], "--reason", "bent pin")
    line.fill("A", "pp", lot="BAD")
    line.run("cosmetic", "--lot", "BAD", "--serial", "A0003", "--finding", "crack", status=1)
    line.run("lot", "close", "BAD", status=1)
    line.run("void", ids[2], "--reason", "wrong box")
    line.run("lot", "decide", "BAD", "return", "--reason", "lines")
    line.open_lot("GOOD", 2, "--supplier", "ACME")
    line.fill("G", "pp", lot="GOOD")
    for serial in ("G0001", "G0002"):
        line.run("cosmetic", "--lot", "GOOD", "--serial", serial)
    line.run("lot", "close", "GOOD")
    line.open_lot("TYPO", 50, "--supplier", "Acme")
    line.run("lot", "cancel", "TYPO", "--reason", "typo")
    line.sync()
    trial = station("trial", allow_simulated="yes")
    trial.open_lot("TRIAL", 50, "--supplier", "Acme")
    trial.fill("T", "f", lot="TRIAL")
    trial.sync()

    lots = check_against_an_office(hub, station)
    assert {name: (lot["state"], lot["decision"], lot["simulated"], lot["purchase_order"])
            for name, lot in lots.items()} == {
        "BAD": ("rejected", "return", False, "PO-7"), "GOOD": ("accepted", None, False, None),
        "TYPO": ("cancelled", None, False, None), "TRIAL": ("open", None, True, None)}
    assert [tuple(row.values()) for row in hub.rows(
        "SELECT serial, verdict, counts, is_first, is_last, cosmetic FROM oledqc.units "
        "WHERE lot = 'BAD' ORDER BY serial, recorded_verdict")] == [
        ("A0001", "void", False, False, False, None), ("A0001", "pass", True, True, True, None),
        ("A0002", "fail", True, True, False, None), ("A0002", "pass", True, False, True, None),
        ("A0003", "void", True, True, True, "fail"), ("A0004", "error", False, False, False, None)]
    assert hub.rows("SELECT serial, class, y, found_by FROM oledqc.defects WHERE y = 12") == [
        {"serial": "A0002", "class": "missing_line", "y": 12, "found_by": "test"}]
    assert hub.rows("SELECT verdict, value, simulated FROM oledqc.measurements "
                    "WHERE result = 'fail' AND name = 'ibat' ORDER BY simulated") == [
        dict(verdict="void", value=0.0335, simulated=False),
        dict(verdict="fail", value=0.0335, simulated=True)]
    assert hub.rows("SELECT lots, accepted, rejected, units, failed FROM oledqc.suppliers "
                    "WHERE NOT simulated") == [
        dict(lots=2, accepted=1, rejected=1, units=5, failed=1)]


def accept(station, lot):
    station.fill(lot, "pp", lot=lot)
    for serial in ("0001", "0002"):
        station.run("cosmetic", "--lot", lot, "--serial", lot + serial)
    station.run("lot", "close", lot)


def test_lots_that_went_on_apart(station, hub):
    first, second = station("first", real=True), station("second", real=True)
    for lot in ("TWICE", "OVERTURNED"):
        first.open_lot(lot, 2, "--supplier", lot)
    first.sync()
    second.sync()
    for each in (first, second):
        each.open_lot("TWIN", 2, "--supplier", "TWIN")
    for lot in ("TWICE", "OVERTURNED", "TWIN"):
        accept(first, lot)
        second.fill("BAD-" + lot, "f", lot=lot)
    for lot in ("TWICE", "TWIN"):
        second.run("lot", "close", lot, status=1)
    for each in (first, second, first):
        each.sync()

    lots = check_against_an_office(hub, station)
    assert {name: (lot["state"], lot["closings"], lot["late_failures"])
            for name, lot in lots.items()} == {
        "TWICE": ("rejected", 2, 0), "OVERTURNED": ("rejected", 2, 1), "TWIN": ("rejected", 1, 0)}
    assert hub.rows("SELECT DISTINCT lots, accepted, rejected FROM oledqc.suppliers") == [
        dict(lots=1, accepted=0, rejected=1)]


def test_a_failure_that_a_void_let_in_is_late_like_any_other(station, hub):
    first, second = station("first", real=True), station("second", real=True)
    first.open_lot("L", 2)
    first.sync()
    second.sync()
    accept(first, "L")
    mistaken, = second.fill("A", "p", lot="L")
    second.fill("A", "f", lot="L")
    second.run("void", mistaken, "--reason", "wrong unit")
    for each in (second, first, second):
        each.sync()
    lot = check_against_an_office(hub, station)["L"]
    assert (lot["state"], lot["late_failures"]) == ("rejected", 1)


def test_a_unit_tested_offline_marks_its_lot(station, hub):
    line = station("line", allow_simulated="yes")
    line.open_lot("L", 2)
    line.fill("CLEARED", "p", lot="L")
    with socket.socket() as down, line.file.open("a") as file:
        down.bind(("127.0.0.1", 0))
        print(f"[mes]\ncheck_url = http://127.0.0.1:{down.getsockname()[1]}", file=file, flush=True)
        line.run("offline", "allow", "--for", "1h", "--reason", "the MES is down")
        line.run("test", "--lot", "L", "--serial", "OFFLINE", "--fault", "short=vdd", status=1)
    line.sync()
    assert hub.run("SELECT serial FROM oledqc.units WHERE offline") == "OFFLINE"
    assert hub.run("SELECT lot FROM oledqc.lots WHERE offline") == "L"
