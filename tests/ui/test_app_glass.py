"""Dirt and scratches, as the side light shows them to the operator."""


def test_dirt_is_cleaned_or_confirmed(app):
    app.open_lot("L1", 3, "--seed", 2)
    app.begin(load="dust")
    app.press("space", then="STATION ERROR: Clean the glass")
    app.load("good")
    app.press("space", then="PASS")
    app.press("space", then="Load the next")
    app.load("dust")
    app.press("space", then="STATION ERROR: Clean the glass")
    app.press("F2", then="FAIL")
    assert app.results("verdict, cause") == [
        ("error", "dirt"), ("pass", None), ("pass", None), ("error", "dirt"), ("fail", None)]


def test_a_scratch_is_offered_with_its_size(app):
    # This unit's scratch shades no pixel much; one that does ends in the error "dirt".
    app.open_lot("L1", 3, "--seed", 4)
    app.begin(load="scratch")
    app.press("space", then="PASS")
    app.press("F2", then="What do you see")
    app.press("Return", "Return", "Return", then="MINOR DEFECT")
    kind, sizes = app.results("findings")[-1][0].split("=")
    width, length = map(float, sizes.split("x"))
    assert kind == "scratch" and abs(width - 0.15) < 0.04 and abs(length - 3) < 0.1
