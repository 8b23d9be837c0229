"""oledqc report, in the data formats."""
import csv
import datetime
import json
import resource
import signal
import subprocess
import zipfile

import openpyxl
import pytest
from conftest import Program
from lxml import etree
from mes_schemas import (B2MML, cfx_names, check_cfx_traps, objects, texts, valid_b2mml, valid_cfx,
                         valid_native)
from mes_support import Shop

FORMATS = ["xlsx", "csv", "json", "b2mml", "b2mml-lot", "cfx"]
LOT = '=1+1 <批次>&"7"/..\\\'A\';\nB'
PREFIX = '@SUM(1),<r>"序列"</r>&\r\n/'
NOTE = '-2 "quoted" ]]> <b>&amp;\n备注\ttab'


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    """A rejected lot with every kind of result, and serials that look like numbers."""
    shop = Shop(Program(tmp_path_factory.mktemp("mixed")))
    shop.oledqc.env["TZ"] = "CST-8"
    shop.open("L1", 13, "--supplier", "Acme")
    shop.ids = shop.fill("L1", "pfdneavmt", prefix="0")
    shop.void(shop.ids[-1])
    shop.run("cosmetic", "--lot", "L1", "--serial", "00001", "--finding", "crack", status=1)
    shop.run("lot", "close", "L1", status=1)
    return shop


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    shop = Shop(Program(tmp_path_factory.mktemp("awkward")))
    shop.open(LOT, 8, "--note", NOTE, "--supplier", "+49 _x0041_ \x1b\uffff")
    shop.fill(LOT, "f", prefix=PREFIX)
    return shop


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def sheet_rows(sheet):
    titles, *rows = sheet.iter_rows()
    return [{title.value: cell for title, cell in zip(titles, row)} for row in rows]


def summary(book):
    return {row[0].value: row[1] for row in book["Summary"].iter_rows()}


def test_json_follows_its_schema_and_agrees_with_the_lot(mixed):
    report = valid_native(mixed.oledqc.root, mixed.export("L1", "json").read_bytes())
    shown = mixed.json("lot", "show", "L1", status=None)
    assert report["lot"]["classes"] == shown["classes"] and report["lot"]["state"] == "rejected"
    assert report["simulated"] and report["visual_only"]
    assert [result["id"] for result in report["results"][:-1]] == mixed.ids
    assert report["results"][-2]["void"]["reason"] == "wrong socket"
    assert report["not_run"] == [{"name": "currents", "tests": 1}, {"name": "ibat", "tests": 1},
                                 {"name": "luminance", "tests": 7}]


def test_csv_has_a_row_for_each_result(mixed):
    path = mixed.export("L1", "csv")
    assert path.read_bytes().startswith(b"\xef\xbb\xbflot,serial,")
    rows = csv_rows(path)
    assert [row["verdict"] for row in rows] == [
        "pass", "fail", "fail", "fail", "error", "aborted", "pass", "pass", "void", "fail"]
    assert [row["ibat (A)"] for row in rows[:4]] == ["0.0256", "0.0335", "0.0256", ""]
    assert (rows[0]["ibat max (A)"], rows[0]["offset (V)"]) == ("0.032", "-0.02")
    assert (rows[7]["ibat (A)"], rows[7]["ibat #2 (A)"]) == ("0.0256", "0.0301")
    assert rows[2]["defects"].startswith("major missing_line y=12")
    assert (rows[6]["visual_only"], rows[6]["not_run"]) == ("true", "currents, ibat, luminance")
    assert {row["simulated"] for row in rows} == {"true"}
    assert rows[0]["time"].endswith("+08:00")


