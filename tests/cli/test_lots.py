"""Plans, lots and accounts on the command line."""
import pytest

MODULE = "UT-0206-P05"


def open_lot(oledqc, name="L1", size=2, *more, **options):
    return oledqc.json("lot", "open", name, "--module", MODULE, "--size", size,
                       "--supplier", "S", *more, **options)


def look(oledqc, serial, *findings, lot="L1", **options):
    flags = [word for finding in findings for word in ("--finding", finding)]
    return oledqc.json("cosmetic", "--lot", lot, "--serial", serial, *flags, **options)


def as_user(name, pin="1234", **more):
    return {"OLEDQC_USER": name, "OLEDQC_PIN": pin, **more}


def test_plan_with_its_risks(oledqc):
    plan = oledqc.json("plan", "--lot-size", "0810")
    major = plan["classes"]["major"]
    assert plan["code_letter"] == "J"
    assert [major[key] for key in ("aql", "sample_size", "accept", "reject")] == [0.65, 80, 1, 2]
    assert major["risks"]["producer_risk"] == pytest.approx(
        1 - 0.9935 ** 80 - 80 * 0.0065 * 0.9935 ** 79)
    assert "code letter J" in oledqc.run("plan", "--lot-size", 810).stdout


@pytest.mark.parametrize("flags", [
    "", "--lot-size 0", "--lot-size -5", "--lot-size 9x", "--lot-size 9 --major 0.7",
    "--lot-size 9 --level IV", "--lot-size 9 --severity discontinued"])
def test_plan_refuses(oledqc, flags):
    assert oledqc.run("plan", *flags.split(), status=2).stderr


def test_a_lot_from_opening_to_acceptance(oledqc):
    assert open_lot(oledqc, "L1", 2, "--delivered", "2024-02-29")["warranty_end"] == "2025-02-28"
    oledqc.run("lot", "open", "L1", "--module", MODULE, "--size", 2, status=2)
    assert len(oledqc.json("lot", "picks", "L1")["picks"]) == 2
    assert look(oledqc, "A", "spot=0.3x0.2", "ink")["verdict"] == "pass"
    oledqc.run("test", "--lot", "L1", "--serial", "A")
    assert "1 of 2" in oledqc.run("lot", "close", "L1", status=2).stderr
    oledqc.run("lot", "pause", "L1", "--reason", "end of shift")
    assert "paused" in look(oledqc, "B", status=2)["error"]
    oledqc.run("lot", "resume", "L1")
    look(oledqc, "B")
    oledqc.run("test", "--lot", "L1", "--serial", "B")
    assert oledqc.json("lot", "close", "L1")["state"] == "accepted"
    assert [lot["lot"] for lot in oledqc.json("lot", "list")] == ["L1"]
    assert oledqc.json("lot", "list", "--open") == []
    assert len(oledqc.json("lot", "units", "L1")) == 4


def test_a_rejected_lot_and_the_trace_of_its_unit(oledqc):
    open_lot(oledqc)
    mistake = look(oledqc, "A", "copper", status=1)
    oledqc.run("void", mistake["id"], status=2)
    oledqc.run("void", mistake["id"], "--reason", "wrong unit")
    oledqc.run("test", "--lot", "L1", "--serial", "A", "--fault", "ibat=40mA", status=1)
    assert oledqc.json("lot", "close", "L1", status=1)["state"] == "rejected"
    lot = oledqc.json("lot", "decide", "L1", "sort", "--reason", "needed this week")
    assert (lot["state"], lot["decision"]["decision"]) == ("rejected", "sort")
    history = oledqc.json("trace", "A")
    assert [result["kind"] for result in history["results"]] == ["cosmetic", "test"]
    assert history["results"][0]["void"]["reason"] == "wrong unit"
    text = oledqc.run("trace", "A").stdout
    assert all(words in text for words in ("VOID", "ibat", "needed this week", "[simulated]"))
    oledqc.run("trace", "nobody", status=2)
    assert "next 4 lot" in oledqc.json("switching")[0]["classes"]["major"]["outlook"]
    again = oledqc.json("lot", "open", "L1R", "--resubmits", "L1", "--severity", "normal")
    assert (again["resubmits"], again["classes"]["major"]["severity"]) == ("L1", "normal")


def test_room_conditions_are_flagged(oledqc):
    open_lot(oledqc)
    assert not oledqc.json("lot", "room", "L1", "--temperature", "23,5")["room"]["out_of_range"]
    assert "OUTSIDE" in oledqc.run("lot", "room", "L1", "--humidity", "75 %").stdout


def test_names_stay_text(oledqc):
    name = "=批/'\"%s\x1b[2J<&>"
    assert open_lot(oledqc, name)["lot"] == name
    assert "\x1b" not in oledqc.run("lot", "show", name).stdout + oledqc.run("lot", "list").stdout
    for bad in (" ", "x" * 201):
        open_lot(oledqc, bad, status=2)


def test_roles(oledqc):
    boss, worker = as_user("supervisor-1"), as_user("0042", "5678")
    oledqc.run("user", "add", "operator-1", stdin="5678\n", status=2)
    oledqc.run("user", "add", "supervisor-1", "--role", "supervisor", stdin="1234\n")
    oledqc.run("user", "add", "operator-1", "--badge", "0042", stdin="5678\n", env=boss)
    assert "sign in" in open_lot(oledqc, status=2)["error"]
    assert "supervisor" in open_lot(oledqc, "L1", 2, "--major", "10", env=worker, status=2)["error"]
    assert open_lot(oledqc, env=worker)["opened"]["by"] == "operator-1"
    result = look(oledqc, "A", env=worker)
    oledqc.run("void", result["id"], "--reason", "x", env=worker, status=2)
    oledqc.run("user", "role", "operator-1", "supervisor", env=worker, status=2)
    oledqc.run("void", result["id"], "--reason", "x", env=boss)
    oledqc.run("user", "disable", "supervisor-1", env=boss, status=2)
    oledqc.run("lot", "show", "L1")
    assert b"$argon2id$" in (oledqc.folder / ".local/share/oledqc/simulated.db").read_bytes()
