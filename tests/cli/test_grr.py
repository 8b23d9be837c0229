"""oledqc grr: the analysis against R's aov, and the guided study on the virtual bench."""
import itertools
import re
import shutil
import subprocess

import numpy
import pytest
from pdf_pages import assert_numbered_and_marked, pages_of

MODULE = "UT-0206-P05"

# Parts and operators are random effects, so both are tested against their interaction.
AOV = """
d <- read.csv(commandArgs(TRUE)[1], colClasses = c("factor", "factor", "numeric"))
full <- summary(aov(value ~ part * operator, d))[[1]]
main <- summary(aov(value ~ part + operator + Error(part:operator), d))[[1]][[1]]
pooled <- summary(aov(value ~ part + operator, d))[[1]]
cat(sprintf("%.17g", c(full$Df, full$"Sum Sq", main$"F value"[1:2], full$"F value"[3],
                       main$"Pr(>F)"[1:2], full$"Pr(>F)"[3], pooled$"Mean Sq"[3])))
"""


def write_readings(path, interaction=0.0, noise=0.05):
    random = numpy.random.default_rng(7)
    values = (25 + random.normal(0, 1, (10, 1, 1)) + random.normal(0, noise, (1, 3, 1))
              + random.normal(0, interaction, (10, 3, 1)) + random.normal(0, noise, (10, 3, 3)))
    rows = [f"P{part},operator-{operator},{values[part, operator, repeat]:.6f}"
            for repeat, operator, part in itertools.product(range(3), range(3), range(10))]
    path.write_text("part,operator,value\n" + "\n".join(rows))


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
@pytest.mark.parametrize("interaction", [0.0, 0.1])
def test_anova_and_components_agree_with_r(oledqc, interaction):
    path = oledqc.folder / "readings.csv"
    write_readings(path, interaction)
    [found] = oledqc.json("grr", "import", "G", path, "--min", 15, "--max", 35)["measurements"]
    printed = subprocess.run(["Rscript", "--vanilla", "-e", AOV, path], capture_output=True,
                             text=True, check=True).stdout
    df, squares, f, p, [pooled_error] = numpy.split(numpy.array(printed.split(), float),
                                                    [4, 8, 11, 14])
    rows = [found["anova"][name] for name in ("part", "appraiser", "interaction", "repeatability")]
    assert [row["df"] for row in rows] == list(df)
    assert [row["sum_squares"] for row in rows] == pytest.approx(list(squares), rel=1e-8)
    assert [row["f"] for row in rows[:3]] == pytest.approx(list(f), rel=1e-8)
    assert [row["p"] for row in rows[:3]] == pytest.approx(list(p), rel=1e-6, abs=0)

    part, operator, crossed, error = squares / df
    assert found["interaction_pooled"] == (p[2] > 0.05) == (interaction == 0)
    if found["interaction_pooled"]:
        crossed = error = pooled_error
    gauge = error + max(0, (operator - crossed) / 30) + (crossed - error) / 3
    assert found["components"]["gauge"]["variance"] == pytest.approx(gauge)
    assert found["components"]["part"]["variance"] == pytest.approx((part - crossed) / 9)
    assert found["components"]["gauge"]["of_tolerance"] == pytest.approx(6 * gauge**0.5 / 20)


def test_a_poor_gauge_fails_and_its_report_says_so(oledqc):
    write_readings(oledqc.folder / "r.csv", noise=0.8)
    oledqc.run("grr", "import", "量具 <1>", "r.csv", "--unit", "mA", status=1)
    report = oledqc.json("grr", "report", "量具 <1>", "--pdf", "g.pdf", status=1)
    assert report["verdict"] == "unacceptable"
    assert report["measurements"][0]["unit"] == "A"
    assert 0.024 < report["measurements"][0]["mean"] < 0.026
    pages = pages_of(oledqc.folder / "g.pdf")
    assert_numbered_and_marked(pages, simulated=False)
    assert "UNACCEPTABLE" in pages[0] and "量具 <1>" in pages[0]


