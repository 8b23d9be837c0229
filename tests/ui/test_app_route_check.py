"""The MES's no, its silence, and working offline, in the window."""
import json

from mes_support import Receiver

REASON = "step 20 (reflow & wash) is not done <see route R-7>"


def test_no_silence_and_working_offline(app):
    with Receiver() as mes:
        app.station_file(f"[mes]\ncheck_url = {mes.url}\ncheck_timeout = 10 min\n")
        app.open_lot()
        app.begin()
        mes.reply = lambda request: (
            200, json.dumps({"allowed": False, "reason": REASON}).encode(), {})
        app.scan("SN-A")
        app.press("space", then="NOT TESTED: The MES says no")
        app.shot("mes-refused")
        app.press("F6", then="READY")

        mes.reply = lambda request: "stall"
        app.scan("SN-B")
        app.press("space", then="TESTING")
        app.until(mes.stalling.is_set, "the question")
        app.shot("mes-asking")
        app.press("Escape", then="NOT TESTED: Start again")

        mes.reply = lambda request: 503
        app.press("space", then="No answer from the MES")
        app.shot("mes-no-answer")
        app.press("F6", then="Work offline")
        app.scan("Switch died")
        app.shot("mes-offline-form")
        app.press("Return", then="Try again, to test offline")
        assert app.results() == []
        app.press("space", then="PASS.*not cleared by the MES")
        app.shot("mes-offline-pass")
        app.press("alt+5", then="Set-up")
        while "MES" not in (title := app.title()):
            app.press("Page_Down")
            app.until(lambda: app.title() != title, "the next pane")
        app.shot("mes-pane")
        app.press("F2", then="MES settings")
        app.shot("mes-settings")
        app.press("Escape", then="Set-up: MES")
    assert app.results("serial, verdict, offline NOT NULL") == [("SN-B", "pass", 1)]
    assert app.cli.json("offline")["permit"]["reason"] == "Switch died"