def test_xlsx_has_real_numbers_and_dates_and_serials_as_text(mixed):
    book = openpyxl.load_workbook(mixed.export("L1", "xlsx"))
    assert book.sheetnames == ["Summary", "Units", "Defects", "Columns"]
    shown = {cell.value: cell.number_format for cell in book["Units"][1]}
    assert shown["ibat max (A)"] == ';;;"Panel current (IBAT) max (A)"'
    assert ("Units", "Serial number", "serial") in book["Columns"].values
    assert book["Summary"]["A1"].value.startswith("SIMULATED")
    assert book["Summary"]["A2"].value == "visual checks only"
    facts = summary(book)
    assert (facts["Verdict"].value, facts["Major: defectives"].value) == ("rejected", 3)
    assert "luminance (7)" in facts["Checks not run (tests)"].value
    assert facts["Warranty ends"].is_date
    assert facts["luminance min (cd/m2)"].value == 60 and "ibat max (A)" not in facts

    units = sheet_rows(book["Units"])
    assert (units[0]["serial"].value, units[0]["serial"].number_format) == ("00001", "@")
    assert (units[1]["ibat (A)"].value, units[1]["offset (V)"].value) == (0.0335, -0.02)
    assert [units[i]["ibat max (A)"].value for i in (0, 8)] == [0.032, 0.03]
    assert units[1]["ibat (A)"].font.b and not units[0]["ibat (A)"].font.b
    stored = datetime.datetime.fromisoformat(csv_rows(mixed.export("L1", "csv"))[0]["time"])
    assert abs((units[0]["time"].value - stored.replace(tzinfo=None)).total_seconds()) < 0.01

    defects = [(row["class"].value, row["y"].value) for row in sheet_rows(book["Defects"])]
    assert defects[:3] == [("out_of_limit", None), ("missing_line", 12), ("out_of_limit", None)]
    assert len(defects) == 4


def test_b2mml_gives_each_unit_step_and_reading_a_verdict(mixed, reference):
    body = mixed.export("L1", "b2mml").read_bytes()
    assert b"is used courtesy of MESA International." in body
    lot, = valid_b2mml(reference, body).xpath("//b:TestResult", namespaces=B2MML)
    assert texts(lot, "b:EvaluatedCriterionResult") == ["Rejected"]
    assert texts(lot, "b:Description")[0].startswith("SIMULATED")
    assert texts(lot, "b:Description")[1] == "visual checks only"
    assert texts(lot, "b:PropertyMeasurement[b:ID='Major.Found']//b:ValueString") == ["3"]
    assert texts(lot, "b:TestResultChild/b:EvaluatedCriterionResult") == [
        "Passed", "Failed", "Failed", "Failed", "Error", "Aborted", "Passed", "Passed", "Voided",
        "Failed"]
    reading = "b:TestResultChild[{}]/*[b:ID='currents']/b:TestResultChild[b:ID='ibat']"
    assert texts(lot, reading.format(2) + "//b:ValueString") == ["0.0335", "0.032"]
    assert texts(lot, reading.format(7) + "/b:EvaluatedCriterionResult") == ["NotRun"]
    assert texts(lot, "b:TestResultChild[8]/*[b:ID='currents'][2]//b:ValueString")[0] == "0.0301"


def test_b2mml_lot_follows_the_verdict_and_the_decision(oledqc, reference):
    shop = Shop(oledqc)

    def disposition(lot):
        root = valid_b2mml(reference, shop.export(lot, "b2mml-lot").read_bytes())
        return texts(root, "//b:Status | //b:Disposition")

    shop.open("L1", 2)
    assert disposition("L1") == ["Open", "In-Process"]
    shop.fill("L1", "f")
    shop.run("lot", "close", "L1", status=1)
    assert disposition("L1") == ["Rejected", "Restricted"]
    shop.decide("L1", "sort")
    assert disposition("L1") == ["Sort", "Restricted"]
    shop.decide("L1", "concession")
    assert disposition("L1") == ["Concession", "UnRestricted"]
    assert "BlockMaterialsRequest" not in shop.export("L1", "cfx").read_text()

    shop.open("L2", 2)
    shop.fill("L2", "pp")
    for serial in ("S0001", "S0002"):
        shop.run("cosmetic", "--lot", "L2", "--serial", serial)
    shop.run("lot", "close", "L2")
    assert disposition("L2") == ["Accepted", "UnRestricted"]
    assert json.loads(shop.export("L2", "cfx").read_text())[-1]["MessageBody"]["Result"] \
        == "Completed"


def test_cfx_follows_the_schema(mixed, reference):
    envelopes = valid_cfx(reference, mixed.export("L1", "cfx").read_bytes())
    assert cfx_names(envelopes) == ["WorkStarted", *["UnitsTested"] * 9, "UnitsInspected",
                                    "WorkCompleted", "BlockMaterialsRequest"]


