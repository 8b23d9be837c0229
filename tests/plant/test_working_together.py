"""What stations and an office do with each other's records, through a real hub."""
import json
import sqlite3
from contextlib import closing

import pytest

MODULE = "UT-0206-P05"
SHORT = ["--fault", "short=vdd"]


@pytest.fixture
def pair(station):
    return station("line-1", allow_simulated="yes"), station("line-2", allow_simulated="yes")


def sync(*stations):
    for each in stations:
        each.sync()


def accept(station, lot):
    for serial in ("GOOD-1", "GOOD-2"):
        station.run("test", "--lot", lot, "--serial", serial)
        station.run("cosmetic", "--lot", lot, "--serial", serial)
    station.run("lot", "close", lot)


def test_an_acceptance_is_overturned_and_the_mes_hears_it_once(pair, hub, tmp_path):
    one, two = pair
    (tmp_path / "mes").mkdir()
    with one.file.open("a") as file:
        file.write(f"[mes]\nurl = {tmp_path / 'mes'}\nallow_simulated = yes\nformat = cfx\n")
    one.open_lot("L1", 2, "--supplier", "S")
    sync(one, two)
    assert "already" in two.run("lot", "open", "L1", "--module", MODULE, "--size", 2,
                                status=2).stderr
    two.run("test", "--lot", "L1", "--serial", "BAD-1", *SHORT, status=1)
    accept(one, "L1")
    sync(one, two, one, two, one)

    shown = one.json("lot", "show", "L1")
    assert shown == two.json("lot", "show", "L1")
    assert (shown["state"], shown["classes"]["major"]["defectives"]) == ("rejected", 1)
    assert hub.rows("SELECT state FROM oledqc.lots") == [{"state": "rejected"}]
    told = [message for message in one.json("outbox", "list") if message["kind"] == "lot"]
    assert len({message["key"] for message in told}) == len(told) == 2
    with closing(sqlite3.connect(one.db)) as db:
        bodies = db.execute("SELECT body FROM outbox JOIN outbox_bodies USING (number) "
                            "WHERE kind = 'lot' ORDER BY number").fetchall()
    ends = [each for body, in bodies for each in json.loads(body)
            if each["MessageName"].endswith("WorkCompleted")]
    assert [each["MessageBody"]["Result"] for each in ends] == ["Completed", "Failed"]
    assert ends[0]["UniqueID"] != ends[1]["UniqueID"]
    status = one.json("plant", "status")
    assert [(each["kind"], each["subject"]) for each in status["conflicts"]] == [
        ("overturned", "L1")]
    assert [(each["name"], each["tested"], each["yield"]) for each in status["stations"]] == [
        ("line-1", 2, 1), ("line-2", 1, 0)]
    again = one.json("test", "--module", MODULE, "--serial", "BAD-1", *SHORT, status=1)
    assert again["failed_at"] == "line-2, L1"
    two.run("lot", "decide", "L1", "return", "--reason", "shorted")
    sync(two, one)
    assert one.json("plant", "status")["conflicts"] == []


def test_a_view_is_stale_until_a_sync_and_after_its_time(pair):
    one = pair[0]
    assert "is stale" in one.run("lot", "open", "L1", "--module", MODULE, "--size", 2).stderr
    assert one.json("plant", "status", status=3)["stale"]
    one.sync()
    assert not one.json("plant", "status")["stale"]
    assert one.run("switching").stderr == ""
    for shift in ("- 601", "+ 1300"):
        with closing(sqlite3.connect(one.db)) as db, db:
            db.execute(f"UPDATE plant_hub SET level_us = level_us {shift} * 1000000")
        assert "it dates from" in one.run("switching").stderr
    assert one.run("user", "list").stderr == ""


def test_a_release_takes_effect_once_a_supervisor_trusts_its_station(pair):
    one, two = pair
    pins = {"OLEDQC_PIN": "2468", "OLEDQC_NEW_PIN": "2468"}
    one.run("user", "add", "sam", "--role", "supervisor", env=pins)
    two.run("user", "add", "eve", "--role", "engineer", env=pins)
    two.run("recipe", "release", "--module", MODULE, "--sequence", "margins", "--reason", "why",
            "--user", "eve", env=pins)
    sync(two, one)
    assert one.json("recipe", "show", MODULE)["revision"] == 0
    one.run("plant", "trust", "line-2", "--reason", "ours", status=2)
    trusted = one.json("plant", "trust", "line-2", "--reason", "ours", "--user", "sam", env=pins)
    assert [(each["station"], each["trusted"]) for each in trusted] == [
        ("line-1", True), ("line-2", True)]
    assert one.json("recipe", "show", MODULE)["revision"] == 1
    assert one.json("held") == []


@pytest.mark.parametrize("bench", ["none", "virtual"])
def test_an_office_reports_on_real_lots(station, bench):
    line, office = station("line-1", real=True), station("office")
    office.file.write_text(office.file.read_text().replace("virtual", bench))
    line.open_lot("L1", 2, "--supplier", "North Glass")
    line.fill("unit", "pf", lot="L1")
    line.run("lot", "close", "L1", status=1)
    sync(line, office)
    serial = line.json("lot", "units", "L1")[0]["serial"]
    for command in (["lot", "list"], ["trace", serial], ["stats"], ["scorecard"], ["ncr"],
                    ["supplier"], ["switching"]):
        assert office.json(*command) == line.json(*command) != [], command
    assert "North Glass" in json.dumps(office.json("scorecard"))
    if bench == "virtual":
        return
    for kind in ("pdf", "xlsx", "csv", "b2mml", "cfx", "label-pdf", "ncr"):
        office.run("report", "L1", "--format", kind, "--out", f"report-{kind}")
    office.open_lot("L2", 2)
    for command in (["test", "--module", MODULE, "--serial", "A"], ["run", "--lot", "L2"],
                    ["cosmetic", "--lot", "L2", "--serial", "A"]):
        assert "has no bench" in office.run(*command, status=2).stderr
    assert office.json("doctor")["ok"]


def test_stations_of_one_name_are_warned(pair):
    one, two = pair
    sync(one, two)
    two.file.write_text(two.file.read_text().replace("line-2", "line-3"))
    two.sync()
    assert two.json("plant", "status")["conflicts"] == []
    two.file.write_text(two.file.read_text().replace("line-3", "line-1"))
    sync(two, one)
    assert [(each["kind"], each["subject"]) for each in one.json("plant", "status")["conflicts"]] \
        == [("same_station_name", "line-1")]
    assert "Several stations are named line-1" in one.run("doctor").stdout
