"""`oledqc test` and `oledqc demo`, as a script or an operator meets them."""
import json
import os
import signal
import time

import pytest

import usb_shim

SMALL = "HG-7240HW04216P01"
TEST = ["test", "--module", SMALL, "--serial", "A1"]
NO_CAMERA = "[camera]\nsource = none\n"


def station(oledqc, text):
    (oledqc.folder / "station.ini").write_text(text)
    return ["--station", "station.ini"]


def results(record):
    return {each["name"]: each["result"] for each in record["measurements"]}


def test_the_json_has_the_fixed_keys(oledqc):
    record = oledqc.json(*TEST, "--fault", "missing_row=12", status=1)
    assert (record["serial"], record["module"], record["simulated"]) == ("A1", SMALL, True)
    assert record["verdict"] == "fail" and len(record["id"]) == 36 and record["bench_ms"] > 0
    ibat = next(each for each in record["measurements"] if each["name"] == "ibat")
    assert (ibat["unit"], ibat["min"], ibat["max"], ibat["result"]) == ("A", None, 0.0121, "pass")
    assert set(results(record)) == {"vdd", "vbat", "vcc", "idd", "ibat", "idd_sleep", "ibat_sleep",
                                    "uniformity", "worst_contrast", "luminance", "cie_x", "cie_y"}
    [defect] = record["defects"]
    assert (defect["class"], defect["severity"], defect["y"]) == ("missing_line", "major", 12)
    assert "x" not in defect


def test_a_seed_gives_the_same_unit_again(oledqc):
    first, again, other = (oledqc.json(*TEST, "--seed", seed) for seed in (10, "010", 8))
    assert (first["measurements"], first["bench_ms"]) == (again["measurements"], again["bench_ms"])
    assert first["measurements"] != other["measurements"]


@pytest.mark.parametrize("flags, status, words", [
    ([], 0, "PASS (simulated)"),
    (["--fault", "idd=400uA"], 1, "over the maximum of 300 uA"),
    (["--fault", "empty"], 3, "--confirm"),
    (["--fault", "empty", "--confirm"], 1, "no_display"),
    (["--fault", "abort=300ms"], 3, "STOPPED"),
    (["--bus", "8080"], 2, "has no 8080 bus"),
    (["--bus", "usb"], 2, "spi4, spi3"),
    (["--fault", "missing_row=40"], 2, "missing_row"),
    (["--socket", "2"], 2, "no socket 2"),
    (["--lot", "NONE"], 2, "NONE"),
    (["--sequence", "fastest"], 2, "default, line-scan"),
])
def test_exit_status_and_words(oledqc, flags, status, words):
    done = oledqc.run(*TEST, *flags, status=status)
    assert words in done.stdout + done.stderr


def test_a_retest_says_that_it_does_not_count(oledqc):
    oledqc.run("lot", "open", "L", "--module", SMALL, "--size", 50)
    first = oledqc.json(*TEST, "--lot", "L", "--fault", "short=vdd", status=1)
    again = oledqc.json(*TEST, "--lot", "L")
    assert [(each["counted"], each["retest"]) for each in (first, again)] == [
        (True, False), (False, True)]


def test_a_missing_bridge_is_never_simulated(oledqc):
    record = oledqc.json(*TEST, *station(oledqc, "[bridge]\nserial = FT9\n"), status=3,
                         env=usb_shim.preloaded(oledqc, "serial=FT1"))
    assert (record["verdict"], record["cause"], record["simulated"]) == ("error", "bridge", False)
    assert "FT9 is not plugged in" in record["message"]


@pytest.mark.parametrize("bridges", ["serial=A; serial=B", "starter", "chip=ft2232d"])
def test_the_wrong_bridge_is_not_blamed_on_its_cable(oledqc, bridges):
    flags, env = station(oledqc, "[bridge]\n"), usb_shim.preloaded(oledqc, bridges)
    done = oledqc.run(*TEST, *flags, status=3, env=env)
    assert "station file does not fit" in done.stdout and "cable" not in done.stdout
    oledqc.run("support", "record", *TEST[1:], *flags, "--out", "t.support", env=env)
    assert oledqc.json("support", "replay", "t.support")["cause"] == "bridge_setup"


