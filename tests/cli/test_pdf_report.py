"""The PDF lot report and the label, read back with poppler and zbar."""
import getpass
import platform
import re
import sqlite3
import subprocess

import pytest
from label_printer import scan_pdf, scan_zpl
from pdf_pages import assert_numbered_and_marked, pages_of
from PIL import Image

MODULE = "UT-0206-P05"
AWKWARD = "批次 <b>=1&\"2\"/^XZ~JA"


def open_lot(oledqc, name, *flags, size=2):
    oledqc.run("lot", "open", name, "--module", MODULE, "--size", size, "--db", "q.db", *flags)


def inspect(oledqc, lot, serial, *faults, findings=(), status=None):
    flags = ["--lot", lot, "--serial", serial, "--db", "q.db"]
    oledqc.run("test", *flags, *[f"--fault={fault}" for fault in faults], status=status)
    oledqc.run("cosmetic", *flags, *[f"--finding={each}" for each in findings], status=None)


def export(oledqc, lot, kind="pdf"):
    oledqc.run("report", lot, "--format", kind, "--out", "out", "--db", "q.db")
    return oledqc.folder / "out"


def without_blanks(text):
    return re.sub(r"\s", "", text)


def test_page_one_of_an_accepted_lot(oledqc):
    open_lot(oledqc, AWKWARD, "--supplier", "深圳市光电有限公司", "--delivered", "2026-01-31")
    inspect(oledqc, AWKWARD, "007")
    inspect(oledqc, AWKWARD, "序号-2")
    oledqc.run("lot", "close", AWKWARD, "--db", "q.db")
    path = export(oledqc, AWKWARD)
    pages = pages_of(path)
    assert_numbered_and_marked(pages)
    for words in ["ACCEPTED", AWKWARD, "深圳市光电有限公司", MODULE, "MIL-STD-105E", "level II",
                  "Major 0.65 normal 2 0 1 2 0 Accept", "Warranty ends 2027-01-31", "Calibration",
                  "%RH", "Checks not made", "Quality manager", "Signature"]:
        assert words in pages[0]
    rest = " ".join(pages[1:])
    for words in ["Panel current (IBAT) max 32 mA 2 0", "Cpk", "Operating characteristic", " 007 ",
                  "序号-2"]:
        assert words in rest
    assert images_in(path) == 0  # the charts are vectors


def images_in(path):
    listing = subprocess.run(["pdfimages", "-list", path], capture_output=True, text=True,
                             check=True).stdout
    return len(re.findall(r"\d image ", listing))


def test_a_rejected_lot_shows_its_failures_and_retests(oledqc):
    open_lot(oledqc, "L")
    inspect(oledqc, "L", "A", "missing_row=12", status=1)
    inspect(oledqc, "L", "B", findings=["crack"])
    oledqc.run("test", "--lot", "L", "--serial", "A", "--db", "q.db", status=None)
    assert "OPEN: no verdict yet" in pages_of(export(oledqc, "L"))[0]

    oledqc.run("lot", "close", "L", "--db", "q.db", status=1)
    path = export(oledqc, "L")
    pages = pages_of(path)
    assert "REJECTED" in pages[0] and "ACCEPTED" not in pages[0]
    for words in ["Missing line (Major) 1", "Crack (Minor) 1", "Missing line, row 12",
                  "Repeat, not counted"]:
        assert words in " ".join(pages)
    assert "Missing line, row 12" in pages[0]
    assert images_in(path) == 2  # the panel, and its crop


def test_long_text_runs_on_and_stays_whole(oledqc):
    name, note = "W" * 200, "".join(f"第{line}行\n" for line in range(300))
    open_lot(oledqc, name, "--supplier", "供" * 200, "--note", note)
    pages = pages_of(export(oledqc, name))
    assert_numbered_and_marked(pages)
    assert name in without_blanks(pages[0]) and "供" * 200 in without_blanks(pages[0])
    assert "Signature" in pages[0]
    assert re.findall(r"第(\d+)行", without_blanks("".join(pages))) == list(map(str, range(300)))


