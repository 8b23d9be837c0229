"""Set-up, Records: suppliers' names."""


def test_joining_suppliers(app):
    app.open_lot("L1", 3, "--supplier", "North Glass")
    app.open_lot("L2", 3, "--supplier", "NG Shenzhen")
    app.start(title="Scan or open a lot")
    app.press("alt+5", then="Set-up")
    app.press(*["Page_Down"] * 9, then="Set-up: Records")
    app.press("F2", then="Join two suppliers")
    app.type("North Glass\nNG Shenzhen\nOne firm\n")
    app.wait("Set-up: Records")
    assert app.cli.json("supplier") == [{"names": ["NG Shenzhen", "North Glass"]}]
