"""Profiles, sequences and station files: what ships, and what a wrong one is told."""
import json

import pytest

UT = "UT-0206-P05"


def test_the_shipped_profiles_are_the_datasheets(oledqc, reference):
    sheets = json.loads((reference / "modules.json").read_text())
    profiles = {profile["id"]: profile for profile in oledqc.json("modules")}
    bare = {name for name in profiles if not name.startswith("CARRIER-")}
    assert bare == {sheet["id"] for sheet in sheets}
    for sheet in sheets:
        profile = profiles[sheet["id"]]
        for key in ("maker", "controller", "colour", "width", "height", "first_column", "pins",
                    "buses", "vbat_rises", "units_per_box", "operating_celsius", "absolute_max"):
            assert profile[key] == sheet[key], key
        for key in ("pitch", "pixel"):
            assert [metres * 1e3 for metres in profile[key + "_m"]] == pytest.approx(
                sheet[key + "_mm"])
        for supply in ("pump", "external"):
            figures = {name: limit for name, limit in profile[supply].items()
                       if isinstance(limit, dict)}
            assert figures == {**sheet["both"], **sheet[supply]}
            assert profile[supply]["init"] == sheet["init"][supply]
            assert profile[supply]["iref_ohm"] == (sheet["iref_ohm"] or {}).get(supply)
        assert profile["errata"]


def shipped(oledqc, name):
    return (oledqc.root / "data" / name).read_text()


def refusal(oledqc, text, wrong, *command):
    """Runs the command on the text, and checks that the error names the wrong line."""
    (oledqc.folder / "own.ini").write_text(text)
    message = oledqc.run(*command, status=2).stderr
    line = text[:text.index(wrong)].count("\n") + 1
    assert f"own.ini:{line}: " in message
    return message


@pytest.mark.parametrize("right, wrong, cause", [
    ("idd_sleep  =", "idd_slep =", "idd_slep"),
    ("typ 180 uA, max 300 uA", "typ 180 uA, max 300", "unit"),
    ("typ 180 uA, max 300 uA", "typ 180 uA, max 300 mV", "mV"),
    ("typ 180 uA, max 300 uA", "300 uA", "min, typ or max"),
    ("typ 180 uA, max 300 uA", "max 1 uA, max 2 uA", "twice"),
    ("typ 180 uA, max 300 uA", "max -1 uA", "negative"),
    ("min 3.5 V, max 4.2 V", "min 4.3 V, max 4.2 V", "min is above max"),
    ("typ 12 V, max 12.5 V", "typ 12 V, max 17 V", "absolute maximum of 16 V"),
    ("test_vbat  = 3.8 V", "test_vbat = 5.5 V", "absolute maximum of 5 V"),
    ("test_vdd   = 2.8 V", "test_vdd = 3.6 V", "outside the range"),
    ("vcc  = 16 V", "vcc = 160 V", "160"),
    ("discharge    = 100 ms", "discharge = 10 ms", "discharge"),
    ("DB 30 8D 14", "DB 30 8D 14 2F", "scrolls"),
    ("DB 30 8D 10", "DB 30  8D 14", "against the external VCC"),
    ("DB 30 8D 14", "DB 3O 8D 14", "hexadecimal"),
    ("DB 30 8D 14", "8D 14 DB", "lacks its argument"),
    ("first_column = 0", "first_column = 2", "128 columns"),
    ("major_aql       = 0.65", "major_aql = 0.7", "not a column"),
])
def test_a_wrong_profile_is_refused_at_its_line(oledqc, right, wrong, cause):
    text = shipped(oledqc, f"modules/{UT}.ini").replace(right, wrong)
    assert cause in refusal(oledqc, text, wrong, "modules", "own.ini")


def test_units_and_commas_may_be_written_any_usual_way(oledqc):
    text = shipped(oledqc, f"modules/{UT}.ini")
    (oledqc.folder / "own.ini").write_text(
        text.replace("typ 180 uA, max 300 uA", "Typ. 180 µA; MAX 0,3 mA"))
    assert oledqc.json("modules", "own.ini") == oledqc.json("modules", UT.lower())


