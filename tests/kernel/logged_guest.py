"""What the tests of power cuts and of the stick have in common."""
import socket
import subprocess
from pathlib import Path

from kernel.guest import HERE, UNPACKED, boot, find_program

SMALL = ["--module", "HG-7240HW04216P01", "--sequence", "quick.ini"]
QUICK = "[sequence]\nname = quick\n[contact]\n[power_up]\n[currents]\n"


def tool(name, *args, statuses=(0,)):
    done = subprocess.run([find_program(name), *map(str, args)], capture_output=True, text=True,
                          env={"LANG": "C.UTF-8"})
    assert done.returncode in statuses, f"{name}: {done.stdout}{done.stderr}"
    return done


def boot_logged(folder, script, disks, modules, files):
    """`disks` maps each case to its LoggedDisk, whose number the script finds in $disk_CASE.

    The guest has this computer's name and id, so that what it leaves is found here as after a
    restart.
    """
    machine_id = Path("/etc/machine-id")
    numbers = "".join(f"disk_{case}={number}\n" for number, case in enumerate(disks))
    name = f"hostname '{socket.gethostname()}'\n"
    files = {"etc/machine-id": machine_id if machine_id.exists() else "", "quick.ini": QUICK,
             "usr/lib/libeatmydata.so": UNPACKED / "usr/lib/x86_64-linux-gnu/libeatmydata.so",
             **files}
    return boot(folder, numbers + name + (HERE / "logged_disk.sh").read_text() + script,
                list(disks), modules=["dm-log-writes", *modules], programs=["dmsetup"],
                files=files, disks=[path for disk in disks.values() for path in disk.for_guest()])
