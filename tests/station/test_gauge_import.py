"""Gauge studies in the shapes that other tools export give the result of the plain list."""
import itertools
import random

import pytest

CELLS = list(itertools.product(range(1, 5), ("Ann", "Max"), (1, 2)))
DICE = random.Random(3)
VALUE = {(part, who, trial): f"{22 + part + (who == 'Max') / 3 + DICE.random() / 9:.2f}"
         for part, who, trial in CELLS}
LIST = "".join(f"{part},{who},{VALUE[part, who, trial]}\n" for part, who, trial in CELLS)
BY_TRIAL = "".join(f"{part},{who},{VALUE[part, who, 1]},{VALUE[part, who, 2]},9\n"
                   for part, who, trial in CELLS if trial == 1)
BY_PART = "".join(f"{who if trial == 1 else ''},{trial},"
                  + ",".join(VALUE[part, who, trial] for part in range(1, 5)) + "\n"
                  + (",Range,1,1,1,1\n" if trial == 2 else "")
                  for who in ("Ann", "Max") for trial in (1, 2))


def study(oledqc, name, text, *flags, status=None):
    (oledqc.folder / "r.csv").write_text(text)
    return oledqc.run("grr", "import", name, "r.csv", "--unit", "mA", "--min", 20, "--max", 28,
                      *flags, status=status)


@pytest.mark.parametrize("text, flags, note", [
    ("Part,Technician,Response\n" + LIST, (), ""),
    ("Sample No.,Appraiser,Current (mA)\n" + LIST, (), "taken from"),
    ("part,operator,value\n" + LIST + "Average,,23.95\n", (), "Line 18 is a summary"),
    ("Part,Operator,Trial 1,Trial 2,Average\n" + BY_TRIAL, (), ""),
    ("Part,Operator,1,2,R\n" + BY_TRIAL, (), ""),
    ("Appraiser,Trial,1,2,3,4\n" + BY_PART, (), "Line 4 is a summary"),
    ("Part,Wer,Value\n" + LIST, ("--column", "operator=Wer"), ""),
    ("Part,Operator,Value,Lab\n" + LIST.replace("\n", ",x\n"), (), '"Lab", is not understood'),
])
def test_each_shape_gives_the_same_study(oledqc, text, flags, note):
    plain = study(oledqc, "G1", "part,operator,value\n" + LIST)
    other = study(oledqc, "G2", text, *flags, status=plain.returncode)
    assert "mA" in plain.stdout and other.stdout.replace("G2", "G1") == plain.stdout
    assert note in other.stderr


@pytest.mark.parametrize("text, cause", [
    ("Part,Wer,Value\n" + LIST, 'column 2, "Wer", is not understood'),
    ("Part,Operator,Trial 1,Zwei,Average\n" + BY_TRIAL, '"Zwei", is not understood'),
    ("Part,Operator,Value,Result,Average\n" + BY_TRIAL, "may both hold the readings"),
    ("Part,Operator,Value (uA)\n" + LIST, "the heading gives uA"),
])
def test_what_could_change_the_result_is_refused(oledqc, text, cause):
    assert cause in study(oledqc, "G", text, status=2).stderr
