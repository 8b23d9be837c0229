"""The total that scripts/test prints must never hide a failure."""
import runpy
from pathlib import Path

import pytest

SUITES = runpy.run_path(str(Path(__file__).resolve().parents[2] / "scripts" / "run_suites.py"))


@pytest.mark.parametrize("output, status, total", [
    ("1..2\nok 1 /a\nok 2 /b\n", 0, "2 passed, 0 failed"),
    ("1..2\nok 1 /a\nok 2 /b # SKIP no data\n", 0, "1 passed, 0 failed, 1 skipped"),
    ("1..2\nok 1 /a\nnot ok 2 /b\n", 1, "1 passed, 1 failed"),
    ("1..3\nok 1 /a\nBail out! assertion failed\n", -6, "1 passed, 2 failed"),
    ("1..2\nok 1 /a\n", 0, "1 passed, 1 failed"),
    ("1..1\nok 1 /a\nLeakSanitizer: detected memory leaks\n", 66, "1 passed, 1 failed"),
    ("1..0\n", 0, "0 passed, 1 failed"),
    ("", 127, "0 passed, 1 failed"),
])
def test_a_glib_program(output, status, total):
    assert SUITES["summary"](SUITES["count_tap"](output, status)) == total


@pytest.mark.parametrize("cases, status, total", [
    (["", "<skipped/>"], 0, "1 passed, 0 failed, 1 skipped"),
    (["", "<failure/>", "<error/>"], 1, "1 passed, 2 failed"),
    ([""], 2, "1 passed, 1 failed"),
    ([], 0, "0 passed, 1 failed"),
    (None, -9, "0 passed, 1 failed"),
])
def test_a_pytest_run(tmp_path, cases, status, total):
    report = tmp_path / "report.xml"
    if cases is not None:
        report.write_text("<testsuite>" + "".join(f"<testcase>{case}</testcase>" for case in cases)
                          + "</testsuite>")
    assert SUITES["summary"](SUITES["count_junit"](report, status)) == total
