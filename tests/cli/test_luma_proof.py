"""Somebody else's driver works the virtual bridge and controllers: luma.oled over pyftdi."""
import json
import random
import subprocess
import sys

import pytest
import usb_shim


def noise(seed, height=64):
    dice = random.Random(seed)
    return ["".join(dice.choices("#.", k=128)) for _ in range(height)]


def show(oledqc, bridge, **job):
    done = subprocess.run(
        [sys.executable, oledqc.root / "tests/usb_shim/luma_peer.py", usb_shim.library(oledqc)],
        # pyftdi pads its I2C edges on the assumption that a pin command takes 500 ns.
        env=usb_shim.for_python(oledqc, f"starter gpio_ns=500 bus={job['bus']} {bridge}"),
        input=json.dumps(job), capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def complaints(seen):
    return [line for part in (seen["opened"], seen["powered"], *seen["frames"])
            for line in part["complaints"]]


@pytest.mark.parametrize("module, controller, bus, hertz, expected", [
    ("UT-0206-P05", "ssd1306", "spi4", 10_000_000, []),
    ("UT-0206-P05", "ssd1306", "i2c", 400_000, []),
    # luma.oled does send the SH1106 commands that only the SSD1306 has.
    ("OED130-12864W003-C16", "sh1106", "spi4", 3_750_000,
     ["command: the SH1106 has no command 20"]),
    ("UT-0206-P05 fault=controller=sh1106", "sh1106", "i2c", 400_000, []),
])
def test_the_glass_shows_what_luma_sent(oledqc, module, controller, bus, hertz, expected):
    frames = [noise(1), noise(2)]
    seen = show(oledqc, f"module={module}", controller=controller, bus=bus, hertz=hertz,
                frames=frames)
    assert set("".join(seen["powered"]["picture"])) == {"."}
    assert [frame["picture"] for frame in seen["frames"]] == frames
    assert complaints(seen) == expected


@pytest.mark.parametrize("module, controller, height, turned, expected", [
    # luma.oled treats the SSD1309 as an SSD1306, pump command and all.
    ("CARRIER-SSD1309-128X64", "ssd1309", 64, False, ["command: the SSD1309 has no command 8D"]),
    ("CARRIER-SSD1306-128X32", "ssd1306", 32, False, []),
    ("UT-0206-P05 fault=controller=ch1116", "sh1106", 64, False, []),
    # Its SH1106 driver works a square SH1107, with both mirrors on.
    ("CARRIER-SH1107-128X128", "sh1106", 128, True,
     ["command: the SH1107 has no command 40", "command: the pump ran against an external VCC"]),
])
def test_so_do_the_other_controllers(oledqc, module, controller, height, turned, expected):
    frame = noise(1, height)
    supply = "external" if "SSD1309" in module or "SH1107" in module else "pump"
    seen = show(oledqc, f"module={module} supply={supply}", controller=controller, bus="i2c",
                hertz=400_000, size={"height": height}, frames=[frame])
    assert seen["frames"][0]["picture"] == ([row[::-1] for row in frame[::-1]] if turned else frame)
    assert complaints(seen) == expected


def test_the_wrong_driver_does_not(oledqc):
    seen = show(oledqc, "module=OED130-12864W003-C16", controller="ssd1306", bus="spi4",
                hertz=12_000_000, frames=[noise(1)])
    assert seen["frames"][0]["picture"] != noise(1)
    assert any("SPI clock cycle" in line for line in complaints(seen))
    assert any("has no command" in line for line in complaints(seen))


def test_the_shim_stands_in_for_all_that_libftdi1_imports(oledqc):
    def symbols(path, which):
        listing = subprocess.check_output(["nm", "-D", which, path], text=True)
        return {word for word in listing.split() if word.startswith("libusb_")}

    folder = subprocess.check_output(["pkg-config", "--variable=libdir", "libftdi1"], text=True)
    imported = symbols(f"{folder.strip()}/libftdi1.so", "--undefined-only")
    assert len(imported) >= 28
    assert imported <= symbols(usb_shim.library(oledqc), "--defined-only")
