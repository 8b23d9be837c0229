"""oledqc stats, against NumPy and SciPy, on readings that are written straight into the tables."""
import math
import sqlite3
import uuid

import numpy
import pytest
from pdf_pages import assert_numbered_and_marked, pages_of
from scipy import stats

MODULE = "UT-0206-P05"
MARCH_1 = 1772323200  # 2026-03-01 00:00 UTC


class Plant:
    def __init__(self, oledqc):
        self.oledqc = oledqc
        oledqc.run("lot", "list", "--db", "q.db")
        self.db = sqlite3.connect(oledqc.folder / "q.db")
        self.count = 0

    def insert(self, table, **row):
        marks = ", ".join("?" * len(row))
        self.db.execute(f"INSERT INTO {table} ({', '.join(row)}) VALUES ({marks})",
                        list(row.values()))

    def open_lot(self, name, supplier):
        self.db.commit()
        self.oledqc.run("lot", "open", name, "--module", MODULE, "--size", 810,
                        "--supplier", supplier, "--db", "q.db")
        return self.db.execute("SELECT id FROM lots WHERE name = ?", [name]).fetchone()[0]

    def add(self, value=0.025, limits=(None, 0.032), defects=(), time_s=None, **fields):
        self.count += 1
        entry = 1000 + self.count
        inside = (limits[0] or -math.inf) <= value <= (limits[1] or math.inf)
        row = dict(entry=entry, id=str(uuid.uuid4()), kind="test", late=0, serial=f"S{entry}",
                   module=MODULE, verdict="pass" if inside and not defects else "fail", simulated=1,
                   visual_only=0, marginal=0, station="line-1", socket=1, operator="operator-1",
                   time_us=(time_s or MARCH_1 + self.count) * 10**6, utc_offset_s=0, supply="pump",
                   room_out_of_range=0)
        self.insert("results", **{**row, **fields})
        self.insert("measurements", entry=entry, position=0, name="ibat", step="currents", unit="A",
                    value=value, min=limits[0], max=limits[1], marginal=0, typed=0,
                    result="pass" if inside else "fail")
        for position, (name, x, y) in enumerate(defects):
            self.insert("defects", entry=entry, position=position, severity="major", x=x, y=y,
                        **{"class": name})
        return row["id"]

    def stats(self, *flags):
        self.db.commit()
        return self.oledqc.json("stats", "--db", "q.db", *flags)


@pytest.fixture
def plant(oledqc):
    return Plant(oledqc)


def currents(count, seed=1):
    return numpy.random.default_rng(seed).normal(0.025, 0.0005, count)


def yields(report, grouping):
    return {row["name"]: (row["passed"], row["tested"]) for row in report["yield_by"][grouping]}


@pytest.mark.parametrize("limits", [(0.02, 0.032), (None, 0.032), (0.02, None)])
def test_capability_and_control_limits_agree_with_numpy(plant, limits):
    values = currents(300)
    for value in values:
        plant.add(value, limits)
    [found] = plant.stats()["measurements"]

    d2 = stats.halfnorm(scale=math.sqrt(2)).mean()
    within = numpy.abs(numpy.diff(values)).mean() / d2
    room = min(abs(limit - values.mean()) for limit in limits if limit)
    assert found["mean"] == pytest.approx(values.mean(), rel=1e-10)
    assert found["cpk"] == pytest.approx(room / (3 * within), rel=1e-10)
    assert found["ppk"] == pytest.approx(room / (3 * stats.tstd(values)), rel=1e-10)
    assert found["cp"] == (pytest.approx(0.012 / (6 * within)) if all(limits) else None)

    mean_range = numpy.abs(numpy.diff(values[:100])).mean()
    d3 = stats.halfnorm(scale=math.sqrt(2)).std()
    assert found["control"]["ucl"] == pytest.approx(values[:100].mean() + 3 * mean_range / d2)
    assert found["control"]["range_ucl"] == pytest.approx((1 + 3 * d3 / d2) * mean_range)
    assert not found["control"]["drifting"]


def test_drift_is_named_while_every_unit_still_passes(plant):
    for index, value in enumerate(currents(300)):
        plant.add(value + max(0, index - 200) * 3e-5)
    report = plant.stats()
    assert report["yield"] == 1
    assert "has drifted" in report["warnings"][0]
    assert 50 < report["measurements"][0]["control"]["units_to_limit"] < 300  # truly 133


