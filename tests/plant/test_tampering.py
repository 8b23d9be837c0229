"""What is altered in the hub is refused by the stations, and named by `verify`."""
import hashlib
import shutil
import sqlite3
from contextlib import closing

import pytest

from plant.stations import Station

FAILED = "serial = 'A0002'"
WHITEWASH = "overlay(bytes PLACING 'pass' FROM position('fail' IN bytes))"


@pytest.fixture(scope="module")
def filled(postgres, lasting_oledqc):
    """A hub with two stations' chains, and the first of those stations."""
    hub, oledqc = postgres.new_hub(), lasting_oledqc
    line, other = (Station(oledqc, name, hub.url, real=True) for name in ("line", "other"))
    line.open_lot("L1", 50)
    line.fill("A", "pfp", lot="L1")
    other.fill("B", "pp")
    line.sync()
    other.sync()
    for table in ("records", "texts"):
        hub.run(f"CREATE TABLE {table} AS TABLE oledqc.{table}")
    return hub, line


@pytest.fixture
def hub(filled):
    hub = filled[0]
    hub.run("TRUNCATE oledqc.records, oledqc.texts; INSERT INTO oledqc.records TABLE records; "
            "INSERT INTO oledqc.texts TABLE texts")
    return hub


def serials(station):
    with closing(sqlite3.connect(station.db)) as db:
        return [serial for serial, in db.execute("SELECT serial FROM results ORDER BY serial")]


def alter(hub, new_bytes, where=FAILED, rehash=False):
    hub.run(f"UPDATE oledqc.records SET bytes = {new_bytes} WHERE {where}")
    if rehash:
        stored = hub.run(f"SELECT encode(bytes, 'hex') FROM oledqc.records WHERE {where}")
        digest = hashlib.blake2b(bytes.fromhex(stored), digest_size=32).hexdigest()
        hub.run(f"UPDATE oledqc.records SET hash = '\\x{digest}' WHERE {where}")


@pytest.mark.parametrize("new_bytes, rehash", [(WHITEWASH, False), (WHITEWASH, True),
                                               ("substr(bytes, 1, 99)", False)])
def test_an_altered_record_stops_only_its_chain(hub, filled, station, new_bytes, rehash):
    record = hub.run(f"SELECT id FROM oledqc.units WHERE {FAILED}")
    alter(hub, new_bytes, rehash=rehash)
    office = station("office", real=True)
    [refusal] = office.sync(status=3)["refused"]
    assert record in refusal and '"A0002"' in refusal and "altered" in refusal
    assert serials(office) == ["A0001", "B0001", "B0002"]
    status = office.json("plant", "status", status=3)
    assert (status["problem"], status["to_pull"]) == (refusal, 2)
    assert office.json("verify", status=1)["hub"]["record"] == record

    hub.run(f"DELETE FROM oledqc.records r USING oledqc.records bad WHERE bad.{FAILED} "
            "AND r.origin = bad.origin AND r.position >= bad.position")
    filled[1].sync()
    assert office.sync()["pulled"] == 2


def test_a_rewritten_end_is_seen_by_its_own_station(hub, filled):
    alter(hub, "overlay(bytes PLACING 'fail' FROM position('pass' IN bytes))", "serial = 'A0003'",
          rehash=True)
    assert '"A0003"' in filled[1].sync(status=3)["refused"][0]
    assert '"A0003"' in filled[1].json("verify", status=1)["hub"]["problem"]


def test_a_record_of_a_newer_version_stops_only_its_chain(hub, station):
    alter(hub, "overlay(bytes PLACING 'pocket' FROM position('socket' IN bytes))",
          "serial = 'A0003'", rehash=True)
    office = station("office", real=True)
    assert "cannot be stored here" in office.sync(status=3)["refused"][0]
    assert serials(office) == ["A0001", "A0002", "B0001", "B0002"]


@pytest.mark.parametrize("change, words", [
    (f"DELETE FROM oledqc.records WHERE {FAILED}", "was removed from the hub"),
    ("UPDATE oledqc.texts SET text = text || ' '", "which was altered in the hub")])
def test_a_missing_record_or_an_altered_profile_is_refused(hub, station, change, words):
    hub.run(change)
    office = station("office", real=True)
    assert words in office.sync(status=3)["refused"][0]
    assert "A0003" not in serials(office)
    assert words in office.json("verify", status=1)["hub"]["problem"]


@pytest.mark.parametrize("column, value", [("verdict", "'pass'"), ("simulated", "true"),
                                           ("measurements_value", "'{0.01}'")])
def test_verify_holds_what_the_views_show_against_the_bytes(hub, filled, column, value):
    hub.run(f"UPDATE oledqc.records SET {column} = {value} WHERE {FAILED}")
    assert f"its column {column} was altered" in filled[1].run("verify", status=1).stdout


def test_a_record_edited_at_its_station_stays_out(hub, station):
    line = station("edited", real=True)
    line.fill("E", "pfp")
    with closing(sqlite3.connect(line.db)) as db, db:
        db.execute("UPDATE results SET verdict = 'pass' WHERE serial = 'E0002'")
    assert "in this database" in line.sync(status=3)["refused"][0]
    assert hub.run("SELECT serial FROM oledqc.units WHERE station = 'edited'") == "E0001"


def test_an_older_copy_put_back_gets_its_records_again(hub, station):
    line = station("copied", real=True)
    line.fill("C", "p")
    shutil.copy(line.db, line.db.with_suffix(".old"))
    line.fill("D", "p")
    line.sync()
    shutil.copy(line.db.with_suffix(".old"), line.db)
    line.sync()
    line.fill("E", "p")
    assert line.sync()["pushed"] == 1 and "D0001" in serials(line)
    line.run("verify")
