"""Drives a virtual module with luma.oled over pyftdi, with the shim in place of libusb.

Standard input: {"controller", "bus", "hertz", "size" (optional), "frames": [rows of "#" and "."]}.
Standard output: the shim's report on the bridge after opening, power-up and each frame.
"""
import ctypes
import json
import sys

import luma.oled.device
import usb.backend.libusb1
from luma.core.interface import serial
from PIL import Image

LIGHT_DELAY_NS = 100_000_000


def picture(rows):
    image = Image.new("1", (len(rows[0]), len(rows)))
    image.putdata([255 * (pixel == "#") for row in rows for pixel in row])
    return image


def connect(job):
    if job["bus"] == "spi4":
        return serial.ftdi_spi(bus_speed_hz=job["hertz"], gpio_DC=4, gpio_RST=5)
    port = serial.ftdi_i2c()
    # luma.oled has no setting for the I2C clock, and pyftdi's own is 100 kHz.
    controller = port._bus._controller
    controller.terminate()
    controller.configure("ftdi://::/1", frequency=job["hertz"])
    return port


def main(shim_path):
    if not usb.backend.libusb1.get_backend(find_library=lambda name: shim_path):
        sys.exit("pyusb refused the shim; PYUSB_DEBUG=error says why")
    shim = ctypes.CDLL(shim_path)
    shim.oledqc_shim_report.restype = ctypes.c_char_p

    def report():
        return json.loads(shim.oledqc_shim_report())[0]

    job = json.load(sys.stdin)
    port = connect(job)
    opened = report()
    display = getattr(luma.oled.device, job["controller"])(port, **job.get("size", {}))
    shim.oledqc_shim_sleep(ctypes.c_int64(LIGHT_DELAY_NS))
    powered = report()
    frames = []
    for rows in job["frames"]:
        display.display(picture(rows))
        # A write returns before its bytes reach the pins, so wait for an answer from behind them.
        if job["bus"] == "spi4":
            port._spi._controller.get_gpio().read()
        frames.append(report())
    json.dump({"opened": opened, "powered": powered, "frames": frames}, sys.stdout)


if __name__ == "__main__":
    main(sys.argv[1])
