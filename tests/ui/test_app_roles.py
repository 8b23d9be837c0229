"""Signing in, and what supervisors and engineers do."""
import time


def test_roles(app):
    app.open_lot()
    app.cli.run("test", "--lot", "L1", "--serial", "SN-E1", "--fault", "missing_row=9", status=1)
    app.cli.run("test", "--lot", "L1", "--serial", "SN-E2")
    app.cli.run("lot", "close", "L1", status=1)
    app.add_account("engineer-1", "engineer")
    app.add_account("supervisor-1", "supervisor", "--badge", "BADGE-S")
    app.add_account("operator-1", "operator", "--badge", "BADGE-O")

    app.start(title="Sign in")
    app.scan("BADGE-O")
    app.type("1111\n")
    app.wait("Sign in: .*PIN")
    app.type("2468\n")
    app.wait("Scan or open a lot")
    app.press("alt+3", then="Lots: L1")
    app.press("F4", "alt+5", "F3", then="Units: SN-E2")
    app.press("F4", then="Units: SN-E1")
    app.press("F2", "alt+1", then="Scan or open a lot")

    app.scan("BADGE-S", then="Sign in")
    app.type("2468\n")
    app.wait("Scan or open a lot")
    app.press("alt+3")
    app.scan("L1", then="Lots: L1")
    app.press("F4", then="Decide")
    app.press("Right", "Return", "Return", then="Decide on the rejected lot: .*reason")
    app.scan("Dead rows")
    app.press("Return", then="Lots: L1")
    app.scan("SN-E1", then="Units: SN-E1")
    app.press("F2", then="Void")
    app.scan("Wrong tray")
    app.press("Return", then="Units: SN-E1")

    assert app.query("SELECT who, reason FROM voids") == [("supervisor-1", "Wrong tray")]
    assert app.query("SELECT who, detail, reason FROM lot_events WHERE kind = 'decided'") == [
        ("supervisor-1", "sort", "Dead rows")]


def test_the_golden_unit_comes_first_once_one_is_enrolled(app):
    app.station_file("[trust]\ngolden_period = 1 s\n")
    app.open_lot()
    app.begin()
    app.press("alt+5", "Page_Down", "Page_Down", then="Set-up: Calibration –")
    app.press("F2", then="Golden unit")
    app.scan("GOLD-1")
    app.press("Return", then="Set-up")
    app.until(lambda: app.query("SELECT 1 FROM documents WHERE kind = 'golden_check'"), "a check")
    app.press("alt+2", then="READY")
    time.sleep(1)

    # A slow station has found the check due already; a quick one finds out at the next start.
    app.load("luminance")
    app.press("space")
    if "NOT TESTED" in app.wait("NOT TESTED: Load the golden unit|FAIL: Call an engineer"):
        app.press("space", then="FAIL: Call an engineer")
    app.load("good")
    app.press("space", then="PASS")
    assert app.results() == []


def test_mes_settings_are_checked_saved_and_used_at_once(app):
    app.station_file("# The line by the window.\n[mes]\nallow_simulated = yes\n")
    app.open_lot()
    drop = app.folder / "drop"
    drop.mkdir()
    app.start(title="Lot L1")
    app.press("alt+5", *["Page_Down"] * 7, then="Set-up: MES –")
    app.press("F2", then="MES settings")
    app.scan("gopher://127.0.0.1")
    app.press("ctrl+Return", then="MES settings: .*station.ini")
    assert "gopher" not in (app.config / "station.ini").read_text()
    app.press("Escape", "F2", then="MES settings –")
    app.scan(str(drop))
    app.press("ctrl+Return", then="Set-up: MES")
    assert (app.config / "station.ini").read_text().startswith("# The line by the window.\n")

    app.press("alt+1", then="Lot L1")
    app.press("space", then="READY")
    app.press("space", then="(PASS|FAIL): ")
    assert "L1-0001" in app.until(lambda: list(drop.glob("[!.]*.json")), "a message")[0].read_text()


def test_a_bad_station_file_is_shown(app):
    app.station_file("[station]\nsockets = 9\n")
    app.start(title="The station cannot start")
    app.end(status=3)


def test_an_engineer_releases_a_recipe(app):
    app.start(title="Scan or open a lot")
    app.press("alt+5", *["Page_Down"] * 4, then="Set-up: Recipes –")
    app.until(lambda: app.press("F2") or "Release a recipe" in app.title(), "the form")
    app.press("ctrl+Return", then="Release a recipe: .*reason")
    app.scan("Checked against the datasheet")
    app.press("ctrl+Return", then="Set-up: Recipes")
    assert [(each["revision"], each["reason"]) for each in app.cli.json("recipe", "list")
            if each["revision"]] == [(1, "Checked against the datasheet")]
