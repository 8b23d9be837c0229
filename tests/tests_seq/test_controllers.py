"""A user's own profile for each controller, and profiles as engineers paste them."""
import pathlib
import re

import pytest

PASTED = pathlib.Path(__file__).parent / "pasted"
USUAL = "AE D5 80 A8 3F D3 00 40 8D 14 A1 C8 DA 12 81 9F D9 F1 DB 30 A4 A6"
PARALLEL = ("[bus 8080]\ncycle = 300 ns\npulse = 120 ns\nsetup = 40 ns\nhold = 20 ns\n"
            "access = 180 ns\n")

# Controller, width, height, first column, init, and a bus over which its RAM can be read.
GLASSES = [
    ("SSD1309", 128, 64, 0, "FD 12 AE D5 A0 A8 3F A1 C8 DA 12 81 9F", "8080"),
    ("SSD1305Z", 128, 32, 4, "AE A8 3F AD 8E D3 20 A1 C8 D8 05 DA 12 91 3F 3F 3F 3F 20 00", "8080"),
    ("CH1116G", 128, 64, 2, "AE A8 3F AD 8A 33 A1 C8 D5 C0 D9 1F DA 12", None),
    ("SH1107", 128, 128, 0, "AE DC 00 81 4F 21 A1 C8 A8 7F D3 00 D5 50", "i2c"),
    ("SH1107G", 64, 128, 0, "AE DC 00 81 2F 20 A0 C0 A8 3F D3 60 D5 51 DA 12", "i2c"),
]


def write_profile(oledqc, controller, width, height, first_column, init):
    text = (PASTED / "controller.ini").read_text() + PARALLEL
    for key, value in dict(controller=controller, width=width, height=height, init=init,
                           first_column=first_column).items():
        text = re.sub(rf"(?m)^{key} *=.*", f"{key} = {value}", text)
    text = text.replace("cycle    = 100 ns", "cycle = 300 ns").replace("= 20 ns", "= 150 ns")
    (oledqc.folder / "own.ini").write_text(text.replace("= 15 ns", "= 150 ns"))
    return ["test", "--module", "own.ini", "--serial", "A"]


def places(result):
    return {(each["class"], each.get("x"), each.get("y")) for each in result["defects"]}


@pytest.mark.parametrize("glass", GLASSES, ids=lambda glass: "{}-{}x{}".format(*glass))
def test_faults_are_found_and_located(oledqc, glass):
    _, width, height, _, _, reading_bus = glass
    test = write_profile(oledqc, *glass[:5])
    assert oledqc.json(*test)["bench_complaints"] == []
    row, column = height - 2, width - 3
    lines = ["--fault", f"missing_row={row}", "--fault", f"missing_column={column}"]
    dead = {("missing_line", None, row), ("missing_line", column, None)}
    assert places(oledqc.json(*test, *lines, "--fault", "dim_pixel=9,20,0.4", status=1)) == {
        *dead, ("darker_pixel", 9, 20)}
    assert places(oledqc.json(*test, *lines, "--sequence", "line-scan", status=1)) == dead
    if reading_bus:
        (oledqc.folder / "ram.ini").write_text("[power_up]\n[ram]\n[currents]\n")
        ram = [*test, "--bus", reading_bus, "--sequence", "ram.ini"]
        assert oledqc.json(*ram)["bench_complaints"] == []
        assert places(oledqc.json(*ram, "--fault", "ram_stuck", status=1)) == {
            ("ram_fault", None, None)}


@pytest.mark.parametrize("board", ["SSD1306-128X32", "SH1106-128X64", "SSD1309-128X64",
                                   "SH1107-128X128", "SH1107-64X128"])
def test_the_shipped_carriers_are_judged_on_the_kit(oledqc, board):
    test = ["test", "--module", f"CARRIER-{board}", "--serial", "A"]
    assert oledqc.json("modules", f"CARRIER-{board}")["carrier"]["lit_current"]["max"] < 0.1
    good = oledqc.json(*test)
    assert good["bench_complaints"] == []
    assert {each["name"]: each["result"] for each in good["measurements"]}["lit_current"] == "pass"
    assert places(oledqc.json(*test, "--fault", "missing_column=60", status=1)) == {
        ("missing_line", 60, None)}


def test_a_good_board_that_would_trip_the_kit_is_not_called_a_short(oledqc):
    text = (oledqc.root / "data/modules/CARRIER-SSD1309-128X64.ini").read_text()
    (oledqc.folder / "own.ini").write_text(text.replace("max 95 mA", "max 220 mA"))
    assert "may draw 220 mA" in oledqc.run("test", "--module", "own.ini", "--serial", "A",
                                           status=2).stderr


