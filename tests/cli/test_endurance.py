"""oledqc endurance on the virtual bench."""
import signal
import time

import pytest
from pdf_pages import assert_numbered_and_marked, pages_of

MODULE = "UT-0206-P05"
HOUR = 3600


def start(oledqc, test, *flags, module=MODULE, **options):
    return oledqc.json("endurance", "start", "E", "--module", module, "--test", test, *flags,
                       **options)


def test_240_hours_with_recovery_and_report(oledqc):
    run = start(oledqc, "hot-operation", "--interval", "24 h", "--serial", "样品 <7>")
    assert (run["phase"], run["verdict"]) == ("exposed", "running")
    assert run["elapsed_s"] == pytest.approx(240 * HOUR, abs=10)

    done = oledqc.json("endurance", "finish", "E")
    assert (done["phase"], done["verdict"]) == ("finished", "pass")
    assert done["recovered_s"] >= 2 * HOUR
    report = oledqc.json("endurance", "report", "E", "--pdf", "e.pdf")
    assert len(report["samples"]) == 11
    assert report["samples"][-1]["luminance"] < report["samples"][0]["luminance"]
    [current] = [each for each in report["measurements"] if each["name"] == "ibat"]
    assert current["after"] == pytest.approx(current["before"], rel=0.1)
    assert report["samples"][0]["panel_current"] == pytest.approx(current["before"] / 2, rel=0.2)

    pages = pages_of(oledqc.folder / "e.pdf")
    assert_numbered_and_marked(pages)
    assert "PASS" in pages[0] and "样品 <7>" in pages[0] and "240 h of 240 h" in pages[0]
    assert "finished" in oledqc.run("endurance", "finish", "E", status=2).stderr
    assert oledqc.json("stats")["tested"] == 0
    oledqc.run("verify")


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM])
def test_a_run_goes_on_from_its_last_reading(oledqc, ending):
    oledqc.run("endurance", "status")
    with oledqc.start("endurance", "start", "E", "--module", MODULE, "--test", "life",
                      "--hours", 50000, "--interval", "1 h") as process:
        while process.poll() is None and not any(
                run["elapsed_s"] > 2 * HOUR for run in oledqc.json("endurance", "status")):
            time.sleep(0.2)
        process.send_signal(ending)
        process.communicate()
    assert process.returncode == (3 if ending == signal.SIGTERM else -ending)
    served = oledqc.json("endurance", "status", "E")["elapsed_s"]
    assert "served" in oledqc.run("endurance", "finish", "E", status=2).stderr

    oledqc.run("endurance", "resume", "E", "--fault", f"unplug={2.5 * HOUR}s", status=3)
    report = oledqc.json("endurance", "report", "E")
    times = [sample["elapsed_s"] for sample in report["samples"]]
    assert times == sorted(times)
    assert (report["interruptions"], report["phase"]) == (1, "exposing")
    assert report["elapsed_s"] == pytest.approx(served + 2 * HOUR, abs=10)
    ended = oledqc.json("endurance", "finish", "E", "--early", "chamber needed", status=1)
    assert ended["verdict"] == "incomplete"


def test_a_resumed_run_serves_its_whole_time_and_shows_the_decay(oledqc):
    start(oledqc, "life", "--hours", 160, "--interval", "16 h", "--fault",
          f"unplug={40 * HOUR}s", module="HG-7240HW04216P01", status=3)
    assert oledqc.json("endurance", "resume", "E")["elapsed_s"] == pytest.approx(160 * HOUR, 1e-4)
    done = oledqc.json("endurance", "finish", "E")
    assert done["verdict"] == "pass"
    assert 0.99 < done["luminance_remaining"] < 1
    assert done["half_life_s"] == pytest.approx(10000 * HOUR, rel=0.3)  # as rated at 150 cd/m2


@pytest.mark.parametrize("fault, verdict", [
    ("luminance=100", "pass"), ("luminance=60", "fail"), ("ibat=20mA", "fail")])
def test_a_life_test_forgives_dimming_down_to_half_and_nothing_else(oledqc, fault, verdict):
    start(oledqc, "life", "--hours", 0.1, "--interval", "1 h", module="HG-7240HW04216P01")
    done = oledqc.json("endurance", "finish", "E", "--fault", fault, status=int(verdict == "fail"))
    assert done["verdict"] == verdict


def test_checks_that_the_test_afterwards_lacks_are_a_caveat(oledqc):
    before = start(oledqc, "cold-storage", "--hours", 0.1, module="HG-7240HW04216P01")
    (oledqc.folder / "blind.ini").write_text("[station]\nbench = virtual\n[camera]\nsource = none")
    done = oledqc.json("endurance", "finish", "E", "--station", "blind.ini", stdin="y\n" * 20)
    assert done["verdict"] == "pass" and set(done["caveats"]) > set(before["caveats"])


def test_damage_in_storage_fails_and_a_station_error_decides_nothing(oledqc):
    assert start(oledqc, "cold-storage")["elapsed_s"] >= 240 * HOUR
    oledqc.run("endurance", "finish", "E", "--fault", "unplug=300ms", status=3)
    assert oledqc.json("endurance", "status", "E")["phase"] == "recovering"
    done = oledqc.json("endurance", "finish", "E", "--fault", "missing_row=12", status=1)
    assert done["verdict"] == "fail"
    assert ("missing_line", 12) in [(each["class"], each.get("y")) for each in done["defects"]]
    assert oledqc.json("endurance", "report", "E", status=1)["samples"] == []


@pytest.mark.parametrize("flags, words", [
    (["--test", "sauna"], "hot-operation"), (["--test", "life", "--hours", "-1"], "--hours"),
    (["--test", "life", "--interval", "1 s"], "at most"),
    (["--test", "life", "--fault", "ibat=40mA"], "fails before")])
def test_a_run_that_cannot_be_made_is_not_opened(oledqc, flags, words):
    assert words in oledqc.run("endurance", "start", "E", "--module", MODULE, *flags,
                               status=2).stderr
    assert oledqc.json("endurance", "status") == []
