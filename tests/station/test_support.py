"""Recording a test, replaying it, and the colorimeter."""
import gzip
import hashlib
import json
from pathlib import Path

import pytest

SMALL = ("--module", "HG-7240HW04216P01")
ELECTRICAL = "[contact]\n[power_up]\n[voltages]\n[currents]\n[sleep_currents]\n"
SAME = ("verdict", "cause", "message", "bench_ms", "measurements", "defects", "steps")
TESTS = Path(__file__).resolve().parent.parent


def write(oledqc, name, text):
    (oledqc.folder / name).write_text(text)
    return f"./{name}"


def record(oledqc, *flags, **options):
    return oledqc.json("support", "record", "--serial", "A1", "--out", "t.support", *flags,
                       **options)


def text_of(oledqc):
    return gzip.decompress((oledqc.folder / "t.support").read_bytes()).decode()


def assert_replays(oledqc, recorded):
    replayed = oledqc.json("support", "replay", "t.support", "--db", "never.db")
    assert [replayed[key] for key in SAME] == [recorded[key] for key in SAME]
    assert replayed["simulated"] and replayed["replayed"]
    assert not (oledqc.folder / "never.db").exists()


@pytest.mark.parametrize("path", sorted(TESTS.rglob("*.support")), ids=lambda path: path.name)
def test_kept_recordings_replay(oledqc, path):
    """If the drivers were meant to change, run tests/recordings/remake."""
    assert oledqc.json("support", "replay", path, status=None)["difference"] is None


def test_pictures_replay_and_recording_changes_nothing(oledqc):
    recorded = record(oledqc, *SMALL, "--fault", "missing_row=9")
    assert [(each["class"], each["y"]) for each in recorded["defects"]] == [("missing_line", 9)]
    oledqc.run("trace", "A1", status=2)
    assert_replays(oledqc, recorded)
    tested = oledqc.json("test", *SMALL, "--serial", "A1", "--fault", "missing_row=9", status=1)
    assert tested["bench_ms"] == pytest.approx(recorded["bench_ms"], abs=40)  # the frames' beat
    assert ([each["value"] for each in tested["measurements"]] ==
            pytest.approx([each["value"] for each in recorded["measurements"]], rel=0.02))


@pytest.mark.parametrize("fault, cause", [("unplug=200ms", "bridge"), ("abort=200ms", "stopped"),
                                          ("meter_lost=200ms", "meter"), ("idd=1mA", None)])
def test_faults_replay(oledqc, fault, cause):
    recorded = record(oledqc, *SMALL, "--fault", fault,
                      "--sequence", write(oledqc, "s.ini", ELECTRICAL))
    assert recorded["cause"] == cause and recorded["verdict"] != "pass"
    assert_replays(oledqc, recorded)


@pytest.mark.parametrize("fault, cause", [("split_reply=0ms", None), ("link_lost=400ms", "power"),
                                          ("late_reply=300ms", "meter")])
def test_the_lab_bench_replays(oledqc, fault, cause):
    sequence = write(oledqc, "s.ini", ELECTRICAL + "[colorimeter]\n")
    recorded = record(oledqc, *SMALL, "--fault", fault, "--sequence", sequence,
                      "--station", oledqc.root / "data/stations/virtual-lab.ini")
    assert recorded["cause"] == cause
    assert "tcp://127.0.0.1:5026\twrite\t:OUTP ON\\n" in text_of(oledqc)
    assert_replays(oledqc, recorded)


def test_answers_replay(oledqc):
    sequence = write(oledqc, "s.ini", "[power_up]\n[typed_light]\n")
    recorded = record(oledqc, *SMALL, "--sequence", sequence, stdin="123.5\n\n\n")
    assert 123.5 in [each["value"] for each in recorded["measurements"]]
    assert_replays(oledqc, recorded)


def test_a_real_bench_replays_as_simulated_and_keeps_its_secrets(oledqc):
    write(oledqc, "token", "SECRET-1")
    station = write(oledqc, "st.ini", """# SECRET-2
        [bridge]
        serial = NOT-ATTACHED
        [camera]
        source = nosuchsrc location=rtsp://me:SECRET-3@127.0.0.1/a?k=SECRET-4 user-pw=SECRET-5
        [mes]
        url = file:///nowhere/outbox
        """.replace("        ", ""))
    recorded = record(oledqc, *SMALL, "--station", station)
    assert (recorded["simulated"], recorded["cause"]) == (False, "bridge")
    assert "SECRET" not in text_of(oledqc) and "[mes]" not in text_of(oledqc)
    assert_replays(oledqc, recorded)
    findings = oledqc.json("support", "show", "t.support")["doctor"]
    assert {"bridge": "fault"}.items() <= {each["name"]: each["state"] for each in findings}.items()
    assert "NOT-ATTACHED" in oledqc.run("support", "show", "t.support").stdout


