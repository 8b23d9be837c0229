"""The hub and the stations that each frozen release left. See tests/frozen/README.md."""
import json
import lzma
from pathlib import Path

import pytest

from frozen.comparison import differences
from frozen.plant_history import SIGNED, STATIONS, join, read_views

DUMPS = sorted(Path(__file__).parent.parent.glob("frozen/*/hub.sql.xz"))


@pytest.mark.parametrize("dump", DUMPS, ids=lambda path: path.parent.name)
def test_the_plant_goes_on(oledqc, hub, dump):
    hub.run(lzma.decompress(dump.read_bytes()).decode())
    oledqc.env["OLEDQC_PIN"] = "2468"
    flags = {name: join(oledqc.folder, name, hub) for name in STATIONS}
    for name in STATIONS:
        packed = dump.with_name(f"{name}.db.xz").read_bytes()
        (oledqc.folder / f"{name}.db").write_bytes(lzma.decompress(packed))
        oledqc.run("plant", "sync", *flags[name], *(SIGNED if name in ("hall-3", "office") else ()))
        oledqc.run("verify", *flags[name])
    views = json.loads(lzma.decompress(dump.with_name("views.json.xz").read_bytes()))
    assert all(views.values()) and not list(differences(views, read_views(hub)))

    assert oledqc.json("test", "--lot", "SHARED", "--serial", "H2", *flags["hall-2"])["counted"]
    oledqc.run("plant", "sync", *flags["hall-2"])
    newcomer = (*flags["office"][:2], "--db", "new.db")
    oledqc.run("plant", "sync", *newcomer)
    assert oledqc.json("lot", "show", "SHARED", *newcomer)["classes"]["major"]["inspected"] == 2
    assert oledqc.json("lot", "show", "OVERTURNED", *newcomer, status=None)["state"] == "rejected"
    assert "not cleared by the MES" in oledqc.run("trace", "UNASKED", *newcomer).stdout
