"""Recipes, unresolved units and released quantities, through the command line."""
import json
import re
import subprocess

import pytest

SMALL = "HG-7240HW04216P01"
QUICK = "[sequence]\nname = quick\n[contact]\n[power_up]\n[currents]\n"


@pytest.fixture
def quick(oledqc):
    (oledqc.folder / "quick.ini").write_text(QUICK)
    oledqc.run("recipe", "release", "--module", SMALL, "--sequence", "quick.ini", "--reason", "r")
    return oledqc


def test_a_recipe_is_compared_released_and_withdrawn(oledqc):
    text = (oledqc.root / "data" / "modules" / f"{SMALL}.ini").read_text()
    (oledqc.folder / "copy.ini").write_text(re.sub(r"(major_aql *=) 0.65", r"\1 10", text))
    assert oledqc.json("recipe", "diff", "./copy.ini")["differences"] == [
        {"key": "profile.inspection.major_aql", "was": "0.65", "now": "10"}]
    opening = ("--module", "./copy.ini", "--size", 9, "--supplier", "S")
    assert "deviation" in oledqc.json("lot", "open", "A", *opening)["caveats"]
    oledqc.run("recipe", "release", "--module", "./copy.ini", status=2)
    oledqc.run("recipe", "release", "--module", "./copy.ini", "--reason", "agreed in writing")
    lot = oledqc.json("lot", "open", "B", *opening)
    assert (lot["caveats"], lot["recipe"]["revision"]) == (["simulated"], 1)
    assert "agreed in writing" in oledqc.run("recipe", "list").stdout
    shown = oledqc.json("recipe", "withdraw", SMALL)
    assert [each["state"] for each in shown["revisions"]] == ["shipped", "withdrawn"]
    assert oledqc.json("recipe", "show", SMALL, "--revision", 1)["major_aql"] == 10
    oledqc.run("recipe", "show", "NOSUCH", status=2)
    oledqc.run("verify")


def test_another_station_file_delivers_nothing_without_a_sign_in(oledqc):
    for name in ("real", "other"):
        (oledqc.folder / name).mkdir()
        (oledqc.folder / f"{name}.ini").write_text(
            f"[mes]\nallow_simulated = yes\nurl = {(oledqc.folder / name).as_uri()}\n")
    oledqc.env["OLEDQC_STATION"] = "real.ini"
    oledqc.run("test", "--module", SMALL, "--serial", "A", "--fault", "short=vdd", status=1)
    oledqc.run("user", "add", "eve", "--role", "engineer", env={"OLEDQC_NEW_PIN": "2468"})
    oledqc.run("sync", "--station", "other.ini", status=2)
    assert oledqc.json("sync")["delivered"] == 1
    assert not list((oledqc.folder / "other").iterdir())


def test_dead_and_stopped_units_hold_the_lot(quick):
    quick.run("lot", "open", "L", "--module", SMALL, "--size", 3, "--supplier", "S")
    quick.run("run", "--lot", "L", stdin="1 DEAD empty\n1 u1\n1 U1\n1 U1 new\n1 X\n", status=3)
    assert quick.json("lot", "show", "L")["unresolved"] == ["DEAD"]
    assert [each["serial"] for each in quick.json("lot", "units", "L")] == ["DEAD", "u1", "U1"]
    assert "DEAD" in quick.run("lot", "close", "L", status=2).stderr
    lot = quick.json("lot", "set-aside", "L", "DEAD", "--reason", "the socket was empty")
    assert (lot["unresolved"], lot["set_aside"]) == ([], ["DEAD"])
    assert "--new-unit" in quick.run("test", "--lot", "L", "--serial", SMALL, status=2).stderr
    stopped = quick.json("test", "--lot", "L", "--serial", "HOT", "--sequence", "default",
                         "--fault", "ibat=60mA", "--fault", "abort=700ms", status=3)
    assert stopped["verdict"] == "aborted"
    assert quick.json("lot", "show", "L")["unresolved"] == ["HOT"]


def test_every_format_releases_the_same_quantity(quick):
    quick.run("lot", "open", "P", "--module", SMALL, "--size", 4, "--mode", "production",
              "--supplier", "S")
    quick.run("run", "--lot", "P", stdin="1 A\n1 B\n1 C ibat=60mA\n1 D short=vdd\n", status=1)
    quick.run("cosmetic", "--lot", "P", "--serial", "B", "--finding", "crack", status=1)
    assert quick.json("lot", "close", "P")["released"] == 1

    def report(form, name):
        quick.run("report", "P", "--format", form, "--out", name)
        return quick.folder / name

    assert json.loads(report("json", "p.json").read_text())["lot"]["released"] == 1
    assert "<QuantityString>1<" in report("b2mml-lot", "p.xml").read_text()
    assert json.loads(report("cfx", "c.json").read_text())[-1]["MessageBody"]["UnitCount"] == 1
    label = subprocess.check_output(["pdftotext", "-layout", report("label-pdf", "l.pdf"), "-"])
    assert re.search(rb"Quantity +1\b", label)

    quick.run("lot", "open", "OUT", "--from", "P")
    quick.run("test", "--lot", "OUT", "--trace", "pins.vcd", status=2)
    trace = quick.folder / "pins.vcd"
    assert not trace.exists() or not re.search(r"^#[1-9]", trace.read_text(), re.M)


def test_a_released_module_needs_no_file(oledqc):
    text = (oledqc.root / "data" / "modules" / f"{SMALL}.ini").read_text()
    (oledqc.folder / "own.ini").write_text(text.replace(SMALL, "OWN-1"))
    oledqc.run("recipe", "release", "--module", "./own.ini", "--reason", "r")
    (oledqc.folder / "own.ini").unlink()
    (oledqc.folder / "list.csv").write_text("Lot,Part,Qty,Supplier\nL1,OWN-1,9,S\n")
    oledqc.run("lot", "import", "list.csv")
    lot = oledqc.json("lot", "show", "L1")
    assert (lot["module"], lot["recipe"]["revision"], lot["caveats"]) == ("OWN-1", 1, ["simulated"])
