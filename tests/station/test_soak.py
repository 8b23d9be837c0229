"""The soak runs, and its audit can fail."""
import os
import subprocess
import sys
from collections import Counter

import pytest
from soak_ledger import Ledger, Record, Stores, Usage, audit

GOOD, BAD = Record("1", "good", "pass"), Record("2", "bad", "fail")


def sound():
    ledger = Ledger(flaws={"bad": "short=vdd"})
    ledger.note("good", "", "pass", "")
    ledger.note("bad", "", "fail", "")
    ledger.usage["run"] = [Usage(unit, 9000 + min(unit, 10) * 500, 9, 5) for unit in range(40)]
    return ledger, Stores([GOOD, BAD], set(), [GOOD, BAD], Counter(["good", "bad"]), [BAD, GOOD])


def grow(ledger, field, step):
    ledger.usage["run"] = [each._replace(**{field: getattr(each, field) + step * each.units})
                           for each in ledger.usage["run"]]


def test_the_audit_finds_each_kind_of_harm():
    assert audit(*sound()) == []
    for words, harm in [
            ("false pass", lambda ledger, stores: ledger.flaws.update(good="dead")),
            ("false pass", lambda ledger, stores: ledger.note("other", "unplug=5ms", "pass", "")),
            ("false reject", lambda ledger, stores: ledger.note("good", "dirt=1,1", "fail", "")),
            ("too few", lambda ledger, stores: ledger.note("good", "", "error", "")),
            ("lost at the station", lambda ledger, stores: stores.stations.pop()),
            ("doubled at the station", lambda ledger, stores: stores.stations.append(GOOD)),
            ("lost at the MES", lambda ledger, stores: stores.mes.pop()),
            ("foreign at the MES", lambda ledger, stores: stores.mes.append(GOOD)),
            ("lost at the hub", lambda ledger, stores: stores.hub.pop()),
            ("foreign at the hub", lambda ledger, stores: stores.hub.append(GOOD)),
            ("without the MES's yes", lambda ledger, stores: stores.cleared.clear()),
            ("growth", lambda ledger, stores: grow(ledger, "memory_kb", 200)),
            ("growth", lambda ledger, stores: grow(ledger, "descriptors", 1)),
            ("growth", lambda ledger, stores: grow(ledger, "threads", 1))]:
        ledger, stores = sound()
        harm(ledger, stores)
        assert words in "\n".join(audit(ledger, stores))


@pytest.mark.parametrize("program, units", [
    ("soak.py", 16),
    pytest.param("soak_app.py", 30, marks=pytest.mark.skipif(
        "OLEDQC_SOAK" not in os.environ, reason="it tests in real time; set OLEDQC_SOAK"))])
def test_a_short_soak_is_clean(oledqc, program, units):
    done = subprocess.run([sys.executable, oledqc.root / "benchmarks" / program, "--units",
                           str(units), "--build", oledqc.build], capture_output=True, text=True)
    assert done.returncode == 0 and "verdict pass" in done.stdout, done.stdout + done.stderr