def test_a_table_as_a_spreadsheet_saves_it_gives_the_same(oledqc):
    write_readings(oledqc.folder / "plain.csv")
    text = (oledqc.folder / "plain.csv").read_text().replace(",", " ; ").replace(".", ",")
    (oledqc.folder / "saved.csv").write_bytes(
        ("Gauge study\n\n" + text.replace("part", "PART")).replace("\n", "\r\n").encode("utf-16"))
    assert (oledqc.json("grr", "import", "A", "plain.csv", status=None)["measurements"]
            == oledqc.json("grr", "import", "B", "saved.csv", status=None)["measurements"])


@pytest.mark.parametrize("text, words", [
    ("a,b\n1,2", "headings"), ("part,value\n", "no readings"),
    ("part,value\nA,1\nA,x", "r.csv:3"), ("part,value\nA,1\n,2", "r.csv:3"),
    ("part,value\nA,1 mA\nA,1 V", "r.csv:3"), ("part,value\nA,1,5", "r.csv:2"),
    ("part,value\nA,1\nA,2\nB,3", "same number"), ("part,value\nA,1\nB,2", "repeats"),
    ("part,value\n" + "A,1\n" * 21, "r.csv:22")])
def test_a_faulty_table_is_refused_whole(oledqc, text, words):
    (oledqc.folder / "r.csv").write_text(text)
    assert words in oledqc.run("grr", "import", "G", "r.csv", status=2).stderr
    assert oledqc.json("grr", "status") == []


def test_a_guided_study_is_resumed_and_counts_nowhere(oledqc):
    started = oledqc.json("grr", "start", "G", "--module", MODULE, "--parts", "A,B,C",
                          "--operators", 2, "--repeats", 2)
    assert (started["trials"], started["next"]["appraiser"]) == (12, "operator-1")
    order = [started["next"]]
    for _ in range(3):
        order.append(oledqc.json("grr", "run", "G", "--trials", 1)["next"])
    assert sorted(turn["part"] for turn in order[:3]) == ["A", "B", "C"]
    assert order[3]["appraiser"] == "operator-2"
    assert "3 of 12" in oledqc.run("grr", "report", "G", status=2).stderr
    assert oledqc.json("grr", "run", "G", "--redo")["next"] == order[3]

    assert oledqc.json("grr", "run", "G", status=None)["next"] is None
    report = oledqc.json("grr", "report", "G", "--pdf", "g.pdf", status=None)
    [current] = [each for each in report["measurements"] if each["name"] == "ibat"]
    assert current["verdict"] == "acceptable"
    assert 0 < current["components"]["repeatability"]["sd"] < current["components"]["part"]["sd"]
    assert_numbered_and_marked(pages_of(oledqc.folder / "g.pdf"))
    assert oledqc.json("stats")["tested"] == 0
    oledqc.run("verify")


def test_a_study_of_sockets_names_each_in_turn(oledqc):
    four = ["--station", oledqc.root / "data/stations/virtual-four.ini"]
    oledqc.run("grr", "start", "G", "--module", MODULE, "--parts", 2, "--sockets", "4,2", *four)
    said = oledqc.run("grr", "run", "G", "--trials", 3, *four).stderr
    assert re.findall(r"in socket (\d)", said) == ["4", "4", "2"]


def test_a_real_bench_waits_for_the_operator_and_takes_no_virtual_study(oledqc):
    real = ["--station", oledqc.root / "data/stations/reference.ini", "--db", "q.db"]
    oledqc.run("grr", "start", "R", "--module", MODULE, *real)
    for typed in ("q\n", ""):
        assert oledqc.json("grr", "run", "R", *real, stdin=typed)["done"] == 0
    assert "real bench" in oledqc.run("grr", "run", "R", "--db", "q.db", status=2).stderr


@pytest.mark.parametrize("flags, words", [
    (["--parts", "1"], "2 to 50"), (["--parts", "A,A"], "twice"), (["--repeats", "1"], "repeats"),
    (["--sockets", "1,2"], "no socket"), (["--sockets", "1", "--operators", "2"], "not both")])
def test_a_faulty_design_is_refused(oledqc, flags, words):
    assert words in oledqc.run("grr", "start", "G", "--module", MODULE, *flags, status=2).stderr
