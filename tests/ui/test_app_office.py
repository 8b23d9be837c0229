"""Labels by key, and the supplier's answer, in the real window."""
import socket


def test_a_dead_printer_stops_nothing_and_its_labels_wait(app):
    with socket.socket() as dead:
        dead.bind(("127.0.0.1", 0))
        app.station_file(f"[printer]\naddress = ipp://127.0.0.1:{dead.getsockname()[1]}/p\n"
                         "print_tags = yes\n")
        app.open_lot()
        app.cli.run("test", "--lot", "L1", "--serial", "BAD", "--fault", "short=vdd", status=1)
        app.cli.run("lot", "close", "L1", status=1)
        app.start(title="OLED")
        app.until(lambda: app.press("alt+3") or "Lots: L1" in app.title(), "the lot")
        app.press("ctrl+p")
        jobs = "SELECT name, state FROM print_jobs"
        app.until(lambda: app.query(jobs) == [("BAD", "waiting"), ("L1", "waiting")], "the label")

        app.press("alt+6", then="Suppliers: Panel Works")
        app.shot("suppliers")
        app.end()


def test_a_unit_rejected_by_an_amended_check_gets_its_tag(app):
    def print_label():
        before = len(app.query("SELECT 1 FROM print_jobs"))
        app.press("ctrl+p")
        return app.until(lambda: app.query("SELECT name FROM print_jobs")[before:], "a label")[0][0]

    with socket.socket() as dead:
        dead.bind(("127.0.0.1", 0))
        app.station_file(f"[printer]\naddress = ipp://127.0.0.1:{dead.getsockname()[1]}/p\n")
        (app.folder / "quick.ini").write_text("[contact]\n[power_up]\n[currents]\n")
        app.open_lot("L1", 3, "--mode", "production", "--sequence", "./quick.ini")
        app.begin()
        app.scan("SN-0001")
        app.press("space", then="PASS")
        app.press("space", then="READY")
        app.press("Up", then="Amend the last check")
        app.press("Right", "Right", "Return")
        app.type("0.3\n0.21\n")
        app.wait("MINOR DEFECT: Put it aside")
        assert print_label() == "SN-0001"
        app.press("F5", then="Load the next module")
        app.scan("SN-0002")
        app.press("space", then="PASS")
        assert print_label() == "L1"
        app.end()
