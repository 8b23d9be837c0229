"""The MES is asked before each test, and only its clear yes starts one."""
import json
import signal
import socket
import sqlite3
import subprocess
import sys
import threading
import time
import zipfile
from contextlib import closing

import pytest
from mes_servers import nginx, proxy
from mes_support import Receiver, free_port

MODULE = "HG-7240HW04216P01"
YES = (200, b'{"allowed": true}', {})
NO = (200, b'{"allowed": false, "reason": "not yet soldered"}', {})


class Station:
    """One with a short sequence and the open lot L1."""

    def __init__(self, oledqc):
        self.oledqc = oledqc
        self.file = oledqc.folder / "station.ini"
        oledqc.env["OLEDQC_STATION"] = str(self.file)
        (oledqc.folder / "short.ini").write_text(
            "[sequence]\nname = short\n[power_up]\n[currents]\n[power_down]\n")
        self.configure()
        oledqc.run("lot", "open", "L1", "--module", MODULE, "--size", 8, "--sequence", "short.ini")

    def configure(self, station="name = line-1", **keys):
        lines = "".join(f"{key} = {value}\n" for key, value in keys.items())
        self.file.write_text(f"[station]\nbench = virtual\n{station}\n[mes]\n{lines}")

    def test(self, serial="A1", *flags, **options):
        return self.oledqc.json("test", "--lot", "L1", "--serial", serial, *flags, **options)

    def run_with(self, mes, replies, status):
        """Gives what is said about one unit after another, as each gets its reply."""
        mes.reply = lambda request: replies[len(mes.seen) - 1]
        done = self.oledqc.run("run", "--lot", "L1", stdin="1 A1\n" * len(replies), status=status)
        said = done.stderr.split("\n")[:-1]
        assert len(said) == len(mes.seen) == len(replies) and self.count("results") == 0
        return said

    def allow(self, duration="1h", **options):
        return self.oledqc.json("offline", "allow", "--for", duration, "--reason", "Switch died",
                                **options)

    def count(self, table):
        path = self.oledqc.folder / ".local/share/oledqc/simulated.db"
        with closing(sqlite3.connect(path)) as db:
            return db.execute(f"SELECT count(*) FROM {table}").fetchone()[0]

    def add_accounts(self):
        """Gives the environments of an engineer, a supervisor and an operator."""
        users = {role: {"OLEDQC_USER": role, "OLEDQC_PIN": "2468"}
                 for role in ("engineer", "supervisor", "operator")}
        for role in users:
            signer = {} if role == "engineer" else users["engineer"]
            self.oledqc.run("user", "add", role, "--role", role,
                            env={"OLEDQC_NEW_PIN": "2468", **signer})
        return users.values()


@pytest.fixture
def station(oledqc):
    return Station(oledqc)


@pytest.fixture
def mes(station):
    with Receiver() as receiver:
        receiver.reply = lambda request: YES
        station.configure(check_url=receiver.url)
        yield receiver


def test_the_example_receiver_holds_a_unit_back(oledqc, station):
    held = oledqc.folder / "held.csv"
    held.write_text("A2,not yet soldered\n")
    command = [sys.executable, oledqc.root / "examples/mes_receiver.py", "--port", "0",
               "--hold-list", held]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as example:
        try:
            url = example.stdout.readline().split()[-1]
            station.configure(url=url, check_url=url + "check", allow_simulated="yes")
            assert "offline" not in station.test("A1")["caveats"]
            assert station.test("A2", status=2) == {
                "error": "the MES refuses A2: not yet soldered", "cause": "mes_refused"}
            held.unlink()
            assert station.test("A2", status=3)["cause"] == "mes_no_answer"
            held.write_text("")
            assert station.test("A2")["counted"]
            oledqc.run("sync")
        finally:
            example.terminate()
        said = [line.split()[0] for line in example.stdout]
    assert said[:3] == ["allowed", "refused", "allowed"] and set(said[3:]) == {"new"}