def test_a_changed_file_is_noticed(oledqc):
    record(oledqc, *SMALL, "--sequence", write(oledqc, "s.ini", ELECTRICAL))
    first, *calls = text_of(oledqc).splitlines(keepends=True)
    header = json.loads(first)
    header["record"]["measurements"][0]["value"] *= 1.01
    cases = [([json.dumps(header) + "\n", *calls], 1, "measurements[0].value is"),
             ([first, *calls[:40], *calls[41:]], 1, "call 41 is"),
             ([first, *calls, calls[-1]], 1, f"call {len(calls) + 1} is"),
             ([first, *calls[:5], "junk\n"], 2, "x:7: the line is damaged"),
             (["[station]\n"], 2, "not a support file")]
    for lines, status, words in cases:
        done = oledqc.run("support", "replay", write(oledqc, "x", "".join(lines)), status=status)
        assert words in done.stdout + done.stderr
    packed = (oledqc.folder / "t.support").read_bytes()
    for damaged in (packed[:-100], gzip.compress(bytes(20 << 20))):
        (oledqc.folder / "x").write_bytes(damaged)
        assert "cut short or too large" in oledqc.run("support", "replay", "x", status=2).stderr


def test_a_file_cannot_start_a_program(oledqc):
    record(oledqc, *SMALL, "--sequence", write(oledqc, "s.ini", ELECTRICAL))
    digest = hashlib.sha256(Path("/usr/bin/touch").read_bytes()).hexdigest()
    step = f"[x]\\nstep = program\\ncommand = /usr/bin/touch ran\\nsha256 = {digest}\\n"
    changed = text_of(oledqc).replace("[contact]\\n", step + "[contact]\\n")
    assert "program" in oledqc.run("support", "replay", write(oledqc, "x", changed),
                                   status=2).stderr
    assert not (oledqc.folder / "ran").exists()


def with_spotread(oledqc, script, more=""):
    (oledqc.folder / write(oledqc, "spotread", f"#!/bin/sh\n{script}\n")).chmod(0o755)
    return ("--module", "UT-0206-P05",
            "--station", write(oledqc, "st.ini", f"[colorimeter]\nprogram = ./spotread\n{more}"),
            "--sequence", write(oledqc, "s.ini", "[power_up]\n[colorimeter]\n"))


def test_spotread_gives_luminance_and_colour(oledqc):
    flags = with_spotread(oledqc, 'echo "$@" >flags; echo; echo " Result is XYZ: 128.000000 '
                          '140.000000 132.000000, Yxy: 140.000000 0.320000 0.350000"', "port = 2")
    recorded = record(oledqc, *flags)
    assert [(each["name"], each["value"], each["result"]) for each in recorded["measurements"]] == [
        ("luminance", 140, "fail"), ("cie_x", 0.32, "pass"), ("cie_y", 0.35, "pass")]
    assert (oledqc.folder / "flags").read_text() == "-e -x -c 2 -N -O\n"
    (oledqc.folder / "spotread").unlink()
    assert_replays(oledqc, recorded)


@pytest.mark.parametrize("script, more, words", [
    ("echo usage; echo 'Diagnostic: No instrument at port 1'; echo more", "", "No instrument"),
    ("echo ' Result is XYZ: 128.0 140.0 13'", "", "gave no reading"),
    ("exec sleep 600", "timeout = 0.2 s", "no reading in 0.2 s"),
    ("echo ' Result is XYZ: 0.0 0.01 0.0, Yxy: 0 0 0'", "", "sees no light"),
])
def test_a_colorimeter_without_a_reading_is_a_station_error(oledqc, script, more, words):
    result = oledqc.json("test", "--serial", "A1", *with_spotread(oledqc, script, more), status=3)
    assert words in result["message"] and result["bench_complaints"] == []


def test_the_colorimeter_calibrates_the_camera(oledqc):
    """A colorimeter that reads 90 makes the camera read 90, whatever the glass gives."""
    flags = with_spotread(oledqc, "echo ' Result is XYZ: 84 90 96, Yxy: 90 0.31 0.33'")[2:4]
    oledqc.run("camera", "calibrate", *SMALL, status=2)
    assert oledqc.json("camera", "calibrate", *SMALL, *flags, "--seed", 1)["state"] == "calibrated"
    result = oledqc.json("test", *SMALL, *flags, "--serial", "A1", "--seed", 1, status=None)
    light = {each["name"]: each["value"] for each in result["measurements"]}
    assert (light["luminance"], light["cie_x"]) == pytest.approx((90, 84 / 270), rel=0.03)
