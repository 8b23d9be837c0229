"""The power fails at every flush of an ext4 disk, and as each verdict or "done" appears.

The guest does the work once, on a logged disk. Each cut is then rebuilt here: ext4's journal is
replayed, the files are taken out, and the programs start on them.
"""
import lzma
import shutil
import sqlite3
from contextlib import closing

import pytest

from conftest import Program
from kernel.guest import HERE, ROOT
from kernel.logged_guest import QUICK, SMALL, boot_logged, tool
from kernel.write_log import LoggedDisk

DATABASE = "new/folder/a.db"
NEARLY_FULL_LOG = 930 * 4096  # at 1,000 pages SQLite folds it into the file, and starts it afresh


@pytest.fixture(scope="module")
def start(tmp_path_factory):
    """What each disk holds at first: two databases of 0.1.0, and one of today."""
    folder = tmp_path_factory.mktemp("start")
    for name, frozen in ("old.db", "line-1.db.xz"), ("other.db", "line-2.db.xz"):
        packed = (ROOT / "tests/frozen/0.1.0" / frozen).read_bytes()
        (folder / name).write_bytes(lzma.decompress(packed))
    (folder / "backups").mkdir()
    (folder / "quick.ini").write_text(QUICK)
    Program(folder).run("test", *SMALL, "--serial", "OWN", "--seed", 1, "--db", "own.db")
    return folder


@pytest.fixture(scope="module")
def in_mid_run(tmp_path_factory):
    """A run's folder a few units before SQLite's log is full, and what the run has shown."""
    oledqc, folder = Program(tmp_path_factory.mktemp("run")), tmp_path_factory.mktemp("mid_run")
    (oledqc.folder / "quick.ini").write_text(QUICK)
    oledqc.run("lot", "open", "L", *SMALL, "--size", 1000, "--mode", "production", "--db", DATABASE)
    shown, log = ["lot:L:open"], oledqc.folder / f"{DATABASE}-wal"
    with oledqc.start("run", "--lot", "L", "--db", DATABASE) as run:
        while not log.exists() or log.stat().st_size < NEARLY_FULL_LOG:
            print(f"1 U{100 + len(shown)}", file=run.stdin, flush=True)
            shown.append("test:{}:{}".format(*run.stdout.readline().split()[2:4]).rstrip(","))
        shutil.copytree(oledqc.folder / "new", folder / "new")
    return folder, shown


@pytest.fixture(scope="module")
def disks(tmp_path_factory, cases, start, in_mid_run):
    folder = tmp_path_factory.mktemp("disks")
    for name in cases:
        empty = start / "backups"
        content = in_mid_run[0] if "_run" in name else empty if "_lot" in name else start
        tool("mke2fs", "-t", "ext4", "-b", 4096, "-E", "lazy_itable_init=0", "-d", content,
             folder / f"{name}.start", "20M")
    yield {name: LoggedDisk(folder / f"{name}.start") for name in cases}
    shutil.rmtree(folder)


@pytest.fixture(scope="module")
def guest(tmp_path_factory, disks):
    return boot_logged(tmp_path_factory.mktemp("guest"), (HERE / "power_cuts.sh").read_text(),
                       disks, ["crc32c_generic", "ext4"], {})


