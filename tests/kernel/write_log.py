"""Reads what the kernel's dm-log-writes recorded, and gives the disk as each power cut leaves it.

A write enters the log only once a flush has made it safe, so a disk's cache is lost too.
"""
import struct
from dataclasses import dataclass
from pathlib import Path

MAGIC = 0x6a736677736872
FLUSH, FORCED_WRITE, DISCARD, MARK = 1, 2, 4, 8
ENTRY = struct.Struct("<QQQQ")  # sector, sectors, flags, the length of a mark's text
LAST_MARK = b"dm-log-writes-end"  # the kernel's own
LOG_BYTES = 256 << 20


def entries(log):
    """The flags, the place on the disk, and the data or the mark's text of each."""
    magic, version, count, sector_bytes = struct.unpack("<QQQI", log.read(28))
    assert (magic, version) == (MAGIC, 1), "nothing was logged"
    log.seek(sector_bytes)
    for _ in range(count):
        head = log.read(sector_bytes)
        sector, sectors, flags, text_bytes = ENTRY.unpack_from(head)
        assert not flags & DISCARD
        data = head[ENTRY.size:][:text_bytes] if flags & MARK else log.read(sectors * sector_bytes)
        yield flags, sector * sector_bytes, data


@dataclass
class LoggedDisk:
    """`start` is a file system as it was before the guest got a copy of it."""
    start: Path

    def for_guest(self):
        """The two disks that logged_disk.sh needs."""
        data, log = self.start.with_suffix(".data"), self.start.with_suffix(".log")
        data.write_bytes(self.start.read_bytes())
        with open(log, "wb") as file:
            file.truncate(LOG_BYTES)
        return [data, log]

    def cuts(self):
        """At each flush and mark: the marks so far, and an image, which is only to be read."""
        image = self.start.with_suffix(".cut")
        image.write_bytes(self.start.read_bytes())
        marks, changed = [], True
        with open(self.start.with_suffix(".log"), "rb") as log, open(image, "r+b", 0) as disk:
            for flags, place, data in entries(log):
                if flags & MARK and data == LAST_MARK:
                    return
                if flags & MARK:
                    marks = [*marks, data.decode()]
                else:
                    disk.seek(place)
                    disk.write(data)
                changed = changed or bool(data)
                if changed and flags & (FLUSH | FORCED_WRITE | MARK):
                    yield marks, image
                    changed = False
        raise AssertionError("the log is incomplete")
