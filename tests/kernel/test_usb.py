"""The real libusb, libftdi1, ftdi_sio and our udev rule, as an ordinary user. See usb.sh."""
import pytest
import usb_shim

from kernel.bench import assert_unharmed, boot_with_bench, records, seen


@pytest.fixture(scope="module")
def guest(tmp_path_factory, cases):
    return boot_with_bench(tmp_path_factory.mktemp("usb"), "usb.sh", cases,
                           files={"electrical.ini": usb_shim.SEQUENCE})


def drivers(case, step):
    """Of each channel, by port."""
    return [line.split()[1] for line in case.step(step).out.splitlines()]


def reading(record, name):
    return next(each["value"] for each in record["measurements"] if each["name"] == name)


def test_reference_bench(case):
    assert case.step("node").out == "660 plugdev\n"
    assert (drivers(case, "before"), drivers(case, "after")) == (["ftdi_sio"] * 2, ["none"] * 2)
    good, bad = case.step("good").json, case.step("bad", 1).json
    assert (good["verdict"], good["simulated"], bad["verdict"]) == ("pass", False, "fail")
    assert reading(bad, "idd") == pytest.approx(400e-6, rel=0.01)
    assert seen(case)["power_ups"] == 2
    assert_unharmed(case)


def test_kit(case):
    good = case.step("good").json
    assert good["verdict"] == "pass"
    assert reading(good, "supply") == pytest.approx(3.3, rel=0.01)
    assert_unharmed(case)


def test_kit__loses_its_power_with_its_cable(case):
    pulled = case.step("pulled", 3).json
    assert (pulled["verdict"], pulled["cause"]) == ("error", "bridge")
    assert not seen(case, "pulled")["powered"]


def test_kit__stays_on_after_a_kill_until_the_next_test(case):
    case.step("killed", 137)
    assert seen(case, "killed")["powered"], "the kit has no watchdog"
    assert case.step("again").json["verdict"] == "pass"


def test_user_outside_the_group(case):
    for answer in case.step("test", 3).out, case.step("doctor", 1).out:
        assert "no permission" in answer and "group plugdev" in answer and "cable" not in answer
    assert drivers(case, "drivers") == ["ftdi_sio"] * 2
    assert seen(case)["bytes_out"] == 0
    assert_unharmed(case)


def test_busy_port(case):
    assert case.step("test").json["verdict"] == "pass"
    assert drivers(case, "after") == ["ftdi_sio"] * 2 + ["none"] * 2
    assert_unharmed(case)


def test_busy_port__of_another_device_is_never_driven(case):
    assert "No pin has been driven" in case.step("write").err
    assert drivers(case, "kept") == ["ftdi_sio"] * 2
    assert seen(case, bridge=1)["bytes_out"] == 0


def test_two_processes(case):
    refusal = case.step("second", 3).out
    assert "Close the other program" in refusal and "cable" not in refusal
    assert records(case, 0)["A1"]["verdict"] == "pass"
    assert seen(case)["power_ups"] == 1
    assert_unharmed(case)


def test_unplugging(case):
    assert {serial: (record["verdict"], record["cause"])
            for serial, record in records(case, 3).items()} == {
        "first": ("pass", None), "after-idle": ("pass", None), "pulled": ("error", "bridge"),
        "absent": ("error", "bridge"), "after-pull": ("pass", None)}
    assert not seen(case, "pulled")["powered"]
    assert_unharmed(case, watchdog_drops=1)


def test_kill_9(case):
    case.step("killed", 137)
    assert not seen(case, "killed")["powered"]
    assert case.step("again").json["verdict"] == "pass"
    case.step("verify")
    assert_unharmed(case, watchdog_drops=1)
