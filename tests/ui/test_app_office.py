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
