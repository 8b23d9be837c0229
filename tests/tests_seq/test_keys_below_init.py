"""Pasted code never swallows the keys that stand below it in a profile."""
import re
from pathlib import Path

import pytest

SHIPPED = Path(__file__).parents[2] / "data/modules/HG-7240HW04216P01.ini"
TIGHT = "ibat = max 1 mA"


def write(oledqc, after_init):
    """The pump's init is followed by that text, in place of its `ibat` and `adapter_id`."""
    text = re.sub(r"(?m)^(ibat|adapter_id) .*\n", "", SHIPPED.read_text())
    (oledqc.folder / "m.ini").write_text(text.replace("8D 14\n", f"8D 14{after_init}\n"))
    (oledqc.folder / "s.ini").write_text("[contact]\n[power_up]\n[currents]\n")
    return "test", "--module", "./m.ini", "--sequence", "s.ini", "--serial", "A"


@pytest.mark.parametrize("remark", ["", " # from src/*.c", " // src/*.c", " /* a\nb = 1\n*/"])
def test_a_limit_below_a_remark_holds(oledqc, remark):
    record = oledqc.json(*write(oledqc, f"{remark}\n{TIGHT}"), status=1)
    assert [each["max"] for each in record["measurements"] if each["result"] == "fail"] == [0.001]


@pytest.mark.parametrize("text, words", [
    (f" /* pump on\n{TIGHT}", "never closed"), ("\nadapter_id = 9;", 'adapter_id: "9;"'),
    ("\nibat = 1mA;", "ibat"), ("\nibat = 1;", "ibat"), ("\nluminance = 900;", "luminance")])
def test_what_would_hide_a_key_is_refused(oledqc, text, words):
    assert words in oledqc.run(*write(oledqc, text), status=2).stderr