@pytest.mark.parametrize("text, wrong, cause", [
    ("[contact]\n[currents]\n", "[currents]", "needs a power_up"),
    ("[power_up]\n[again]\nstep = power_up\n[currents]\n", "[again]", "needs a power_down"),
    ("[power_up]\n[curents]\n", "[curents]", "no kind of step"),
    ("[power_up]\n[currents]\navarage = 5 ms\n", "avarage", "avarage"),
    ("[power_up]\n[currents]\naverage = 60\n", "average", "unit"),
    ("[sequence]\n[power_up]\n", "[sequence]", "checks nothing"),
])
def test_a_wrong_sequence_is_refused_at_its_line(oledqc, text, wrong, cause):
    assert cause in refusal(oledqc, text, wrong, "test", "--module", UT, "--serial", "A",
                            "--sequence", "own.ini")


@pytest.mark.parametrize("text, wrong, cause", [
    ("[pins]\ncs = ACBUS1\n", "cs =", "same pin"),
    ("[pins]\ncs = BDBUS3\n", "cs =", "not a pin of channel A"),
    ("[pins]\ncs = ADBUS1\n", "cs =", "clock and data"),
    ("[pins]\nheartbeat = none\n", "heartbeat", "cannot do without"),
    ("[rails]\nvdd_trip = 5 mA\n", "vdd_trip", "never trip"),
    ("[meters]\nvbat = 0x40\n", "vbat", "same address"),
    ("[fixture]\nkind = starter\ncarrier_vdd = 1.8 V\n", "carrier_vdd", "harms a module"),
    ("[station]\nsockets = 2\n[socket 1]\n[socket 2]\nserial = B\n", "[socket 1]", "its bridge"),
    ("[station]\nnmae = x\n", "nmae", "nmae"),
    ("[socket 1]\nserial = A\n[socket 2]\nserial =  A\n", "serial =  A", "already has"),
])
def test_a_wrong_station_file_is_refused_at_its_line(oledqc, text, wrong, cause):
    assert cause in refusal(oledqc, text, wrong, "doctor", "--station", "own.ini")


def test_a_sixth_module_needs_no_compiler(oledqc):
    """The steps of docs/engineer.md."""
    made = oledqc.json("modules", "new", "MY-12832", "--like", UT)
    text = made["text"]
    for old, new in [("height       = 64", "height = 32"), ("A8 3F", "A8 1F"), ("DA 12", "DA 02"),
                     ("typ 25.6 mA, max 32 mA", "typ 16 mA, max 20 mA")]:
        assert old in text
        text = text.replace(old, new)
    (oledqc.folder / made["path"]).write_text(text)
    assert "MY-12832" in oledqc.run("modules").stdout
    assert "exists already" in oledqc.run("modules", "new", "MY-12832", "--like", UT,
                                          status=2).stderr
    test = ["test", "--module", "MY-12832", "--serial", "A"]
    assert oledqc.json(*test)["bench_complaints"] == []
    for fault, name, x, y in [("missing_row=31", "missing_line", None, 31),
                              ("dim_pixel=100,20,0.4", "darker_pixel", 100, 20),
                              ("ibat=21mA", "out_of_limit", None, None)]:
        defects = oledqc.json(*test, "--fault", fault, status=1)["defects"]
        assert [(each["class"], each.get("x"), each.get("y")) for each in defects] == [(name, x, y)]


def test_a_new_id_stays_inside_the_modules_folder(oledqc):
    oledqc.run("modules", "new", "../elsewhere", "--like", UT, status=2)
    assert not list(oledqc.folder.rglob("*.ini"))


@pytest.mark.parametrize("module", [UT, "N096-2864KLPG01-H30", "OED130-12864W003-C16",
                                    "HG-7240HW04216P01"])
def test_a_leak_that_the_datasheet_does_not_limit_is_marginal(oledqc, module):
    (oledqc.folder / "sleep.ini").write_text("[power_up]\n[currents]\n[sleep_currents]\n")
    test = ["test", "--module", module, "--serial", "A", "--sequence", "sleep.ini"]
    assert not oledqc.json(*test)["marginal"]
    leaky = oledqc.json(*test, "--fault", "ibat_sleep=250uA")
    assert (leaky["verdict"], leaky["marginal"]) == ("pass", True)
    assert [each["name"] for each in leaky["measurements"] if each.get("marginal")] == [
        "ibat_sleep"]
