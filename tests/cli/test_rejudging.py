"""`oledqc recipe diff` counts the stored units that new limits would judge otherwise."""
import re

MODULE = "UT-0206-P05"


def test_only_units_whose_verdict_would_change_are_counted(oledqc):
    units = [["ibat=20mA"], ["ibat=28mA"], ["ibat=36mA"], ["ibat=36mA", "missing_row=12"]]
    verdicts = [oledqc.json("test", "--module", MODULE, "--serial", f"A{number}", status=None,
                            *[word for fault in faults for word in ("--fault", fault)])["verdict"]
                for number, faults in enumerate(units)]
    assert verdicts == ["pass", "pass", "fail", "fail"]
    shipped = (oledqc.root / f"data/modules/{MODULE}.ini").read_text()
    folder = oledqc.folder / ".config/oledqc/modules"
    folder.mkdir(parents=True)
    for limit, would_fail, would_pass in [("typ 20 mA, max 24 mA", 1, 0), ("max 40 mA", 0, 1)]:
        (folder / f"{MODULE}.ini").write_text(re.sub(r"(?m)^ibat +=.*", f"ibat = {limit}", shipped))
        assert oledqc.json("recipe", "diff", MODULE)["rejudged"] == {
            "units": 4, "would_fail": would_fail, "would_pass": would_pass}
