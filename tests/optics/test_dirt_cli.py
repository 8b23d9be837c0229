"""Dirt and scratches on the live bench: the side light, the second look, the cosmetic check."""
import sqlite3
from contextlib import closing

import pytest

MODULE = ("--module", "UT-0206-P05")
SPECK = ("--fault", "dirt=40,20,0.3")


def unit(oledqc, *flags, status):
    return oledqc.json("test", *MODULE, "--serial", "A1", *flags, status=status)


def no_side_light(oledqc):
    (oledqc.folder / "station.ini").write_text(
        "[station]\nbench = virtual\n[pins]\nside_light = none\n")
    return "--station", "station.ini"


@pytest.mark.parametrize("fault", ["dirt=40,20,0.3", "fibre=90,40,2,0.1", "pull_tab"])
def test_dirt_alone_never_fails_a_unit(oledqc, fault):
    record = unit(oledqc, "--fault", fault, status=3)
    assert (record["cause"], record["defects"]) == ("dirt", [])
    assert "clean it and test again" in record["message"] and record["clean_at"]


def test_speck_is_not_taken_for_a_band_that_stands(oledqc):
    # These two units scan in step with the camera.
    oledqc.run("lot", "open", "D", "--module", "HG-7240HW04216P01", "--mode", "production",
               "--size", "999")
    for serial, place in ("D39", "47,4"), ("D433", "23,17"):
        record = oledqc.json("test", "--lot", "D", "--serial", serial, "--fault",
                             f"dirt={place},0.4", status=3)
        assert record["cause"] == "dirt"


def test_scratch_passes_or_is_offered_after_a_dirt_error_but_never_fails(oledqc):
    # Its shadow is deeper than the burn-in limit, and the side light cannot tell it from a fibre.
    results = set()
    for seed in range(1, 6):
        x, y = 20 + 3 * seed, 10 + 2 * seed
        record = unit(oledqc, "--seed", seed, "--fault", f"scratch={x},{y},3,0.15", status=None)
        assert record["defects"] == [] and [each["kind"] for each in record["glass"]] == ["line"]
        results.add((record["verdict"], record.get("cause")))
    assert results == {("pass", None), ("error", "dirt")}


def test_terminal_rings_the_spot(oledqc):
    shown = oledqc.run("test", *MODULE, "--serial", "A1", *SPECK, status=3).stdout
    sketch = [line for line in shown.splitlines() if line.startswith("|")]
    (row, line), = [each for each in enumerate(sketch) if "(*)" in each[1]]
    assert row / len(sketch) == pytest.approx(20 / 64, abs=0.1)
    assert line.index("*") / len(line) == pytest.approx(40 / 128, abs=0.05)


def test_fault_under_dirt_never_passes_and_one_beside_it_fails(oledqc):
    assert unit(oledqc, *SPECK, "--fault", "dim_pixel=40,20,0", status=3)["cause"] == "dirt"
    record = unit(oledqc, *SPECK, "--fault", "missing_row=50", status=1)
    assert [(each["class"], each["y"]) for each in record["defects"]] == [("missing_line", 50)]


def test_harmless_dirt_is_ignored_and_the_picture_costs_no_time(oledqc):
    lit = unit(oledqc, "--fault", "dirt=40,20,0.05", status=0)
    assert lit["bench_ms"] <= unit(oledqc, *no_side_light(oledqc), status=0)["bench_ms"] + 1


def test_spot_counts_only_after_a_cleaning_is_confirmed(oledqc):
    assert unit(oledqc, *SPECK, "--confirm", status=3)["cause"] == "dirt"
    assert unit(oledqc, *SPECK, status=3)["cause"] == "dirt"
    defect = unit(oledqc, *SPECK, "--confirm", status=1)["defects"][0]
    assert "remained after cleaning" in defect["detail"]


def test_without_a_side_light_a_spot_fails_or_gets_one_second_look(oledqc):
    flags = (*no_side_light(oledqc), *SPECK)
    assert "Dirt cannot be ruled out" in unit(oledqc, *flags, status=1)["defects"][0]["detail"]
    (oledqc.folder / "look.ini").write_text(
        "[sequence]\nname = look\n[power_up]\n[patterns]\nsecond_look = yes\n")
    flags += ("--sequence", "./look.ini")
    assert unit(oledqc, *flags, status=3)["cause"] == "dirt"
    assert unit(oledqc, *flags, "--fault", "lid_open=50ms", status=3)["cause"] == "lid"
    assert unit(oledqc, *flags, status=1)["defects"]
    assert [each["verdict"] for each in oledqc.json("trace", "A1", *flags[:2])["results"]] == [
        "fail", "error", "error", "fail"]


def test_marks_are_offered_and_count_only_when_confirmed(oledqc):
    db = ("--db", "lots.db")
    oledqc.run("lot", "open", "L1", *MODULE, "--size", 5, "--supplier", "S", *db)
    who = ("--lot", "L1", "--serial", "A1", *db)
    assert oledqc.json("cosmetic", *who, "--marks") == {"tested": False, "glass": []}
    tested = oledqc.json("test", *who, "--fault", "scratch=60,30,3,0.15",
                         "--fault", "scratch=9,9,0.2,0.2", status=None)
    assert (tested["verdict"], tested.get("cause")) in [("pass", None), ("error", "dirt")]
    line, spot = oledqc.json("cosmetic", *who, "--marks", "--picture", "glass.jpg")["glass"]
    camera_pixel_mm = 0.031
    assert (line["kind"], line["x"], line["y"], spot["kind"]) == ("line", 60, 30, "spot")
    assert line["size_mm"] == pytest.approx([3, 0.15], abs=camera_pixel_mm)
    assert spot["size_mm"] == pytest.approx([0.2, 0.2], abs=camera_pixel_mm)
    picture = (oledqc.folder / "glass.jpg").read_bytes()
    assert picture.startswith(b"\xff\xd8")

    assert "from 1 to 2" in oledqc.run("cosmetic", *who, "--confirm", "3", status=2).stderr
    assert "--marks" in oledqc.run("cosmetic", *who).stderr
    assert oledqc.json("cosmetic", *who, "--confirm", "2")["findings"].startswith("spot=")
    check = oledqc.json("cosmetic", *who, "--confirm", "all", "--finding", "ink", status=1)
    assert [each["class"] for each in check["defects"]] == ["scratch"]
    with closing(sqlite3.connect(oledqc.folder / "lots.db")) as stored:
        kept = stored.execute("SELECT count(*) FROM attachments WHERE name = 'glass'").fetchone()
    assert kept == (4,)
    oledqc.run("verify", *db)