def test_cfx_never_reads_as_a_pass_by_default(mixed):
    started, *tested, inspected, completed, _ = envelopes = json.loads(
        mixed.export("L1", "cfx").read_text())
    check_cfx_traps(envelopes)
    assert all(envelope["Source"].startswith("oledqc.simulated-") for envelope in envelopes)
    assert started["MessageBody"]["WorkOrderIdentifier"]["Batch"] == "L1"
    assert {each["MessageBody"]["TransactionId"] for each in [*tested, inspected]} == {
        started["MessageBody"]["TransactionID"], completed["MessageBody"]["TransactionID"]}
    assert completed["MessageBody"]["Result"] == "Failed"

    units = [envelope["MessageBody"]["TestedUnits"][0] for envelope in tested]
    assert [unit["OverallResult"] for unit in units] == [
        "Passed", "Failed", "Failed", "Failed", "Error", "Aborted", "Passed", "Passed", "Aborted"]
    good, over, _, unread, *_ = ({t["TestName"]: t for t in unit["Tests"]} for unit in units)
    assert good["luminance"]["Result"] == "Skipped"
    related, = over["currents"]["DefectsFound"][0]["RelatedMeasurements"]
    assert (related["MeasuredValue"]["Value"], related["Result"]) == (0.0335, "Failed")
    assert [m["MeasurementName"] for m in over["currents"]["Measurements"]] == ["offset"]
    assert unread["currents"]["Result"] == "Error"
    assert "ibat" not in [thing.get("MeasurementName") for thing in objects(unread)]
    assert "visual checks only" in units[6]["Tests"][-1]["Comments"]


def test_awkward_text_comes_back_from_json_and_cfx(awkward):
    report = json.loads(awkward.export(LOT, "json").read_text())
    assert (report["lot"]["lot"], report["lot"]["note"]) == (LOT, NOTE)
    assert report["results"][0]["serial"] == PREFIX + "0001"
    started, tested = json.loads(awkward.export(LOT, "cfx").read_text())
    assert started["MessageBody"]["WorkOrderIdentifier"]["Batch"] == LOT
    assert tested["MessageBody"]["TestedUnits"][0]["UnitIdentifier"] == PREFIX + "0001"


def test_awkward_text_comes_back_from_b2mml(awkward, reference):
    root = valid_b2mml(reference, awkward.export(LOT, "b2mml").read_bytes())
    assert texts(root, "//b:TestableObjectID") == [LOT, PREFIX + "0001"]
    root = valid_b2mml(reference, awkward.export(LOT, "b2mml-lot").read_bytes())
    assert texts(root, "//*[b:ID='Note']//b:ValueString") == [NOTE]
    assert texts(root, "//*[b:ID='Supplier']//b:ValueString") == ["+49 _x0041_ \ufffd\ufffd"]


def test_awkward_text_is_never_a_formula(awkward):
    row, = csv_rows(awkward.export(LOT, "csv"))
    assert (row["lot"], row["serial"]) == ("'" + LOT, "'" + PREFIX + "0001")
    assert row["supplier"].startswith("'+49") and row["offset (V)"] == "-0.02"

    path = awkward.export(LOT, "xlsx")
    book = openpyxl.load_workbook(path)
    row, = sheet_rows(book["Units"])
    assert (row["lot"].value, row["lot"].data_type) == (LOT, "s")
    assert row["serial"].value == PREFIX.replace("\r", "_x000D_") + "0001"  # the format's escape
    assert row["supplier"].value == "+49 _x005F_x0041_ _x001B_\ufffd"
    assert summary(book)["Note"].value == NOTE
    with zipfile.ZipFile(path) as package:
        for name in package.namelist():
            assert not etree.fromstring(package.read(name)).xpath("//*[local-name()='f']")


def test_the_usual_file_name_stays_in_its_folder(awkward, tmp_path):
    written = awkward.json("report", LOT, "--format", "csv", "--out", tmp_path)
    path, = tmp_path.iterdir()
    assert written["file"] == str(path)
    assert path.name == "lot-%3D1%2B1%20%3C批次%3E%26%227%22%2F.%2E%5C%27A%27%3B%0AB.csv"