def test_the_question_names_the_unit_and_says_that_it_is_simulated(oledqc, station, mes):
    station.test(' A"1 ')
    oledqc.run("test", "--lot", "L1")
    oledqc.run("test", "--module", MODULE, "--sequence", "short.ini", "--serial", "B1")
    oledqc.run("test", "--lot", "no such lot", "--serial", "C1", status=2)
    common = {"module": MODULE, "station": "line-1", "simulated": True}
    assert [json.loads(request.body) for request in mes.seen] == [
        {"serial": 'A"1', "lot": "L1", **common}, {"serial": "L1-0001", "lot": "L1", **common},
        {"serial": "B1", "lot": None, **common}]
    assert mes.seen[0].headers["Oledqc-Simulated"] == "true"


def test_a_refusal_powers_nothing_and_leaves_nothing(oledqc, station, mes):
    mes.reply = lambda request: NO
    before = station.count("links"), oledqc.json("lot", "show", "L1")
    station.test("A1", "--trace", "pins.vcd", "--sequence", "default", "--confirm", status=2)
    assert (station.count("links"), oledqc.json("lot", "show", "L1")) == before
    trace = oledqc.folder / "pins.vcd"
    lines = trace.read_text().splitlines() if trace.exists() else []
    rails = [line.split()[3] for line in lines if line.endswith(("VDD $end", "VBAT $end"))]
    assert not {"1" + rail for rail in rails} & set(lines)


def test_only_a_clear_yes_starts_the_test(station, mes):
    bodies = [
        b"", b"true", b"{}", b'{"allowed": "true"}', b'{"allowed": 1}', b'{"allowed": null}',
        b'{"allowed": [true]}', b'[{"allowed": true}]', b'{"Allowed": true}',
        b'{"unit": {"allowed": true}}', b'{"allowed": false, "allowed": true}',
        b'{"allowed": true, "allowed": true}', b'{"\\u0061llowed": false, "allowed": true}',
        b'{"allowed\\u0000not": true}', b'{"allowed": true}{"allowed": false}',
        b'{"allowed": true}\0{', b'{"allowed": true', b"{'allowed': true}",
        b'<html>{"allowed": true}</html>', b'{"allowed": true}' + b" " * 10**6,
        b'{"allowed": true, "a": ' + b"[" * 20000 + b"]" * 20000 + b"}"]
    others = [(302, YES[1], {"Location": mes.url}), (307, b"", {"Location": mes.url}),
              (401, YES[1], {}), (500, YES[1], {}), 204, "drop"]
    said = station.run_with(mes, [(200, body, {}) for body in bodies] + others, status=3)
    assert all("for want of a clear answer" in line for line in said)

    mes.reply = lambda request: (
        200, b'\xef\xbb\xbf {"reason": "a: {b}\\\\", "allowed" : true, "way": [{"x": 1}]}\r\n', {})
    assert station.test()["verdict"] == "pass"


def test_a_no_holds_whatever_comes_with_it_and_whatever_is_allowed(station, mes):
    station.allow()
    cases = [
        (200, b'"%s%n <b>\\u001b[2J\\n\\u672a\\u710a"', "%s%n <b> [2J 未焊"),
        (403, b'"on hold"', "on hold"), (200, b"7", "it gives no reason"),
        (200, b'"\xce\xb4\xba\xb8 hold"', "hold"), (200, b'"a "quoted" word"', '"quoted"'),
        (200, b'"a\\u0000b"', "a"), (200, b'"\\ud800 hold"', "hold"),
        (200, b'"' + b"long " * 10**5 + b'"', "long long")]
    replies = [(status, b'{"allowed": false, "reason": %s}' % reason, {})
               for status, reason, shown in cases]
    for line, (status, reason, shown) in zip(station.run_with(mes, replies, status=2), cases):
        assert "the MES refuses" in line and shown in line
        assert line.isprintable() and len(line) < 600


def test_a_dripping_answer_runs_out_of_time(station):
    def drip(server):
        with server.accept()[0] as connection, pytest.raises(OSError):
            connection.sendall(b"HTTP/1.1 200 OK\r\n\r\n" + YES[1])
            while True:
                connection.sendall(b" ")
                time.sleep(0.02)

    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=drip, args=(server,), daemon=True).start()
        station.configure(check_url=f"http://127.0.0.1:{server.getsockname()[1]}/",
                          check_timeout="0.3 s")
        assert "within 0.3 s" in station.test(status=3)["error"]


