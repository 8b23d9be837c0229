"""The manual's recipe for a hub is carried out, and then its grants and its TLS are tried."""
import gzip
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from mes_servers import make_certificate
from plant.hub_server import Hub, Server
from plant.stations import Station

PAGE = (Path(__file__).resolve().parents[2] / "docs/reference/plant.md").read_text()
VIEWS = ["units", "lots", "measurements", "defects", "suppliers"]
HOST = "hub.example.com"


def blocks(heading, language):
    section = PAGE.split(f"# {heading}\n")[1].split("\n## ")[0]
    return re.findall(rf"^```{language}\n(.*?)^```$", section, re.M | re.S)


def ready(oledqc, hub, name):
    """The manual's station file, with the hub's name leading to this server."""
    [text] = blocks("Setting up a hub", "ini")
    station = Station(oledqc, name, "", real=True)
    text = text.replace("/plant\n", f"/plant?hostaddr=127.0.0.1&port={hub.server.port}\n")
    station.file.write_text(f"[station]\nname = {name}\nbench = real\n{text}")
    shutil.copy(hub.server.data / "hub.crt", oledqc.folder)
    (oledqc.folder / "hub.password").write_bytes(b"\xef\xbb\xbfchange-me-2\r\n")
    return station


@pytest.fixture(scope="module")
def hub(lasting_oledqc):
    server = Server("fsync=off", "autovacuum=off")
    try:
        certificate, first_sync = blocks("Setting up a hub", "sh")
        settings, logins = blocks("Setting up a hub", "text")
        roles, grants = blocks("Setting up a hub", "sql")
        subprocess.run(certificate, shell=True, check=True, capture_output=True, cwd=server.data,
                       env=server.env, **server.user)
        # The server's own flags keep it on loopback, whatever this file says.
        with open(server.data / "postgresql.conf", "a") as file:
            file.write(settings)
        (server.data / "pg_hba.conf").write_text("host all admin 127.0.0.1/32 trust\n" + logins)
        server.stop()
        server.start()
        Hub(server, "postgres").run(roles)
        hub = Hub(server, "plant")
        early = ready(lasting_oledqc, hub, "early")
        assert "as the database's owner" in early.sync(status=3)["problem"]
        subprocess.run(first_sync, shell=True, check=True, cwd=lasting_oledqc.folder, env={
            **lasting_oledqc.env, "PATH": str(lasting_oledqc.build), "PGHOSTADDR": "127.0.0.1",
            "PGPORT": str(server.port)})
        hub.run(grants)
        yield hub
    finally:
        server.remove()


def findings(station, **options):
    checks = station.json("doctor", status=None, **options)["checks"]
    return [check for check in checks if check["name"] == "plant"]


def at_a_desk(station):
    """So that `doctor` looks for no bridge."""
    station.file.write_text(station.file.read_text().replace("bench = real", "bench = virtual"))
    return station


def test_a_station_appends_and_a_dashboard_reads(oledqc, hub):
    line = ready(oledqc, hub, "line")
    line.open_lot("L1", 50, "--supplier", "Acme")
    line.fill("A", "pfd", lot="L1")
    line.run("lot", "close", "L1", status=1)
    line.sync()
    assert line.json("verify")["hub"]["ok"]
    assert [check["state"] for check in findings(at_a_desk(line))] == ["ok"]

    for table in ("records", "texts", "contacts", "versions"):
        for change in (f"DELETE FROM oledqc.{table}", f"TRUNCATE oledqc.{table}",
                       f"DROP TABLE oledqc.{table} CASCADE"):
            assert re.search("denied|must be owner", hub.psql(change, "line1:change-me-2").stderr)
        assert "denied" in hub.psql(f"TABLE oledqc.{table}", "grafana:change-me-3").stderr
    for change in ("UPDATE oledqc.records SET verdict = 'pass'", "CREATE TABLE oledqc.own ()",
                   "INSERT INTO oledqc.versions VALUES (2)"):
        assert "denied" in hub.psql(change, "line1:change-me-2").stderr
    for view in VIEWS:
        rows = hub.rows(f"TABLE oledqc.{view}", "grafana:change-me-3")
        described = PAGE.split(f"| `{view}` |")[1].split("\n")[0]
        assert set(rows[0]) == set(re.findall(r"`(\w+)`", described.split("|")[1]))
    examples = blocks("Views for dashboards", "sql")
    assert len(examples) > 3
    for query in examples:
        assert hub.run(query, "grafana:change-me-3"), query


