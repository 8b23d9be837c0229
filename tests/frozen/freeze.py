#!/usr/bin/python3
"""Freezes a release: makes tests/frozen/VERSION with the programs in BUILD_FOLDER."""
import argparse
import contextlib
import http.server
import json
import lzma
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

HOST = "bench"
PIN = "2468"
SMALL, LARGE = "HG-7240HW04216P01", "UT-0206-P05"
MAIN = ("--station", "ini/own/stations/line-1.ini", "--db", "line-1.db")
OTHER = ("--station", "ini/own/stations/line-2.ini", "--db", "line-2.db")
OVER_LIMIT = "ibat=40mA"
EXPORTS = {"json": "json", "csv": "csv", "b2mml": "xml", "b2mml-lot": "lot.xml", "cfx": "cfx.json"}

# Calibrations last as long as they may. The drop folder is never used: every delivery names its
# own address.
LINE_1 = """[station]
name = line-1
bench = virtual
sockets = 2

[camera]
calibration_days = 3650

[lots]
stop_after = 2
badge_alone = yes

[trust]
meter_expiry = 3650 d
golden_period = 12 h
guard_band = 5 %

[mes]
url = file:///srv/mes/inbox
allow_simulated = yes
"""
STATIONS = {
    "line-1": LINE_1,
    "line-1-b2mml": LINE_1 + "format = b2mml\nper = lot\n",
    "line-1-cfx": LINE_1 + "format = cfx\n",
    "line-1-no-camera": LINE_1.replace("[camera]", "[camera]\nsource = none"),
    "line-2": "[station]\nname = line-2\nbench = virtual\n",
    "line-2-starter": "[station]\nname = line-2\n\n[fixture]\nkind = starter\n"
                      "carrier_vdd = 3.3 V\n\n[pins]\ncs = ADBUS3\ndc = ADBUS4\nres = ADBUS5\n",
    "by-hand": "\ufeff# 二号线\r\n[Station]\r\nName = 二号线\r\nstart_on = scan\r\n\r\n"
               "[rails]\r\nvdd = 3,0 V\r\n\r\n[lots]\r\nlevel = S-4\r\nmajor_aql = 1.0\r\n"
               "minor_aql = 2.5\r\ncommon_letter = yes\r\n",
}
QUICK = """[sequence]
name = quick

[contact]
stop_on_fail = yes

[power_up]

[settle]
step = wait
time = 20 ms

[voltages]

[currents]
average = 30 ms

[power_down]
"""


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
        """Without the patterns, whose picture of a failed unit takes 270 kB."""
        return self.test(lot, serial, "--fault", fault, "--sequence", "ini/own/sequences/quick.ini",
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


class Receiver(http.server.BaseHTTPRequestHandler):
    """An MES that refuses one serial for good, and another for now."""

    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.send_response(422 if b"UNKNOWN-" in body else 503 if b"BUSY-" in body else 200)
        self.send_header("Content-Length", "5")
        self.end_headers()
        self.wfile.write(b"noted")

    def log_message(self, *args):
        pass


@contextlib.contextmanager
def receiver():
    with http.server.HTTPServer(("127.0.0.1", 0), Receiver) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def write_ini_files(release):
    info = json.loads((release.build / "meson-info/meson-info.json").read_text())
    data = Path(info["directories"]["source"]) / "data"
    for path in data.rglob("*.ini"):
        release.write(Path("ini/shipped") / path.relative_to(data), path.read_text())
    for name, text in STATIONS.items():
        release.write(f"ini/own/stations/{name}.ini", text)
    release.write("ini/own/sequences/quick.ini", QUICK)
    text = (release.folder / f"ini/shipped/modules/{LARGE}.ini").read_text()
    for old, new in [(LARGE, "MY-12832"), ("height       = 64", "height       = 32"),
                     ("A8 3F", "A8 1F"), ("DA 12", "DA 02")]:
        text = text.replace(old, new)
    release.write("ini/own/modules/MY-12832.ini", text)


def store_switching(desk):
    for number in range(10):
        desk.open(f"GOOD{number}", 2, "--major", 10, "--minor", 10, supplier="Steady")
        desk.accept(f"GOOD{number}", [f"G{number}a", f"G{number}b"])
    steady = ("--supplier", "Steady", "--module", SMALL)
    desk("switching", "reduce", *steady, "--reason", "production is steady")
    desk.open("REDUCED", 2, "--major", 10, "--minor", 10, supplier="Steady")
    desk.accept("REDUCED", ["Ra", "Rb"])
    desk("switching", "normal", *steady, "--class", "minor", "--reason", "new film")
    for number in range(7):
        desk.reject(f"POOR{number}", "Poor")
    desk("switching", "resume", "--supplier", "Poor", "--module", SMALL, "--reason", "new bonder")


def store_accounts(desk):
    desk("user", "add", "supervisor-1", "--role", "supervisor")
    supervisor = desk.using("--user", "supervisor-1")
    supervisor("user", "add", "engineer-1")
    supervisor("user", "role", "engineer-1", "engineer")
    supervisor("user", "add", "operator-1", "--badge", "0042")
    supervisor("user", "add", "操作员-2")
    supervisor("user", "badge", "操作员-2", "0043")
    for _ in range(5):
        desk("lot", "list", "--user", "操作员-2", env={"OLEDQC_PIN": "0000"}, status=2)
    supervisor("user", "pin", "操作员-2")
    supervisor("user", "disable", "操作员-2")


def store_bench_care(engineer):
    second = engineer.using("--socket", 2)
    second("meters", "zero")
    second("meters", "gain", "--module", SMALL, "--ibat", "7.1mA", "--fault", "ibat=7mA")
    second("camera", "setup", "--module", SMALL, "--supply", "external")
    second("camera", "calibrate", "--module", SMALL, "--fault", "luminance=150",
           "--luminance", 153, "--cie-x", 0.29, "--cie-y", 0.33)
    second("golden", "enrol", "--module", SMALL, "--serial", "GOLD", "--fault", "ibat=7mA")
    second("golden", "check", "--module", SMALL, "--fault", "ibat=8mA", status=1)
    second("golden", "check", "--module", SMALL, "--fault", "ibat=7mA")
    second("sockets", "service", "--note", "new pins")


def store_open_lots(operator, supervisor):
    operator.open("OPEN", 4, "--delivered", "2026-04-03", "--note", "外箱受潮, \"damp\"")
    operator("lot", "room", "OPEN", "--temperature", 31, "--humidity", 55)
    operator.test("OPEN", "O1", "--socket", 2)
    operator.look("OPEN", "O1", "spot=0.2x0.1", "ink")
    operator.fail("OPEN", "O2", "unplug=300ms", status=3)
    operator.fail("OPEN", "O2", "abort=300ms", status=3)
    supervisor("void", operator.fail("OPEN", "O2")["id"], "--reason", "badly seated")
    operator.test("OPEN", "O2", "--fault", "ibat=11.9mA", "--fault", "room=30,80")
    operator("test", "--lot", "OPEN", "--seed", 3)
    operator.open("EMPTY", 810, module=LARGE)
    operator.open("PAUSED", 200, supplier="深圳一厂", module="ini/own/modules/MY-12832.ini")
    operator.test("PAUSED", "=样品 <1>", "--sequence", "ini/own/sequences/quick.ini")
    operator("lot", "pause", "PAUSED", "--reason", "end of shift")
    operator.release.write("list.csv", "Lot No.,Part Number,Qty,Supplier,Date\n"
                           f"IMPORTED,{LARGE},\"1,200\",South,2026-04-03\n")
    operator("lot", "import", "list.csv")


def store_late_result(operator, supervisor):
    """The lot is closed while a test waits for the operator's answer."""
    flags = ("--station", "ini/own/stations/line-1-no-camera.ini")
    waiting = operator.release.start(["test", "--lot", "REJECTED", "--serial", "LATE",
                                      *operator.flags, *flags])
    waiting.stderr.read(1)
    supervisor("lot", "close", "REJECTED", status=1)
    waiting.communicate("y\n" * 20, timeout=60)


def store_closed_lots(operator, supervisor):
    operator.open("ACCEPTED", 3)
    first = operator.test("ACCEPTED", "A1", "--bus", "i2c", "--supply", "external")
    operator.look("ACCEPTED", "A1")
    operator("lot", "pause", "ACCEPTED")
    operator("lot", "resume", "ACCEPTED")
    operator.accept("ACCEPTED", ["A2", "0003"])
    supervisor("void", first["id"], "--reason", "wrong serial, seen after closing")

    operator.open("REJECTED", 5, supplier="East")
    operator.test("REJECTED", "R1", "--fault", "missing_row=12", status=1)
    operator.test("REJECTED", "R1")
    operator.fail("REJECTED", "R2", "short=vbat")
    operator.test("REJECTED", "R3", "--sequence", "line-scan")
    operator.look("REJECTED", "R3", "crack", "scratch=0.2x3", status=1)
    store_late_result(operator, supervisor)
    supervisor("lot", "decide", "REJECTED", "sort", "--reason", "needed this week")
    supervisor("lot", "open", "RESUBMITTED", "--resubmits", "REJECTED", "--size", 2)
    operator.test("RESUBMITTED", "R1", "--sequence", "typed-light", stdin="150\n0.29\n0.33\n")
    operator.accept("RESUBMITTED", ["R1", "R4"])

    for lot, decision, form in [("RETURNED", "return", "b2mml"), ("CONCEDED", "concession", "cfx")]:
        desk = supervisor.using("--station", f"ini/own/stations/line-1-{form}.ini")
        desk.reject(lot, "West")
        desk("lot", "decide", lot, decision, "--reason", "agreed with the supplier")


def store_production(operator, supervisor):
    operator.open("PRODUCTION", 5, "--mode", "production", supplier="Own line")
    operator.test("PRODUCTION", "P1")
    operator.fail("PRODUCTION", "P2")
    operator.fail("PRODUCTION", "P3")
    supervisor("lot", "resume", "PRODUCTION", "--reason", "contacts cleaned")
    operator.test("PRODUCTION", "P2")
    supervisor("lot", "close", "PRODUCTION", "--reason", "order cut short")
    operator("lot", "open", "OUTGOING", "--from", "PRODUCTION")
    operator.accept("OUTGOING", ["P1", "P2"])
    operator.open("STOPPED", 10, "--mode", "production", supplier="Own line")
    operator.fail("STOPPED", "S1")
    operator.fail("STOPPED", "S2")


def store_studies(engineer, supervisor):
    design = ("--module", SMALL, "--parts", "A,B", "--repeats", 2)
    engineer("grr", "start", "DONE", *design, "--sockets", "1,2")
    engineer("grr", "run", "DONE")
    engineer("grr", "start", "HALF", *design, "--operators", 2)
    engineer("grr", "run", "HALF", "--trials", 6)
    engineer("grr", "run", "HALF", "--redo")
    engineer.release.write("readings.csv", "part,operator,value\n" + "".join(
        f"P{part},operator-{who},{24 + part + (part * 5 + who * 3 + again * 4) % 7 / 100}\n"
        for part in range(4) for who in range(2) for again in range(2)))
    engineer("grr", "import", "READ", "readings.csv", "--unit", "mA", "--min", 15, "--max", 32)

    life = ("--module", SMALL, "--test", "life", "--hours", 4, "--interval", "1 h")
    engineer("endurance", "start", "DONE", "--module", SMALL, "--test", "hot-operation",
             "--interval", "24 h", "--serial", "E1")
    engineer("endurance", "finish", "DONE")
    for name in ("HALF", "EARLY"):
        engineer("endurance", "start", name, *life, "--fault", "unplug=9000s", status=3)
    supervisor("endurance", "finish", "EARLY", "--early", "chamber needed", status=1)


def store_real_lot(other):
    """Behind the stand-in for libusb, results count as real. A starter bench's are visual only."""
    shim = other.release.folder / "shim.so"
    shutil.copy(next(other.release.build.rglob("libusb_shim.so")), shim)
    env = {"LD_PRELOAD": str(shim), "OLEDQC_SHIM_BRIDGES": f"starter module={LARGE}"}
    real = other.using("--station", "ini/own/stations/line-2-starter.ini")
    real.open("REAL", 1, module=LARGE)
    real.test("REAL", "V1", stdin="y\n" * 20, env=env)
    real.look("REAL", "V1")
    real("lot", "close", "REAL")


def store_other_station(other, supervisor):
    """line-2 has no accounts, and goes on working after it has been merged."""
    other.open("THEIRS", 1)
    other.accept("THEIRS", ["A2"])
    other.open("THEIRS-OPEN", 2)
    other("lot", "room", "THEIRS-OPEN", "--temperature", 22, "--humidity", 50)
    other.test("THEIRS-OPEN", "T1")
    other.look("THEIRS-OPEN", "T1")
    store_real_lot(other)
    supervisor("merge", "line-2.db")
    for number in range(7):
        other.reject(f"HALTED{number}", "Halted")


def store_outbox(operator, supervisor):
    for serial in ("UNKNOWN-1", "UNKNOWN-2", "BUSY-1"):
        operator("test", "--module", SMALL, "--serial", serial)
    with receiver() as url:
        supervisor("sync", "--url", url, status=3)
    parked = supervisor("outbox", "list", "--parked")
    supervisor("outbox", "dismiss", parked[0]["number"], "--reason", "not one of ours")
    operator.look("OPEN", "O2")
    for form in ("b2mml", "cfx"):
        desk = operator.using("--station", f"ini/own/stations/line-1-{form}.ini")
        desk("test", "--module", SMALL, "--serial", f"WAITING-{form}")


def store_everything(release):
    anybody = Desk(release, *MAIN)
    store_switching(anybody)
    store_accounts(anybody)
    operator, supervisor, engineer = (anybody.using("--user", f"{role}-1")
                                      for role in ("operator", "supervisor", "engineer"))
    store_bench_care(engineer)
    store_open_lots(operator, supervisor)
    store_closed_lots(operator, supervisor)
    store_production(operator, supervisor)
    store_studies(engineer, supervisor)
    store_other_station(Desk(release, *OTHER), supervisor)
    store_outbox(operator, supervisor)


def keep_databases(release, out):
    """Puts each backup in its database's place, so that the answers come from what is kept."""
    for path in sorted(release.folder.glob("*.db")):
        release.ask("backup", "copy", "--db", path.name, status=0)
        for each in release.folder.glob(f"{path.name}*"):
            each.unlink()
        (release.folder / "copy").rename(path)
        (out / f"{path.name}.xz").write_bytes(lzma.compress(path.read_bytes()))


def reading_commands(release):
    desk = Desk(release, *MAIN)
    lots = [each["lot"] for each in desk("lot", "list")]
    for lot in (lot for lot in lots if not re.search(r"[0-5789]$", lot)):
        yield from (("lot", "show", lot), ("lot", "units", lot), ("lot", "picks", lot))
    yield from (("lot", "list"), ("lot", "list", "--open"), ("lot", "list", "--supplier", "north"),
                ("switching",), ("user", "list"), ("verify",), ("sockets",), ("meters",),
                ("meters", "--socket", 2), ("camera", "status", "--module", SMALL),
                ("stats",), ("stats", "--simulated"), ("stats", "--lot", "OUTGOING", "--simulated"),
                ("stats", "--module", SMALL, "--supplier", "Steady", "--simulated"),
                ("grr", "status"), ("endurance", "status"), ("outbox", "list"),
                ("outbox", "list", "--parked"), ("outbox", "list", "--all", "--limit", 1000))
    yield from (("trace", serial) for serial in ("A1", "A2", "O2", "R1", "P2", "LATE", "BUSY-1"))
    for verb in ("status", "report"):
        yield from (("grr", verb, name) for name in ("DONE", "HALF", "READ"))
        yield from (("endurance", verb, name) for name in ("DONE", "HALF", "EARLY"))
    messages = desk("outbox", "list", "--all", "--limit", 1000)
    for number in {each["state"]: each["number"] for each in messages}.values():
        yield "outbox", "show", number


def refused_commands():
    operator = ("--user", "operator-1")
    for lot in ("ACCEPTED", "PAUSED", "STOPPED", "THEIRS-OPEN", "NONE"):
        yield "test", "--lot", lot, "--serial", "X", *operator
    yield from (("lot", "close", "OPEN", *operator), ("lot", "resume", "STOPPED", *operator),
                ("lot", "decide", "REJECTED", "return", "--reason", "mine", *operator),
                ("lot", "open", "OPEN", "--module", SMALL, "--size", 4, *operator),
                ("lot", "pause", "OPEN"), ("lot", "pause", "OPEN", "--user", "操作员-2"),
                ("lot", "show", "NONE"), ("trace", "NONE"), ("no-such-command",),
                ("verify", "--head", "0" * 64), ("plan", "--lot-size", 810, "--major", 0.7))


def collect_answers(release):
    commands = [(*args, *MAIN) for args in (*reading_commands(release), *refused_commands())]
    commands += [(*args, *OTHER) for args in [
        ("verify",), ("lot", "list"), ("lot", "units", "THEIRS-OPEN"), ("switching",),
        ("user", "list"), ("lot", "open", "X", "--module", SMALL, "--size", 1,
                           "--supplier", "Halted")]]
    commands += [("plan", "--lot-size", 810), ("plan", "--lot-size", 200, "--common-letter"),
                 ("plan", "--lot-size", 5000, "--level", "S-4", "--severity", "reduced")]
    commands += [("modules", path.relative_to(release.folder))
                 for path in sorted(release.folder.glob("ini/*/modules/*.ini"))]
    return [release.ask(*args) for args in commands]


def write_exports(release, out):
    (out / "exports").mkdir()
    for lot in ("OPEN", "PAUSED", "ACCEPTED", "REJECTED", "CONCEDED", "PRODUCTION", "REAL"):
        for form, ending in EXPORTS.items():
            release.ask("report", lot, "--format", form, "--out", out / f"exports/{lot}.{ending}",
                        *MAIN, status=0)


def seeded_tests(release, profile):
    """Each bus and both supplies, with good units and faulty ones."""
    buses = re.findall(r"^\[bus (\w+)\]", profile.read_text(), re.MULTILINE)
    cases = [(), ("--supply", "external"),
             ("--fault", "missing_row=12", "--fault", "idd=900uA"),
             ("--fault", "dim_pixel=30,20,0.4", "--supply", "external"),
             ("--fault", "short=vbat")]
    for seed, flags in enumerate(cases):
        yield release.ask("test", "--module", profile.stem, "--serial", f"S{seed}", "--seed", seed,
                          "--bus", buses[seed % len(buses)], *flags, "--db", "seeded")


def seeded_box(release, module, lot):
    demo = release.ask("demo", "--module", module, "--lot", lot, "--supplier", lot, "--seed", 1,
                       "--db", "seeded", status=0)
    release.ask("report", lot, "--out", "box.json", "--db", "seeded", status=0)
    return {**demo, "results": json.loads((release.folder / "box.json").read_text())["results"]}


def collect_seeded(release):
    seeded = {}
    for profile in sorted(release.folder.glob("ini/shipped/modules/*.ini")):
        small = f"ini/own/modules/{profile.stem}-box-of-2.ini"
        text = re.sub(r"(units_per_box *=) \d+", r"\1 2", profile.read_text())
        release.write(small, re.sub(r"(trays_per_box *=) \d+", r"\1 1", text))
        seeded[profile.stem] = {"tests": list(seeded_tests(release, profile)),
                                "small_box": seeded_box(release, small, f"BOX-{profile.stem}")}
    return seeded


def collect_boxes(release):
    return [seeded_box(release, profile.stem, f"FULL-{profile.stem}")
            for profile in sorted(release.folder.glob("ini/shipped/modules/*.ini"))]


def write_json(path, value):
    path.write_bytes(lzma.compress(json.dumps(value, ensure_ascii=False, indent=1).encode()))


def hide_host_and_login():
    """Starts again as `nobody` on a host of its own, since records name both."""
    if os.environ.get("FREEZE_UNSHARED"):
        socket.sethostname(HOST)
        return
    unshare = ["unshare", "--uts", "--map-user=65534", "--map-group=65534", "--keep-caps"]
    if shutil.which("unshare") and subprocess.run([*unshare, "true"]).returncode == 0:
        os.execvpe("unshare", [*unshare, sys.executable, *sys.argv],
                   {**os.environ, "FREEZE_UNSHARED": "1"})
    print("No user namespaces: the records will name this host and login.", file=sys.stderr)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", metavar="BUILD_FOLDER", type=Path)
    build = parser.parse_args().build.resolve()
    version = subprocess.check_output([build / "oledqc", "--version"], text=True).split()[-1]
    target = Path(__file__).resolve().parent / version
    if target.exists():
        sys.exit(f"{version} is frozen already")
    hide_host_and_login()
    with tempfile.TemporaryDirectory(prefix="oledqc-", dir="/tmp") as folder:
        release, out = Release(build, Path(folder)), Path(folder) / "out"
        out.mkdir()
        write_ini_files(release)
        store_everything(release)
        keep_databases(release, out)
        write_exports(release, out)
        write_json(out / "answers.json.xz", collect_answers(release))
        write_json(out / "seeded.json.xz", collect_seeded(release))
        write_json(out / "boxes.json.xz", collect_boxes(release))
        shutil.copytree(release.folder / "ini", out / "ini")
        shutil.copytree(out, target)
    print(f"Froze {version} in {target}")


if __name__ == "__main__":
    main()
