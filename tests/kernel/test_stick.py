"""A FAT stick is pulled as each export says done, and at every flush of the later ones.

It is mounted without `flush`, which would hide a missing sync. After each export the guest notes
what it believes the stick to hold, and mtools here reads what it does hold.
"""
import hashlib
import re
import shutil
from pathlib import Path

import pytest

from conftest import Program
from kernel.logged_guest import QUICK, SMALL, boot_logged, tool
from kernel.write_log import LoggedDisk

FONT = Path("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf")
STATION = "[mes]\nurl = /disk/drop\nallow_simulated = yes\n"
UNIT = " ".join(SMALL) + " --seed 1"
FORMATS = ["pdf", "xlsx", "csv", "json", "b2mml", "b2mml-lot", "cfx", "label-pdf", "label-zpl",
           "ncr"]
EXPORTS = [
    *(f"report L --format {name} --out /disk/批次-{name}" for name in FORMATS),
    "report L --format json --out /disk/批次-csv",  # over an older file
    "merge /station.db --db /disk/carried/records/plant.db",
    "backup /disk/backups",
    "sync",
    f"support record {UNIT} --out /disk/bench.support",
    f"test {UNIT} --serial T --trace /disk/pins.vcd",
    "print unit B --out /disk/tag.zpl",
    "stats --pdf /disk/stats.pdf",
    "scorecard --pdf /disk/scorecard.pdf --xlsx /disk/scorecard.xlsx",
    "modules new NEW --like UT-0206-P05 --out /disk/new.ini",
    "patterns --module HG-7240HW04216P01 --out /disk/new/folders/patterns",
]
CASES = {"every_export": EXPORTS, "exports_without_syncs_are_lost": ["backup /disk/copy.db"]}


def script(name):
    lines = [f'plug_in "$disk_{name}" -t vfat -o utf8', "out=$PWD; cd /"]
    lines += ["stop_syncing"] * ("without_syncs" in name)
    for number, export in enumerate(CASES[name]):
        lines += [f"oledqc --station /station.ini {'--db /station.db' * ('--db' not in export)} "
                  f"{export}", f"mark {number}",
                  f'(cd /disk; find . -type f -exec sha256sum {{}} +) >"$out/{number}.sums"']
    return f"{name}() {{\n" + "\n".join(lines) + "\n}\n"


@pytest.fixture(scope="module")
def disks(tmp_path_factory, cases):
    folder = tmp_path_factory.mktemp("sticks")
    for name in cases:
        tool("mkfs.fat", "-F", 32, "-C", folder / f"{name}.start", 40000)
        tool("mmd", "-i", folder / f"{name}.start", "::drop", "::backups")
    yield {name: LoggedDisk(folder / f"{name}.start") for name in cases}
    shutil.rmtree(folder)


def rejected_lot(folder):
    (folder / "quick.ini").write_text(QUICK)
    (folder / "station.ini").write_text(STATION)
    oledqc, station = Program(folder), ["--db", "station.db", "--station", "station.ini"]
    oledqc.run("lot", "open", "L", *SMALL, "--size", 2, "--supplier", "S", *station)
    oledqc.run("run", "--lot", "L", *station, stdin="1 A\n1 B idd=5mA\n", status=1)
    for serial in "AB":
        oledqc.run("cosmetic", "--lot", "L", "--serial", serial, *station)
    oledqc.run("lot", "close", "L", *station, status=1)
    return folder / "station.db"


@pytest.fixture(scope="module")
def guest(tmp_path_factory, disks):
    files = {"station.db": rejected_lot(tmp_path_factory.mktemp("station")),
             "station.ini": STATION, "fonts/sans.ttf": FONT,
             "etc/fonts/fonts.conf":
                 "<fontconfig><dir>/fonts</dir><cachedir>/tmp/fonts</cachedir></fontconfig>"}
    return boot_logged(tmp_path_factory.mktemp("guest"), "".join(map(script, disks)), disks,
                       ["vfat", "nls_cp437", "nls_ascii"], files)


def believed(case, mark):
    return {tuple(line.split("  ./")) for line in case.text(f"{mark}.sums").splitlines()}


def held(image, folder):
    """mcopy goes on past a file that it cannot read, which then is not among these."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    tool("mcopy", "-s", "-i", image, "::*", folder, statuses=(0, 1, 2))
    return {(hashlib.sha256(path.read_bytes()).hexdigest(), str(path.relative_to(folder)))
            for path in folder.rglob("*") if path.is_file()}


def damaged(image):
    """The files that a repair, as Windows offers it for such a stick, would change."""
    findings = tool("fsck.fat", "-n", image, statuses=(0, 1)).stdout
    return set(re.findall(r"^/(\S+)", findings.replace(str(image), ""), re.MULTILINE))


def names(files):
    return {name for _, name in files}


def faults(case, disks, folder):
    """For each export, the files that were missing, left over or damaged on the pulled stick."""
    exports, found, done = CASES[case.folder.name], {}, 0
    for marks, image in disks[case.folder.name].cuts():
        if not marks:
            continue
        number = int(marks[-1])
        due, there = believed(case, number), held(image, folder)
        if len(marks) > done:
            done = len(marks)
            assert number == 0 or due - believed(case, number - 1), "it wrote nothing"
            wrong = names(due ^ there) | damaged(image)
        else:  # the next export is under way, and may be replacing one file
            due &= believed(case, min(number + 1, len(exports) - 1))
            wrong = names(due - there) | names(due) & damaged(image)
        if wrong:
            found.setdefault(exports[number], set()).update(wrong)
    assert done == len(exports)
    return found


def test_every_export(case, disks, tmp_path):
    assert faults(case, disks, tmp_path / "stick") == {}


def test_exports_without_syncs_are_lost(case, disks, tmp_path):
    assert faults(case, disks, tmp_path / "stick") == {"backup /disk/copy.db": {"copy.db"}}


def test_no_format_is_left_out(oledqc):
    oledqc.run("lot", "open", "L", "--module", "UT-0206-P05", "--size", 2)
    refusal = oledqc.run("report", "L", "--format", "?", "--out", "x", status=2).stderr
    assert re.search("choose from (.*)", refusal)[1].split(", ") == FORMATS
