"""`oledqc doctor`, through the real libftdi1, and the grounds for trusting a bench."""
import time

import pytest

import usb_shim

SMALL = "HG-7240HW04216P01"


def complaints(report):
    return [f"{check['finding']}: {check['cure']}" for check in report["checks"]
            if check["state"] != "ok"]


def test_the_virtual_bench_is_healthy(oledqc):
    report = oledqc.json("doctor", env=usb_shim.preloaded(oledqc, ""))
    assert report["ok"] and report["simulated"]
    assert {"bridge", "meters", "camera", "disk", "mes"} <= {
        check["name"] for check in report["checks"]}


@pytest.mark.parametrize("bridges, status, cause, cure", [
    ("", 1, "no FTDI bridge", "plug it in"),
    ("denied", 1, "no permission", "udev rule"),
    ("busy", 1, "busy", "close the other program"),
    ("serial=", 0, "no serial number", "EEPROM"),
    ("chip=ft2232d", 1, "old FT2232D", "use an FT232H"),
    ("starter", 1, "one channel", "kind = starter"),
    ("serial=A; serial=B", 1, "several bridges", "set the serial"),
    ("fault=meter_lost=0ms", 1, "meter at address 47 does not answer", "pull-ups"),
    ("fault=meter_offset=40uV", 1, "zero offset", "shunt"),
])
def test_each_fault_has_a_cause_and_a_cure(oledqc, bridges, status, cause, cure):
    (oledqc.folder / "station.ini").write_text("[bridge]\n")
    report = oledqc.json("doctor", "--station", "station.ini", status=status,
                         env=usb_shim.preloaded(oledqc, bridges))
    assert any(cause in text and cure in text for text in complaints(report)), report
    assert all(bridge["power_ups"] == 0 for bridge in usb_shim.report(oledqc))


def test_a_camera_whose_locks_cannot_be_seen_is_named(oledqc):
    (oledqc.folder / "station.ini").write_text(
        "[bridge]\n[camera]\nsource = videotestsrc is-live=true pattern=snow\nexposure = 30 ms\n")
    report = oledqc.json("doctor", "--station", "station.ini",
                         env=usb_shim.preloaded(oledqc, "serial=A"))
    assert any("locked" in text and "camera setup" in text for text in complaints(report))
    assert any("30.0 frames/s, exposing for 30.0 ms" in text for text in complaints(report))


@pytest.mark.parametrize("kind, visual_only", [("", False), ("starter", True)])
def test_a_first_station_file_is_written_and_works(oledqc, kind, visual_only):
    env = usb_shim.preloaded(oledqc, f"denied; serial=FT7 module={SMALL} {kind}")
    assert any("--write-station" in text for text in complaints(oledqc.json("doctor", env=env)))
    assert not oledqc.json("doctor", "--write-station", env=env)["simulated"]
    record = oledqc.json("test", "--module", SMALL, "--serial", "A", stdin="y\n" * 5, env=env)
    assert (record["simulated"], record["visual_only"]) == (False, visual_only)
    assert "exists already" in oledqc.run("doctor", "--write-station", env=env, status=2).stderr


def test_the_bridge_and_the_bench_are_the_users_choice(oledqc):
    env = usb_shim.preloaded(oledqc, "serial=PROBE; serial=FT8 kit bus=i2c fault=test_plug")
    write = ("doctor", "--write-station", "--kind", "kit")
    assert "PROBE, FT8" in oledqc.run(*write, env=env, status=2).stderr
    written = oledqc.json(*write, "--bridge", "FT8", env=env)
    assert "bridge" not in [check["name"] for check in written["checks"]]
    checks = oledqc.json("doctor", "--wires", env=env)["checks"]
    assert "the test plug draws 10." in checks[-1]["finding"]


def test_a_slip_is_drawn_and_named(oledqc):
    kit = ("--station", str(oledqc.root / "data/stations/virtual-kit.ini"))
    shown = oledqc.run("doctor", *kit, "--wires", "--fault", "swapped=scl,sda", status=1).stdout
    assert "BDBUS6 ├── enable" in shown and "scl and sda are swapped" in shown


