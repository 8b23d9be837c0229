"""Holds this build against what each frozen release stored and answered. See README.md."""
import contextlib
import json
import lzma
import os
import re
import shutil
import sqlite3
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from frozen.comparison import OF_THE_CALL, differences, read_export

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/answers.json.xz"))
EXACT = os.environ.get("OLEDQC_EXACT") == "1"
SMALL = "HG-7240HW04216P01"
MAIN = ("--station", "ini/own/stations/line-1.ini", "--db", "line-1.db")
OTHER = ("--station", "ini/own/stations/line-2.ini", "--db", "line-2.db")

# These tell who tested a unit, when, and in which order.
OF_THE_RUN = {"id", "time", "station", "operator", "by", "software", "retest"}
# 0.1.0 released every unit of a lot, the bad and the untested ones too.
CORRECTED = [r"PRODUCTION\.lot\.xml.*QuantityString.* was '5', is '2'",
             r"CONCEDED\.lot\.xml.*QuantityString.* was '1', is '0'"]
# A reading may move by 2 %, or by the meters' noise where it is next to nothing.
TOLERANCE, NOISE = 0.02, {"V": 0.005, "A": 1e-7}


def load(path):
    return json.loads(lzma.decompress(path.read_bytes()))


def assert_none(found):
    found = list(found)
    assert not found, "\n".join(found[:40])


def side_by_side(function, items):
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(function, items))


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def release(request, oledqc):
    """Restores the release's backups and INI files into the program's folder."""
    for packed in request.param.glob("*.db.xz"):
        (oledqc.folder / packed.stem).write_bytes(lzma.decompress(packed.read_bytes()))
    shutil.copytree(request.param / "ini", oledqc.folder / "ini")
    oledqc.env.update(TZ="CST-8", OLEDQC_PIN="2468")
    return request.param


def signed_in(oledqc, user):
    return lambda *args, **options: oledqc.json(*args, *MAIN, "--user", user, **options)


def replay(oledqc, frozen):
    done = oledqc.run(*frozen["args"], "--json", status=None)
    return {"status": done.returncode, "answer": json.loads(done.stdout or "null")}


def read_tables(path, columns=None):
    """The columns and the rows of each table, or of those given."""
    with contextlib.closing(sqlite3.connect(path)) as db:
        if columns is None:
            tables = db.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
            columns = {name: ", ".join(f'"{row[1]}"' for row in db.execute(
                f"PRAGMA table_info({name})")) for name, in tables}
        return columns, {name: set(db.execute(f"SELECT {names} FROM {name}"))
                         for name, names in columns.items()}


def change(path, statement):
    with contextlib.closing(sqlite3.connect(path)) as db, db:
        assert db.execute(statement).rowcount > 0


def verify_with_frozen_heads(oledqc, release, flags, status=0):
    [frozen] = [each["answer"] for each in load(release / "answers.json.xz")
                if each["args"] == ["verify", *flags]]
    heads = [f"--head={chain['head']}" for chain in frozen["chains"]]
    return oledqc.json("verify", *heads, *flags, status=status)


def test_there_is_a_release():
    assert RELEASES


@pytest.mark.parametrize("flags", [MAIN, OTHER], ids=["line-1", "line-2"])
def test_the_data_opens_whole_and_verifies(oledqc, release, flags):
    path = oledqc.folder / flags[-1]
    columns, before = read_tables(path)
    verify_with_frozen_heads(oledqc, release, flags)
    oledqc.run("lot", "list", *flags)  # migrates, which verify does not
    _, after = read_tables(path, columns)
    assert_none(f"{name} lost {row!r:.200}" for name in before
                for row in before[name] - after[name])
    verify_with_frozen_heads(oledqc, release, flags)


@pytest.mark.parametrize("statement", [
    "UPDATE results SET verdict = 'pass' WHERE serial = 'R2'",
    "UPDATE measurements SET value = value * 1.01 WHERE name = 'ibat'",
    "UPDATE attachments SET bytes = x'00'", "DELETE FROM voids WHERE late"])
def test_tampering_still_shows(oledqc, release, statement):
    change(oledqc.folder / "line-1.db", statement)
    assert not verify_with_frozen_heads(oledqc, release, MAIN, status=1)["ok"]


