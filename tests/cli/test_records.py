"""verify, backup and merge."""
import shutil
import sqlite3
from contextlib import closing


def add_unit(oledqc, db, lot, serial, opening=False, **options):
    if opening:
        oledqc.run("lot", "open", lot, "--module", "UT-0206-P05", "--size", 50, "--db", db)
    return oledqc.json("cosmetic", "--lot", lot, "--serial", serial, "--db", db, **options)


def tamper(path, sql):
    with closing(sqlite3.connect(path)) as db:
        db.executescript(sql)


def heads(oledqc, db):
    return {chain["origin"]: chain["head"] for chain in oledqc.json("verify", "--db", db)["chains"]}


def test_verify_names_the_edited_record(oledqc, tmp_path):
    add_unit(oledqc, "a.db", "L", "A", opening=True)
    edited = add_unit(oledqc, "a.db", "L", "B")
    assert oledqc.json("verify", "--db", "a.db")["records"] == 5
    tamper(tmp_path / "a.db", "UPDATE results SET operator = 'x' WHERE serial = 'B'")
    assert oledqc.json("verify", "--db", "a.db", status=1)["record"] == edited["id"]
    assert "fails verification" in oledqc.run("merge", "a.db", "--db", "b.db", status=2).stderr


def test_a_noted_head_shows_an_older_copy(oledqc, tmp_path):
    add_unit(oledqc, "a.db", "L", "A", opening=True)
    oledqc.run("backup", "old.db", "--db", "a.db")
    oledqc.run("backup", "old.db", "--db", "a.db", status=2)
    add_unit(oledqc, "a.db", "L", "B")
    [head] = heads(oledqc, "a.db").values()
    oledqc.run("verify", "--db", "a.db", "--head", head)
    oledqc.run("verify", "--db", "old.db")
    oledqc.run("verify", "--db", "old.db", "--head", head, status=1)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.db", "old.db"]


def test_files_that_are_not_sound_databases(oledqc, tmp_path):
    oledqc.run("verify", "--db", "missing.db", status=2)
    (tmp_path / "notes.db").write_text("some notes\n" * 99)
    tamper(tmp_path / "other.db", "CREATE TABLE t (a)")
    add_unit(oledqc, "newer.db", "L", "A", opening=True)
    whole = (tmp_path / "newer.db").read_bytes()
    tamper(tmp_path / "newer.db", "PRAGMA user_version = 99")
    for name in ("notes.db", "other.db", "newer.db"):
        before = (tmp_path / name).read_bytes()
        assert name in oledqc.run("lot", "list", "--db", name, status=2).stderr
        assert (tmp_path / name).read_bytes() == before
    (tmp_path / "cut.db").write_bytes(whole[:len(whole) // 2])
    oledqc.run("verify", "--db", "cut.db", status=1)


def test_merge_is_a_union(oledqc):
    add_unit(oledqc, "a.db", "L", "A", opening=True)
    add_unit(oledqc, "b.db", "L", "B", opening=True)
    add_unit(oledqc, "b.db", "M", "A", opening=True)

    def merge(*files, into="plant.db"):
        return [each["added"] for each in oledqc.json("merge", *files, "--db", into)]

    oledqc.run("merge", "a.db", "missing.db", "--db", "plant.db", status=2)
    assert merge("a.db", "b.db") == [4, 8]
    assert merge("b.db", "a.db", "plant.db") == [0, 0, 0]
    add_unit(oledqc, "b.db", "M", "C")
    assert merge("b.db") == [1]
    assert heads(oledqc, "plant.db") == {**heads(oledqc, "a.db"), **heads(oledqc, "b.db")}
    assert len(oledqc.json("trace", "A", "--db", "plant.db")["lots"]) == 2
    assert "several stations" in oledqc.run("lot", "show", "L", "--db", "plant.db", status=2).stderr
    assert "merge" in add_unit(oledqc, "plant.db", "M", "D", status=2)["error"]
    assert merge("plant.db", into="a.db") == [9]
    add_unit(oledqc, "a.db", "L", "E")
    assert len(heads(oledqc, "a.db")) == 2


def test_a_restored_backup_still_merges(oledqc, tmp_path):
    add_unit(oledqc, "a.db", "L", "A", opening=True)
    oledqc.run("backup", "backup.db", "--db", "a.db")
    shutil.copy(tmp_path / "a.db", tmp_path / "copy.db")
    add_unit(oledqc, "a.db", "L", "B")
    oledqc.run("merge", "a.db", "--db", "plant.db")

    shutil.copy(tmp_path / "backup.db", tmp_path / "a.db")
    add_unit(oledqc, "a.db", "L", "C")
    oledqc.run("merge", "a.db", "--db", "plant.db")
    assert oledqc.json("lot", "show", "L", "--db", "plant.db")["classes"]["minor"]["inspected"] == 3
    oledqc.run("verify", "--db", "plant.db")

    shutil.copy(tmp_path / "copy.db", tmp_path / "a.db")
    add_unit(oledqc, "a.db", "L", "D")
    assert "older copy" in oledqc.run("merge", "a.db", "--db", "plant.db", status=2).stderr


def test_the_order_of_merging_changes_no_verdict_or_decision(oledqc):
    oledqc.run("lot", "open", "L", "--module", "UT-0206-P05", "--size", 1, "--db", "good.db")
    oledqc.run("backup", "bad.db", "--db", "good.db")
    oledqc.run("test", "--lot", "L", "--serial", "A", "--db", "good.db")
    add_unit(oledqc, "good.db", "L", "A")
    oledqc.run("lot", "close", "L", "--db", "good.db")
    oledqc.run("test", "--lot", "L", "--serial", "A", "--fault", "idd=2mA", "--db", "bad.db",
               status=1)
    oledqc.run("lot", "close", "L", "--db", "bad.db", status=1)
    oledqc.run("merge", "bad.db", "--db", "office.db")
    oledqc.run("lot", "decide", "L", "concession", "--reason", "first", "--db", "bad.db")
    oledqc.run("lot", "decide", "L", "return", "--reason", "second", "--db", "office.db")

    for into, files in {"x.db": ["good.db", "bad.db", "office.db"],
                        "y.db": ["office.db", "bad.db", "good.db"],
                        "office.db": ["bad.db", "good.db"]}.items():
        oledqc.run("merge", *files, "--db", into)
        oledqc.run("verify", "--db", into)
        lot = oledqc.json("lot", "show", "L", "--db", into)
        assert (lot["state"], lot["decision"]["decision"]) == ("rejected", "return")
