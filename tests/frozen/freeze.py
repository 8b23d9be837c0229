#!/usr/bin/python3
"""Freezes a release: makes tests/frozen/VERSION with the programs in BUILD_FOLDER."""
import argparse
import json
import lzma
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path[0] = str(Path(__file__).resolve().parent.parent)
from frozen.desk import MAIN, OTHER, SMALL, Desk, Release  # noqa: E402
from frozen.history import receiver, store_everything, write_ini_files  # noqa: E402
from frozen.plant_history import freeze_plant  # noqa: E402

HOST = "bench"
REFUSED = 2
EXPORTS = {"json": "json", "csv": "csv", "b2mml": "xml", "b2mml-lot": "lot.xml", "cfx": "cfx.json"}


def keep_databases(release, out):
    """Puts each backup in its database's place, so that the answers come from what is kept."""
    for path in sorted(release.folder.glob("*.db")):
        release.ask("backup", "copy", "--db", path.name, status=0)
        for each in release.folder.glob(f"{path.name}*"):
            each.unlink()
        (release.folder / "copy").rename(path)
        (out / f"{path.name}.xz").write_bytes(lzma.compress(path.read_bytes()))


def reading_commands(release):
    desk = Desk(release, *MAIN)
    lots = [each["lot"] for each in desk("lot", "list")]
    for lot in (lot for lot in lots if not re.search(r"[0-5789]$", lot)):
        yield from (("lot", "show", lot), ("lot", "units", lot), ("lot", "picks", lot))
    yield from (("lot", "list"), ("lot", "list", "--open"), ("lot", "list", "--supplier", "north"),
                ("switching",), ("user", "list"), ("verify",), ("sockets",), ("meters",),
                ("meters", "--socket", 2), ("camera", "status", "--module", SMALL),
                ("stats",), ("stats", "--simulated"), ("stats", "--lot", "OUTGOING", "--simulated"),
                ("stats", "--module", SMALL, "--supplier", "Steady", "--simulated"),
                ("grr", "status"), ("endurance", "status"), ("outbox", "list"),
                ("outbox", "list", "--parked"), ("outbox", "list", "--all", "--limit", 1000))
    yield from (("recipe", "list"), ("recipe", "show", "MY-12832"), ("supplier", "list"),
                ("ncr", "list"), ("ncr", "show", "RETURNED"), ("held", "list"),
                ("scorecard", "--since", "2026-01-01", "--until", "2099-12-31"))
    yield from (("trace", serial) for serial in ("A1", "A2", "O2", "R1", "P2", "LATE", "BUSY-1"))
    for verb in ("status", "report"):
        yield from (("grr", verb, name) for name in ("DONE", "HALF", "READ"))
        yield from (("endurance", verb, name) for name in ("DONE", "HALF", "EARLY"))
    messages = desk("outbox", "list", "--all", "--limit", 1000)
    for number in {each["state"]: each["number"] for each in messages}.values():
        yield "outbox", "show", number


def refused_commands():
    operator = ("--user", "operator-1")
    for lot in ("ACCEPTED", "PAUSED", "STOPPED", "THEIRS-OPEN", "NONE"):
        yield "test", "--lot", lot, "--serial", "X", *operator
    yield from (("lot", "close", "OPEN", *operator), ("lot", "resume", "STOPPED", *operator),
                ("lot", "decide", "REJECTED", "return", "--reason", "mine", *operator),
                ("lot", "open", "OPEN", "--module", SMALL, "--size", 4, *operator),
                ("lot", "pause", "OPEN"), ("lot", "pause", "OPEN", "--user", "操作员-2"),
                ("lot", "show", "NONE"), ("trace", "NONE"), ("no-such-command",),
                ("verify", "--head", "0" * 64), ("plan", "--lot-size", 810, "--major", 0.7))


def collect_answers(release):
    commands = [(*args, *MAIN) for args in (*reading_commands(release), *refused_commands())]
    commands += [(*args, *OTHER) for args in [
        ("verify",), ("lot", "list"), ("lot", "units", "THEIRS-OPEN"), ("switching",),
        ("user", "list"), ("lot", "open", "X", "--module", SMALL, "--size", 1,
                           "--supplier", "Halted")]]
    commands += [("plan", "--lot-size", 810), ("plan", "--lot-size", 200, "--common-letter"),
                 ("plan", "--lot-size", 5000, "--level", "S-4", "--severity", "reduced")]
    commands += [("modules", path.relative_to(release.folder))
                 for path in sorted(release.folder.glob("ini/*/modules/*.ini"))]
    return [release.ask(*args) for args in commands]


