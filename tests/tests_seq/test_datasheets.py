"""`modules read` and `modules new --from`: most figures found, and never a wrong one."""
import json
import os
import subprocess

import made_up_datasheets as made_up
import pytest

SEEDS = int(os.environ.get("OLEDQC_DATASHEET_SEEDS", 1))
HEAD = "3. Electrical Characteristics\nItem Symbol Condition Min Typ Max Unit\n"


def flat(sheet):
    found = {("absolute_max", name, "max"): volts for name, volts in sheet["absolute_max"].items()}
    for section in ("both", "pump", "external"):
        found.update({(section, name, column): value for name, limit in sheet[section].items()
                      for column, value in limit.items() if value is not None})
    return found


def read(oledqc, text):
    (oledqc.folder / "sheet.txt").write_text(text)
    return oledqc.json("modules", "read", "sheet.txt")


def share_found(sheet, truth):
    found = flat(sheet)
    assert {key: value for key, value in found.items()
            if value != pytest.approx(truth.get(key))} == {}
    return len(found) / len(truth)


@pytest.mark.parametrize("module", ["N096-2864KLPG01-H30", "OED130-12864W003-C16"])
def test_two_makers_tables_are_read_whole(oledqc, reference, module):
    truth = {each["id"]: each for each in json.loads((reference / "modules.json").read_text())}
    text = (reference / "datasheets" / f"{module}.txt").read_text()
    sheet = read(oledqc, text)
    assert share_found(sheet, flat(truth[module])) == 1
    for source in sheet["sources"]:
        assert source["text"] == " ".join(text.splitlines()[source["line"] - 1].split())
    blanks = text.replace("\t", " ")
    assert share_found(read(oledqc, blanks), flat(truth[module])) == 1
    assert share_found(read(oledqc, text.replace("\t", "\n")), flat(truth[module])) == 1
    dropped = blanks.replace(" - ", " ").replace(" - ", " ")
    assert share_found(read(oledqc, dropped), flat(truth[module])) >= 0.8


@pytest.mark.parametrize("layout", [*made_up.LAYOUTS, "column by column"])
@pytest.mark.parametrize("style", made_up.STYLES)
def test_each_style_and_layout(oledqc, style, layout):
    least = {"column by column": 0, "dashes dropped": 0.8, "max first": 0.8}.get(layout, 0.9)
    for seed in range(SEEDS):
        truth = made_up.figures(f"{style} {layout} {seed}")
        sheet = read(oledqc, made_up.text(style, layout, truth))
        assert share_found(sheet, made_up.in_si(truth)) >= least, sheet["open"]


@pytest.mark.parametrize("rows, reason", [
    ("Logic current IDD - 180 300 mA", "no such module"),
    ("Logic current IDD - 180 300 A", "no such module"),
    ("Logic supply VDD 3.3 2.8 1.65 V", "rising order"),
    ("Panel supply VCC 7.0 7.5 V", "which of min"),
    ("Panel current ICC 15 mA", "which of min"),
    ("Logic supply VDD 1.65 2.8 3.3 V\nLogic supply VDD 1.65 2.8 3.5 V", "says otherwise"),
    ("50% Check Board operating Current VCC=12V - 12 20 mA", "50 %"),
    ("VDD\nVBAT 3.0 3.3 3.5 V", "more than one"),
    ("Supplies VDD VBAT 1.65 2.8 3.3 V", "more than one"),
    ("Panel supply VCC 11.5 12 12.5 V\n4. Absolute Maximum Ratings\nPanel VCC 0 11 V", "past"),
])
def test_what_is_unsure_is_left_open_and_shown(oledqc, rows, reason):
    sheet = read(oledqc, HEAD + rows)
    assert flat(sheet) == {}
    assert reason in sheet["open"][0]["reason"]
    assert reason in oledqc.run("modules", "read", "sheet.txt").stdout


@pytest.mark.parametrize("name_on", [0, 1, 2])
def test_the_current_with_all_pixels_lit_counts(oledqc, name_on):
    rows = [f"{name * (row == name_on)} Note {row + 5} - {typ + row} {typ + row + 4} mA"
            for name, typ in [("Operating Current ICC", 6), ("Operating Current IBAT", 20)]
            for row in range(3)]
    notes = [f"Note {row + 5}: VDD = 2.8V, VCC = 9V, {lit}% Display Area Turn on."
             for row, lit in enumerate([30, 50, 100])]
    sheet = read(oledqc, HEAD + "\n".join(rows + notes))
    assert flat(sheet) == {("external", "icc", "typ"): 0.008, ("external", "icc", "max"): 0.012,
                           ("pump", "ibat", "typ"): 0.022, ("pump", "ibat", "max"): 0.026}
    assert {each["name"]: each["value"] for each in sheet["sources"]
            if each["name"].startswith("test_")} == {"test_vdd": "2.8 V", "test_vcc": "9 V"}


