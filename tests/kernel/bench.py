"""A guest with udev, our rule and the virtual bench on its USB; and what that bench saw."""
import json

from kernel.guest import HERE, ROOT, UNPACKED, boot

UDEV_FILES = ["rules.d/50-udev-default.rules", "rules.d/60-persistent-v4l.rules", "v4l_id"]


def boot_with_bench(folder, script, cases, modules=(), files=None):
    return boot(folder, HERE / script, cases, counted_time=True,
                modules=["vhci-hcd", "ftdi_sio", *modules], programs=["udevadm", "usbip_bench"],
                files={**{f"lib/udev/{name}": UNPACKED / "lib/udev" / name for name in UDEV_FILES},
                       **{f"stations/{path.name}": path for path in ROOT.glob("data/stations/*")},
                       "lib/udev/rules.d/60-oledqc.rules": ROOT / "data/udev/60-oledqc.rules",
                       "bench.sh": HERE / "bench.sh", **(files or {})})


def seen(case, moment="end", bridge=1):
    """The report that the script took with `bench report MOMENT.bench`."""
    return json.loads(case.text(f"{moment}.bench"))[bridge - 1]


def assert_unharmed(case, watchdog_drops=0):
    """No bench ever complained, each is off in the end, and its watchdog acted only so often."""
    for report in case.folder.glob("*.bench"):
        assert not any(each["complaints"] for each in json.loads(report.read_text())), (
            report.name, [each["complaints"] for each in json.loads(report.read_text())])
    benches = json.loads(case.text("end.bench"))
    assert not any(each["powered"] or each["trips"] for each in benches)
    assert sum(each["watchdog_drops"] for each in benches) == watchdog_drops


def records(case, status):
    """Those of the script's `oledqc run`, by serial."""
    return {record["serial"]: record for record in case.step("run", status).json}