@pytest.fixture
def cuts(case, disks, tmp_path):
    """For each cut that differs from the last: the marks before it, and the files left."""
    def recover():
        folder, copy, last = tmp_path / "disk", tmp_path / "image", None
        for marks, image in disks[case.folder.name].cuts():
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            shutil.copyfile(image, copy)
            tool("e2fsck", "-y", "-E", "journal_only", copy, statuses=(0, 1))
            tool("debugfs", "-R", f'rdump / "{folder}"', copy)
            left = marks, {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
            if left != last:
                yield marks, folder
            last = left
        copy.unlink()
    return recover()


def query(path, sql):
    with closing(sqlite3.connect(path)) as db:
        return db.execute(sql).fetchall()


def chains(oledqc, path):
    """Their heads stand for every record. It asserts that `verify` passes."""
    return sorted((chain["origin"], chain["head"])
                  for chain in oledqc.json("verify", "--db", path)["chains"])


def schema(path):
    return query(path, "PRAGMA user_version") + query(path, "SELECT sql FROM sqlite_schema")


def part_files(folder):
    return list(folder.rglob(".oledqc-*"))


def check_lot(oledqc, marks, path):
    shown = {mark.lower() for mark in marks}
    if not shown:
        oledqc.run("lot", "list", "--db", path)
    assert path.exists(), "lost the database"
    oledqc.run("verify", "--db", path)
    stored = query(path, "SELECT kind, serial, verdict FROM results UNION ALL "
                         "SELECT 'lot', name, 'open' FROM lots UNION ALL SELECT 'lot', name, state "
                         "FROM lots JOIN lot_tallies ON id = lot_id WHERE state <> 'open'")
    lost = shown - {":".join(row).lower() for row in stored}
    assert not lost, f"lost {lost}"
    assert len(stored) <= len(shown) + 1


def test_a_lot_by_commands(case, cuts, oledqc):
    for marks, folder in cuts:
        check_lot(oledqc, marks, folder / DATABASE)
    assert marks[-1] == "lot:L:rejected"


def test_a_run(case, cuts, in_mid_run, oledqc):
    log_heads = set()
    for marks, folder in cuts:
        if 0 < len(marks) < 9:
            log_heads.add((folder / f"{DATABASE}-wal").read_bytes()[:32])
        check_lot(oledqc, in_mid_run[1] + marks, folder / DATABASE)
    assert marks[-2:] == ["test:U9:PASS", "test:U10:FAIL"]
    assert len(log_heads) == 2, "SQLite did not start its log afresh meanwhile"


def test_a_run_without_syncs_loses_verdicts(case, cuts, in_mid_run, oledqc):
    with pytest.raises(AssertionError, match="^lost {'test:u1:pass'}"):
        for marks, folder in cuts:
            check_lot(oledqc, in_mid_run[1] + marks, folder / DATABASE)


def test_a_migration(case, cuts, start, oledqc, tmp_path):
    records = chains(oledqc, start / "old.db")
    shutil.copy(start / "old.db", tmp_path)
    old = schema(tmp_path / "old.db")
    oledqc.run("user", "list", "--db", "old.db")
    new = schema(tmp_path / "old.db")
    met = set()
    for marks, folder in cuts:
        path, backups = folder / "old.db", list(folder.glob("*.backup"))
        assert chains(oledqc, path) == records
        migrated = schema(path) == new
        assert backups if migrated else schema(path) == old and not marks
        for backup in backups:
            assert schema(backup) == old and chains(oledqc, backup) == records
        met.add((migrated, bool(backups), bool(part_files(folder))))
        oledqc.run("user", "list", "--db", path)
        assert schema(path) == new and not part_files(folder)
    assert met >= {(False, False, True), (False, True, False), (True, True, False)}


def test_a_merge(case, cuts, start, oledqc, tmp_path):
    shutil.copy(start / "own.db", tmp_path)
    own = chains(oledqc, "own.db")
    oledqc.run("merge", start / "old.db", start / "other.db", "--db", "own.db")
    whole = chains(oledqc, "own.db")
    assert len(whole) == 3
    met = []
    for marks, folder in cuts:
        met.append(chains(oledqc, folder / "own.db"))
        assert met[-1] == whole or met[-1] == own and not marks
        for name in "old.db", "other.db":
            assert (folder / name).read_bytes() == (start / name).read_bytes()
    assert own in met and whole in met


def check_backups(oledqc, cuts, start):
    records, swept = chains(oledqc, start / "old.db"), False
    for marks, folder in cuts:
        copy = folder / "backups/copy.db"
        assert copy.exists() or not marks, "lost the backup"
        assert not copy.exists() or chains(oledqc, copy) == records
        assert (folder / "old.db").read_bytes() == (start / "old.db").read_bytes()
        if part_files(folder):
            oledqc.run("backup", folder / "backups", "--db", folder / "old.db")
            assert not part_files(folder)
            swept = True
    assert swept


def test_a_backup(case, cuts, start, oledqc):
    check_backups(oledqc, cuts, start)


def test_a_backup_without_syncs_is_lost(case, cuts, start, oledqc):
    with pytest.raises(AssertionError, match="^lost the backup"):
        check_backups(oledqc, cuts, start)
