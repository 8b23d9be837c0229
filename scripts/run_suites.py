"""Runs a build's GLib test programs and the pytest suites, and counts their cases together."""
import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent
CORES = len(os.sched_getaffinity(0))
PROGRAM_TIMEOUT_S = 600
SHOWN_LINES = 80


def summary(counts: Counter[str]) -> str:
    skipped = f", {counts['skipped']} skipped" if counts["skipped"] else ""
    return f"{counts['passed']} passed, {counts['failed']} failed{skipped}"


def count_tap(output: str, status: int) -> Counter[str]:
    """Cases that were planned but never reached have failed. So has a program that ends badly
    after its last case, as on a leak, or that runs no case at all."""
    counts: Counter[str] = Counter()
    for result, rest in re.findall(r"^(ok|not ok) \d+(.*)", output, re.MULTILINE):
        counts["failed" if result != "ok" else "skipped" if "# SKIP" in rest else "passed"] += 1
    plan = re.search(r"^1\.\.(\d+)", output, re.MULTILINE)
    if plan:
        counts["failed"] += max(0, int(plan[1]) - counts.total())
    if not counts["failed"] and (status != 0 or not plan or not counts.total()):
        counts["failed"] = 1
    return counts


def count_junit(report: Path, status: int) -> Counter[str]:
    counts: Counter[str] = Counter()
    for case in ElementTree.parse(report).iter("testcase") if report.exists() else []:
        marks = {child.tag for child in case}
        counts["failed" if marks & {"failure", "error"}
               else "skipped" if "skipped" in marks else "passed"] += 1
    if not counts["failed"] and (status != 0 or not counts.total()):
        counts["failed"] = 1
    return counts


def run_program(test: dict[str, Any]) -> Counter[str]:
    started = time.monotonic()
    # A file, as a pipe would wait for any child that a crashed program leaves behind.
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        status = subprocess.run(["timeout", "--foreground", "-k", "5", str(PROGRAM_TIMEOUT_S),
                                 *test["cmd"]], env={**os.environ, **test["env"]}, cwd=ROOT,
                                stdin=subprocess.DEVNULL, stdout=log, stderr=log).returncode
        log.seek(0)
        output = log.read()
    counts = count_tap(output, status)
    lines = [f"{test['name']:<28}{time.monotonic() - started:6.1f} s  "
             + (f"FAILED with status {status}" if counts["failed"] else f"{counts.total()} ok")]
    if counts["failed"]:
        told = [line for line in output.splitlines() if not re.match("ok |# GLib-DEBUG", line)]
        lines += [f"    {line}" for line in told[-SHOWN_LINES:]]
    print("\n".join(lines), flush=True)
    return counts


def run_programs(build: Path, suite: str | None) -> Counter[str]:
    tests = json.loads((build / "meson-info" / "intro-tests.json").read_text())
    chosen = [test for test in tests if not suite or f"oledqc:{suite}" in test["suite"]]
    with ThreadPoolExecutor(max(1, CORES // 2)) as pool:
        return sum(pool.map(run_program, chosen), Counter())


def run_pytest(build: Path, workers: int, *choice: str) -> Counter[str]:
    report = build / "pytest.xml"
    report.unlink(missing_ok=True)
    command = [sys.executable, "-m", "pytest", "-p", "xdist.plugin", "-n", str(workers), "-q",
               "--tb=short", "--durations=5", "-rfEs", f"--junitxml={report}", *choice]
    environment = {**os.environ, "OLEDQC_BUILD": str(build), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
                   "PYTHONDONTWRITEBYTECODE": "1", "OPENBLAS_NUM_THREADS": "1"}
    with subprocess.Popen(command, cwd=ROOT, env=environment, stdin=subprocess.DEVNULL, text=True,
                          errors="replace", stdout=subprocess.PIPE) as pytest:
        for line in pytest.stdout or []:
            # Its own total is left out, so that the run has one.
            if not re.match(r"\d+ (passed|failed|skipped|error).* in [\d.]+s", line):
                print(line, end="", flush=True)
    return count_junit(report, pytest.returncode)


def run_guests(build: Path) -> Counter[str]:
    """A file is one guest. Nothing there has a reason to be skipped, so that counts as failing."""
    counts = run_pytest(build, CORES, "--dist=loadfile", "tests/kernel")
    return Counter(passed=counts["passed"], failed=counts["failed"] + counts["skipped"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a build folder, fully built")
    parser.add_argument("--only", metavar="NAME", help="this meson suite and pytest marker alone")
    parser.add_argument("--without", metavar="NAME", help="leave this pytest marker out")
    parser.add_argument("--kernel", action="store_true", help="tests/kernel instead")
    args = parser.parse_args()
    build = args.build.resolve()
    if args.kernel:
        counts = run_guests(build)
    else:
        markers = f"not {args.without}" if args.without else args.only or ""
        # Side by side, as both spend much of their time waiting for servers and windows. For the
        # same reason pytest has one more worker than there are cores.
        with ThreadPoolExecutor() as pool:
            programs = pool.submit(run_programs, build, args.only)
            counts = run_pytest(build, CORES + 1, "-m", markers) + programs.result()
    print(summary(counts))
    return 1 if counts["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
