"""The virtual cameras and the faults that only a camera meets, at the command line."""
import pytest

MODULE = ("--module", "UT-0206-P05")


def unit(oledqc, *faults, flags=(), status=None):
    specs = [word for fault in faults for word in ("--fault", fault)]
    return oledqc.json("test", *MODULE, "--serial", "A1", *specs, *flags, status=status)


def shipped(oledqc, name):
    return "--station", oledqc.root / "data" / "stations" / f"virtual-{name}.ini"


def station(oledqc, text):
    (oledqc.folder / "station.ini").write_text(text)
    return "--station", "station.ini"


@pytest.mark.parametrize("fault, kind, x, y", [
    ("dim_row=20", "non_uniform", None, 20),
    ("bright_row=41", "non_uniform", None, 41),
    ("dim_column=90", "non_uniform", 90, None),
    ("bright_column=3", "non_uniform", 3, None),
    ("bright_pixel=70,30", "pixel_short", 70, 30),
    ("glow_pixel=70,30", "pixel_short", 70, 30),
    ("glow_row=9", "pixel_short", None, 9),
    ("glow_column=99", "pixel_short", 99, None),
    ("dim_cluster=50,40", "non_uniform", 50, 40),
    ("burn_in=60,30", "non_uniform", 60, 30),
    ("flicker_row=33", "missing_line", None, 33),
])
def test_faint_fault_is_found_in_its_place(oledqc, fault, kind, x, y):
    defect, = unit(oledqc, fault, status=1)["defects"]
    assert defect["class"] == kind
    assert (defect.get("x"), defect.get("y")) == pytest.approx((x, y), abs=2 * ("burn" in fault))


@pytest.mark.parametrize("fault, verdict, cause", [
    ("shrunk_edge", "fail", None),
    ("droop=0.25", "pass", None),
    ("blur=0.25", "pass", None),
    ("moved=0.5", "pass", None),
    ("moved=4", "error", "moved"),
    ("second_panel", "error", "two_panels"),
    ("camera_unplug=600ms", "error", "camera"),
])
def test_condition_is_judged_or_refused(oledqc, fault, verdict, cause):
    record = unit(oledqc, fault)
    assert (record["verdict"], record.get("cause")) == (verdict, cause), record.get("message")


def test_turned_panel_needs_the_rotation(oledqc):
    test = ("test", "--module", "HG-7240HW04216P01", "--serial", "A1", "--fault", "turned")
    assert oledqc.json(*test, status=3)["cause"] == "rotated"
    flags = station(oledqc, "[camera]\nrotation = 90\n")
    defect, = oledqc.json(*test, *flags, "--fault", "dim_pixel=60,7,0.3", status=1)["defects"]
    assert (defect["x"], defect["y"]) == (60, 7)


@pytest.mark.parametrize("spec, words", [
    ("dirt=128,3", "column must be a whole number from 0 to 127"),
    ("dim_row", "needs the row"),
    ("dim_row=3,0.5,1", "too many"),
    ("turned=1", "takes no value"),
    ("camera_lag=2s", "lag must be"),
])
def test_bad_spec_says_why(oledqc, spec, words):
    done = oledqc.run("test", *MODULE, "--serial", "A1", "--fault", spec, status=2)
    assert words in done.stderr


@pytest.mark.parametrize("bus, fast_ms", [("spi4", 850), ("i2c", 883)])
def test_slowest_module_keeps_to_its_bench_time(oledqc, bus, fast_ms):
    assert unit(oledqc, flags=("--bus", bus), status=0)["bench_ms"] <= 1200
    fast = unit(oledqc, flags=("--bus", bus, *shipped(oledqc, "fast-camera")), status=0)
    assert fast["bench_ms"] <= fast_ms
    assert {each["result"] for each in fast["measurements"]} <= {"pass", "recorded"}


def test_all_off_by_the_inverse_command_shows_a_glow(oledqc):
    defect, = unit(oledqc, "glow_pixel=70,30", flags=("--bus", "i2c"), status=1)["defects"]
    assert (defect["class"], defect["x"], defect["y"]) == ("pixel_short", 70, 30)


def test_webcam_works_with_no_settings_and_lists_its_modes(oledqc):
    record = unit(oledqc, "missing_row=12", flags=shipped(oledqc, "webcam"), status=1)
    assert [(each["class"], each["y"]) for each in record["defects"]] == [("missing_line", 12)]
    flags = station(oledqc, "[camera]\nmodel = webcam\nformat = raw\nframe_rate = 30 Hz\n"
                    "width = 1280\n")
    assert "mjpeg 1280x720 at 30 Hz" in unit(oledqc, flags=flags, status=3)["message"]
    assert "mjpeg 1280x720 at 30 Hz" in oledqc.run("doctor", *flags, status=None).stdout


def test_set_up_reports_what_it_measured_and_holds_the_file_to_it(oledqc):
    found = oledqc.json("camera", "setup", *MODULE, "--fault", "camera_linear")
    assert (found["tone_curve"], found["frame_rate_hz"]) == ("linear", 30)
    assert found["latency_s"] == pytest.approx(0.045, abs=0.004)
    assert unit(oledqc, "camera_linear")["verdict"] == "pass"
    flags = station(oledqc, "[camera]\ntone_curve = linear\n")
    assert "show srgb" in oledqc.run("camera", "setup", *MODULE, *flags, status=3).stderr
