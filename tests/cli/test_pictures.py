"""`patterns`, `inspect` and `compare`."""
import csv
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from optics_second_camera import try_unit, write_two_colour_profile
from second_camera import Camera, Dirt, Rig, corners
from second_flaws import FLAWS

SMALL, WIDE = "HG-7240HW04216P01", "UT-0206-P05"
NAMES = ["all_on", "all_off", "checker", "checker_inverse", "marker"]


def bitmaps(oledqc, module=SMALL):
    listing = oledqc.json("patterns", "--module", module, "--out", "patterns")["patterns"]
    return {each["name"]: np.array(Image.open(oledqc.folder / each["file"])) / 255
            for each in listing}


def photograph(light, **camera):
    return Rig(light.shape, Camera(**camera)).photograph(light)


def shoot(oledqc, fault=lambda light: None, ending="png", **camera):
    folder = oledqc.folder / "unit"
    folder.mkdir()
    for seed, (name, light) in enumerate(bitmaps(oledqc).items()):
        fault(light)
        photograph(light, seed=seed, **camera).save(folder / f"{name}.{ending}", quality=85)
    return folder


def found(result):
    return sorted((each["class"], each.get("x"), each.get("y")) for each in result["defects"])


def inspect(oledqc, *more, status):
    return oledqc.json("inspect", "--module", SMALL, "unit", *more, status=status)


def test_patterns_have_the_panels_size_and_only_black_and_white(oledqc):
    patterns = bitmaps(oledqc, WIDE)
    assert list(patterns) == NAMES
    assert all(each.shape == (64, 128) and set(each.flat) <= {0, 1} for each in patterns.values())
    assert patterns["all_on"].all() and not patterns["all_off"].any()
    assert (patterns["checker"] + patterns["checker_inverse"] == 1).all()


def test_good_unit_passes_and_is_located(oledqc):
    shoot(oledqc)
    result = inspect(oledqc, status=0)
    assert (result["verdict"], result["defects"]) == ("pass", [])
    assert result["uniformity"] > 0.9 and result["analysis_ms"] > 0
    assert np.abs(result["corners"] - corners((40, 72), Camera())).max() < 0.5
    assert oledqc.run("inspect", "--module", SMALL, "unit").stdout.startswith("PASS")


def test_faults_are_named_in_blue_jpegs_with_evidence(oledqc):
    def fault(light):
        light[0] = 0
        light[39, 71] *= 0.5
        light[20, 0] = 1

    shoot(oledqc, fault, "jpg", colour=(0.1, 0.5, 1))
    result = inspect(oledqc, "--annotate", "marked.png", "--map", "map.png", status=1)
    assert found(result) == [("darker_pixel", 71, 39), ("missing_line", None, 0),
                             ("pixel_short", 0, 20)]
    assert Image.open(oledqc.folder / "marked.png").width == (72 + 12) * 8
    luminance = np.array(Image.open(oledqc.folder / "map.png")) / 200
    assert luminance[39, 71] == pytest.approx(0.5, abs=0.1) and luminance[0].max() < 0.15


@pytest.mark.parametrize("stuck", [0, 0.4])
def test_hot_sites_of_a_colour_sensor_neither_fail_a_unit_nor_hide_a_pixel(oledqc, stuck):
    rig = Rig((40, 72), Camera(pitch=5, blur=0.25, exposure=0.35, colour=(0.08, 0.45, 1),
                               bayer=True, electrons=8000, hot_pixels=100))
    (oledqc.folder / "unit").mkdir()
    for name, light in bitmaps(oledqc).items():
        light[9, 30] = max(light[9, 30], stuck)
        rig.photograph(light).save(oledqc.folder / "unit" / f"{name}.png")
    result = inspect(oledqc, status=1 if stuck else 0)
    assert found(result) == ([("pixel_short", 30, 9)] if stuck else [])


@pytest.mark.parametrize("seed", range(len(FLAWS)), ids=[flaw.__name__ for flaw in FLAWS])
def test_each_flaw_is_named_through_a_random_camera(oledqc, seed):
    _, outcome, description = try_unit(oledqc.path, seed, True, oledqc.folder, [SMALL], False)
    assert outcome == "exact", description


def test_other_kinds_of_png_are_read(oledqc):
    folder = shoot(oledqc)
    Image.open(folder / "all_on.png").convert("RGBA").save(folder / "all_on.png")
    Image.open(folder / "marker.png").convert("P").save(folder / "marker.png")
    deep = np.array(Image.open(folder / "checker.png")).astype("i4") * 257
    Image.fromarray(deep).save(folder / "checker.png")
    assert inspect(oledqc, status=0)["verdict"] == "pass"


