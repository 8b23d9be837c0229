"""`oledqc camera`, and the camera's part in `oledqc test`."""
import os

import pytest

import usb_shim

MODULE = ("--module", "UT-0206-P05")


def light(oledqc, *args, **options):
    record = oledqc.json("test", *MODULE, "--serial", "A1", *args, **options)
    return {each["name"]: each for each in record["measurements"]}


def station(oledqc, text):
    (oledqc.folder / "station.ini").write_text(text)
    return "--station", "station.ini"


def test_virtual_bench_comes_calibrated(oledqc):
    states = oledqc.json("camera", "status")
    assert len({each["module"] for each in states}) == len(oledqc.json("modules"))
    for module, supplies in [("UT-0206-P05", ["pump", "external"]),
                             ("CARRIER-SSD1306-128X64", ["pump"]),
                             ("CARRIER-SSD1309-128X64", ["external"])]:
        assert [each["supply"] for each in states if each["module"] == module] == supplies
    assert {each["state"] for each in states} == {"calibrated"}
    found = light(oledqc, "--fault", "luminance=160")
    assert found["luminance"]["value"] == pytest.approx(160, rel=0.02)
    assert [found[name]["result"] for name in ("luminance", "cie_x", "cie_y")] == ["pass"] * 3


def test_set_up_ends_the_calibration_and_a_new_one_follows_its_reference(oledqc):
    assert oledqc.json("camera", "setup", *MODULE)["state"] == "set_up"
    assert light(oledqc)["luminance"]["result"] == "not_run"

    # The meter is said to read 10 % more than the truth, and the station must believe it.
    done = oledqc.json("camera", "calibrate", *MODULE, "--fault", "luminance=180",
                       "--luminance", "198 cd/m2", "--cie-x", "0,32", "--cie-y", "0.35")
    assert done["state"] == "calibrated" and "valid until" in done["message"]
    found = light(oledqc, "--fault", "luminance=160")
    assert found["luminance"]["value"] == pytest.approx(176, rel=0.02)
    assert found["cie_x"]["result"] == "pass"


def test_refused_calibration_changes_nothing(oledqc):
    before = oledqc.json("camera", "status", *MODULE)
    for flags, words in [
        (("--luminance", "180", "--fault", "missing_row=5"), "missing_line"),
        (("--luminance", "0"), "from 1 to 10000"),
        (("--luminance", "bright"), "--luminance"),
        (("--luminance", "180", "--cie-x", "0.3"), "go together"),
        (("--luminance", "180", "--socket", "2"), "socket"),
        ((), "--luminance is required"),
    ]:
        assert words in oledqc.run("camera", "calibrate", *MODULE, *flags, status=2).stderr
    assert oledqc.json("camera", "status", *MODULE) == before


def test_snap_writes_a_picture_and_its_figures(oledqc):
    view = oledqc.json("camera", "snap", *MODULE, "--out", "view.png")
    assert (oledqc.folder / "view.png").read_bytes().startswith(b"\x89PNG")
    assert 5 < view["pitch"] < 6.2 and view["clipped"] < 0.001 and 0.2 < view["level"] < 0.7


def test_socket_without_camera_says_so(oledqc):
    flags = station(oledqc, "[camera]\nsource = none\n")
    assert oledqc.json("camera", "status", *flags)[0]["state"] == "absent"
    assert "has no camera" in oledqc.run("camera", "setup", *MODULE, *flags, status=2).stderr


@pytest.mark.parametrize("time_ms", [0, 500, 750])
def test_frozen_camera_is_never_a_verdict(oledqc, time_ms):
    record = oledqc.json("test", *MODULE, "--serial", "A1", "--fault", f"camera_frozen={time_ms}ms",
                         status=3)
    assert (record["verdict"], record["cause"], record["defects"]) == ("error", "camera", [])


@pytest.mark.skipif(not os.environ.get("OLEDQC_REAL_TIME"),
                    reason="needs a machine that keeps up with 30 frames/s: set OLEDQC_REAL_TIME")
def test_whole_unit_through_libftdi_and_gstreamer(oledqc):
    flags = station(oledqc, "[station]\nbench = real\n"
                    "[camera]\nsource = benchsrc\nlatency = 0 ms\nreadout = 0 ms\n")

    def bench(unit):
        return {**usb_shim.preloaded(oledqc, unit),
                "GST_PLUGIN_PATH": str(usb_shim.library(oledqc).parent)}

    oledqc.run("camera", "calibrate", *MODULE, *flags, "--luminance", 180,
               env=bench("seed=1 fault=luminance=180"))
    found = light(oledqc, *flags, env=bench("seed=2 fault=luminance=160"))
    assert found["luminance"]["value"] == pytest.approx(160, rel=0.03)
    record = oledqc.json("test", *MODULE, *flags, "--serial", "A2", status=1,
                         env=bench("seed=3 fault=dim_pixel=70,30,0.5"))
    assert not record["simulated"]
    assert [(each["class"], each["x"], each["y"]) for each in record["defects"]] == [
        ("darker_pixel", 70, 30)]
    assert usb_shim.report(oledqc)[0]["complaints"] == []
