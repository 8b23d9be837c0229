"""The includes point one way, as docs/architecture.md has it."""
import collections
import graphlib
import json
import re
import subprocess

LAYERS = ["common", "fixtures", "tests_seq", "db", "reports", "station", "ui"]
LIBRARIES = {"gtk/": "ui", "adwaita": "ui", "sqlite3": "db", "libpq": "db", "ftdi": "fixtures",
             "libusb": "fixtures", "curl/": "reports", "proton/": "reports"}


def includes(root):
    for layer in LAYERS:
        for path in (root / layer).rglob("*.[ch]"):
            for name in re.findall(r'^#include ["<](.*)[">]', path.read_text(), re.M):
                yield layer, path.relative_to(root), name


def test_includes_point_one_way(oledqc):
    found = list(includes(oledqc.root))
    assert {layer for layer, _, _ in found} == set(LAYERS)
    for layer, path, name in found:
        assert name.split("/")[0] not in LAYERS[LAYERS.index(layer) + 1:], (path, name)
        for prefix, owner in LIBRARIES.items():
            assert not name.startswith(prefix) or layer == owner, (path, name)


def test_no_driver_or_step_sees_the_virtual_bench(oledqc):
    for layer, path, name in includes(oledqc.root):
        if name.startswith("fixtures/virtual/"):
            assert layer in ("station", "ui") or "virtual" in path.parts, (path, name)


def test_a_step_sees_only_its_part_of_the_test(oledqc):
    steps = [(path, name) for _, path, name in includes(oledqc.root) if "steps" in path.parts]
    assert steps
    for path, name in steps:
        assert not name.endswith(("/test_state.h", "/runner.h", "/fixture.h")), (path, name)


def test_the_front_ends_hold_no_rule(oledqc):
    """They call no SQL layer, check no role, and neither set nor work out a verdict."""
    rules = {"calls db/": r"\bqc_(db|transaction)_\w+",
             "checks a role": r"\bqc_station_allows\b|role [=!]= QC_ROLE_|QC_ROLE_\w+ [=!]=",
             "decides a verdict": r"(verdict|state|result) = QC_(VERDICT|LOT|OUTCOME)_"
                                  r"|defectives *[<>]=? *[a-z]|\bqc_record_measure\b"}
    paths = [path for folder in ("ui", "station/cli")
             for path in (oledqc.root / folder).rglob("*.[ch]")]
    assert len(paths) > 100
    assert [(path.name, what, found[0]) for path in paths for what, pattern in rules.items()
            if (found := re.search(pattern, path.read_text()))] == []


def test_every_test_program_and_shipped_file_is_listed(oledqc):
    """The build names its files one by one, and would leave out a forgotten one in silence."""
    for path in (oledqc.root / "tests").rglob("test_*.c"):
        assert f"'{path.stem}'" in (path.parent / "meson.build").read_text()
    resources = (oledqc.root / "data/data.gresource.xml").read_text()
    for path in (oledqc.root / "data").glob("*/*.ini"):
        assert f">{path.parent.name}/{path.name}<" in resources


def test_no_files_call_each_other_in_a_circle(oledqc):
    commands = json.loads((oledqc.build / "compile_commands.json").read_text())
    sources = {each["output"]: each["file"] for each in commands
               if re.match(r"(lib\w+\.a|oledqc|ui/oledqc-ui)\.p/.*\.o$", each["output"])
               and (oledqc.build / each["output"]).exists()}
    symbols = [line.split() for line in subprocess.check_output(
        ["nm", "--portability", "-Ag", *sources], cwd=oledqc.build, text=True).splitlines()]
    home = {name: sources[file[:-1]] for file, name, kind, *_ in symbols
            if kind != "U" and name.startswith("qc_")}
    calls = collections.defaultdict(set)
    for file, name, kind, *_ in symbols:
        if kind == "U" and name in home:
            calls[sources[file[:-1]]].add(home[name])
    assert len(calls) > 200
    graphlib.TopologicalSorter(calls).prepare()