def test_clipped_or_missing_pictures_are_errors(oledqc):
    folder = shoot(oledqc, exposure=2)
    result = inspect(oledqc, status=3)
    assert result["verdict"] == "error" and "exposure" in result["error"]
    (folder / "checker.png").unlink()
    result = inspect(oledqc, status=3)
    assert result["verdict"] == "error" and "checker.png" in result["error"]


def test_bad_files_give_no_verdict(oledqc):
    path = shoot(oledqc) / "marker.png"
    whole = path.read_bytes()
    for spoil, words in [(lambda: path.write_bytes(whole[:len(whole) // 2]), "cut short"),
                         (lambda: path.write_bytes(b""), "empty"),
                         (lambda: Image.new("1", (9000, 9000)).save(path), "50 megapixels"),
                         (lambda: path.with_suffix(".JPG").write_bytes(whole), "remove one")]:
        spoil()
        result = inspect(oledqc, status=2)
        assert "verdict" not in result and words in result["error"] and "marker" in result["error"]


def compare(oledqc, module, bitmap, rough, photo, status):
    return oledqc.json("compare", "--module", module, "--showing", bitmap, "--corners",
                       ",".join(map(str, np.ravel(rough))), photo, status=status)


def four_pixels_off(exact, pitch, seed):
    angles = np.random.default_rng(seed).uniform(0, 2 * np.pi, 4)
    return exact + 4 * pitch * np.stack([np.cos(angles), np.sin(angles)], 1)


@pytest.mark.parametrize("degrees, exposure", [(130, 0.7), (-90, 2.5)])
def test_compare_at_any_rotation_clipped_or_not(oledqc, degrees, exposure):
    light = bitmaps(oledqc)["marker"]
    light[22, np.flatnonzero(light[22])] = 0
    light[2, 11] = 1
    camera = Camera((320, 320), 3, degrees, exposure=exposure)
    Rig(light.shape, camera).photograph(light).save(oledqc.folder / "photo.png")
    exact = corners(light.shape, camera)
    result = compare(oledqc, SMALL, "patterns/marker.png", four_pixels_off(exact, 3, 1),
                     "photo.png", 1)
    assert found(result) == [("missing_line", None, 22), ("pixel_short", 11, 2)]
    assert np.abs(result["corners"] - exact).max() < 1.5


def test_compare_tells_dark_from_wrong_and_refuses_bad_input(oledqc):
    marker = bitmaps(oledqc)["marker"]
    exact = corners((40, 72), Camera())
    for light, name in [(0 * marker, "no_display"), (marker[:, ::-1], "wrong_display")]:
        photograph(light).save(oledqc.folder / "photo.png")
        result = compare(oledqc, SMALL, "patterns/marker.png", exact, "photo.png", 1)
        assert found(result) == [(name, None, None)]
    for module, bitmap, rough, words in [(WIDE, "marker", exact, "128 x 64"),
                                         (SMALL, "all_off", exact, "lights 0"),
                                         (SMALL, "marker", exact[::-1], "clockwise"),
                                         (SMALL, "marker", exact[:3], "eight"),
                                         (SMALL, "marker", exact * np.nan, "nan")]:
        result = compare(oledqc, module, f"patterns/{bitmap}.png", rough, "photo.png", 2)
        assert words in result["error"]


def compare_real(oledqc, reference, name, status, bitmap=None):
    folder = reference / "photos"
    with open(folder / "index.csv") as index:
        row = next(each for each in csv.DictReader(index) if each["file"].startswith(name + "."))
    exact = np.array([[float(row[f"{corner}_{axis}"]) for axis in "xy"]
                      for corner in ("tl", "tr", "br", "bl")])
    return compare(oledqc, WIDE, bitmap or folder / f"{name}.shown.png",
                   four_pixels_off(exact, float(row["cam_px_per_pixel"]), 2),
                   folder / row["file"], status)


def test_real_good_modules(oledqc, reference):
    assert compare_real(oledqc, reference, "oshw_tux", 0)["mismatched_pixels"] == 0
    # The tip of the logo's lowest tooth is dark in this photograph.
    result = compare_real(oledqc, reference, "sh1106_rust_logo", 1)
    assert result["mismatched_pixels"] == 2
    assert found(result) == [("darker_pixel", 63, 63), ("darker_pixel", 64, 63)]


@pytest.mark.parametrize("name", ["flag_blotch", "halffill_add_blotch", "halffill_sub_blotch"])
def test_real_blotch_is_located(oledqc, reference, name):
    result = compare_real(oledqc, reference, name, 1)
    [(kind, x, y)] = found(result)
    assert kind == "non_uniform" and 54 <= x <= 68 and y >= 59
    assert result["mismatched_pixels"] <= 80


def test_real_wrong_driver_and_coarse_photographs(oledqc, reference):
    bitmaps(oledqc, WIDE)
    for name in ("all_on", "checker"):
        result = compare_real(oledqc, reference, "sh1106_wrong_driver", 1, f"patterns/{name}.png")
        assert found(result) == [("wrong_display", None, None)]
    assert "too coarse" in compare_real(oledqc, reference, "fonts_undersampled", 3)["error"]


def shoot_dirty(oledqc, dirt, fault=lambda light: None):
    rig = Rig((40, 72), Camera(), dirt)
    folder = oledqc.folder / "unit"
    folder.mkdir()
    for name, light in bitmaps(oledqc).items():
        fault(light)
        rig.photograph(light).save(folder / f"{name}.png")
    rig.side_lit().save(folder / "glass.jpg", quality=90)
    return folder


def test_dirt_gives_no_verdict_and_is_sized(oledqc):
    folder = shoot_dirty(oledqc, [Dirt(20, 10, 2.4, 1.6), Dirt(50, 25, 14, 0.6, 30, True, 0.05)])
    result = inspect(oledqc, "--annotate", "lit.png", "--annotate-glass", "glass.png", status=3)
    assert (result["verdict"], result["cause"], result["defects"]) == ("error", "dirt", [])
    assert "clean it and test again" in result["error"] and result["under_dirt"]["defects"]
    line, spot = result["glass"]
    assert [(each["kind"], each["x"], each["y"]) for each in (line, spot)] == [
        ("line", 50, 25), ("spot", 20, 10)]
    camera_pixel = 0.128 / Camera().pitch
    assert line["size_mm"] == pytest.approx([14 * 0.128, 0.6 * 0.128], abs=camera_pixel)
    assert spot["size_mm"] == pytest.approx([2.4 * 0.128, 1.6 * 0.128], abs=camera_pixel)
    assert (oledqc.folder / "lit.png").exists() and (oledqc.folder / "glass.png").exists()
    (folder / "glass.jpg").unlink()
    assert "dirt can't be ruled out" in inspect(oledqc, status=1)["note"]
    assert "glass.png" in inspect(oledqc, "--annotate-glass", "glass.png", status=2)["error"]


def test_a_fault_beside_dirt_fails_with_its_contrast(oledqc):
    def fault(light):
        light[30] *= 1.2

    shoot_dirty(oledqc, [Dirt(20, 10, 2, 2)], fault)
    result = inspect(oledqc, status=1)
    assert found(result) == [("non_uniform", None, 30)] and "note" not in result
    assert result["defects"][0]["contrast"] == pytest.approx(0.2, abs=0.03)


def test_second_and_turned_panels_need_a_region_and_a_rotation(oledqc):
    for path in shoot(oledqc).iterdir():
        turned = np.rot90(np.array(Image.open(path)), -1)
        Image.fromarray(np.hstack([turned, turned])).save(path)
    assert inspect(oledqc, "--region", "300,0,300,480", status=3)["cause"] == "rotated"
    assert inspect(oledqc, "--rotation", "90", status=3)["cause"] == "two_panels"
    result = inspect(oledqc, "--rotation", "90", "--region", "300,0,300,480", status=0)
    assert min(x for x, _ in result["corners"]) > 300
    (oledqc.folder / "view.ini").write_text("[camera]\nregion = 0, 0, 300, 480\nrotation = 90\n")
    assert max(x for x, _ in inspect(oledqc, "--station", "view.ini", status=0)["corners"]) < 300
    assert "0, 90, 180 or 270" in inspect(oledqc, "--rotation", "45", status=2)["error"]
    assert "WIDTH, HEIGHT" in inspect(oledqc, "--region", "1,2,3", status=2)["error"]


def test_two_colour_profile_needs_its_split(oledqc):
    path = Path(write_two_colour_profile(SMALL, 1, oledqc.folder))
    text = path.read_text()
    for spoilt, words in [(text.replace("split_gap = 1", ""), "split_gap"),
                          (text.replace("split_row = 16", "split_row = 39"), "split_row"),
                          (text.replace("yellow/blue", "blue"), "two colours")]:
        path.write_text(spoilt)
        assert words in oledqc.json("modules", path, status=2)["error"]
