"""No record is lost: to a deleted file, an output, a share, a migration or a wrong MES."""
import json
import lzma
import os
import re
import resource
import signal
import shutil
import sqlite3
import subprocess
from contextlib import closing

import pytest

from mes_support import MODULE, Receiver, Shop

SMALL = ["--module", "HG-7240HW04216P01", "--sequence", "quick.ini"]


@pytest.fixture(autouse=True)
def quick_sequence(tmp_path):
    (tmp_path / "quick.ini").write_text(
        "[sequence]\nname = quick\n[contact]\n[power_up]\n[currents]\n")


def query(path, sql):
    with closing(sqlite3.connect(path)) as db:
        return db.execute(sql).fetchall()


def shim(oledqc, **more):
    options = oledqc.env.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
    # LD_PRELOAD splits at a space, which the checkout's path may have.
    shim = shutil.copy(oledqc.build / "tests/db/share_shim.so", oledqc.folder.parent)
    return {"LD_PRELOAD": shim, "ASAN_OPTIONS": options,
            **more}


@pytest.mark.parametrize("lost", [["a.db"], ["a.db-wal"], ["a.db", "a.db-wal", "a.db-shm"]])
def test_a_deleted_database_gives_no_verdict(oledqc, tmp_path, lost):
    oledqc.run("lot", "open", "L", *SMALL, "--size", 5, "--db", "a.db")
    with oledqc.start("run", "--lot", "L", "--db", "a.db") as run:
        print("1 alpha", file=run.stdin, flush=True)
        assert "PASS" in run.stdout.readline()
        for name in lost:
            (tmp_path / name).unlink()
        out, err = run.communicate("1 bravo\n")
    assert run.returncode == 3 and "PASS" not in out and "deleted" in out + err
    kept, = tmp_path.glob("a.db.rescued-*" if "a.db" in lost else "a.db")
    assert query(kept, "SELECT serial FROM results") == [("alpha",)]
    oledqc.run("verify", "--db", kept)


def test_no_output_replaces_a_database(oledqc, tmp_path):
    oledqc.run("lot", "open", "L", "--module", MODULE, "--size", 2, "--db", "a.db")
    oledqc.run("backup", "b.db", "--db", "a.db")
    (tmp_path / "link.csv").symlink_to("a.db")
    before = (tmp_path / "b.db").read_bytes()
    for target in ["a.db", "b.db", "link.csv", "a.db-wal", "b.db-journal"]:
        done = oledqc.run("report", "L", "--format", "csv", "--out", target, "--db", "a.db",
                          status=2)
        assert "database" in done.stderr
    oledqc.run("test", *SMALL, "--serial", "A", "--trace", "b.db", "--db", "a.db", status=2)
    oledqc.run("stats", "--pdf", "b.db", "--db", "a.db", status=2)
    assert (tmp_path / "b.db").read_bytes() == before
    oledqc.run("--db", "a.db", "--json", "verify")
    assert oledqc.json("--db=a.db", "lot", "--encoding", "utf-8", "show", "L")["size"] == 2


def test_files_and_their_folders_are_synced(oledqc, tmp_path):
    shop = Shop(oledqc)
    (tmp_path / "drop").mkdir()
    shop.configure(url=tmp_path / "drop")
    shop.fill(None, "p")
    for command, pattern in [(["backup", "copy.db"], "copy.db"), (["sync"], "drop/*.json")]:
        synced = shop.run(*command, env=shim(oledqc, SHIM_SYNCS="1")).stderr
        target, = tmp_path.glob(pattern)
        assert f".part\nfsync {target.parent}\nfsync {target}\n" in synced
    synced = oledqc.run("lot", "list", "--db", "a/b/c", env=shim(oledqc, SHIM_SYNCS="1")).stderr
    assert synced.splitlines()[:2] == [f"fsync {tmp_path}", f"fsync {tmp_path / 'a'}"]


def test_nothing_writes_files_its_own_way(oledqc):
    """Only common/ knows what a stick needs. The app's preferences are not worth a wait."""
    writers = (r"\b(g_)?(mkdir\w*|rename(at)?)\(|g_file_(set_contents|replace|create)|"
               r'fopen\(.*"[wa]')
    found = {str(path.relative_to(oledqc.root))
             for layer in ["db", "fixtures", "reports", "station", "tests_seq", "ui"]
             for path in (oledqc.root / layer).rglob("*.c")
             if re.search(writers, path.read_text())}
    assert found == {"ui/model/preferences.c"}


def test_only_abandoned_part_files_are_removed(oledqc, tmp_path):
    write = ["modules", "new", "N", "--like", MODULE, "--out"]
    synced = oledqc.run(*write, "first.ini", env={**shim(oledqc, SHIM_SYNCS="1"),
                                                  "SHIM_HOST": os.uname().nodename}).stderr
    computer, boot, ended = re.search(r"\.oledqc-(\w+)-(\w+)-(\d+)-", synced).groups()
    running = os.getpid()
    kept = [f".oledqc-{computer}-{boot}-{running}-abcdef.part", ".oledqc-notes", "a-abcdef.part",
            f".oledqc-another-{boot}-{ended}-abcdef.part"]
    gone = [f".oledqc-{computer}-{boot}-{ended}-abcdef.part-journal",
            f".oledqc-{computer}-earlier-{running}-abcdef.part", ".oledqc-1-oldold.part"]
    for name in kept + gone:
        (tmp_path / name).touch()
    for name in kept[:3] + gone[2:]:
        os.utime(tmp_path / name, (0, 0))
    oledqc.run(*write, "second.ini")
    assert [name for name in kept + gone if (tmp_path / name).exists()] == kept


