"""Limits of our own, proposed from measured units."""
import numpy
import pytest
from scipy.stats import median_abs_deviation

MODULE = ("--module", "CARRIER-SSD1306-128X64")


def test_a_carrier_s_limits_follow_the_median_and_its_spread(oledqc):
    def lit_current():
        return next(each for each in oledqc.json("propose", *MODULE)["proposals"]
                    if each["name"] == "lit_current")

    def measure(seeds, *flags):
        records = [oledqc.json("test", *MODULE, "--sequence", "s.ini", "--serial", f"A{seed}",
                               "--seed", seed, *flags, status=None) for seed in seeds]
        return [each["value"] for record in records for each in record["measurements"]
                if each["name"] == "lit_current"]

    oledqc.env["OLEDQC_STATION"] = str(oledqc.root / "data/stations/virtual-kit.ini")
    (oledqc.folder / "s.ini").write_text("[contact]\n[power_up]\n[currents]\n")
    oledqc.run("propose", *MODULE, status=2)
    values = measure(range(1, 30))
    assert (lit_current()["count"], lit_current()["max"]) == (29, None)

    values += measure([30]) + measure([31], "--fault", "ibat=60mA")
    median, sigma = numpy.median(values), median_abs_deviation(values, scale="normal")
    found = lit_current()
    assert (found["count"], found["outside"], found["source"]) == (31, 1, "ours")
    assert (found["min"], found["max"]) == pytest.approx((median - 6 * sigma, median + 6 * sigma),
                                                         rel=1e-3)
    assert "ours, from 31 units" in oledqc.run("propose", *MODULE).stdout
