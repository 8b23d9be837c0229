"""The harness itself: no way in which a guest can go wrong may pass for success."""
import pytest

from kernel.guest import boot

SCRIPT = """
good() {
    step version as operator oledqc --version
    step groups as operator id -Gn
    step interfaces ls /sys/class/net
}
broken() { false; echo too far; }
endless() { sleep 1000; }
panic() { echo c >/proc/sysrq-trigger; }
"""


def test_only_a_case_that_ends_in_a_guest_that_ends_counts(tmp_path):
    guest = boot(tmp_path, SCRIPT, ["good", "broken", "absent", "endless", "panic"],
                 counted_time=True)
    with pytest.raises(AssertionError, match="the guest crashed"):
        guest.case("good")
    guest.trouble = None
    good = guest.case("good")
    assert good.step("version").out.startswith("oledqc ")
    assert "plugdev" in good.step("groups").out and "root" not in good.step("groups").out
    assert good.step("interfaces").out == "lo\n"
    for name in "broken", "absent", "endless", "panic":
        with pytest.raises(AssertionError, match="never ran" if name == "panic" else "broke off"):
            guest.case(name)


def test_a_guest_that_takes_too_long_fails(tmp_path):
    with pytest.raises(AssertionError, match="the guest hung"):
        boot(tmp_path, SCRIPT, ["endless"], timeout_s=0.2).case("endless")
