"""The hub and the stations are killed, and links are cut. OLEDQC_RECORDS=10000 is the long run."""
import collections
import os
import random
import sqlite3
import subprocess
import threading
from contextlib import closing

from plant.faulty_link import FaultyLink

RECORDS = int(os.environ.get("OLEDQC_RECORDS", 900))
ROUNDS = max(3, RECORDS // 400)
FAULTS = ["cut", "kill station", "kill hub", "vanish"]


def stored_ids(station):
    with closing(sqlite3.connect(station.db)) as db:
        return sorted(each for each, in db.execute("SELECT id FROM results"))


class Attempt:
    """One sync, which meets `fault` after `limit` bytes."""

    def __init__(self, station, hub, fault, limit, delay_s=0.0):
        self.hub, self.fault, self.delay_s = hub, fault, delay_s
        self.started = threading.Event()
        self.link = FaultyLink(hub.server.port, limit, self.strike)
        station.configure(hub.url_for("admin", self.link.port), timeout="3 s")
        self.process = station.start("plant", "sync")
        self.started.set()

    def strike(self, link):
        self.started.wait()
        if self.fault == "kill station":
            threading.Timer(self.delay_s, self.process.kill).start()
            return True
        if self.fault == "vanish":  # the hub is not told, and keeps the session
            self.process.kill()
        elif self.fault == "kill hub":
            self.hub.server.kill()
            link.cut()
        else:
            link.cut()
        return False

    def wait(self):
        _, said = self.process.communicate()
        assert self.process.returncode in (0, 3, -9), said


def test_each_record_arrives_once_whatever_fails(station, hub):
    chance = random.Random(17)
    stations = [station(f"s{number}", real=True) for number in range(3)]
    share = -(-RECORDS // (ROUNDS * len(stations)))
    made, links, struck = [], [], collections.Counter()
    for turn in range(ROUNDS):
        for each in stations:
            made += each.fill(f"{each.name}-{turn}-", "p", share)
        # Each station meets another fault, so that the hub is killed at most once at a time.
        faults = [FAULTS[(turn + number) % len(FAULTS)] for number in range(len(stations))]
        chance.shuffle(faults)
        attempts = [Attempt(each, hub, fault, chance.randrange(1, share * 1500 * (turn + 1)),
                            chance.uniform(0, 0.03)) for each, fault in zip(stations, faults)]
        for attempt in attempts:
            attempt.wait()
        for attempt in attempts:
            links.append(attempt.link)
            if attempt.fault != "vanish":
                attempt.link.close()
            struck[attempt.fault] += attempt.link.struck
        if hub.server.process.poll() is not None:
            hub.server.start()
    for each in stations:
        each.configure(hub.url, timeout="3 s")
        for _ in range(5):
            if each.sync(status=None)["level"]:
                break
    for link in links:
        link.close()
    print(dict(struck))
    assert len(made) >= RECORDS and sum(struck.values()) >= 2
    assert sorted(row["id"] for row in hub.rows("SELECT id FROM oledqc.units")) == sorted(made)
    for each in stations:
        each.configure(hub.url)
        each.sync()
        assert stored_ids(each) == sorted(made)
    assert stations[0].json("verify")["hub"]["records"] == len(made)


def test_a_session_left_by_a_dead_link_does_not_hold_its_station_up(station, hub, postgres):
    """psql plays that session: it has stored the station's next record, and never commits."""
    line = station("line", real=True, timeout="3 s")
    line.fill("A", "p")
    line.sync()
    name = hub.run("SELECT 'oledqc ' || key FROM oledqc.contacts")
    with subprocess.Popen([postgres.programs / "psql", "-XqAt", hub.url], text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as session:
        print(f"SET application_name = '{name}'; BEGIN; CREATE TEMP TABLE next AS TABLE "
              "oledqc.records; UPDATE next SET position = 2; INSERT INTO oledqc.records TABLE next "
              "RETURNING position;", file=session.stdin, flush=True)
        assert session.stdout.readline() == "2\n"
        line.fill("B", "p")
        assert line.sync()["pushed"] == 1
    assert line.json("verify")["hub"]["records"] == 2


def test_a_restored_hub_is_filled_again_also_with_a_lost_stations_chain(station, hub, postgres):
    gone, first, second = (station(name, real=True) for name in ("gone", "first", "second"))
    gone.fill("OLD", "p")
    gone.sync()
    backup = subprocess.check_output([postgres.programs / "pg_dump", hub.url], text=True)
    made = gone.fill("G", "pf", 20) + first.fill("F", "p")
    for each in (gone, first, second):
        each.sync()
    gone.db.unlink()

    hub.run("DROP SCHEMA oledqc CASCADE;" + backup)
    assert "has lost records" in first.json("verify", status=1)["hub"]["problem"]
    for process in [each.start("plant", "sync") for each in (first, second)]:
        assert process.communicate()[1] == "" and process.returncode == 0
    assert hub.count("units") == len(made) + 1
    newcomer = station("newcomer", real=True)
    assert newcomer.sync()["pulled"] == len(made) + 1 == newcomer.json("verify")["hub"]["records"]

    hub.run("DROP SCHEMA oledqc CASCADE")
    assert newcomer.sync()["pushed"] == len(made) + 1 == hub.count("units")