def test_a_real_lot_with_visual_checks_only(oledqc):
    open_lot(oledqc, "L")
    inspect(oledqc, "L", "A")
    with sqlite3.connect(oledqc.folder / "q.db") as db:  # as a real starter bench leaves it
        for (trigger,) in db.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'"
                                     ).fetchall():
            db.execute(f"DROP TRIGGER {trigger}")
        db.executescript("""
            UPDATE lots SET simulated = 0;
            UPDATE results SET simulated = 0, visual_only = 1;
            UPDATE lot_tallies SET visual_tests = 1;
            UPDATE measurements SET result = 'not_run', value = NULL""")
    pages = pages_of(export(oledqc, "L"))
    assert_numbered_and_marked(pages, simulated=False)
    assert "no verdict yet (visual checks only)" in pages[0]
    assert re.search(r"Checks not made .*Panel current \(IBAT\)", pages[0])
    assert "visual checks only" in pages_of(export(oledqc, "L", "label-pdf"))[0]


@pytest.mark.parametrize("name", ["L-001", AWKWARD, "批" * 150], ids=["plain", "awkward", "long"])
def test_both_labels_scan_as_the_lots_name(oledqc, name):
    open_lot(oledqc, name)
    path = export(oledqc, name, "label-pdf")
    [text] = pages_of(path)
    assert "SIMULATED" in text and "HOLD" in text and without_blanks(name) in without_blanks(text)
    assert scan_pdf(path, path) == name
    zpl = export(oledqc, name, "label-zpl").read_text("ascii")
    assert scan_zpl(zpl, oledqc.folder / "code.png") == name


def test_a_deviation_a_stop_and_a_limit_are_worded_for_the_reader(oledqc):
    (oledqc.folder / "s.ini").write_text("[lots]\nstop_after = 2\n")
    oledqc.env.update(OLEDQC_STATION="s.ini")
    open_lot(oledqc, "L", "--mode", "production", "--supply", "pump", size=5)
    for serial in "AB":
        oledqc.run("test", "--lot", "L", "--serial", serial, "--fault", "idd=900uA", "--db", "q.db",
                   "--supply", "external", "--reason", "试验", status=1)
    for language, sentences in [
            ("zh", ["供电外部", "连续2件不合格", "逻辑电流（IDD）为"]),
            ("en", ["supplyexternal:试验", "2failuresinarow", "Logiccurrent(IDD)is"])]:
        oledqc.run("--language", language, "report", "L", "--out", "L.pdf", "--db", "q.db")
        text = without_blanks(" ".join(pages_of(oledqc.folder / "L.pdf")))
        assert [each for each in sentences if each not in text] == []
    oledqc.env.update(LANG="zh_CN.UTF-8")
    text = export(oledqc, "L", "json").read_text()
    assert all(each in text for each in ['"supply external"', '"2 failures in a row"', '"idd is '])


def test_a_report_to_send_out_in_chinese(oledqc):
    Image.new("RGBA", (90, 30), (0, 80, 160, 128)).save(oledqc.folder / "logo.png")
    (oledqc.folder / "s.ini").write_text("[company]\nname = 北辰仪表\nlogo = logo.png\n")
    oledqc.env.update(OLEDQC_STATION="s.ini", LANG="zh_CN.UTF-8")
    open_lot(oledqc, "L", "--order", "PO-7", "--date-code", "2614")
    inspect(oledqc, "L", "A", "dim_pixel=9,20,0.3", findings=["spot=0.6x0.4"], status=1)
    oledqc.run("lot", "close", "L", "--db", "q.db", status=1)
    number = oledqc.json("ncr", "show", "L", "--db", "q.db")["number"].replace("NCR", "IQC")
    pages = pages_of(export(oledqc, "L"))
    for words in ["北辰仪表", number, "PO-7", "2614", "不合格品", "该像素", "直径超过"]:
        assert words in without_blanks(pages[0])
    text = " ".join(pages + pages_of(export(oledqc, "L", "ncr")))
    words = re.compile(r"\b[A-Za-z][a-z]{3,}\b").findall
    names = " ".join(["oledqc", getpass.getuser(), *platform.node().split("-")])
    assert set(words(text)) <= set(words(names))
    for form in ["json", "csv", "b2mml", "cfx"]:
        text = export(oledqc, "L", form).read_text("utf-8-sig")
        assert text.isascii() and all(each in text for each in ["The pixel", "PO-7", "2614"])
    (oledqc.folder / "logo.png").unlink()
    assert "logo.png" in oledqc.run("report", "L", "--db", "q.db", status=2).stderr
