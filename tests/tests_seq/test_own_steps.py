"""The steps `program` and `ask`."""
import json
import os
import signal
import time

import pytest

MODULE = ("--module", "HG-7240HW04216P01")
SEQUENCE = """[contact]
[power_up]
[probe]
step = program
command = ./probe.sh {serial} '$HOME;x'
timeout = %s s
level = min 1 V, max 2 V
"""


def answer(value, name="level"):
    return "echo '" + json.dumps({"measurements": [{"name": name, "value": value}]}) + "'"


def write(oledqc, script, timeout=60):
    (oledqc.folder / "s.ini").write_text(SEQUENCE % timeout)
    (oledqc.folder / "probe.sh").write_text("#!/bin/sh\n" + script + "\n")
    (oledqc.folder / "probe.sh").chmod(0o755)
    return "test", *MODULE, "--sequence", "s.ini"


@pytest.mark.parametrize("value, status, result", [(1.5, 0, "pass"), (2.5, 1, "fail")])
def test_the_sequence_judges_what_is_printed(oledqc, value, status, result):
    record = oledqc.json(*write(oledqc, answer(value)), "--serial", "A", status=status)
    [level] = [each for each in record["measurements"] if each["name"] == "level"]
    assert (level["value"], level["unit"], level["max"], level["result"]) == (value, "V", 2, result)


@pytest.mark.parametrize("script, words", [
    (answer(1.5) + "; echo no probe >&2; exit 4", "status 4. no probe"),
    ("kill -SEGV $$", "signal 11"), ("true", "no JSON"), ("yes", "limit of 65536"),
    (answer(1.5, "other"), "no finite number for level"), (answer("1.5"), "no finite number"),
    (answer(None), "no finite number"), (answer(True), "no finite number"),
    (answer(1.5).replace("1.5", "1e999"), "no finite number|no JSON"),
    (answer(float("nan")), "no JSON"), ("sleep 60", "did not end"),
    (answer(1.5) + "; " + answer(9), "one object"),
    (answer(1.5).replace('"value"', '"value": 9, "value"'), "each key once"),
])
def test_a_broken_program_is_a_station_error(oledqc, script, words):
    flags = write(oledqc, script, timeout=0.2 if "sleep" in script else 60)
    record = oledqc.json(*flags, "--serial", "A", status=3)
    assert (record["verdict"], record["cause"], record["defects"]) == ("error", "program", [])
    assert any(each in record["message"] for each in words.split("|")), record["message"]


def test_the_unit_is_data_and_the_watchdog_is_fed(oledqc):
    flags = write(oledqc, 'printf "%s\\n" "$@" "$OLEDQC_LOT" "$OLEDQC_PIN" >seen; sleep 0.7; '
                  + answer(1.5))
    oledqc.run("lot", "open", "L 1", *MODULE, "--size", 5)
    oledqc.run(*flags, "--lot", "L 1", "--serial", "$(id); x", env={"OLEDQC_PIN": "2468"})
    assert (oledqc.folder / "seen").read_text() == "$(id); x\n$HOME;x\nL 1\n\n"


def test_the_program_inherits_no_secret(oledqc):
    (oledqc.folder / "station.ini").write_text(
        "[mes]\nurl = http://127.0.0.1:9/\ntoken_env = MES_KEY\n"
        "[plant]\npassword_env = HUB_KEY\n")
    flags = write(oledqc, 'echo "$MES_KEY$HUB_KEY$PGPASSWORD$PLAIN" >seen; ' + answer(1.5))
    env = {"MES_KEY": "mes", "HUB_KEY": "hub", "PGPASSWORD": "pg", "PLAIN": "plain"}
    oledqc.run(*flags, "--serial", "A", "--station", "station.ini", env=env)
    assert (oledqc.folder / "seen").read_text() == "plain\n"


def test_stop_ends_the_program(oledqc):
    pid = oledqc.folder / "pid"
    with oledqc.start(*write(oledqc, "echo $$ >part; mv part pid; exec sleep 60"), "--serial", "A",
                      "--json") as process:
        while process.poll() is None and not pid.exists():
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
        assert json.loads(process.communicate()[0])["verdict"] == "aborted"
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid.read_text()), 0)


def test_the_recipe_holds_the_program_s_hash(oledqc):
    write(oledqc, answer(2.5))
    oledqc.run("recipe", "release", *MODULE, "--sequence", "./s.ini", "--reason", "probe")
    oledqc.run("test", *MODULE, "--serial", "A", status=1)
    flags = write(oledqc, answer(1.5))
    assert "has changed" in oledqc.json("test", *MODULE, "--serial", "B", status=3)["message"]
    assert "deviation" in oledqc.json(*flags, "--serial", "C")["caveats"]


@pytest.mark.parametrize("typed, status", [("y\n1.45 mm\n", 0), ("n\n1.45 mm\n", 1),
                                           ("y\n1.6 mm\n", 1), ("y\n\n", 3)])
def test_the_example_asks_its_questions(oledqc, typed, status):
    example = oledqc.root / "examples" / "own_steps" / "own-steps.ini"
    oledqc.run("test", *MODULE, "--serial", "A", "--sequence", example, stdin=typed, status=status)