def test_a_share_takes_one_computer(oledqc, tmp_path):
    first, second = shim(oledqc), shim(oledqc, SHIM_HOST="second")
    findings = oledqc.run("doctor", "--db", "a.db", env=first, status=None).stdout
    assert re.search("network share.*NFS", findings)
    refusal = oledqc.run("lot", "list", "--db", "a.db", env=second, status=2).stderr
    assert "computer first" in refusal and "local disk" in refusal
    oledqc.run("verify", "--db", "a.db", env=second)
    oledqc.run("lot", "list", "--db", "a.db", env=first)
    (tmp_path / "a.db-computer").unlink()
    oledqc.run("lot", "list", "--db", "a.db", env=second)


def test_a_full_disk_is_no_tampering(oledqc):
    def no_room():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))

    oledqc.run("lot", "list", "--db", "a.db")
    with oledqc.start("verify", "--db", "a.db", preexec_fn=no_room) as verify:
        assert "disk" in verify.communicate()[1]
    assert verify.returncode == 3


def test_control_characters_stay_out_of_the_terminal(oledqc):
    name = "A\x1b[2J\x9b1m\x07\x08\x7f\rZ"
    oledqc.run("lot", "open", name, *SMALL, "--size", 2, "--supplier", name)
    for command in [["lot", "show", name], ["lot", "show", name + "?"], ["lot", "list", "--json"],
                    ["supplier"], ["switching"], ["run", "--lot", name], ["verify", "--db", name]]:
        done = subprocess.run([oledqc.path, *command], cwd=oledqc.folder, env=oledqc.env,
                              input=b"1 S\x1b[2J\xc2\x9b\n", capture_output=True)
        shown = (done.stdout + done.stderr).decode()
        assert "[2J" in shown and not re.search("[\0-\x08\x0b-\x1f\x7f-\x9f]", shown), command
    assert oledqc.json("lot", "list")[0]["lot"] == name


def test_a_killed_migration_loses_nothing(oledqc, tmp_path):
    old = lzma.decompress((oledqc.root / "tests/frozen/0.1.0/line-1.db.xz").read_bytes())
    path = tmp_path / "a.db"
    path.write_bytes(old)
    heads = oledqc.json("verify", "--db", path)["chains"]
    assert path.read_bytes() == old
    for wait_s in [0, 0.002, 0.005, 0.01, 0.02, 0.04]:
        for each in tmp_path.glob("a.db*"):
            each.unlink()
        path.write_bytes(old)
        with oledqc.start("lot", "list", "--db", path) as process:
            assert "backing it up" in process.stderr.readline()
            try:
                process.wait(wait_s)
            except subprocess.TimeoutExpired:
                process.kill()
        oledqc.run("lot", "list", "--db", path)
        assert oledqc.json("verify", "--db", path)["chains"] == heads
        backups = list(tmp_path.glob("a.db.v1-*.backup"))
        assert backups and not list(tmp_path.glob(".oledqc-*"))
        for backup in backups:
            assert query(backup, "PRAGMA user_version") == [(1,)]
            assert query(backup, "PRAGMA quick_check") == [("ok",)]


def test_a_message_that_went_elsewhere_is_still_owed(oledqc, tmp_path):
    shop = Shop(oledqc)
    with Receiver() as mes, Receiver() as other:
        shop.configure(url=mes.url)
        shop.fill(None, "f")
        shop.run("sync", "--url", other.url)
        shop.configure(url=other.url)
        assert shop.messages("--all")[0]["destination"] == other.url
        assert shop.json("sync")["delivered"] == 0
        shop.configure(url=mes.url)
        assert len(shop.messages()) == 1
        assert [shop.json("sync")["delivered"] for _ in range(2)] == [1, 0]
        assert [each.body for each in mes.kept] == [each.body for each in other.kept]


def test_only_a_receipt_delivers(oledqc):
    html = {"Content-Type": "text/html"}
    shop = Shop(oledqc)
    with Receiver() as mes:
        shop.configure(url=mes.url, receipt="stored")
        shop.fill(None, "p")
        for reply, state in [((200, b"<!DOCTYPE html><p>Sign in", {}), "paused"),
                             ((200, b"<form>stored <input type=password>", html), "paused"),
                             ((200, b'{"error": "no"}', {}), "retrying"),
                             (404, "paused"),
                             ((413, b"", {"Retry-After": 60}), "retrying"),
                             (425, "retrying")]:
            mes.reply = lambda request: reply
            status = shop.json("sync", status=3)
            assert (status["state"], status["waiting"], status["parked"]) == (state, 1, 0), reply
        mes.reply = lambda request: (200, json.dumps({"stored": 1}).encode(), html)
        assert shop.json("sync")["delivered"] == 1


def test_a_block_follows_the_hardware(oledqc, tmp_path):
    def station(name, bridges):
        (tmp_path / "s.ini").write_text(f"[station]\nname = {name}\nbench = virtual\n" + "".join(
            f"[socket {i + 1}]\nserial = {each}\n" for i, each in enumerate(bridges)))

    def run(*args, **options):
        return oledqc.run(*args, *SMALL, "--station", "s.ini", **options)

    station("line-1", ["FT1"])
    run("golden", "enrol", "--serial", "G", "--fault", "idd=100uA")
    run("golden", "check", "--fault", "idd=130uA", status=1)
    for name, bridges, socket in [("new", ["FT1"], 1), ("new", [], 1), ("x", ["FT2", "FT1"], 2)]:
        station(name, bridges)
        assert "blocked" in run("test", "--serial", "A", "--socket", socket, status=2).stderr
    run("test", "--serial", "A", "--socket", 1)
