"""From a datasheet to a released recipe, in the real window and with no other editor."""
import re

SHEET = """\
Driver IC: SSD1306
Number of Pixels: 128 x 64
Pixel Pitch: 0.17 x 0.17 mm
Pixel Size: 0.15 x 0.15 mm
Absolute Maximum Ratings
Parameter | Symbol | Min | Max | Unit
Supply Voltage for Logic | VDD | -0.3 | 4 | V
Supply Voltage for DC/DC | VBAT | -0.3 | 5 | V
DC Characteristics
Parameter | Symbol | Min | Typ | Max | Unit
Supply Voltage for Logic | VDD | 1.65 | 2.8 | 3.3 | V
Supply Voltage for DC/DC | VBAT | 3.5 | - | 4.2 | V
Operating Current for VDD | IDD | - | 180 | 300 | uA
Operating Current for VBAT | IBAT | - | 25 | 32 | mA
"""
INIT = "cmd(0xAE); // off\ncmd(0xA8); cmd(0x3F);\ncmd(0x8D); cmd(0x14);\ncmd(0xA1); cmd(0xC8);"
GAPS = {"pins": "30", "units_per_box": "810", "bus spi4": "yes"}


def open_editor(app):
    app.start(title="Scan or open a lot")
    app.press("alt+5", *["Page_Down"] * 5, then="Set-up: Editor: No errors")


def rows_of(draft):
    """The keys that the app lists: those of the module, and the buses that are left to choose."""
    text = re.sub(r"(?m)^(# )?(id|absolute_maxima|rails|half_speed_below|cycle|pulse|setup|hold"
                  r"|bus_free) =.*", "", draft)
    return [key or bus for key, bus in re.findall(r"(?m)^(?:# )?(\w+) =|^# \[(bus \w+)\]", text)]


def test_a_datasheet_becomes_a_released_recipe(app):
    (app.folder / "sheet.txt").write_text(SHEET)
    profile = app.config / "modules" / "MY-096.ini"
    open_editor(app)
    app.press("F3", then="A module from its datasheet")
    app.scan("sheet.txt")
    app.scan("MY-096")
    app.press("Return", then="This draft powers no module.* Give pins")
    draft = profile.read_text()
    app.press("F6", then="is a draft")

    *rows, last = rows_of(draft)
    for row in rows:
        if row == "init":
            app.strike(INIT, 0.2)
            app.shot("editor-figures")
            app.press("ctrl+Return")
        else:
            app.type(GAPS.get(row, "") + "\n")
    app.type(GAPS[last])
    app.wait(r"each figure is confirmed\. –")
    app.press("Return", then="No errors. Not saved yet")
    app.press("F5", then="Simulated trial: PASS")
    app.shot("editor-trial")
    app.press("F6", then="socket in use")
    app.wait("Simulated trial: PASS")
    assert app.results() == []
    assert {line for line in draft.splitlines() if line.startswith("# Line")} <= set(
        profile.read_text().splitlines())
    assert "// off" in profile.read_text()

    app.press("F7", then="Release a recipe")
    app.scan("first")
    app.press("ctrl+Return", then="Set-up: Editor")
    assert app.cli.json("recipe", "show", "MY-096")["revision"] == 1
    assert app.cli.json("test", "--module", "MY-096", "--serial", "A")["verdict"] == "pass"
    app.press("ctrl+q")  # all is saved, so nothing is asked
    app.end(how=None)


def test_a_faulty_text_is_marked_and_neither_it_nor_a_stale_one_is_saved(app):
    open_editor(app)
    app.press("F4", "ctrl+End")
    app.strike("[bogus]", 0.2)
    app.wait(r"Editor: Line \d+: .*bogus")
    app.shot("editor-text")
    app.press("F2", then=r"\.ini:\d+: .*bogus")
    assert not (app.config / "modules").exists()

    app.press(*["BackSpace"] * 7)
    app.strike("# seen", 0.2)
    app.press("F2", then="Saved")
    [saved] = (app.config / "modules").iterdir()
    assert saved.read_text().endswith("# seen")
    saved.write_text(saved.read_text() + " elsewhere")
    app.strike(" here", 0.2)
    app.press("F2", then="changed elsewhere")
    assert saved.read_text().endswith("# seen elsewhere")

    app.press("ctrl+q", then="Close without saving")
    app.shot("editor-unsaved")
    app.press("Escape", then="Set-up: Editor")
    app.press("alt+1", "ctrl+q", then="Close without saving")
    app.press("Return")
    app.end(how=None)
    assert saved.read_text().endswith("# seen elsewhere")
