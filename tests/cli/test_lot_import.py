"""`oledqc lot import`, with workbooks from an independent writer."""
import datetime
import zipfile

import openpyxl
import pytest

PART = "UT-0206-P05"
HEAD = ["Lot No.", "Part Number", "Qty", "Supplier", "Date"]


def write_csv(oledqc, *rows, head=",".join(HEAD), encoding="utf-8"):
    (oledqc.folder / "list.csv").write_bytes("\r\n".join([head, *rows]).encode(encoding))
    return "list.csv"


def new_book(*rows):
    book = openpyxl.Workbook()
    for row in [["Delivery note 12"], [], HEAD, *rows]:
        book.active.append(row)
    return book


def stored(oledqc):
    return sorted((lot["lot"], lot["module"], lot["size"], lot["supplier"])
                  for lot in oledqc.json("lot", "list"))


def test_importing_twice_adds_nothing(oledqc):
    name = write_csv(oledqc, f"007,{PART.lower()},810,North,2026-04-03", f'7,{PART},"1,200",South')
    assert oledqc.json("lot", "import", name)["added"] == 2
    again = oledqc.json("lot", "import", name)
    assert (again["added"], again["unchanged"]) == (0, 2)
    assert stored(oledqc) == [("007", PART, 810, "North"), ("7", PART, 1200, "South")]
    oledqc.run("verify")


def test_every_faulty_row_is_named_and_none_goes_in(oledqc):
    oledqc.run("lot", "open", "OLD", "--module", PART, "--size", 100, "--supplier", "S")
    name = write_csv(oledqc, f"A,{PART},10,S", "B,UT-0206-P5,10,S", f"C,{PART},ten,S",
                     f"OLD,{PART},101,S", f"D,{PART},10,S")
    message = oledqc.run("lot", "import", name, status=2).stderr
    assert f'list.csv:3: part "UT-0206-P5" has no profile; the nearest is {PART}' in message
    assert 'list.csv:4: quantity "ten" is not a whole number' in message
    assert "list.csv:5: lot OLD is already stored with quantity 100, not 101" in message
    assert message.count("list.csv:") == 3
    assert stored(oledqc) == [("OLD", PART, 100, "S")]


def test_dry_run_stores_nothing(oledqc):
    name = write_csv(oledqc, f"A,{PART},10,S")
    assert "1 to add" in oledqc.run("lot", "import", name, "--dry-run").stdout
    assert stored(oledqc) == []


def test_a_part_is_never_taken_for_a_path(oledqc):
    profile = next((oledqc.root / "data").rglob(f"{PART}.ini"))
    (oledqc.folder / "own.ini").write_bytes(profile.read_bytes())
    name = write_csv(oledqc, "A,./own.ini,10,S")
    assert "has no profile" in oledqc.run("lot", "import", name, status=2).stderr


@pytest.mark.parametrize("order, date", [("dmy", "2026-04-03"), ("MDY", "2026-03-04")])
def test_date_order_cures_an_ambiguous_date(oledqc, order, date):
    name = write_csv(oledqc, f"A,{PART},10,S,03/04/2026")
    assert "--date-order" in oledqc.run("lot", "import", name, status=2).stderr
    oledqc.run("lot", "import", name, "--date-order", order)
    assert oledqc.json("lot", "show", "A")["delivered"] == date


def test_guessed_encoding_is_named(oledqc):
    name = write_csv(oledqc, f"A,{PART},10,深圳一厂", head="批号,型号,数量,供应商", encoding="gbk")
    assert "read as GBK" in oledqc.run("lot", "import", name).stderr
    assert stored(oledqc) == [("A", PART, 10, "深圳一厂")]


def test_encoding_overrides_the_guess(oledqc):
    name = write_csv(oledqc, f"A,{PART},10,Łódź", encoding="cp1250")
    assert "guess" not in oledqc.run("lot", "import", name, "--encoding", "cp1250").stderr
    assert stored(oledqc) == [("A", PART, 10, "Łódź")]


def test_workbook_is_read_as_it_shows(oledqc):
    book = new_book([123, PART, 1200, "A & B", datetime.date(2026, 4, 3)],
                    ["0456", PART, "810", None, datetime.datetime(2026, 3, 4, 23, 59)],
                    ["Total", None, "=SUM(C4:C5)"])
    book.active["A4"].number_format = "000000"
    book.active.merge_cells("D4:D5")
    book.create_sheet("Cover", 0).append(["Nothing here"])
    book.save(oledqc.folder / "list.xlsx")
    lots = oledqc.json("lot", "import", "list.xlsx")["lots"]
    assert [lot["delivered"] for lot in lots] == ["2026-04-03", "2026-03-04"]
    assert stored(oledqc) == [("000123", PART, 1200, "A & B"), ("0456", PART, 810, "A & B")]


def test_fraction_in_a_number_cell_is_not_thousands(oledqc):
    new_book(["A", PART, 1.234, "S"]).save(oledqc.folder / "list.xlsx")
    message = oledqc.run("lot", "import", "list.xlsx", status=2).stderr
    assert 'list.xlsx:4: quantity "1.234" is not a whole number' in message


def test_two_lists_in_a_workbook_need_a_choice(oledqc):
    book = new_book(["A", PART, 10, "S"])
    second = book.copy_worksheet(book.active)
    second.title, second["A4"] = "May & June", "B"
    book.save(oledqc.folder / "list.xlsx")
    assert "--sheet" in oledqc.run("lot", "import", "list.xlsx", status=2).stderr
    oledqc.run("lot", "import", "list.xlsx", "--sheet", "may & june")
    assert stored(oledqc) == [("B", PART, 10, "S")]


def test_oversized_files_are_refused(oledqc):
    with zipfile.ZipFile(oledqc.folder / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("_rels/.rels", b" " * (33 << 20))
    assert "limit of 32 MiB" in oledqc.run("lot", "import", "big.xlsx", status=2).stderr
    with open(oledqc.folder / "big.csv", "wb") as file:
        file.truncate(1 << 32)
    assert "larger than the limit" in oledqc.run("lot", "import", "big.csv", status=2).stderr


def test_one_stored_lot_never_stands_for_two_deliveries(oledqc):
    module = "HG-7240HW04216P01"
    oledqc.run("lot", "open", "L1", "--module", module, "--size", 100)
    (oledqc.folder / "two.csv").write_text(
        f"lot,part,quantity,date\nL1,{module},100,2024-11-01\nL1,{module},100,2024-12-01\n")
    command = ("lot", "import", "two.csv", "--supplier", "Acme")
    assert "lot L1 fits both" in oledqc.run(*command, status=2).stderr
    oledqc.run("lot", "correct", "L1", "--delivered", "2024-11-01", "--reason", "its date")
    assert "1 added, 1 already there" in oledqc.run(*command).stdout
    assert "0 added, 2 already there" in oledqc.run(*command).stdout