@pytest.mark.parametrize("bridge, advice", [("busy", "Close the other"), ("denied", "may not")])
def test_a_bridge_that_cannot_be_had_is_not_blamed_on_the_cable(oledqc, bridge, advice):
    (oledqc.folder / "real.ini").write_text("[station]\nbench = real\n")
    shown = oledqc.run("test", "--station", "real.ini", "--module", SMALL, "--serial", "A",
                       env=usb_shim.preloaded(oledqc, bridge), status=3).stdout
    assert advice in shown and "cable" not in shown


def test_a_bus_powered_reference_fixture_is_warned_of(oledqc):
    (oledqc.folder / "real.ini").write_text("[station]\nbench = real\n")
    env = usb_shim.preloaded(oledqc, "bus_powered")
    found = complaints(oledqc.json("doctor", "--station", "real.ini", env=env))
    assert any("self-powered" in text for text in found)


@pytest.fixture
def bench(oledqc):
    """Runs commands on a module, without the camera's time."""
    (oledqc.folder / "quick.ini").write_text("[power_up]\n[currents]\n[sleep_currents]\n")

    def run(*words, trust="", **options):
        (oledqc.folder / "station.ini").write_text(f"[trust]\n{trust}\n")
        return oledqc.json(*words, "--module", SMALL, "--sequence", "quick.ini", **options)
    (oledqc.folder / "station.ini").write_text("")
    oledqc.env["OLEDQC_STATION"] = "station.ini"
    return run


def test_gain_calibration_corrects_a_meter(bench):
    faults = ["--fault", "meter_gain=0.95", "--fault", "ibat=12.5mA"]
    assert bench("test", "--serial", "A", *faults)["verdict"] == "pass"
    stored = bench("meters", "gain", "--ibat", "12.5mA", *faults)
    assert stored["vbat"]["gain"] == pytest.approx(1 / 0.95, rel=0.005)
    record = bench("test", "--serial", "A", *faults, status=1)
    assert "gain of vbat" in record["calibration"]
    assert "too far" in bench("meters", "gain", "--ibat", "25mA", *faults, status=2)["error"]


def test_an_expired_calibration_stops_testing(oledqc, bench):
    (oledqc.folder / "station.ini").write_text("[trust]\nmeter_expiry = 1 s\n")
    oledqc.run("meters", "zero")
    time.sleep(1.1)
    assert "expired" in bench("test", "--serial", "A", status=2)["error"]
    oledqc.run("doctor", status=1, env=usb_shim.preloaded(oledqc, ""))
    oledqc.run("meters", "zero")
    assert "valid until" in bench("test", "--serial", "A")["calibration"]


def test_a_drifted_golden_unit_blocks_until_it_passes(bench):
    bench("golden", "check", status=2)
    bench("golden", "enrol", "--fault", "ibat=13mA", status=1)
    bench("golden", "enrol", "--fault", "ibat=7mA")
    bench("test", "--serial", "A")
    [drift] = bench("golden", "check", "--fault", "ibat=7.5mA", status=1)["defects"]
    assert drift["class"] == "drift" and "ibat" in drift["detail"]
    assert "blocked" in bench("test", "--serial", "B", status=2)["error"]
    bench("golden", "check", "--fault", "empty", status=3)
    bench("test", "--serial", "B", status=2)
    bench("golden", "check", "--fault", "ibat=7.2mA")
    bench("test", "--serial", "B")
    time.sleep(1.1)
    assert "this shift" in bench("test", "--serial", "C", trust="golden_period = 1 s",
                                 status=2)["error"]


def test_insertions_are_counted_until_a_service(oledqc, bench):
    for serial in "AB":
        bench("test", "--serial", serial, trust="service_insertions = 2")
    assert oledqc.json("sockets") == [{"socket": 1, "insertions": 2, "service_due": True}]
    assert "due for service" in oledqc.run("doctor", env=usb_shim.preloaded(oledqc, "")).stdout
    assert oledqc.json("sockets", "service", "--note", "new pins")[0]["insertions"] == 0
