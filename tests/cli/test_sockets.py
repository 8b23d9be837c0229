"""Four sockets into one lot. These also run under ThreadSanitizer."""
import fcntl
import json

import pytest

import usb_shim

pytestmark = pytest.mark.threaded

SMALL = "HG-7240HW04216P01"


@pytest.fixture
def four(oledqc):
    oledqc.env["OLEDQC_STATION"] = str(oledqc.root / "data" / "stations" / "virtual-four.ini")
    oledqc.run("lot", "open", "L", "--module", SMALL, "--size", 50, "--supplier", "S")
    return oledqc


def major(oledqc):
    return oledqc.json("lot", "show", "L")["classes"]["major"]


def test_the_count_is_exact_and_a_fault_stays_in_its_socket(four):
    faults = {1: "unplug=300ms", 6: "camera_frozen=300ms", 3: "missing_row=3"}
    lines = [f"{index % 4 + 1} S{index} {faults.get(index, '')}\n" for index in range(24)]
    records = four.json("run", "--lot", "L", stdin="".join(lines), status=3)
    verdicts = {record["serial"]: (record["socket"], record["verdict"]) for record in records}
    expected = {f"S{index}": (index % 4 + 1, "pass") for index in range(24)}
    expected.update(S1=(2, "error"), S6=(3, "error"), S3=(4, "fail"))
    assert verdicts == expected
    counts = major(four)
    assert (counts["sample_size"], counts["inspected"], counts["defectives"]) == (20, 20, 1)
    assert [each["insertions"] for each in four.json("sockets")] == [6] * 4
    four.run("verify")


def test_units_without_serials_get_different_numbers(four):
    records = four.json("run", "--lot", "L", stdin="1\n2\n3\n4\n" * 2)
    assert len({record["serial"] for record in records}) == 8 == major(four)["inspected"]


def test_four_units_can_fail_at_once(four):
    lines = "".join(f"{socket} S{socket} missing_row={socket}\n" for socket in range(1, 5))
    records = four.json("run", "--lot", "L", stdin=lines, status=1)
    assert sorted((record["socket"], record["defects"][0]["y"]) for record in records) == [
        (socket, socket) for socket in range(1, 5)]


def test_one_serial_is_never_in_two_sockets(four):
    # No pictures: in real time, rendering them under a sanitizer may starve the watchdog.
    (four.folder / "s.ini").write_text("[contact]\n[power_up]\n[wait]\ntime = 1 s\n[currents]\n")
    done = four.run("run", "--lot", "L", "--sequence", "s.ini", "--real-time",
                    stdin="1 A\n2 A ibat=60mA\n3 a\n", status=2)
    assert done.stderr.count("being tested in another socket") == 2
    assert len(four.json("lot", "units", "L")) == 1


def test_a_bad_line_is_named_and_the_rest_go_on(four):
    done = four.run("run", "--lot", "L", stdin="5 A\n\n1 B", status=2)
    assert "standard input:1:" in done.stderr and "socket 1  B  PASS" in done.stdout


def test_each_socket_has_its_own_real_bridge(oledqc):
    (oledqc.folder / "station.ini").write_text(
        "".join(f"[socket {number}]\nserial = FT{number}\n" for number in range(1, 5)))
    (oledqc.folder / "quick.ini").write_text("[contact]\n[power_up]\n[currents]\n")
    oledqc.env["OLEDQC_STATION"] = "station.ini"
    oledqc.run("lot", "open", "L", "--module", SMALL, "--size", 50, "--supplier", "S")
    bridges = "; ".join(f"serial=FT{number} module={SMALL} {fault}" for number, fault in
                        [(4, ""), (3, "fault=idd=400uA"), (2, "fault=unplug=350ms"), (1, "")])
    done = oledqc.run("run", "--lot", "L", "--sequence", "quick.ini", "--json", status=3,
                      stdin="1 A\n2 B\n3 C\n4 D\n1 E\n", env=usb_shim.preloaded(oledqc, bridges))
    assert {record["serial"]: record["verdict"] for record in json.loads(done.stdout)} == {
        "A": "pass", "B": "error", "C": "fail", "D": "pass"}
    assert "standard input:5: that socket is still testing" in done.stderr
    assert all(bridge["complaints"] == [] for bridge in usb_shim.report(oledqc))


def test_tidying_the_claims_does_not_fill_the_lot(oledqc):
    oledqc.run("lot", "open", "L1", "--module", "UT-0206-P05", "--size", 8, "--db", "a.db")
    with (oledqc.folder / "a.db-units").open("w") as claims:
        fcntl.lockf(claims, fcntl.LOCK_EX)
        oledqc.run("cosmetic", "--lot", "L1", "--serial", "A1", "--db", "a.db")


def test_a_pass_of_a_blemished_unit_says_that_it_stays_a_reject(four):
    four.run("cosmetic", "--lot", "L", "--serial", "A", "--finding", "spot=0.5x0.5", status=1)
    done = four.run("run", "--lot", "L", stdin="1 A\n2 B\n", status=None)
    assert [line for line in done.stderr.splitlines() if "stays a reject" in line] == [
        "socket 1: A has failed a cosmetic check, and stays a reject"]
