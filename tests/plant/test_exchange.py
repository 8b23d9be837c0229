"""Stations exchange their records through the hub."""
import signal
import socket
import sqlite3
from contextlib import closing

import pytest

SMALL = "HG-7240HW04216P01"


def select(station, sql):
    with closing(sqlite3.connect(station.db)) as db:
        return db.execute(sql).fetchall()


def serials(station):
    return [serial for serial, in select(station, "SELECT serial FROM results ORDER BY serial")]


def heads(station):
    return {(each["origin"], each["head"]) for each in station.json("verify")["chains"]}


def test_a_unit_reaches_the_hub_and_an_office(station, hub, oledqc):
    line = station("line", allow_simulated="yes")
    record = line.json("test", "--module", SMALL, "--serial", "A'1 屏")
    assert line.json("plant", "status", status=3)["to_push"] > 0
    pushed = line.sync()["pushed"]
    assert hub.rows("SELECT serial, lot, station, verdict, simulated FROM oledqc.units") == [
        dict(serial="A'1 屏", lot=None, station="line", verdict="pass", simulated=True)]
    assert [(each["name"], each["value"]) for each in record["measurements"]] == [
        (row["name"], pytest.approx(row["value"], rel=1e-5))
        for row in hub.rows("SELECT name, value FROM oledqc.measurements")]

    office = station("office")
    office.file.write_text(f"[plant]\nurl = {hub.url}\nallow_simulated = yes\n")
    assert office.sync()["pulled"] == pushed
    assert heads(office) == heads(line)
    again = line.sync()
    assert (again["pushed"], again["pulled"], again["level"]) == (0, 0, True)
    status = line.json("plant", "status")
    assert status["last_level"] and len(status["stations"]) == 2
    assert "line (this)" in line.run("plant", "status").stdout


def test_several_stations_make_the_schema_at_once(station, hub):
    stations = [station(f"s{number}", real=True) for number in range(4)]
    for each in stations:
        each.fill(each.name, "pf")
    for process in [each.start("plant", "sync") for each in stations]:
        assert process.communicate()[1] == "" and process.returncode == 0
    assert (hub.count("versions"), hub.count("units")) == (1, 8)


def test_a_newer_hub_is_left_alone(station, hub):
    line = station("line", real=True)
    line.sync()
    hub.run("INSERT INTO oledqc.versions VALUES (2)")
    line.fill("A", "p")
    assert "newer oledqc" in line.run("plant", "sync", status=2).stderr
    assert hub.count("records") == 0


def test_simulated_records_wait_until_they_are_allowed(station, hub):
    trial, line = station("trial"), station("line", real=True)
    trial.open_lot("L1", 50)
    trial.fill("T", "pf", lot="L1")
    held = trial.sync(status=3)["held"]
    assert hub.count("records") == 0
    assert held == trial.json("plant", "status", status=3)["held"] == trial.sync(status=3)["held"]
    assert trial.json("plant", "sync", "--allow-simulated")["pushed"] == held

    assert line.sync()["pulled"] == 0
    line.configure(hub.url, allow_simulated="yes")
    assert line.sync()["pulled"] == held


@pytest.mark.parametrize("allowed_in_hub", ["no", "yes"])
def test_a_chain_that_mixes_both_gives_only_its_real_records(station, hub, oledqc, allowed_in_hub):
    line = station("line", real=True, allow_simulated=allowed_in_hub)
    line.fill("REAL-A", "p")
    oledqc.run("lot", "open", "FAKE", "--module", "UT-0206-P05", "--size", 50, "--supplier", "S",
               "--db", line.db)
    ids = line.fill("FAKE", "ffp", lot="FAKE", simulated=True)
    oledqc.run("void", ids[2], "--reason", "FAKE", "--db", line.db)
    oledqc.run("lot", "close", "FAKE", "--db", line.db, status=1)
    line.fill("REAL-B", "f")
    line.sync()
    assert (hub.count("records WHERE position('FAKE' IN bytes) > 0") > 0) == (
        allowed_in_hub == "yes")

    other = station("other", real=True)
    other.sync()
    assert serials(other) == ["REAL-A0001", "REAL-B0001"]
    assert select(other, "SELECT DISTINCT kind FROM links ORDER BY 1") == [
        ("results",), ("withheld",)]
    assert heads(other) == heads(line)
    assert other.json("verify")["partial"] == line.json("verify")["records"] - 2
    oledqc.run("merge", other.db, "--db", "merged.db")
    oledqc.run("verify", "--db", "merged.db")


def test_a_station_can_pull_only_what_its_decisions_need(station, hub):
    line = station("line", real=True)
    line.open_lot("IN", 50)
    line.open_lot("MADE", 50, "--mode", "production")
    line.fill("I", "pp", lot="IN")
    line.fill("M", "pfpd", lot="MADE")
    line.sync()
    lean = station("lean", real=True, pull="decisions")
    lean.sync()
    assert serials(lean) == serials(line) and heads(lean) == heads(line)
    for lot in ("IN", "MADE"):
        assert lean.json("lot", "show", lot) == line.json("lot", "show", lot)
    assert select(lean, "SELECT serial FROM results WHERE NOT EXISTS (SELECT 1 FROM measurements m "
                  "WHERE m.entry = results.entry AND value NOT NULL)") == [("M0001",), ("M0003",)]

    hub.run("TRUNCATE oledqc.records")
    assert "only in part" in lean.sync(status=3)["refused"][0]
    line.sync()
    assert lean.sync()["level"] and line.json("verify")["hub"]["partial"] == 0

    mute = station("mute", real=True, pull="nothing")
    mute.fill("N", "p")
    assert (mute.sync()["pushed"], serials(mute)) == (1, ["N0001"])


def test_a_station_tells_its_blocks_and_its_queue(station):
    line, office = station("line", allow_simulated="yes"), station("office")
    with open(line.file, "a") as file:
        file.write("[mes]\nurl = http://127.0.0.1:1/\n")
    line.fill("A", "pp")
    unit = ["--module", SMALL, "--serial", "GOLD"]
    line.run("golden", "enrol", *unit)
    line.run("golden", "check", *unit, "--fault", "idd=400uA", status=1)
    line.sync()
    office.sync()
    told = office.json("plant", "status")["stations"][0]
    assert (told["name"], told["this"], told["mes_waiting"]) == ("line", False, 2)
    assert ["socket 1 is blocked" in block for block in told["blocks"]] == [True]


def test_a_silent_hub_holds_up_no_test_and_not_for_ever(station, hub):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = hub.url_for("admin", silent.getsockname()[1])
        line = station("line", url, allow_simulated="yes", timeout="1 h")
        waiting = line.start("plant", "sync")
        with silent.accept()[0]:
            line.fill("A", "p")
            waiting.send_signal(signal.SIGINT)
            assert "was stopped" in waiting.communicate()[1] and waiting.returncode == 3
        line.configure(url, allow_simulated="yes", timeout="0.1 s")
        assert "did not answer" in line.sync(status=3)["problem"]
    status = line.json("plant", "status", status=3)
    assert "did not answer" in status["problem"] and status["last_level"] is None
    assert line.json("verify", status=3)["hub"]["checked"] is False
    line.run("verify", "--local")


def test_no_hub_is_a_usage_error(oledqc):
    for verb in ("sync", "status"):
        assert "[plant]" in oledqc.run("plant", verb, status=2).stderr