def test_ranges_tolerances_and_words_beside_the_figures(oledqc):
    sheet = read(oledqc, "Maximum Ratings\nLogic supply (VDD): -0.3 ~ +4.0V\nVCC 0 to 17 V\n"
                         "Electrical specifications\nVDD: 1.65V~3.3V\nVCC 12.0 ± 0.5 V\n"
                         "IDD 180 uA typ, 300 uA max\nICC at 12V typ. 20 mA, max. 25 mA\n"
                         "Sleep current IDD < 10uA\nCIE x 0.29±0.04\n")
    assert list(flat(sheet).values()) == [4, 17, 1.65, 3.3, 180e-6, 300e-6, 10e-6, 0.25, 0.29, 0.33,
                                          11.5, 12, 12.5, 0.02, 0.025]


FRONT = """1. General Specification
Driver IC: SH1106G
Number of Pixels: 128 × 64
Display Color: Monochrome (White)
Pixel Pitch: 0.23 × 0.23 (mm)
Pixel Size: 0.21 × 0.21 (mm)
Interface: 4-wire SPI, I2C
FPC: 30 pin
Handle the SSD1306 with care.
"""
LISTING = "void init(void)\n{\n" + "".join(
    f"Write_Command(0x{byte}); // step\n"
    for byte in "AE 02 10 40 81 80 A1 A8 3F AD 8B 32 C8 D5 80 AF".split()) + "}\n"


def write_pdf(path, cells):
    """One page; each cell is (x, y, text)."""
    stream = "".join(
        f"BT /F 7 Tf {x} {y} Td <{text.replace('μ', 'µ').encode('cp1252').hex()}> Tj ET\n"
        for x, y, text in cells)
    objects = ["<</Type/Catalog/Pages 2 0 R>>", "<</Type/Pages/Kids[3 0 R]/Count 1>>",
               "<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 4 0 R/Resources<</Font"
               "<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>>>>>>>",
               f"<</Length {len(stream)}>>\nstream\n{stream}endstream"]
    text, table = "%PDF-1.4\n", "xref\n0 5\n0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += f"{len(text):010} 00000 n \n"
        text += f"{number} 0 obj\n{body}\nendobj\n"
    path.write_text(f"{text}{table}trailer\n<</Size 5/Root 1 0 R>>\n"
                    f"startxref\n{len(text)}\n%%EOF\n")


@pytest.mark.parametrize("dashes", [True, False])
@pytest.mark.parametrize("style", ["notes", "dashed"])
def test_a_pdf(oledqc, style, dashes):
    truth = made_up.figures(style)
    rows = [row for title, own in made_up.tables(style, truth) for row in [[title], *own]]
    write_pdf(oledqc.folder / "sheet.pdf", [
        (x, 800 - 14 * number, cell) for number, row in enumerate(rows)
        for x, cell in zip([30, 250, 305, 400, 445, 490, 540],
                           row if dashes else made_up.blanked(row)) if cell])
    sheet = oledqc.json("modules", "read", "sheet.pdf")
    assert share_found(sheet, made_up.in_si(truth)) >= 0.9, subprocess.getoutput(
        f"pdftotext -layout {oledqc.folder}/sheet.pdf -")
    assert {source["page"] for source in sheet["sources"]} == {1}


def test_files_that_cannot_be_read_are_told_why(oledqc):
    write_pdf(oledqc.folder / "scan.pdf", [(300, 20, "7")])
    (oledqc.folder / "cut.pdf").write_text("%PDF-1.4\n1 0 obj")
    (oledqc.folder / "long.txt").write_text("VDD 1 2 3 V\n" * 100_000)
    for name, cause in [("scan.pdf", "probably a scan"), ("cut.pdf", "damaged"),
                        ("long.txt", "1 MiB"), ("none.txt", "none.txt")]:
        assert cause in oledqc.run("modules", "read", name, status=2).stderr


def test_from_a_datasheet_to_a_first_unit(oledqc):
    truth = {**made_up.figures(1), ("pump", "vcc"): (6.4, None, 9)}
    listings = LISTING + LISTING.replace("0x8B", "0x8A")
    tables = made_up.text("notes", "tabs", truth)
    (oledqc.folder / "sheet.txt").write_text(FRONT + tables + listings)
    made = oledqc.json("modules", "new", "MY-130", "--from", "sheet.txt")
    assert [task["key"] for task in made["remaining"]] == [
        "units_per_box", "absolute_maxima", "rails"]
    assert "MY-130" in oledqc.run("modules").stderr

    test = ["test", "--module", "MY-130", "--serial", "A"]
    text = made["text"] + "units_per_box = 630\n"
    for key in ("rails", "absolute_maxima"):
        (oledqc.folder / made["path"]).write_text(text)
        assert key in oledqc.run("modules", "MY-130").stdout
        for command in (test, ["lot", "open", "L", "--module", "MY-130", "--size", "5"]):
            assert "is a draft" in oledqc.run(*command, status=2).stderr
        text = text.replace(f"{key} = unconfirmed", f"{key} = confirmed")
    (oledqc.folder / made["path"]).write_text(text)
    profile = oledqc.json("modules", "MY-130")
    assert [profile[key] for key in ("controller", "width", "height", "first_column", "buses",
                                     "colour", "pins")] == [
        "SH1106", 128, 64, 2, ["spi4", "i2c"], "white", 30]
    for flags in ([], ["--bus", "i2c", "--supply", "external"]):
        assert oledqc.json(*test, *flags)["bench_complaints"] == []
