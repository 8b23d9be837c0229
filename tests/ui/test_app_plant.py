"""The window at a station of a plant, and at its office, against a real hub."""
import socket

import pytest

from plant.conftest import hub, postgres, station  # noqa: F401


@pytest.fixture
def line_2(station):  # noqa: F811
    return station("line-2", allow_simulated="yes")


def join(app, url, more=""):
    app.station_file(f"[station]\nname = line-1\n{more}[plant]\nurl = {url}\n"
                     "allow_simulated = yes\ninterval = 0.5 s\n")


def test_a_lot_goes_on_here_and_its_overturning_shows(app, hub, line_2):  # noqa: F811
    line_2.open_lot("L1", 1, "--supplier", "Panel Works")
    line_2.sync()
    join(app, hub.url)
    app.start(title="OLED")
    app.until(lambda: app.query("SELECT 1 FROM plant_hub WHERE level_us > 0"), "a sync")
    app.scan("L1", then="Lot L1")
    app.press("space", then="READY")
    app.load("short")
    app.scan("BAD-1")
    app.press("space", then="FAIL")
    app.until(lambda: hub.count("units") == 1, "the unit in the hub")

    line_2.run("test", "--lot", "L1", "--serial", "GOOD-1")
    line_2.run("cosmetic", "--lot", "L1", "--serial", "GOOD-1")
    line_2.run("lot", "close", "L1")
    golden = ["--module", "HG-7240HW04216P01"]
    line_2.run("golden", "enrol", *golden, "--serial", "GOLD")
    line_2.run("golden", "check", *golden, "--fault", "short=vdd", status=1)
    line_2.sync()
    assert line_2.json("lot", "show", "L1")["state"] == "rejected"
    app.wait("REJECTED")
    app.shot("plant-overturned")
    app.press("alt+7", then="Plant: Level with the hub, stations: 2")
    app.until(lambda: "socket 1 is blocked" in app.cli.run("plant", "status", status=None).stdout,
              "the other station's block")
    app.shot("plant-page")


def test_a_silent_hub_holds_up_neither_a_test_nor_quitting(app):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        join(app, f"postgresql://line@127.0.0.1:{silent.getsockname()[1]}/plant")
        with (app.config / "station.ini").open("a") as file:
            file.write("timeout = 1 h\n")
        app.open_lot()
        app.begin(load="short")
        app.scan("BAD-1")
        app.press("space", then="FAIL")
        app.press("alt+7", then="Plant: View is stale")
        app.shot("plant-stale")
        app.end()


def test_an_office_shows_all_and_tests_nothing(app, hub, line_2):  # noqa: F811
    line_2.open_lot("L1", 2, "--supplier", "Panel Works")
    line_2.fill("unit", "pf", lot="L1", simulated=True)
    line_2.run("lot", "close", "L1", status=1)
    line_2.sync()
    app.station_file("[station]\nname = office\nbench = none\n[plant]\nallow_simulated = yes\n")
    app.start(title="Scan or open a lot")
    app.press("alt+7", "alt+2", "alt+5", then="Set-up: Modules")
    app.press(*["Page_Down"] * 5, then="Set-up: Records")
    app.press("F3", then="Plant settings")
    app.scan(hub.url)
    app.shot("plant-settings")
    app.press("ctrl+Return", then="Set-up: Records")
    app.press("alt+7", then="Plant: Level with the hub, stations: 2")
    app.press("alt+3", then="Lots: L1")
    app.shot("office-lots")
    app.press("alt+4", then="Process.*2")
    app.shot("office-process")
    app.press("alt+6", then="Suppliers: Panel Works")
    line_2.open_lot("L2", 2)
    line_2.sync()
    app.press("alt+7", "F2")
    app.until(lambda: app.cli.json("lot", "list")[1:], "the new lot")
    app.press("alt+1", then="Lot L2")
    app.press("space")
    app.shot("office-refusal")
    assert "Lot L2" in app.title()
