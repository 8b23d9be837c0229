"""Requests for corrective action, and the scorecard."""
import datetime
import sqlite3

import openpyxl
import pytest
from pdf_pages import assert_numbered_and_marked, pages_of
from scipy.stats import binomtest

MODULE = "HG-7240HW04216P01"


def reject(oledqc, lot, supplier="Acme", size=2):
    oledqc.run("lot", "open", lot, "--module", MODULE, "--size", size, "--supplier", supplier)
    oledqc.run("test", "--lot", lot, "--serial", f"{lot}-BAD", "--fault", "short=vdd", status=1)
    oledqc.run("lot", "close", lot, status=1)


def paper(oledqc, lot):
    oledqc.run("report", lot, "--format", "ncr", "--out", "n.pdf")
    pages = pages_of(oledqc.folder / "n.pdf")
    assert_numbered_and_marked(pages)
    return " ".join(pages)


def test_a_rejection_asks_for_corrective_action(oledqc):
    reject(oledqc, "L1")
    [ncr] = oledqc.json("ncr", "list")
    due = str(datetime.date.fromisoformat(ncr["steps"][0]["time"][:10]) + datetime.timedelta(14))
    assert (ncr["lot"], ncr["state"], ncr["overdue"]) == ("L1", "open", False)
    assert abs(datetime.date.fromisoformat(ncr["due"]) - datetime.date.fromisoformat(due)).days <= 1
    for words in [ncr["number"], f"answer by {ncr['due']}", "L1-BAD", "Short", "Root cause"]:
        assert words in paper(oledqc, "L1")

    oledqc.run("ncr", "request", "L1", "--due", "2020-01-01", status=2)
    oledqc.run("ncr", "answer", "L1", "--cause", " ", "--action", "x", status=2)
    answer = ["ncr", "answer", ncr["number"], "--cause", "焊锡桥连 <b>", "--action", "New stencil"]
    assert oledqc.json(*answer)["state"] == "answered"
    assert "焊锡桥连 <b>" in paper(oledqc, "L1")
    again = oledqc.json("ncr", "request", "L1", "--due", "2099年4月3日")
    assert (again["state"], again["due"]) == ("open", "2099-04-03")
    assert oledqc.json("ncr", "close", "L1", "--reason", "Dropped")["state"] == "closed"
    oledqc.run(*answer, status=2)
    assert oledqc.json("ncr", "list", "--open") == []
    oledqc.run("verify")

    oledqc.run("lot", "open", "L2", "--module", MODULE, "--size", 2)
    oledqc.run("report", "L2", "--format", "ncr", status=2)


@pytest.mark.parametrize("answered", [True, False])
def test_resuming_refers_to_the_request(oledqc, answered):
    for number in range(7):
        reject(oledqc, f"L{number}")
    resume = ["switching", "resume", "--lot", "L6", "--reason", "Audited"]
    assert "no answer" in oledqc.run(*resume, "--ncr", "L6", status=2).stderr
    if answered:
        oledqc.run("ncr", "answer", "L6", "--cause", "Solder", "--action", "New stencil")
    done = oledqc.run(*resume)
    ncr = oledqc.json("ncr", "show", "L6")
    assert (ncr["steps"][-1]["step"], ncr["steps"][-1]["text"]) == ("resumed", "Audited")
    assert (ncr["number"] in done.stdout, ncr["number"] in done.stderr) == (answered, not answered)


def test_the_scorecard_counts_by_supplier_and_quarter(oledqc):
    oledqc.run("lot", "open", "GOOD", "--module", MODULE, "--size", 2, "--supplier", "ACME")
    for serial in ["A1", "B2"]:
        oledqc.run("test", "--lot", "GOOD", "--serial", serial)
        oledqc.run("cosmetic", "--lot", "GOOD", "--serial", serial)
    oledqc.run("lot", "close", "GOOD")
    for lot, supplier in [("OLD", "Acme"), ("NEW", "Acme Ltd."), ("OTHER", "=光电")]:
        reject(oledqc, lot, supplier)
    with sqlite3.connect(oledqc.folder / ".local/share/oledqc/simulated.db") as db:
        for (trigger,) in db.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'"
                                     ).fetchall():
            db.execute(f"DROP TRIGGER {trigger}")
        # 31 March 2025, 20:00 in UTC, is already April at this station.
        db.execute("UPDATE lot_events SET time_us = 1743451200e6, utc_offset_s = 28800 WHERE "
                   "kind = 'closed' AND lot_id = (SELECT id FROM lots WHERE name = 'OLD')")

    other, acme = oledqc.json("scorecard", "--pdf", "s.pdf", "--xlsx", "s.xlsx")["suppliers"]
    total = acme["total"]
    assert [(each["lots"], each["accepted"]) for each in acme["quarters"]] == [(1, 0), (2, 1)]
    assert acme["quarters"][0]["quarter"] == "2025 Q2"
    exact = binomtest(2, 4).proportion_ci()
    assert [total["major"][key] for key in ("ppm", "ppm_low", "ppm_high")] == pytest.approx(
        [5e5, 1e6 * exact.low, 1e6 * exact.high])
    assert total["minor"]["ppm_high"] == pytest.approx(1e6 * binomtest(0, 2).proportion_ci().high)
    assert (total["defects"], total["open_requests"]) == ([{"class": "short", "units": 2}], 2)
    assert [each["modules"][0]["major"] for each in (other, acme)] == ["normal", "tightened"]

    pages = pages_of(oledqc.folder / "s.pdf")
    assert_numbered_and_marked(pages)
    assert "2025 Q2" in pages[2] and acme["requests"][0]["number"] in pages[2]
    rows = list(openpyxl.load_workbook(oledqc.folder / "s.xlsx")["Quarters"].rows)
    assert (rows[1][0].value, rows[1][0].data_type) == ("=光电", "s")
    assert [cell.value for cell in rows[-1][:8]] == ["Acme Ltd.", "Total", 3, 1, 6, 4, 2, 500000]
    [only] = oledqc.json("scorecard", "--supplier", "acme", "--until", "2025-04-01")["suppliers"]
    assert only["total"]["lots"] == 1