def write_exports(release, out):
    (out / "exports").mkdir()
    for lot in ("OPEN", "PAUSED", "ACCEPTED", "REJECTED", "CONCEDED", "PRODUCTION", "REAL",
                "LABELLED"):
        for form, ending in EXPORTS.items():
            release.ask("report", lot, "--format", form, "--out", out / f"exports/{lot}.{ending}",
                        *MAIN, status=0)


def new_profiles(release):
    """The shipped modules whose seeded units no earlier release holds."""
    known = {path.name for path in Path(__file__).parent.glob("*/ini/shipped/modules/*.ini")}
    return sorted(path for path in release.folder.glob("ini/shipped/modules/*.ini")
                  if path.name not in known)


def seeded_tests(release, profile):
    """Each bus and both supplies, with good units and faulty ones."""
    buses = re.findall(r"^\[bus (\w+)\]", profile.read_text(), re.MULTILINE)
    cases = [(), ("--supply", "external"),
             ("--fault", "missing_row=12", "--fault", "idd=900uA"),
             ("--fault", "dim_pixel=30,20,0.4", "--supply", "external"),
             ("--fault", "short=vbat")]
    for seed, flags in enumerate(cases):
        yield release.ask("test", "--module", profile.stem, "--serial", f"S{seed}", "--seed", seed,
                          "--bus", buses[seed % len(buses)], *flags, "--db", "seeded")


def seeded_box(release, module, lot):
    demo = release.ask("demo", "--module", module, "--lot", lot, "--supplier", lot, "--seed", 1,
                       "--db", "seeded", status=0)
    release.ask("report", lot, "--out", "box.json", "--db", "seeded", status=0)
    return {**demo, "results": json.loads((release.folder / "box.json").read_text())["results"]}


def collect_seeded(release):
    seeded = {}
    for profile in new_profiles(release):
        small = f"ini/own/modules/{profile.stem}-box-of-2.ini"
        text = re.sub(r"(units_per_box *=) \d+", r"\1 2", profile.read_text())
        release.write(small, re.sub(r"(trays_per_box *=) \d+", r"\1 1", text))
        seeded[profile.stem] = {"tests": [each for each in seeded_tests(release, profile)
                                          if each["status"] != REFUSED],
                                "small_box": seeded_box(release, small, f"BOX-{profile.stem}")}
    return seeded


def collect_boxes(release):
    return [seeded_box(release, profile.stem, f"FULL-{profile.stem}")
            for profile in new_profiles(release)]


def write_json(path, value):
    path.write_bytes(lzma.compress(json.dumps(value, ensure_ascii=False, indent=1).encode()))


def hide_host_and_login():
    """Starts again as `nobody` on a host of its own, since records name both."""
    if os.environ.get("FREEZE_UNSHARED"):
        socket.sethostname(HOST)
        return
    unshare = ["unshare", "--uts", "--map-user=65534", "--map-group=65534", "--keep-caps"]
    if shutil.which("unshare") and subprocess.run([*unshare, "true"]).returncode == 0:
        os.execvpe("unshare", [*unshare, sys.executable, *sys.argv],
                   {**os.environ, "FREEZE_UNSHARED": "1"})
    print("No user namespaces: the records will name this host and login.", file=sys.stderr)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", metavar="BUILD_FOLDER", type=Path)
    build = parser.parse_args().build.resolve()
    version = subprocess.check_output([build / "oledqc", "--version"], text=True).split()[-1]
    target = Path(__file__).resolve().parent / version
    if target.exists():
        sys.exit(f"{version} is frozen already")
    hide_host_and_login()
    with tempfile.TemporaryDirectory(prefix="oledqc-", dir="/tmp") as folder:
        release, out = Release(build, Path(folder)), Path(folder) / "out"
        out.mkdir()
        with receiver() as url:
            write_ini_files(release, url)
            store_everything(release)
            write_json(out / "views.json.xz", freeze_plant(release, out, url))
        keep_databases(release, out)
        write_exports(release, out)
        write_json(out / "answers.json.xz", collect_answers(release))
        write_json(out / "seeded.json.xz", collect_seeded(release))
        write_json(out / "boxes.json.xz", collect_boxes(release))
        shutil.copytree(release.folder / "ini", out / "ini")
        shutil.copytree(out, target)
    print(f"Froze {version} in {target}")


if __name__ == "__main__":
    main()
