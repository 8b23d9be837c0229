"""The unmodified program, through the real libftdi1, with the virtual bench behind libusb."""
import pytest
import usb_shim


def run_test(oledqc, module, *args, **options):
    (oledqc.folder / "electrical.ini").write_text(usb_shim.SEQUENCE)
    return oledqc.json("test", "--module", module, "--serial", "A1", *args, **options)


def through_libftdi(oledqc, station, bridge, module, *args, **options):
    record = run_test(oledqc, module, *args, "--db", "real.db",
                      "--station", oledqc.root / "data/stations" / station,
                      env=usb_shim.preloaded(oledqc, f"module={module} {bridge}"), **options)
    assert record["simulated"] is False
    return record, usb_shim.report(oledqc)[0]


def findings(record):
    """All that does not depend on the time or on the meters' noise."""
    return (record["verdict"], record["cause"], record["defects"], record["room"],
            [(step["name"], step["result"]) for step in record["steps"]],
            [{**reading, "value": None} for reading in record["measurements"]])


@pytest.mark.parametrize("module, bus, supply, fault, verdict", [
    ("UT-0206-P05", "spi4", "pump", "room=23,55", "pass"),
    ("N096-2864KLPG01-H30", "i2c", "external", "short_reads", "pass"),
    ("12864-03-KSWG30P096-A", "8080", "pump", "ibat=33.3mA", "fail"),
])
def test_the_record_is_the_same(oledqc, module, bus, supply, fault, verdict):
    args = ("--bus", bus, "--supply", supply, "--sequence", "electrical.ini")
    status = int(verdict == "fail")
    virtual = run_test(oledqc, module, *args, "--seed", 5, "--fault", fault, status=status)
    real, bench = through_libftdi(oledqc, "reference.ini", f"supply={supply} seed=5 fault={fault}",
                                  module, *args, status=status)
    assert real["verdict"] == verdict
    assert findings(real) == findings(virtual)
    values = [reading["value"] for reading in virtual["measurements"]]
    assert sum(value is not None for value in values) >= 6
    assert [reading["value"] for reading in real["measurements"]] == pytest.approx(
        values, rel=0.003, abs=5e-8)
    assert (bench["complaints"], bench["power_ups"], bench["power_downs"]) == ([], 1, 1)


@pytest.mark.parametrize("bus", ["spi4", "i2c"])
def test_the_shipped_starter_bench(oledqc, bus):
    record, bench = through_libftdi(oledqc, "starter.ini", f"starter bus={bus}", "UT-0206-P05",
                                    "--bus", bus, stdin="y\n" * 10)
    assert (record["verdict"], record["visual_only"]) == ("pass", True)
    assert bench["bytes_out"] > 5 * 1024
    assert bench["complaints"] == []


def test_an_unplugged_bridge_is_an_error(oledqc):
    record, bench = through_libftdi(oledqc, "reference.ini", "fault=unplug=450ms", "UT-0206-P05",
                                    "--sequence", "electrical.ini", status=3)
    assert record["verdict"] == "error"
    assert bench["complaints"] == []
    assert bench["watchdog_drops"] == bench["power_ups"]
    assert not bench["powered"]
