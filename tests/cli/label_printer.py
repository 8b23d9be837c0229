"""ippeveprinter on loopback, and a reader of the ZPL that the labels use."""
import os
import re
import shutil
import socket
import subprocess
import time

import pytest
from mes_support import free_port
from PIL import Image, ImageOps


class Printer:
    """Keeps each job as a file. It needs a system bus even with DNS-SD off, so it gets its own."""

    def __init__(self, folder):
        self.program = shutil.which("ippeveprinter", path=os.defpath + ":/usr/sbin")
        if not self.program:
            pytest.skip("ippeveprinter is not installed")
        self.spool = folder / "spool"
        self.spool.mkdir()
        self.port = free_port()
        self.address = f"ipp://localhost:{self.port}/ipp/print"
        self.bus = subprocess.Popen(["dbus-daemon", "--session", "--nofork", "--print-address"],
                                    stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.env = {**os.environ, "DBUS_SYSTEM_BUS_ADDRESS": self.bus.stdout.readline().strip()}
        self.process = None

    def switch_on(self, formats="application/pdf,application/vnd.zebra-zpl", command="/bin/true"):
        self.process = subprocess.Popen(
            [self.program, "-r", "off", "-n", "localhost", "-p", str(self.port), "-d", self.spool,
             "-k", "-c", command, "-f", formats, "labels"], env=self.env, stderr=subprocess.DEVNULL)
        while self.process.poll() is None:
            try:
                return socket.create_connection(("127.0.0.1", self.port)).close()
            except ConnectionRefusedError:
                time.sleep(0.02)
        raise AssertionError("ippeveprinter did not start")

    def switch_off(self):
        if self.process:
            self.process.kill()
            self.process.wait()

    def close(self):
        self.switch_off()
        self.bus.terminate()
        self.bus.communicate()

    def jobs(self):
        return sorted((path for path in self.spool.iterdir() if path.stat().st_size),
                      key=lambda path: path.stat().st_mtime_ns)


def scan(picture):
    return subprocess.run(["zbarimg", "--nodbus", "--quiet", "--raw", picture],
                          capture_output=True, text=True, check=True).stdout.removesuffix("\n")


def scan_pdf(path, picture):
    subprocess.run(["pdftoppm", "-r", "400", "-gray", "-singlefile", path, picture], check=True)
    return scan(f"{picture}.pgm")


def unpack_graphic(size, row_bytes, packed):
    rows, row, count = [], "", 0
    for letter in packed:
        if letter >= "G":
            count += ord(letter) - ord("F") if letter <= "Y" else 20 * (ord(letter) - ord("f"))
        elif letter in ",:":
            row = row.ljust(2 * row_bytes, "0") if letter == "," else rows[-1]
        else:
            row, count = row + letter * (count or 1), 0
        if len(row) == 2 * row_bytes:
            rows, row = rows + [row], ""
    dots = bytes.fromhex("".join(rows))
    assert len(dots) == size
    return ImageOps.invert(Image.frombytes("1", (8 * row_bytes, len(rows)), dots).convert("L"))


def scan_zpl(zpl, picture):
    """What the label's code holds: the printer's own as it is sent, a graphic as zbar reads it."""
    commands = "XA CI PW LL LH BY FO FR GB GF A0 FB FD BQ FS XZ".split()
    assert set(re.findall(r"[\^~](..)", zpl)) <= set(commands)
    assert zpl.count("^XZ") == 1
    graphics = [unpack_graphic(int(size), int(row), packed)
                for size, row, packed in re.findall(r"\^GFA,(\d+),\1,(\d+),([^^]*)", zpl)]
    if native := re.search(r"\^BQN,2,\d+\^FDMA,([^^]*)\^FS", zpl):
        return native[1]
    graphics[0].save(picture, "png")
    return scan(picture)
