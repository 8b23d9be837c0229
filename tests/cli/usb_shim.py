"""Environments that put the virtual bench behind the libusb functions."""
import json
import re
import subprocess

import pytest

# There is no camera behind libusb, so this is the default sequence less its patterns.
SEQUENCE = """[sequence]
name = electrical
[contact]
stop_on_fail = yes
[power_up]
stop_on_fail = yes
[ram]
[voltages]
[currents]
[sleep_currents]
[power_down]
"""


def library(oledqc):
    return oledqc.build / "tests" / "usb_shim" / "libusb_shim.so"


def sanitizer_runtimes(oledqc):
    """A sanitized shim needs these loaded before anything else."""
    needed = subprocess.run(["ldd", library(oledqc)], capture_output=True, text=True, check=True)
    return re.findall(r"=> (\S*/lib[at]san\.so\S*)", needed.stdout)


def preloaded(oledqc, bridges):
    """For oledqc.run(env=...). docs/reference/virtual-bench.md describes `bridges`."""
    # LD_PRELOAD cannot hold a path with a space, and the loader would go on to the real libusb.
    link = oledqc.folder / "usb_shim.so"
    if not link.exists():
        link.symlink_to(library(oledqc))
    return {"LD_PRELOAD": " ".join([*sanitizer_runtimes(oledqc), f"./{link.name}"]),
            "OLEDQC_SHIM_BRIDGES": bridges,
            "OLEDQC_SHIM_REPORT": str(oledqc.folder / "shim.json")}


def report(oledqc):
    """What each bridge saw in the last preloaded run."""
    return json.loads((oledqc.folder / "shim.json").read_text())


def for_python(oledqc, bridges):
    runtimes = sanitizer_runtimes(oledqc)
    if any("tsan" in path for path in runtimes):
        pytest.skip("Python does not run under ThreadSanitizer")
    return {**oledqc.env, "LD_PRELOAD": " ".join(runtimes), "ASAN_OPTIONS": "detect_leaks=0",
            "OLEDQC_SHIM_BRIDGES": bridges, "OLEDQC_SHIM_CLOCK": "virtual"}
