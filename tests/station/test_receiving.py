"""Labels and packing lists in the shapes that people bring, and taking a mistyped lot back."""
from pathlib import Path

import pytest

INPUTS = Path(__file__).parent / "inputs"
PART, OTHER = "UT-0206-P05", "N096-2864KLPG01-H30"
SUPPLIER = ("--supplier", "Supplier A")


def ecia(*fields):
    return "[)>\x1e06\x1d" + "\x1d".join(fields) + "\x1e\x04"


def box(number, *more, lot="A1"):
    return "--label", ecia("1P" + PART, "1T" + lot, "Q810", f"3SB{number}", *more)


def sizes(oledqc):
    return {lot["lot"]: lot["size"] for lot in oledqc.json("lot", "list")}


def imported(oledqc, text, *flags, **options):
    (oledqc.folder / "list.csv").write_text(text)
    return oledqc.json("lot", "import", "list.csv", *flags, **options)


@pytest.mark.parametrize("name, flags, lots", [
    ("cartons.csv", (), [("A2611", PART, 2430, "North Glass", None)]),
    ("short-shipment.csv", SUPPLIER, [("S114", PART, 810, "Supplier A", None)]),
    ("distributor-headings.csv", SUPPLIER, [("2611", OTHER, 300, "Supplier A", None)]),
    ("no-lot-column.csv", SUPPLIER, [("200000001", PART, 1000, "Supplier A", None)]),
    ("other-parts.csv", ("--only-known",), [("M1", PART, 810, "North Glass", None)]),
    ("erp-headings.tsv", (), [("0000004711", PART, 810, "100234", "2026-04-25")]),
    ("own-part-number.csv", ("--part", "100-2231=" + PART),
     [("W1", PART, 810, "North Glass", None)]),
    ("quantity-heading.csv", SUPPLIER, [("T1", PART, 2430, "Supplier A", None)]),
    ("shared-lot-code.csv", (), [("2611", PART, 810, "North Glass", None),
                                 ("2611-2", OTHER, 300, "East Panel", None)]),
    ("date-serial.xlsx", (), [("Y1", PART, 810, "North Glass", "2026-04-03")]),
])
def test_lists_import_as_they_come_and_only_once(oledqc, name, flags, lots):
    for added in (len(lots), 0):
        answer = oledqc.json("lot", "import", INPUTS / name, *flags)
        assert answer["added"] == added
        assert [tuple(lot[key] for key in ("lot", "module", "size", "supplier", "delivered"))
                for lot in answer["lots"]] == lots


def test_other_parts_are_named(oledqc):
    refusal = oledqc.run("lot", "import", INPUTS / "other-parts.csv", status=2).stderr
    assert "RES-0603-10K" in refusal and "--only-known" in refusal
    answer = oledqc.json("lot", "import", INPUTS / "other-parts.csv", "--only-known")
    assert answer["left_out"] == ["RES-0603-10K", "FPC-30P-05"]


def test_a_second_delivery_is_a_lot_of_its_own(oledqc):
    text = "Lot,Part,Qty,Supplier,Date\nA1,%s,%d,S,2026-04-%02d\n"
    for size, day in [(810, 3), (500, 25), (810, 3), (500, 25)]:
        imported(oledqc, text % (PART, size, day))
    assert sizes(oledqc) == {"A1": 810, "A1-2": 500}
    assert oledqc.json("lot", "show", "A1-2")["supplier_lot"] == "A1"
    assert "not 811" in imported(oledqc, text % (PART, 811, 3), status=2)["error"]


def test_columns_and_parts_are_remembered_but_not_from_a_dry_run(oledqc):
    text = "Ref,What,How many,From\n%s,100-1,40,S\n"
    flags = [f"--column={each}" for each in ("lot=Ref", "part=What", "quantity=how many",
                                             "supplier=From")] + ["--part", "100-1=" + PART]
    imported(oledqc, text % "A", *flags, "--dry-run")
    assert "--column" in imported(oledqc, text % "A", status=2)["error"]
    assert imported(oledqc, text % "A", *flags)["columns"]["quantity"] == "How many"
    imported(oledqc, text % "B")
    assert sizes(oledqc) == {"A": 40, "B": 40}
    assert "Nowhere" in imported(oledqc, text % "C", "--column", "lot=Nowhere", status=2)["error"]


@pytest.mark.parametrize("flags, size", [(("--repeats", "add"), 20), (("--repeats", "once"), 10)])
def test_the_user_settles_repeated_rows(oledqc, flags, size):
    text = "Lot,Part,Qty,Supplier\n" + f"A,{PART},10,S\n" * 2
    imported(oledqc, text, status=2)
    assert imported(oledqc, text, *flags)["lots"][0]["size"] == size


@pytest.mark.parametrize("column, size", [("quantity", 810), ("per_carton", 2430)])
def test_the_user_settles_what_a_quantity_counts(oledqc, column, size):
    text = f"Lot,Part,Qty,Cartons,Supplier\nA,{PART},810,3,S\n"
    assert "2430" in imported(oledqc, text, status=2)["error"]
    assert imported(oledqc, text, "--column", column + "=Qty")["lots"][0]["size"] == size


