"""Has a release store one of everything that it can."""
import contextlib
import http.server
import json
import shutil
import threading
from pathlib import Path

from frozen.desk import LARGE, MAIN, OTHER, SMALL, Desk

# Calibrations last as long as they may. The MES is there only while the release is being frozen:
# each later delivery names its own address.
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
url = MES_URL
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


def write_ini_files(release, mes_url):
    info = json.loads((release.build / "meson-info/meson-info.json").read_text())
    data = Path(info["directories"]["source"]) / "data"
    for path in data.rglob("*.ini"):
        release.write(Path("ini/shipped") / path.relative_to(data), path.read_text())
    for name, text in STATIONS.items():
        release.write(f"ini/own/stations/{name}.ini", text.replace("MES_URL", mes_url))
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


def store_recipes(engineer):
    own = ("recipe", "release", "--module", "ini/own/modules/MY-12832.ini")
    engineer(*own, "--sequence", "ini/own/sequences/quick.ini", "--reason", "first drawing")
    engineer(*own, "--bus", "i2c", "--serials", "SN[0-9]+", "--reason", "our board")
    engineer("recipe", "withdraw", "MY-12832", "--reason", "the board is late")


def store_receiving(operator, supervisor):
    label = "[)>\x1e06\x1d1PBUYER-7\x1d1TLABELLED\x1dQ20\x1dK4500\x1d9D2611\x1d3SB1\x1e\x04"
    operator("lot", "open", "--label", label, "--module", SMALL, "--supplier", "北方光电")
    operator.open("MISTYPD", 8, "--receipt", "GR-1", "--work-order", "WO-1")
    supervisor("lot", "correct", "MISTYPD", "--name", "MISTYPED", "--reason", "a letter short")
    operator.open("CANCELLED", 8)
    supervisor("lot", "cancel", "CANCELLED", "--reason", "another plant's box")
    supervisor("supplier", "join", "North", "北方光电", "--reason", "one firm")
    operator.test("LABELLED", "U1", "--fault", "empty", status=3)
    operator.test("LABELLED", "U2", "--fault", "empty", status=3)
    supervisor("lot", "set-aside", "LABELLED", "U2", "--reason", "the socket was empty")
    supervisor("lot", "deviate", "LABELLED", "--sequence", "line-scan", "--reason", "no camera")


def store_corrective_action(supervisor):
    for lot in ("RETURNED", "CONCEDED"):
        supervisor("ncr", "request", lot, "--due", "2099-01-01", "--text", "send the 8D")
    supervisor("ncr", "answer", "RETURNED", "--cause", "a worn bonder", "--action", "replaced")
    supervisor("ncr", "close", "RETURNED", "--reason", "seen at the audit")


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
    supervisor.test("REJECTED", "R3", "--sequence", "line-scan")
    operator.look("REJECTED", "R3", "crack", "scratch=0.2x3", status=1)
    store_late_result(operator, supervisor)
    supervisor("lot", "decide", "REJECTED", "sort", "--reason", "needed this week")
    supervisor("lot", "open", "RESUBMITTED", "--resubmits", "REJECTED", "--size", 2)
    supervisor.test("RESUBMITTED", "R1", "--sequence", "typed-light", stdin="150\n0.29\n0.33\n")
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
    other("meters", "zero")
    other("recipe", "release", "--module", LARGE, "--bus", "i2c", "--reason", "theirs, and held")
    supervisor("merge", "line-2.db")
    for number in range(7):
        other.reject(f"HALTED{number}", "Halted")


def store_outbox(operator, supervisor):
    for serial in ("UNKNOWN-1", "UNKNOWN-2", "BUSY-1"):
        operator("test", "--module", SMALL, "--serial", serial)
    supervisor("sync", status=3)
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
    store_recipes(engineer)
    store_receiving(operator, supervisor)
    store_open_lots(operator, supervisor)
    store_closed_lots(operator, supervisor)
    store_corrective_action(supervisor)
    store_production(operator, supervisor)
    store_studies(engineer, supervisor)
    store_other_station(Desk(release, *OTHER), supervisor)
    store_outbox(operator, supervisor)