@pytest.mark.parametrize("wear", [0, 0.0006])
def test_a_worn_socket_stands_out_and_anova_agrees_with_scipy(plant, wear):
    values = currents(400).reshape(100, 4) - [0, 0, wear, 0]
    for index, value in enumerate(values.flat):
        plant.add(value, socket=index % 4 + 1)
    [found] = plant.stats()["measurements"]
    assert found["sockets_p"] == pytest.approx(stats.f_oneway(*values.T).pvalue, rel=1e-7, abs=0)
    assert [socket["name"] for socket in found["sockets"] if socket["stands_out"]] == (
        ["line-1 socket 3"] if wear else [])


def test_only_each_units_first_standing_verdict_counts(plant):
    plant.add(0.04, serial="A")
    plant.add(serial="A")
    plant.add(serial="B", verdict="error")
    plant.add(serial="B")
    voided = plant.add(0.05, serial="C")
    plant.insert("voids", id="v", result_id=voided, late=0, reason="r", station="s", who="w",
                 time_us=1, utc_offset_s=0)
    plant.add(serial="C")
    report = plant.stats()
    assert (report["passed"], report["tested"]) == (2, 3)
    assert report["measurements"][0]["greatest"] == 0.04


def test_simulated_and_real_results_never_mix(plant):
    plant.add(0.04, serial="A")
    assert plant.stats()["simulated"]
    assert plant.stats("--real")["tested"] == 0
    plant.add(serial="A", simulated=0)
    real, simulated = plant.stats(), plant.stats("--simulated")
    assert (real["simulated"], real["tested"], real["passed"]) == (False, 1, 1)
    assert (simulated["simulated"], simulated["tested"], simulated["passed"]) == (True, 1, 0)


def test_yields_and_filters(plant):
    first, second = plant.open_lot("L1", "深圳 <A&B>"), plant.open_lot("L2", "O'Other")
    plant.add(lot_id=first)
    plant.add(0.04, lot_id=first, socket=2)
    plant.add(lot_id=second, time_s=MARCH_1 + 17 * 3600, utc_offset_s=8 * 3600)
    report = plant.stats()
    assert yields(report, "day") == {"2026-03-01": (1, 2), "2026-03-02": (1, 1)}
    assert yields(report, "lot") == {"L1": (1, 2), "L2": (1, 1)}
    assert yields(report, "socket") == {"line-1 socket 1": (2, 2), "line-1 socket 2": (0, 1)}
    assert yields(report, "supplier") == {"深圳 <A&B>": (1, 2), "O'Other": (1, 1)}
    for flags, tested in [(["--lot", "L1"], 2), (["--supplier", "o'other"], 1),
                          (["--socket", 2], 1),
                          (["--since", "2026-03-02"], 1), (["--until", "2026-03-01"], 2),
                          (["--module", "other"], 0), (["--station-name", "LINE-1"], 3)]:
        assert plant.stats(*flags)["tested"] == tested, flags
    newest = plant.stats("--last", 1)
    assert newest["older_units_left_out"] and yields(newest, "lot") == {"L2": (1, 1)}


def test_pareto_counts_units_and_the_map_counts_places(plant):
    plant.add(defects=[("darker_pixel", 5, 6), ("darker_pixel", 7, 8)])
    plant.add(defects=[("missing_line", None, 12)])
    plant.add(defects=[("missing_line", None, 12), ("missing_line", 3, None)])
    report = plant.stats("--pdf", "process.pdf")
    assert [(bar["class"], bar["units"]) for bar in report["pareto"]] == [
        ("missing_line", 2), ("darker_pixel", 1)]
    assert report["defect_maps"][0]["places"] == [
        {"y": 12, "count": 2}, {"x": 3, "count": 1}, {"x": 5, "y": 6, "count": 1},
        {"x": 7, "y": 8, "count": 1}]
    pages = pages_of(plant.oledqc.folder / "process.pdf")
    assert_numbered_and_marked(pages)
    assert "0 of 3 units passed" in pages[0] and "Missing line (Major)" in pages[0]


@pytest.mark.parametrize("flags, words", [
    (["--since", "03/04/2026"], "not a date"), (["--until", "2026-02-30"], "not a date"),
    (["--since", "2026-03-02", "--until", "2026-03-01"], "ends before"),
    (["--real", "--simulated"], "never mix"), (["--last", "0"], "from 1"), (["--lot", "X"], "X")])
def test_bad_filters_are_refused(oledqc, flags, words):
    assert words in oledqc.run("stats", *flags, status=2).stderr
