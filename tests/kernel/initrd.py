"""Packs a guest's whole root file system: programs, their libraries and kernel modules."""
import re
import stat
import subprocess
from pathlib import Path, PurePosixPath

LIBRARIES = "lib/x86_64-linux-gnu"


def libraries_of(binaries, unpacked):
    """The shared libraries that these need, as {path in the guest: path here}."""
    folders = f"{unpacked / LIBRARIES}:{unpacked / 'usr' / LIBRARIES}"
    listing = subprocess.run(["/usr/bin/ldd", *binaries], env={"LD_LIBRARY_PATH": folders},
                             capture_output=True, text=True).stdout
    assert "not found" not in listing, listing
    found = {f"{LIBRARIES}/{name}": Path(path)
             for name, path in re.findall(r"^\t(\S+) => (.+) \(0x", listing, re.MULTILINE)}
    return {**found, "lib64/ld-linux-x86-64.so.2": Path("/lib64/ld-linux-x86-64.so.2")}


def modules_in_order(names, unpacked):
    """The files of these kernel modules, each after those that it depends on."""
    files = {path.stem.replace("-", "_"): path for path in unpacked.glob("lib/modules/**/*.ko")}
    ordered = []

    def add(name):
        path = files[name.replace("-", "_")]
        if path not in ordered:
            needs = re.search(rb"\0depends=([\w,-]*)\0", path.read_bytes())[1].decode()
            for need in filter(None, needs.split(",")):
                add(need)
            ordered.append(path)

    for name in names:
        add(name)
    return ordered


def write_entry(archive, name, mode, data=b""):
    """One member of a cpio archive, in the "newc" format."""
    path = f"{name}\0".encode()
    fields = [0, mode, 0, 0, 1, 0, len(data), 0, 0, 0, 0, len(path), 0]
    for part in b"070701" + b"".join(b"%08X" % field for field in fields) + path, data:
        archive.write(part)
        archive.write(bytes(-len(part) % 4))


def write(path, files):
    """`files` maps each path in the guest to a file here, or to its text."""
    folders = {str(folder) for name in files for folder in PurePosixPath(name).parents}
    with open(path, "wb") as archive:
        for folder in sorted(folders):
            write_entry(archive, folder, stat.S_IFDIR | 0o755)
        for name, source in files.items():
            data = source.encode() if isinstance(source, str) else source.read_bytes()
            write_entry(archive, name, stat.S_IFREG | 0o755, data)
        write_entry(archive, "TRAILER!!!", 0)
