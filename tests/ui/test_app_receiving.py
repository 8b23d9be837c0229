"""Labels sent as a keyboard scanner sends them, and packing lists, in the real window."""
import time
from pathlib import Path

PART = "UT-0206-P05"
INPUTS = Path(__file__).parent.parent / "station" / "inputs"
ALT_029, ALT_030 = "alt+KP_Insert+KP_Down+KP_Prior", "alt+KP_Insert+KP_Next+KP_Insert"
# What comes for GS, RS and EOT.
WAYS = [(["ctrl+bracketright"], ["ctrl+6"], ["ctrl+d"]), (["F8"], ["F9"], []),
        ([ALT_029], [ALT_030], []), (["]"], ["^"], ["d"]), (["/"], [], [])]


def scan_label(app, fields, way=WAYS[0], then=None):
    group, record, end = way
    keys = [*"[)>", *record, *"06"]
    for field in fields:
        keys += [*group, *field]
    app.strike([*keys, *record, *end, "\n"], 0.2)
    if then:
        app.wait(then)


def box(number):
    return ["1P" + PART, "K4500123", "9D2611", "1TA2611", "Q810", f"3SB{number}"]


def lots(app):
    return [(lot["lot"], lot["size"]) for lot in app.cli.json("lot", "list")]


def test_boxes_add_up_however_the_separators_come(app):
    app.start(title="Scan or open a lot")
    scan_label(app, box(0), ([], [], []), then="send the GS separator")
    scan_label(app, box(0), then="Open a lot(?!:)")
    for number, way in enumerate(WAYS):
        scan_label(app, box(number), way)
        if number == 1:
            app.shot("open-from-label")
    scan_label(app, ["1P" + PART, "1TOTHER", "Q5"], then="each needs a lot of its own")
    app.scan("North Glass")
    app.press("Return", then="Lot A2611")
    lot = app.cli.json("lot", "show", "A2611")
    assert (lot["size"], lot["supplier"], lot["order"], lot["date_code"]) == (
        5 * 810, "North Glass", "4500123", "2611")

    scan_label(app, box(9), WAYS[1])
    app.until(lambda: lots(app) == [("A2611", 6 * 810)], "a sixth box")


def test_an_unknown_part_a_correction_and_a_cancelling(app):
    app.start(title="Scan or open a lot")
    app.scan("QTY:20 PN:T-1 PO:77 MFR:A MPN:ZZ-9 RoHS", then="Open a lot")
    time.sleep(2)  # the form is filled a moment after it shows
    app.scan(PART)
    app.scan("21")
    app.scan("TME")
    app.press("Return", then="Lot 77")
    assert lots(app) == [("77", 21)]
    assert app.cli.json("scan", "1PZZ-9")["module"] == PART

    app.press("F6", then="Correct the lot")
    app.scan("L77")
    app.press("ctrl+Return", then="Lot L77")
    app.press("Delete", then="Cancel the lot")
    app.press("Return", then="Scan or open a lot")
    assert lots(app) == []


def test_a_list_is_previewed_before_it_opens_a_lot(app):
    app.start(title="Scan or open a lot")
    for name, title in [("other-parts.csv", "has no profile"), ("cartons.csv", "packing list")]:
        app.press("Escape", "F3", then="Import a packing list")
        app.scan(str(INPUTS / name))
        app.press("ctrl+Return", then="Check the packing list")
        app.wait(title)
        app.shot(name.replace("cartons.csv", "packing-list"))
    assert lots(app) == []
    app.until(lambda: app.press("ctrl+Return") or "is in" in app.title(), "the import")
    assert lots(app) == [("A2611", 2430)]