@pytest.mark.repeats
def test_answers_and_exit_codes_stay(oledqc, release):
    def check(frozen):
        today = replay(oledqc, frozen)
        if frozen["args"][:2] == ["camera", "status"] and not EXACT:
            # What the virtual camera ships with is not stored, and follows its optics.
            frozen["answer"] = [{} if "as shipped" in each["message"] else each
                                for each in frozen["answer"]]
        for answer in (frozen["answer"], today["answer"]):
            if frozen["status"] == 2 and isinstance(answer, dict) and answer.get("error"):
                # A refusal may be reworded, and may name the folder of the call.
                answer["error"] = re.sub(r"/\S+/", "", answer["error"]) if EXACT else "given"
        return list(differences(frozen, today, {"args", *OF_THE_CALL}, " ".join(frozen["args"])))

    assert_none(sum(side_by_side(check, load(release / "answers.json.xz")), []))


@pytest.mark.repeats
def test_exports_stay(oledqc, release):
    forms = {"json": "json", "csv": "csv", "xml": "b2mml", "lot.xml": "b2mml-lot",
             "cfx.json": "cfx"}

    def check(path):
        lot, ending = path.name.split(".", 1)
        oledqc.run("report", lot, "--format", forms[ending], "--out", path.name, *MAIN)
        found = differences(read_export(path), read_export(oledqc.folder / path.name),
                            OF_THE_CALL, path.name)
        return [each for each in found if not re.fullmatch("|".join(CORRECTED), each)]

    assert_none(sum(side_by_side(check, sorted((release / "exports").iterdir())), []))


def test_reports_come_out(oledqc, release):
    side_by_side(lambda args: oledqc.run(*args, *MAIN), [
        ("report", "REJECTED", "--out", "rejected.pdf"), ("report", "OPEN", "--out", "open.pdf"),
        ("report", "REAL", "--format", "label-pdf", "--out", "label.pdf"),
        ("report", "REJECTED", "--out", "lot.xlsx"), ("stats", "--simulated", "--pdf", "s.pdf"),
        ("grr", "report", "READ", "--pdf", "g.pdf"),
        ("endurance", "report", "DONE", "--pdf", "e.pdf")])
    assert [path.read_bytes()[:5] for path in oledqc.folder.glob("*.pdf")] == [b"%PDF-"] * 6
    with zipfile.ZipFile(oledqc.folder / "lot.xlsx") as book:
        assert any(b">R2<" in book.read(name) for name in book.namelist())


def test_ini_files_load(oledqc, release):
    """The profiles are among the answers."""
    commands = [("lot", "list", "--station", path, "--db", "line-2.db")
                for path in oledqc.folder.glob("ini/*/stations/*.ini")]
    commands += [("grr", "start", f"G{number}", "--module", SMALL, "--sequence", path, *OTHER)
                 for number, path in enumerate(oledqc.folder.glob("ini/*/sequences/*.ini"))]
    side_by_side(lambda args: oledqc.run(*args), commands)


def test_lots_go_on(oledqc, release):
    operator, supervisor = signed_in(oledqc, "0042"), signed_in(oledqc, "supervisor-1")
    supervisor("lot", "pause", "OPEN", env={"OLEDQC_PIN": "0000"}, status=2)
    assert operator("test", "--lot", "OPEN", "--serial", "O1")["retest"]
    unit = operator("test", "--lot", "OPEN", "--seed", 4)
    assert (unit["serial"], unit["counted"]) == ("OPEN-0002", True)
    for serial in ("OPEN-0001", "OPEN-0002"):
        operator("cosmetic", "--lot", "OPEN", "--serial", serial)
    assert operator("lot", "close", "OPEN")["state"] == "accepted"

    operator("lot", "resume", "PAUSED")
    assert operator("test", "--lot", "PAUSED", "--serial", "N1")["module"] == "MY-12832"
    supervisor("lot", "resume", "STOPPED", "--reason", "mended")
    assert operator("test", "--lot", "STOPPED", "--serial", "S3")["counted"]
    supervisor("lot", "open", "AGAIN", "--resubmits", "RETURNED")
    verify_with_frozen_heads(oledqc, release, MAIN)


def test_studies_and_calibrations_go_on(oledqc, release):
    engineer = signed_in(oledqc, "engineer-1")
    assert engineer("grr", "run", "HALF")["next"] is None
    assert engineer("grr", "report", "HALF", status=None)["measurements"]
    engineer("endurance", "resume", "HALF")
    assert engineer("endurance", "finish", "HALF")["verdict"] == "pass"
    golden = ("golden", "check", "--module", SMALL, "--socket", 2, "--fault")
    engineer(*golden, "ibat=8mA", status=1)
    engineer(*golden, "ibat=7mA")
    verify_with_frozen_heads(oledqc, release, MAIN)


