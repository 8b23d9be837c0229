"""Has a release's stations fill a hub, and keeps a dump of it."""
import lzma
import subprocess

from frozen.desk import LARGE, SMALL, Desk
from plant.hub_server import Server

VIEWS = ("units", "lots", "measurements", "defects", "suppliers")
STATIONS = {"hall-1": "bench = virtual\n[plant]\nallow_simulated = yes\n",
            "hall-2": "bench = virtual\n[plant]\nallow_simulated = yes\npull = decisions\n",
            "hall-3": "bench = real\n[plant]\n",
            "office": "bench = none\n[plant]\nallow_simulated = yes\n"}
SIGNED = ("--user", "supervisor-1")


def join(folder, name, hub, more=""):
    """Writes the station file, whose hub is a new one each time, and returns the flags."""
    (folder / f"{name}.ini").write_text(
        f"[station]\nname = {name}\n{STATIONS[name]}url = {hub.url}\n{more}")
    return "--station", f"{name}.ini", "--db", f"{name}.db"


def read_views(hub):
    return {view: hub.rows(f"SELECT * FROM oledqc.{view} v ORDER BY v") for view in VIEWS}


def store_shared_lots(one, two):
    one("test", "--module", SMALL, "--serial", "LOOSE")
    one.open("SHARED", 2)
    one.open("OVERTURNED", 1, supplier="East")
    one.test("SHARED", "H1")
    for desk in (one, two):
        desk("plant", "sync")
    two.fail("OVERTURNED", "X2")
    one.accept("OVERTURNED", ["X1"])
    for desk in (one, two, one):
        desk("plant", "sync")


def store_placeholder(desk):
    """A simulated unit before a real one, at a station that sends no simulated records."""
    release = desk.release
    release.ask("test", "--module", LARGE, "--serial", "TRAINING", "--db", "hall-3.db", status=0)
    subprocess.run([release.build / "tests/mes/fill_lot", "hall-3.db", "hall-3.ini", "-", "REAL-",
                    "P", "1"], check=True, cwd=release.folder, env=release.env, capture_output=True)


def store_plant(release, hub, silent_mes):
    one, two, three, office = (Desk(release, *join(release.folder, name, hub)) for name in STATIONS)
    store_shared_lots(one, two)
    join(release.folder, "hall-2", hub, f"[mes]\ncheck_url = {silent_mes}\n")
    two("offline", "allow", "--for", "1h", "--reason", "the MES is down")
    two("test", "--module", SMALL, "--serial", "UNASKED")
    two("offline", "end")
    store_placeholder(three)
    for desk in (three, office):
        desk("user", "add", "supervisor-1", "--role", "supervisor")
    for desk in (two, three, office):
        desk("plant", "sync")
    office("plant", "trust", "hall-3", "--reason", "our own line", *SIGNED)
    for desk in (office, one, two):
        desk("plant", "sync")


def freeze_plant(release, out, silent_mes):
    """Returns what the hub's views show."""
    server = Server("fsync=off")
    try:
        hub = server.new_hub()
        store_plant(release, hub, silent_mes)
        dump = subprocess.check_output([server.programs / "pg_dump", "--no-owner", hub.url])
        (out / "hub.sql.xz").write_bytes(lzma.compress(dump))
        return read_views(hub)
    finally:
        server.remove()