def test_stop_ends_the_wait_and_is_no_outage(oledqc, station, mes):
    station.configure(check_url=mes.url, check_timeout="10 min")
    station.allow()
    mes.reply = lambda request: "stall"
    with oledqc.start("test", "--lot", "L1", "--serial", "A1", "--json") as waiting:
        assert mes.stalling.wait(60)
        oledqc.run("lot", "open", "L2", "--module", MODULE, "--size", 2)
        waiting.send_signal(signal.SIGINT)
        assert json.loads(waiting.communicate(timeout=60)[0])["cause"] == "stopped"
    assert waiting.returncode == 3 and station.count("results") == 0


@pytest.mark.threaded
def test_sockets_ask_at_the_same_time(oledqc, station, mes):
    station.configure("sockets = 3", check_url=mes.url, check_timeout="1 min")
    all_asking = threading.Barrier(3)

    def reply(request):
        all_asking.wait(60)
        return NO if b'"A2"' in request.body else YES

    mes.reply = reply
    done = oledqc.run("run", "--lot", "L1", "--json", stdin="1 A1\n2 A2\n3 -\n", status=2)
    assert {unit["serial"] for unit in json.loads(done.stdout)} == {"A1", "L1-0001"}
    assert "socket 2: the MES refuses A2: not yet soldered" in done.stderr
    mes.reply = lambda request: 503
    assert oledqc.json("run", "--lot", "L1", stdin="1 A4\n", status=3) == []


def test_working_offline_is_a_caveat_everywhere(oledqc, station, mes):
    drop = oledqc.folder / "drop"
    drop.mkdir()
    station.configure(check_url=mes.url, url=drop, allow_simulated="yes")
    permit = station.allow()["permit"]
    assert "offline" not in station.test("A1")["caveats"]
    assert "offline" not in oledqc.json("lot", "show", "L1")["caveats"]
    mes.reply = lambda request: 503
    unit = station.test("A2")
    assert "offline" in unit["caveats"] and unit["offline_permit"] == permit["id"]
    assert "offline" in oledqc.json("lot", "show", "L1")["caveats"]

    words = "not cleared by the MES"
    for command in ("lot", "list"), ("lot", "show", "L1"), ("trace", "A2"):
        assert words in oledqc.run(*command).stdout
    for name in "csv", "json", "b2mml", "b2mml-lot", "cfx", "xlsx", "pdf", "label-pdf":
        path = oledqc.folder / f"report.{name}"
        oledqc.run("report", "L1", "--format", name, "--out", path)
        if name == "xlsx":
            with zipfile.ZipFile(path) as book:
                text = "".join(book.read(part).decode() for part in book.namelist())
        elif name in ("pdf", "label-pdf"):
            text = subprocess.check_output(["pdftotext", path, "-"], text=True)
        else:
            text = path.read_text()
        assert words.lower() in " ".join(text.lower().split()) or "offline" in text, name
    oledqc.run("sync")
    messages = [json.loads(path.read_text()) for path in drop.glob("*.json")]
    assert {each["unit"]["serial"]: "offline" in each["caveats"]
            for each in messages if each["type"] == "unit"} == {"A1": False, "A2": True}
    oledqc.run("verify")

    oledqc.run("merge", ".local/share/oledqc/simulated.db", "--db", "other.db")
    assert "offline" in oledqc.json("lot", "show", "L1", "--db", "other.db")["caveats"]
    assert not oledqc.json("offline", "--db", "other.db")["allowed"]
    oledqc.run("verify", "--db", "other.db")