def test_the_outbox_delivers_the_bytes_that_it_queued(oledqc, release):
    with contextlib.closing(sqlite3.connect(oledqc.folder / "line-1.db")) as db:
        queued = db.execute("SELECT body FROM outbox JOIN outbox_bodies USING (number)"
                            " WHERE state IN ('waiting', 'parked')").fetchall()
    inbox = oledqc.folder / "inbox"
    inbox.mkdir()
    supervisor = signed_in(oledqc, "supervisor-1")
    supervisor("outbox", "resend", "--parked")
    supervisor("sync", "--url", inbox.as_uri())
    assert queued and sorted(queued) == sorted((path.read_bytes(),) for path in inbox.iterdir())


def test_stations_merge_again(oledqc, release):
    oledqc.run("test", "--lot", "THEIRS-OPEN", "--serial", "T2", *OTHER)
    oledqc.run("cosmetic", "--lot", "THEIRS-OPEN", "--serial", "T2", *OTHER)
    oledqc.run("lot", "close", "THEIRS-OPEN", *OTHER)
    supervisor = signed_in(oledqc, "supervisor-1")
    assert supervisor("merge", "line-2.db")[0]["added"] > 0
    assert oledqc.json("lot", "show", "THEIRS-OPEN", *MAIN)["state"] == "accepted"
    verify_with_frozen_heads(oledqc, release, MAIN)


def test_a_backup_merges_as_the_release_left_it(oledqc, release):
    oledqc.run("merge", "line-1.db", "line-2.db", "--db", "plant.db")
    for flags in (MAIN, OTHER):
        shutil.copy(oledqc.folder / "plant.db", oledqc.folder / flags[-1])
        verify_with_frozen_heads(oledqc, release, flags)


def essence(record):
    """What better optics and a faster cycle must leave as it is."""
    defects = sorted((each["class"], each["severity"], each.get("x", -1), each.get("y", -1))
                     for each in record["defects"])
    return {"defects": defects, "results": {name: each["result"] for name, each in
                                            electrical(record).items()},
            **{key: record.get(key) for key in ("serial", "verdict", "cause", "bench_complaints")}}


def electrical(record):
    return {f"{each['name']} in {each.get('step')}": each for each in record["measurements"]
            if each["unit"] in NOISE}


def record_differences(old, new, where):
    if EXACT:
        yield from differences(old, new, OF_THE_RUN, where)
        return
    yield from differences(essence(old), essence(new), (), where)
    today = electrical(new)
    for name, reading in electrical(old).items():
        value = today.get(name, {}).get("value")
        if value != pytest.approx(reading["value"], rel=TOLERANCE, abs=NOISE[reading["unit"]]):
            yield f"{where}: {name} was {reading['value']}, is {value}"


def box_differences(oledqc, frozen):
    lot = frozen["answer"]["lot"]
    today = replay(oledqc, frozen)
    kept = frozen["answer"] if EXACT else {"state": frozen["answer"]["state"]}
    yield from differences({"status": frozen["status"], "answer": kept}, today, OF_THE_RUN, lot)
    oledqc.run("report", lot, "--out", f"{lot}.json", "--db", "seeded")
    results = read_export(oledqc.folder / f"{lot}.json")["results"]
    assert len(results) == len(frozen["results"])
    for old, new in zip(frozen["results"], results):
        yield from record_differences(old, new, f"{old['kind']} of {old['serial']}")


@pytest.mark.repeats
def test_the_same_seed_gives_the_same_unit(oledqc, release):
    def check(module):
        found = []
        for frozen in module["tests"]:
            today, where = replay(oledqc, frozen), " ".join(frozen["args"])
            assert today["status"] == frozen["status"], (where, today)
            found += record_differences(frozen["answer"], today["answer"], where)
        return found + list(box_differences(oledqc, module["small_box"]))

    assert_none(sum(side_by_side(check, load(release / "seeded.json.xz").values()), []))


@pytest.mark.skipif(not EXACT, reason="takes a minute: set OLEDQC_EXACT=1")
def test_the_same_seed_gives_the_same_full_box(oledqc, release):
    assert_none(sum(side_by_side(lambda box: list(box_differences(oledqc, box)),
                                 load(release / "boxes.json.xz")), []))