@pytest.mark.parametrize("typed, status, verdict, defects", [
    ("y\n" * 5, 0, "pass", []),
    ("y\n\nmaybe\n2\n", 1, "fail", ["missing_line"]),
    ("y\ny\n", 3, "aborted", []),
])
def test_without_a_camera_the_operator_judges(oledqc, typed, status, verdict, defects):
    record = oledqc.json(*TEST, *station(oledqc, NO_CAMERA), stdin=typed, status=status)
    assert record["verdict"] == verdict
    assert [each["class"] for each in record["defects"]] == defects
    assert results(record)["luminance"] == "not_run" and record["bench_complaints"] == []


def test_light_can_be_typed_in(oledqc):
    record = oledqc.json(*TEST, "--sequence", "typed-light", *station(oledqc, NO_CAMERA),
                         stdin="y\n" * 5 + "119\n0,29\n\n", status=1)
    light = [(each["name"], each["value"], each["result"], each.get("typed"))
             for each in record["measurements"] if each["name"][:3] in ("lum", "cie")]
    assert light == [("luminance", 119, "fail", True), ("cie_x", 0.29, "pass", True),
                     ("cie_y", None, "not_run", None)]


def test_a_bench_that_can_check_nothing_passes_nothing(oledqc):
    starter = station(oledqc, "[station]\nbench = virtual\n[fixture]\nkind = starter\n")
    record = oledqc.json(*TEST, "--sequence", "line-scan", *starter, status=3)
    assert "none of the checks" in record["message"]
    assert "cannot change" in oledqc.run(*TEST, "--sequence", "margins", *starter, status=2).stderr
    assert oledqc.json(*TEST, *starter, stdin="1\n", status=3)["cause"] == "no_module"
    oledqc.run(*TEST, *starter, "--confirm", stdin="1\n", status=1)


def test_keys_pressed_before_a_pattern_do_not_judge_it(oledqc):
    keyboard, terminal = os.openpty()
    os.write(keyboard, b"y\n" * 5)
    process = oledqc.start(*TEST, *station(oledqc, NO_CAMERA), stdin=terminal)
    while not process.stderr.readline().strip():
        assert process.poll() is None
    os.write(keyboard, b"2\n")
    assert "missing_line" in process.communicate(timeout=60)[0]
    os.close(keyboard)
    os.close(terminal)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_powers_down_in_order_and_is_stored(oledqc, number):
    flags = station(oledqc, "[bridge]\n")
    process = oledqc.start(*TEST, "--json", *flags,
                           env=usb_shim.preloaded(oledqc, f"module={SMALL}"))
    while not process.stderr.readline().strip():  # until the first question: the glass is lit
        assert process.poll() is None
    process.send_signal(number)
    time.sleep(0.02)
    process.send_signal(number)
    process.wait(timeout=60)
    record = json.loads(process.communicate()[0])
    assert (process.returncode, record["verdict"]) == (3, "aborted")
    [bridge] = usb_shim.report(oledqc)
    assert bridge["complaints"] == []
    assert (bridge["power_ups"], bridge["power_downs"], bridge["watchdog_drops"]) == (1, 1, 0)
    assert record["id"] in oledqc.run("trace", "A1", "--json", *flags).stdout


def test_the_shell_cannot_suspend_a_test_with_the_glass_lit(oledqc):
    process = oledqc.start(*TEST, *station(oledqc, "[bridge]\n"),
                           env=usb_shim.preloaded(oledqc, f"module={SMALL}"))
    while not process.stderr.readline().strip():
        assert process.poll() is None
    with open(f"/proc/{process.pid}/status") as status:
        ignored = next(int(line.split()[1], 16) for line in status if line.startswith("SigIgn"))
    process.terminate()
    process.communicate(timeout=60)
    for number in (signal.SIGTSTP, signal.SIGTTIN, signal.SIGTTOU):
        assert ignored >> (number - 1) & 1, number


def test_the_demo_decides_a_box(oledqc):
    done = oledqc.run("demo", "--lot", "BOX", "--json")
    lot = json.loads(done.stdout)
    assert (lot["lot"], lot["size"], lot["code_letter"]) == ("BOX", 810, "J")
    major, minor = lot["classes"]["major"], lot["classes"]["minor"]
    assert [(each["inspected"], each["accept"]) for each in (major, minor)] == [(80, 1), (80, 2)]
    assert major["defectives"] == done.stderr.count("  major ") > 0
    good = major["defectives"] <= 1 and minor["defectives"] <= 2
    assert lot["state"] == ("accepted" if good else "rejected")
    assert "Tested 80 of 80" in done.stderr
    assert oledqc.json("lot", "show", "BOX") == lot
    oledqc.run("verify")
