"""Runs the programs of a release that is being frozen."""
import json
import os
import subprocess
import sys

PIN = "2468"
SMALL, LARGE = "HG-7240HW04216P01", "UT-0206-P05"
MAIN = ("--station", "ini/own/stations/line-1.ini", "--db", "line-1.db")
OTHER = ("--station", "ini/own/stations/line-2.ini", "--db", "line-2.db")
OVER_LIMIT = "ibat=40mA"


class Release:
    """The release's program, in a folder that is also its home."""

    def __init__(self, build, folder):
        self.build, self.folder = build, folder
        self.env = {"PATH": os.defpath, "HOME": str(folder), "LANG": "C.UTF-8", "TZ": "CST-8",
                    "OLEDQC_PIN": PIN, "OLEDQC_NEW_PIN": PIN}

    def start(self, args, env=None):
        return subprocess.Popen([self.build / "oledqc", *map(str, args), "--json"], text=True,
                                cwd=self.folder, env={**self.env, **(env or {})},
                                stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                stderr=subprocess.PIPE)

    def ask(self, *args, status=None, stdin="", env=None):
        process = self.start(args, env)
        out, said = process.communicate(stdin, timeout=900)
        if status not in (None, process.returncode):
            sys.exit(f"{args} exited {process.returncode}, not {status}: {said}{out[:2000]}")
        return {"args": [str(each) for each in args], "status": process.returncode,
                "answer": json.loads(out or "null")}

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_bytes(text.encode())


class Desk:
    """Somebody at one station."""

    def __init__(self, release, *flags):
        self.release, self.flags = release, flags

    def __call__(self, *args, status=0, **options):
        return self.release.ask(*args, *self.flags, status=status, **options)["answer"]

    def using(self, *flags):
        return Desk(self.release, *self.flags, *flags)

    def open(self, lot, size, *flags, supplier="North", module=SMALL):
        self("lot", "open", lot, "--module", module, "--size", size, "--supplier", supplier,
             "--seed", 7, *flags)

    def test(self, lot, serial, *flags, **options):
        return self("test", "--lot", lot, "--serial", serial, *flags, **options)

    def fail(self, lot, serial, fault=OVER_LIMIT, status=1):
        """Without the patterns, whose picture of a failed unit takes 270 kB.

        That departs from the recipe, and so takes a supervisor where there are accounts."""
        desk = self.using("--user", "supervisor-1") if "--user" in self.flags else self
        return desk.test(lot, serial, "--fault", fault, "--sequence", "ini/own/sequences/quick.ini",
                         status=status)

    def look(self, lot, serial, *findings, status=0):
        return self("cosmetic", "--lot", lot, "--serial", serial,
                    *(f"--finding={each}" for each in findings), status=status)

    def accept(self, lot, serials):
        for serial in serials:
            self.test(lot, serial)
            self.look(lot, serial)
        self("lot", "close", lot)

    def reject(self, lot, supplier):
        self.open(lot, 1, supplier=supplier)
        self.fail(lot, f"{lot}-1")
        self("lot", "close", lot, status=1)