def test_a_permit_has_a_reason_and_an_end(oledqc, station):
    assert "check_url" in station.allow(status=2)["error"]
    station.configure(check_url=f"http://127.0.0.1:{free_port()}/")
    for duration in "2", "0 s", "-1 h", "4 d", "for ever":
        station.allow(duration, status=2)
    oledqc.run("offline", "allow", "--for", "1h", "--reason", " ", status=2)
    oledqc.run("offline", "end", status=2)

    station.allow("3 d")
    station.test("A1")
    assert not oledqc.json("offline", "end")["allowed"]
    station.test("A2", status=3)
    station.allow("1 h")
    station.allow("1 s")
    time.sleep(1)
    station.test("A2", status=3)
    first, second, third = oledqc.json("offline", "list")
    assert first["until"] < second["time"] and second["until"][:19] == third["time"][:19]
    assert third["reason"] == "Switch died"


def test_with_accounts_there_is_no_way_round(oledqc, station, mes):
    pinned = dict(check_url=mes.url + "?line=1")
    station.configure(**pinned)
    engineer, supervisor, operator = station.add_accounts()
    station.test("A1", env=operator)
    assert "supervisor" in station.allow(env=operator, status=2)["error"]
    assert station.allow(env=supervisor)["permit"]["by"] == "supervisor"

    for keys in [dict(check_url=mes.url + "2?line=1"), dict(check_url=mes.url + "?line=2"),
                 dict(pinned, proxy=mes.url), dict(pinned, station="name = line-2"), {}]:
        station.configure(**keys)
        refusal = station.test("A2", "--reason", "in a hurry", env=supervisor, status=2)
        assert "engineer's release" in refusal["error"]
    assert len(mes.seen) == 1
    oledqc.run("recipe", "release", "--settings", "--reason", "No MES any more", env=engineer)
    station.test("A2", env=operator)


def test_the_login_goes_to_its_own_server_only(oledqc, station, mes):
    oledqc.env["TOKEN"] = "right-token"
    mes.reply = lambda request: (200, b'{"allowed": false, "reason": "bad right-token"}', {})
    station.configure(check_url=mes.url, token_env="TOKEN")
    assert station.test(status=2)["error"].endswith("bad [secret]")
    station.configure(url=mes.url, check_url=mes.url + "/check", token_env="TOKEN")
    station.test(status=2)
    station.configure(url=f"http://127.0.0.1:{free_port()}/", check_url=mes.url, token_env="TOKEN")
    station.test(status=2)
    assert [request.headers["Authorization"] for request in mes.seen] == [
        "Bearer right-token", "Bearer right-token", None]


def test_tls_is_verified_and_a_proxy_is_used(oledqc, station):
    oledqc.env["WORD"] = "proxyword"
    with nginx(oledqc.folder) as ports, proxy(oledqc.folder) as gate:
        url = f"https://127.0.0.1:{ports[0]}/check"
        station.configure(check_url=url, ca_file="stranger.pem")
        assert "certificate" in station.test(status=3)["error"]
        station.configure(check_url=url, ca_file="ca.pem", proxy=gate, proxy_user="gate",
                          proxy_password_env="WORD")
        station.test()
    assert f"CONNECT 127.0.0.1:{ports[0]}" in (oledqc.folder / "proxy.log").read_text()


def test_the_doctor_asks_a_trial_question(oledqc, station, mes):
    def findings(status):
        checks = oledqc.json("doctor", status=status)["checks"]
        return [check for check in checks if check["name"] == "check_url"]

    mes.reply = lambda request: NO
    assert "with no" in findings(0)[0]["finding"]
    assert json.loads(mes.seen[0].body)["serial"] == "OLEDQC-DOCTOR"
    mes.reply = lambda request: (200, b"<html>Sign in</html>", {})
    station.allow()
    fault, permit = findings(1)
    assert "Sign in" in fault["finding"] and '"allowed"' in fault["cure"]
    assert "Switch died" in permit["finding"]


def test_the_golden_unit_and_the_cosmetic_check_are_not_asked_about(oledqc, station, mes):
    mes.reply = lambda request: NO
    oledqc.run("golden", "enrol", "--module", MODULE, "--serial", "G1")
    oledqc.run("cosmetic", "--lot", "L1", "--serial", "A1")
    assert not mes.seen
    assert "not yet soldered" in oledqc.run("demo", "--module", MODULE, status=2).stderr