@pytest.mark.parametrize("name", ["init-paste", "init-c-array"])
def test_pasted_code_gives_the_list(oledqc, name):
    pump = oledqc.json("modules", PASTED / f"{name}.ini")["pump"]
    assert pump["init"] == USUAL
    assert ["AF is dropped" in note for note in pump["notes"]] == [True] * (name == "init-paste")
    assert pump["init_commands"][2]["meaning"] == "Scan 64 rows"


def test_code_may_be_pasted_as_it_stands_and_errors_name_its_line(oledqc):
    code = ("init =\nvoid setup(void)\n{\n#define LEVEL 0x9F\nRES = 1;\n/* the clock:\n"
            "ratio = 1 */\n\ncmd(0xAE); // off = dark\ncmd(0x81); cmd(LEVEL);\n"
            "cmd(0x8D); cmd(0x14);\n}")
    text = re.sub(r"(?m)^init .*", code, (PASTED / "one-supply.ini").read_text())
    (oledqc.folder / "own.ini").write_text(text)
    pump = oledqc.json("modules", "own.ini")["pump"]
    assert (pump["init"], pump["iref_ohm"]) == ("AE 81 9F 8D 14", 910e3)
    (oledqc.folder / "own.ini").write_text(text.replace("cmd(LEVEL)", "cmd(level)"))
    line = text[:text.index("cmd(LEVEL)")].count("\n") + 1
    assert f'own.ini:{line}: init: "level"' in oledqc.run("modules", "own.ini", status=2).stderr


@pytest.mark.parametrize("name, bus", [("one-supply", "spi4"), ("controller-suffix", "spi4"),
                                       ("library-init", "spi4"), ("default-bus", "i2c")])
def test_such_a_module_passes(oledqc, name, bus):
    result = oledqc.json("test", "--module", PASTED / f"{name}.ini", "--serial", "A1")
    assert (result["bus"], result["bench_complaints"]) == (bus, [])


def test_a_recipe_holds_the_bytes_of_pasted_code_and_not_its_text(oledqc):
    text = (PASTED / "init-paste.ini").read_text()
    (oledqc.folder / "own.ini").write_text(text)
    oledqc.run("recipe", "release", "--module", "own.ini", "--reason", "first")
    for changed, departs in [(text.replace("panel dark", "off"), False),
                             (text.replace("dark\n    Write_Command(0xD5);\n", "dark "
                                           "Write_Command(0xD5);"), True)]:
        (oledqc.folder / "own.ini").write_text(changed)
        shown = oledqc.run("test", "--module", "own.ini", "--serial", "A").stdout
        assert ("deviation" in shown) == departs


def test_a_supply_that_the_module_lacks_is_refused(oledqc):
    assert "not offered" in oledqc.run("test", "--module", PASTED / "one-supply.ini", "--serial",
                                       "A1", "--supply", "external", status=2).stderr


@pytest.mark.parametrize("written, limit", [
    ("3.5 ~ 4.2 V", (3.5, None, 4.2)), ("3.5~4.2", (3.5, None, 4.2)),
    ("3,5V-4,2V", (3.5, None, 4.2)), ("3500 to 4200 mV, typ 3.8 V", (3.5, 3.8, 4.2)),
    ("3.8 ± 0.3 V", (3.5, 3.8, 4.1)), ("4 V +/- 5 %", (3.8, 4, 4.2)),
    ("- / 3.8 / 4.2 V", (None, 3.8, 4.2)), ("≥ 3.5 V, <= 4.2 V", (3.5, None, 4.2)),
])
def test_a_range_may_be_written_as_a_datasheet_does(oledqc, written, limit):
    text = (PASTED / "range.ini").read_text().replace("3.5 ~ 4.2 V", written)
    (oledqc.folder / "own.ini").write_text(text.replace("vdd  = 4 V", "vdd = -0.3 ~ 4 V"))
    profile = oledqc.json("modules", "own.ini")
    assert tuple(profile["pump"]["vbat"].values()) == limit
    assert profile["absolute_max"]["vdd"] == 4


def test_an_i2c_address_may_be_given_shifted(oledqc):
    oledqc.run("test", "--module", "HG-7240HW04216P01", "--serial", "A1", "--bus", "i2c",
               "--station", PASTED / "i2c-address.ini")