def test_numbers_keep_their_point_under_a_german_locale(mixed, tmp_path):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE"], check=True)
    # The C library never frees its copy of LOCPATH.
    german = {**mixed.oledqc.env, "LOCPATH": str(tmp_path), "LC_ALL": "de_DE",
              "LSAN_OPTIONS": "detect_leaks=0"}

    def export(name):
        path = tmp_path / f"report.{name}"
        command = [mixed.oledqc.build / "tests/mes/export_in_locale", mixed.db, "L1", name, path]
        assert subprocess.check_output(command, env=german) == b"0,5\n"
        return path

    for name in ("csv", "json", "b2mml", "cfx"):
        body = export(name).read_text()
        assert "0.0335" in body and "0,0335" not in body
    units = sheet_rows(openpyxl.load_workbook(export("xlsx"))["Units"])
    assert units[1]["ibat (A)"].value == 0.0335


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    shop = Shop(Program(tmp_path_factory.mktemp("large")))
    shop.open("L1", 500, "--mode", "production")
    shop.fill("L1", "p", repeats=400)
    return shop


@pytest.mark.parametrize("name", ["xlsx", "csv", "json", "b2mml", "cfx"])
def test_a_full_disk_leaves_the_old_file_and_nothing_else(large, tmp_path, name):
    def limit_files():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (70_000, 70_000))

    path = tmp_path / "report"
    path.write_text("old")
    process = large.oledqc.start("report", "L1", "--format", name, "--out", path, *large.flags(),
                                 env={"TMPDIR": str(tmp_path)}, preexec_fn=limit_files)
    _, complaint = process.communicate()
    assert process.returncode == 3 and "cannot" in complaint
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"


def test_an_empty_lot_exports_in_every_format(oledqc):
    shop = Shop(oledqc)
    shop.open("L1", 810)
    for name in FORMATS:
        assert shop.export("L1", name).stat().st_size > 100
    assert valid_native(oledqc.root, (shop.folder / "report.json").read_bytes())["results"] == []


def test_the_format_follows_the_file_name(mixed):
    for name, start in [("a.PDF", b"%PDF"), ("a.xlsx", b"PK"), ("a-cfx.json", b"["),
                        ("a.zpl", b"^XA")]:
        mixed.run("report", "L1", "--out", name)
        assert (mixed.folder / name).read_bytes().startswith(start)


@pytest.mark.parametrize("words, complaint", [
    (["L9", "--out", "x.csv"], "L9"),
    (["L1", "--format", "doc", "--out", "x.csv"], "choose from pdf, xlsx"),
    (["L1", "--out", "x.doc"], "give --format"),
    (["L1", "--out", "missing/x.csv"], "No such file"),
    (["L1", "--format", "csv", "--out", "shop.db"], "is the database"),
])
def test_a_bad_request_is_refused(mixed, words, complaint):
    assert complaint in mixed.run("report", *words, status=2).stderr
    assert not list(mixed.folder.glob("x.*"))


def test_every_format_says_that_a_pass_was_checked_in_part(oledqc):
    (oledqc.folder / "few.ini").write_text("[power_up]\n[currents]\n[power_down]\n")
    for lot, sequence in [("PART", "few.ini"), ("WHOLE", "default")]:
        oledqc.run("lot", "open", lot, "--module", "HG-7240HW04216P01", "--size", 2)
        unit = oledqc.json("test", "--lot", lot, "--serial", f"{lot}1", "--sequence", sequence)
        partial = ["checked_in_part"] if lot == "PART" else []
        assert ("checked_in_part" in unit["caveats"]) == bool(partial)
        assert oledqc.json("lot", "show", lot)["caveats"] == unit["caveats"]
        said = [oledqc.run("lot", "show", lot).stdout, oledqc.run("trace", f"{lot}1").stdout]
        for form in ["csv", "json", "b2mml", "b2mml-lot", "cfx"]:
            oledqc.run("report", lot, "--format", form, "--out", "out")
            said.append((oledqc.folder / "out").read_text().replace("_", " "))
        assert ["checked in part" in text for text in said] == [bool(partial)] * len(said)