@pytest.mark.parametrize("old, new, problem, cure", [
    (HOST, "other.example.com", "does not match host name", "ca_file"),
    ("ca_file = hub.crt", "ca_file = stranger.pem", "certificate verify failed", "ca_file"),
    ("password_file = hub.password", "password_env = WRONG", "password authentication", "password"),
])
def test_doctor_names_what_is_wrong(oledqc, hub, old, new, problem, cure):
    make_certificate(oledqc.folder, "stranger")
    line = at_a_desk(ready(oledqc, hub, "line"))
    line.file.write_text(line.file.read_text().replace(old, new))
    [check] = findings(line, env={"WRONG": "hunter2"})
    assert check["state"] == "fault" and problem in check["finding"] and cure in check["cure"]


def test_off_loopback_only_verified_tls_will_do(oledqc, hub, postgres):
    """127.1 reaches loopback, but is not written as one of its addresses."""
    plain = postgres.new_hub()
    for url, problem in [(plain.url, "does not support SSL"), (hub.url, "certificate")]:
        line = Station(oledqc, "line", url.replace("127.0.0.1", "127.1"))
        assert problem in line.sync(status=3, env={"PGSSLMODE": "disable"})["problem"]
    line.configure(plain.url.replace("127.0.0.1", "127.1") + "?sslmode=disable")
    line.sync()
    assert [check["finding"] for check in findings(line) if check["state"] == "warning"] == [
        "the hub's certificate is not verified", "this role can change or remove the hub's records"]


@pytest.mark.parametrize("form", [
    "postgresql://line1:hunter2@{place}", "postgresql://line1@{place}?password=hunter2",
    "postgresql://line1:x@hunter2@{place}", "postgresql://line1:hunter2/x@{place}",
    "postgresql://line1:hunter2%zz@{place}", "postgresql://line1@{place}?password=x&hunter2",
    "host=127.0.0.1 password=hunter2"])
def test_no_password_is_shown_or_stored(oledqc, hub, form):
    line = Station(oledqc, "line", form.format(place=f"127.0.0.1:{hub.server.port}/plant"))
    runs = [line.run(*command, status=None) for command in (
        ["plant", "sync", "--json"], ["plant", "status"], ["doctor"], ["verify"])]
    assert runs[0].returncode in (2, 3)
    assert not any("hunter2" in run.stdout + run.stderr for run in runs)
    assert not line.db.exists() or b"hunter2" not in line.db.read_bytes()


def test_the_hubs_address_is_pinned(oledqc, hub, postgres):
    own, other = postgres.new_hub(), postgres.new_hub()
    line = Station(oledqc, "line", own.url_for("admin:hunter2"), real=True)
    line.run("user", "add", "boss", "--role", "supervisor", stdin="4711\n")
    assert line.sync()["pushed"] > 0
    assert own.count("records WHERE position('hunter2' IN bytes) > 0") == 0
    line.run("plant", "sync", "--url", other.url, status=2)
    line.run("plant", "sync", "--allow-simulated", status=2)
    line.configure(other.url)
    assert "not the released ones" in line.run("plant", "sync", status=2).stderr
    line.sync(env={"OLEDQC_USER": "boss", "OLEDQC_PIN": "4711"})


def test_a_support_file_holds_no_password(oledqc, hub):
    line = Station(oledqc, "line", hub.url_for("line1:hunter2"))
    line.run("support", "record", "--module", "HG-7240HW04216P01", "--out", "case.qcsupport")
    content = gzip.decompress((oledqc.folder / "case.qcsupport").read_bytes())
    assert b"password authentication" in content and b"hunter2" not in content