@pytest.mark.parametrize("name, flags, lot", [
    ("label-ecia.txt", (), ("A2611", PART, 200, "70000001", "2611")),
    ("label-keyed.txt", (), ("SO2604030001", OTHER, 300, "SO2604030001", None)),
    ("label-gs1.txt", ("--module", PART), ("G2611", PART, 810, None, None)),
])
def test_one_scan_opens_a_lot(oledqc, name, flags, lot):
    text = (INPUTS / name).read_text()
    opened = oledqc.json("lot", "open", "--label", text, *SUPPLIER, *flags)
    assert tuple(opened[key] for key in ("lot", "module", "size", "order", "date_code")) == lot
    read = oledqc.json("scan", text)
    assert (read["module"], read["quantity"]) == lot[1:3]


def test_boxes_add_up_and_count_once(oledqc):
    oledqc.run("lot", "open", *box(1), *box(2), *box(1), *SUPPLIER)
    assert sizes(oledqc) == {"A1": 1620}
    assert "nothing was added" in oledqc.run("lot", "open", *box(2), *SUPPLIER).stderr
    lot = oledqc.json("lot", "open", *box(3))
    assert (lot["size"], lot["supplier"], lot["code_letter"]) == (2430, "Supplier A", "K")
    assert "a lot of its own" in oledqc.run("lot", "open", *box(4), *box(5, lot="B"),
                                            status=2).stderr
    oledqc.run("cosmetic", "--lot", "A1", "--serial", "1")
    oledqc.run("lot", "open", *box(4), *SUPPLIER)
    assert sizes(oledqc) == {"A1": 2430, "A1-2": 810}
    oledqc.run("verify")


def test_a_label_finds_the_lot_of_a_packing_list(oledqc):
    oledqc.run("lot", "import", INPUTS / "cartons.csv")
    oledqc.run("lot", "open", *box(1, "K45", lot="A2611"))
    assert sizes(oledqc) == {"A2611": 2430}


@pytest.mark.parametrize("place", [0, 1, 2])
def test_the_quantity_s_own_barcode_changes_no_count_of_boxes(oledqc, place):
    labels = [box(1), box(2)]
    labels.insert(place, ("--label", "Q810"))
    assert oledqc.json("lot", "open", *sum(labels, ()))["size"] == 1620


def test_single_fields_and_exact_names(oledqc):
    fields = [f"--label={text}" for text in ("1P" + PART, "1TB1", "Q50", "K4500")]
    lot = oledqc.json("lot", "open", *fields)
    assert (lot["lot"], lot["size"], lot["order"]) == ("B1", 50, "4500")
    assert oledqc.json("scan", "1TB2")["lot"] == "B2"
    assert oledqc.json("scan", "K4500")["lot"] == "K4500"
    oledqc.run("lot", "open", "1TB2", "--module", PART, "--size", 5)
    assert oledqc.json("scan", "1TB2")["lot"] == "1TB2"


def test_an_unknown_part_is_asked_about_once(oledqc):
    def label(lot):
        return "--label", ecia("1PZZ-9", "1T" + lot, "Q5")

    assert "--module" in oledqc.run("lot", "open", *label("A"), status=2).stderr
    oledqc.run("lot", "open", *label("A"), "--module", OTHER)
    assert oledqc.json("lot", "open", *label("B"))["module"] == OTHER


def test_a_mistyped_lot_is_corrected_or_cancelled_on_the_record(oledqc):
    first = oledqc.json("lot", "open", "L", "--module", PART, "--size", 81, "--order", "PO-7",
                        "--work-order", "W1", *SUPPLIER)
    lot = oledqc.json("lot", "correct", "L", "--size", 810, "--name", "M", "--work-order", "")
    assert (lot["size"], lot["code_letter"], lot["order"], lot["work_order"]) == (
        810, "J", "PO-7", None)
    assert (lot["corrects"], lot["seed"]) == (first["id"], first["seed"])
    assert [each["lot"] for each in oledqc.json("lot", "list", "--find", "po-7")] == ["M"]

    oledqc.run("lot", "correct", "M", "--module", "NO-SUCH", status=2)
    assert oledqc.json("lot", "cancel", "M", "--reason", "wrong box")["state"] == "cancelled"
    assert "cancelled" in oledqc.run("cosmetic", "--lot", lot["id"], "--serial", "1",
                                     status=2).stderr
    assert sizes(oledqc) == {}
    assert [each["lot"] for each in oledqc.json("lot", "list", "--cancelled")] == ["M", "L"]

    oledqc.run("lot", "open", "M", "--module", PART, "--size", 5)
    oledqc.run("cosmetic", "--lot", "M", "--serial", "1", "--finding", "crack", status=1)
    for command in ("cancel", "correct"):
        assert "verdict" in oledqc.run("lot", command, "M", status=2).stderr
    oledqc.run("verify")
