"""A site's own sampling table, in the station file or in a profile."""
import re
import subprocess

import pytest

PART = "UT-0206-P05"
TABLE = """[sampling]
name = C=0, QP-7
2-13 = sample all, accept 0
14 to 1200 = sample 13, accept 0
1201+ = sample 50, accept 1
"""
MINOR = "[sampling minor]\n1+ = sample 5, accept 1\n"


def station(oledqc, text):
    (oledqc.folder / "s.ini").write_text(text)
    return "--station", "s.ini"


def figures(answer):
    return [(each["sample_size"], each["accept"], each["reject"])
            for each in answer["classes"].values()]


@pytest.mark.parametrize("size, severity, major, minor", [
    (1, "normal", (1, 0, 1), (1, 0, 1)), (13, "normal", (13, 0, 1), (5, 1, 2)),
    (14, "normal", (13, 0, 1), (5, 1, 2)), (1200, "tightened", (21, 0, 1), (8, 1, 2)),
    (1201, "reduced", (50, 1, 2), (5, 1, 2)),
])
def test_plan_shows_the_table_beside_the_standard(oledqc, size, severity, major, minor):
    flags = "plan", "--lot-size", size, "--severity", severity
    answer = oledqc.json(*flags, *station(oledqc, TABLE + MINOR))
    site = answer.pop("site_plan")
    assert (site["name"], figures(site)) == ("C=0, QP-7", [major, minor])
    assert figures(answer) == figures(oledqc.json(*flags))


def test_a_module_s_plan_is_the_one_that_its_lot_gets(oledqc):
    flags = "--module", PART, *station(oledqc, "[lots]\ncommon_letter = yes\n")
    lot = oledqc.json("lot", "open", "L", "--size", 200, *flags)
    assert figures(oledqc.json("plan", "--lot-size", 200, *flags)) == figures(lot)
    assert figures(lot) != figures(oledqc.json("plan", "--lot-size", 200))


def test_its_risks_are_those_of_its_figures(oledqc):
    flags = "plan", "--lot-size", 810, *station(oledqc, TABLE)
    risks = oledqc.json(*flags)["site_plan"]["classes"]["major"]["risks"]
    assert risks["producer_risk"] == pytest.approx(1 - 0.9935**13)
    assert risks["limiting_percent"] == pytest.approx(100 * (1 - 0.1**(1 / 13)), rel=1e-4)
    assert "C=0, QP-7" in oledqc.run(*flags).stdout


@pytest.mark.parametrize("old, new, words", [
    ("14 to", "15 to", "s.ini:4: .*gap: no row is for lots of 14 to 14"),
    ("14 to", "13 to", "s.ini:4: .*overlap with 2-13"),
    ("2-13", "5-13", "s.ini:3: .*gap"),
    ("1201+", "1201-3200", "s.ini:5: .*no row is for lots over 3200"),
    ("50, accept 1", "1, accept 1", "s.ini:5: .*every unit is bad"),
    ("sample 13, accept 0", "13", "s.ini:4: .*sample 20, accept 0"),
])
def test_gaps_and_overlaps_are_refused(oledqc, old, new, words):
    done = oledqc.run("plan", "--lot-size", 9, *station(oledqc, TABLE.replace(old, new)), status=2)
    assert re.search(words, done.stderr), done.stderr


def test_a_lot_is_judged_by_its_recipe_s_table(oledqc):
    shipped = (oledqc.root / "data" / "modules" / f"{PART}.ini").read_text()
    (oledqc.folder / "p.ini").write_text(shipped + "\n[sampling]\n1+ = sample 2, accept 0\n")
    oledqc.run("recipe", "release", "--module", "./p.ini", "--reason", "fixed sample")
    assert figures(oledqc.json("plan", "--lot-size", 810, "--module", PART)["site_plan"]) == [
        (2, 0, 1)] * 2
    lot = oledqc.json("lot", "open", "L", "--module", PART, "--size", 810)
    assert (figures(lot), lot["code_letter"], lot["caveats"]) == (
        [(2, 0, 1)] * 2, None, ["simulated"])
    oledqc.run("test", "--lot", "L", "--serial", "A", "--fault", "short=vdd", status=1)
    oledqc.run("lot", "close", "L", status=1)
    oledqc.run("verify")
    oledqc.run("report", "L", "--out", "l.pdf")
    cover = subprocess.check_output(["pdftotext", oledqc.folder / "l.pdf", "-"], text=True)
    assert "own plan" in cover and "105E" not in cover


def test_a_table_that_nobody_released_is_a_deviation(oledqc):
    lot = oledqc.json("lot", "open", "L", "--module", PART, "--size", 810, *station(oledqc, TABLE))
    assert (lot["site_plan"], figures(lot)) == ("C=0, QP-7", [(13, 0, 1)] * 2)
    assert any("deviation" in word for word in lot["caveats"])
