"""Boots Debian's kernel under QEMU, with no network, and runs cases of a shell script in it.

A case is a function of the script. It runs as root under `set -e`, in a folder of its own, which
comes back when the case ends, so mount disks elsewhere. run_case.sh has its helpers.
"""
import json
import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from kernel import initrd

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
BUILD = Path(os.environ.get("OLEDQC_BUILD", ROOT / "build")).resolve()
UNPACKED = ROOT / "build" / "guest"
# A case that hangs is ended inside the guest. This is for a kernel that does, on the busiest host.
TIMEOUT_S = 1200
# The results leave by 9p.
BASE_MODULES = ["virtio_pci", "virtio_blk", "9pnet_virtio", "9p"]
KERNEL_OPTIONS = "console=ttyS0 quiet panic=-1 oops=panic"
# These only save time. At fixed addresses, the emulator translates a program once for all its runs.
SHORTCUTS = ("norandmaps nolapic_timer no_timer_check mitigations=off cryptomgr.notests "
             "init_on_alloc=0 rodata=off")
# Without RDRAND the first random number costs seconds.
PROCESSOR = "Nehalem,+rdrand"


@dataclass
class Step:
    """What the script's `step NAME COMMAND...` kept."""
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@dataclass
class Case:
    folder: Path

    def text(self, name):
        return (self.folder / name).read_text(errors="replace")

    def step(self, name, status=0):
        """Asserts the exit status, unless that is None."""
        step = Step(int(self.text(f"{name}.status")), self.text(f"{name}.out"),
                    self.text(f"{name}.err"))
        assert status in (None, step.status), f"{name}: {step.status}\n{step.out}\n{step.err}"
        return step


@dataclass
class Guest:
    folder: Path
    trouble: str | None  # why the guest did not end in good order

    def case(self, name):
        """Fails unless both the case and the whole guest ran to their ends."""
        console = (self.folder / "console").read_text(errors="replace")
        assert not self.trouble, f"the guest {self.trouble}:\n{console[-6000:]}"
        case = Case(self.folder / "out" / name)
        assert (case.folder / "status").exists(), f"{name} never ran:\n{console[-6000:]}"
        assert case.text("status") == "0\n", f"{name} broke off:\n{case.text('log')[-6000:]}"
        return case


def find_program(name):
    folders = [BUILD, BUILD / "tests" / "kernel"]
    folders += [root / folder for root in (UNPACKED, Path("/"))
                for folder in ("sbin", "bin", "usr/sbin", "usr/bin")]
    path = shutil.which(name, path=os.pathsep.join(map(str, folders)))
    assert path, f"there is no program {name}; run scripts/test kernel"
    return Path(path)


def root_files(programs, files, modules):
    own = {f"usr/bin/{name}": find_program(name) for name in ["oledqc", *programs]}
    own.update(files)
    binaries = [path for name, path in own.items() if name.startswith("usr/bin/") or ".so" in name]
    options = dict(module.partition(" ")[::2] for module in [*BASE_MODULES, *modules])
    drivers = initrd.modules_in_order(options, UNPACKED)
    order = "".join(f"{path.name} {options.get(path.stem, '')}\n" for path in drivers)
    locale = {str(path)[1:]: path for path in Path("/usr/lib/locale/C.utf8").rglob("LC_*")
              if path.is_file()}
    return {**own, **locale, **initrd.libraries_of(binaries, UNPACKED),
            **{f"modules/{path.name}": path for path in drivers},
            "modules/order": order,
            "bin/busybox": UNPACKED / "bin" / "busybox",
            "init": HERE / "init.sh", "run_case": HERE / "run_case.sh"}


def qemu_command(disks, counted_time):
    command = ["qemu-system-x86_64", "-accel", "tcg", "-cpu", PROCESSOR, "-m", "1024",
               "-nodefaults", "-no-user-config", "-nic", "none", "-display", "none", "-no-reboot",
               "-kernel", UNPACKED / "vmlinux", "-initrd", "initrd",
               "-append", f"{KERNEL_OPTIONS} {SHORTCUTS}", "-serial", "file:console",
               "-virtfs", "local,path=out,mount_tag=out,security_model=none"]
    for disk in disks:
        path = str(disk).replace(",", ",,")
        command += ["-drive", f"file={path},format=raw,if=virtio,cache=unsafe"]
    return command + (["-icount", "shift=0,sleep=off"] if counted_time else [])


def run_qemu(folder, command, timeout_s):
    """Returns what went wrong, if anything."""
    try:
        done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True,
                              text=True, timeout=timeout_s)
    except subprocess.TimeoutExpired:
        return f"hung for {timeout_s} s"
    if done.returncode != 0:
        return f"lost its emulator: {done.stderr}"
    console = (folder / "console").read_text(errors="replace")
    if re.search("Kernel panic|Oops|BUG:", console):
        return "crashed"
    return None if "All cases have run." in console else "stopped early"


def boot(folder, script, cases, *, modules=(), programs=(), files=None, disks=(),
         counted_time=False, timeout_s=TIMEOUT_S):
    """Runs the functions `cases` of the file `script`, after its `set_up` if it has one.

    folder        an empty one, for the results and the console's text
    modules       kernel modules to load with those that they depend on, each as "NAME [OPTION...]"
    programs      to put in /usr/bin beside oledqc: from the build, build/guest or this computer
    files         {path in the guest, without the first slash: a Path here, or text}
    disks         raw images, which appear as /dev/vda, /dev/vdb and so on
    counted_time  the guest's clock counts instructions and skips idle time, so that the host's
                  speed cannot matter. Not for use with disks: the clock races while they work.
    """
    assert (UNPACKED / "packages").exists(), "run scripts/fetch-guest"
    (folder / "out").mkdir()
    (folder / "console").touch()
    initrd.write(folder / "initrd", {**root_files(programs, files or {}, modules),
                                     "script": script, "cases": "\n".join(cases),
                                     "case_limit_s": "60" if counted_time else "600"})
    trouble = run_qemu(folder, qemu_command(disks, counted_time), timeout_s)
    (folder / "initrd").unlink()
    return Guest(folder, trouble)
