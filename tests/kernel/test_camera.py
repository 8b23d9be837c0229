"""The real v4l2src, on a UVC camera behind uvcvideo and on the kernel's vivid. See camera.sh."""
import json
from pathlib import Path

import pytest
from PIL import Image, ImageChops, ImageStat

from kernel.bench import assert_unharmed, boot_with_bench, records, seen
from kernel.initrd import LIBRARIES

PLUGINS = Path("/usr") / LIBRARIES / "gstreamer-1.0"
FONTS = "<fontconfig><dir>/fonts</dir><cachedir>/tmp</cachedir></fontconfig>"


@pytest.fixture(scope="module")
def guest(tmp_path_factory, cases):
    files = {f"plugins/{name}": PLUGINS / name
             for name in ("libgstapp.so", "libgstcoreelements.so", "libgstvideo4linux2.so")}
    # A failed unit's picture has a caption.
    files["etc/fonts/fonts.conf"] = FONTS
    files["fonts/sans.ttf"] = Path("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf")
    return boot_with_bench(tmp_path_factory.mktemp("camera"), "camera.sh", cases, files=files,
                           modules=["uvcvideo", "vivid node_types=1 vid_cap_nr=9"])


def controls(case):
    """As they stand in the camera, which the kernel's cache cannot hide."""
    return json.loads(case.text("controls.json"))


def test_whole_units(case):
    units = records(case, 3)
    assert (units["good"]["verdict"], units["good"]["simulated"]) == ("pass", False)
    assert {step["name"]: step["result"] for step in units["good"]["steps"]}["patterns"] == "pass"
    assert units["bad"]["verdict"] == "fail"
    defect, = units["bad"]["defects"]
    assert (defect["class"], defect["y"]) == ("missing_line", 12)
    assert_unharmed(case)


def test_whole_units__set_up_needs_no_settings(case):
    found = case.step("setup").json
    assert (found["width"], found["height"], found["tone_curve"]) == (832, 480, "srgb")
    assert found["frame_rate_hz"] == pytest.approx(30, rel=0.02)
    assert found["true_exposure_s"] == pytest.approx(0.033, rel=0.14)
    # The camera sends a frame 45 ms after its exposure, and then has yet to draw it.
    assert 0.045 <= found["latency_s"] <= 0.1
    assert {"exposure_mode": 1, "exposure": 333, "focus_auto": 0, "white_auto": 0,
            "contrast": 50}.items() <= controls(case).items()


def test_whole_units__a_second_station_is_refused_and_moves_no_lens(case):
    assert "is in use: close the other program" in case.step("second", 3).out
    assert controls(case)["focus"] == 0
    assert seen(case, bridge=2)["power_ups"] == 0


def test_whole_units__the_camera_returns_as_another_node(case):
    case.step("held")
    case.step("let_go")
    assert case.step("node").out != "/dev/video0\n"
    assert records(case, 3)["bad"]["cause"] is None


def test_whole_units__a_camera_pulled_in_mid_test_is_a_station_error(case):
    pulled = records(case, 3)["pulled"]
    assert (pulled["verdict"], pulled["cause"]) == ("error", "camera")
    assert "has stopped" in pulled["message"] and "cable" in pulled["message"]


def test_vivid(case):
    """It shows colour bars, and has no exposure to set."""
    camera, = [each for each in case.step("doctor").json["checks"] if each["name"] == "camera"]
    assert "1280x720" in camera["finding"] and "cannot see whether" in camera["finding"]
    assert case.step("test", 3).json["verdict"] == "error"
    assert seen(case)["power_ups"] == 1
    assert_unharmed(case)


def test_colour(case):
    """The same checkerboard, as YUYV and as MJPEG."""
    for name in "raw", "mjpeg":
        found = case.step(name).json
        assert (found["width"], found["height"]) == (832, 480)
        assert found["pitch"] == pytest.approx(9, rel=0.03)
    raw, mjpeg = (Image.open(case.folder / f"{name}.png") for name in ("raw", "mjpeg"))
    assert raw.mode == mjpeg.mode == "RGB"
    assert 0 < max(ImageStat.Stat(ImageChops.difference(raw, mjpeg)).mean) < 5
    assert_unharmed(case)


def test_colour__focus_goes_to_the_nearest_step(case):
    assert controls(case)["focus"] == 125
    assert "give a value from 0 to 250" in case.step("far", 3).err


@pytest.mark.parametrize("step, cure", [
    ("absent", "plug the camera in"),
    ("stubborn", "it has stayed automatic: fit a camera with manual controls"),
    ("denied", "add this user to the group video"),
    ("metadata", "take a name that ends in index0"),
    ("mode", "choose from raw 832x480 at 30 Hz, raw 640x480 at 30 Hz"),
    ("pipeline", "correct the pipeline"),
])
def test_cures(case, step, cure):
    answer = " ".join(case.step(step, 3).out.split())
    assert cure in answer and "Next Do what the message says" in answer
    assert seen(case)["power_ups"] == 0
    assert_unharmed(case)


def test_lying_camera(case):
    """Its controls read back as they were set, and its gain goes on following the light."""
    assert "automatic, whatever it reports" in case.step("setup", 3).err
    assert "set_up" not in [each["state"] for each in case.step("state").json]
    assert_unharmed(case)
