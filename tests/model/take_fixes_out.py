#!/usr/bin/python3
"""Takes each rule out of the engine in turn, and shows that the model's test then fails.

    tests/model/take_fixes_out.py [WORD...]

It edits the checkout, rebuilds, and puts each file back. With words, only the faults that hold one.
"""
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ACTIONS = 15000

# The fault; the file; the text of its fix; what stands there without it.
FAULTS = [
    ("an operator weakens the checks", "station/lots/lot_recipe.c",
     "if (qc_station_allows(station, lot ? QC_MAY_SUPERVISE : QC_MAY_MANAGE, NULL))", "if (TRUE)"),
    ("the station file changes a verdict", "station/recipes/settings_pin.c",
     "if (differences && differences->len > 0) {", "if (FALSE) {"),
    ("dead units drop out of the sample", "station/lots/lots.c",
     "return lot->unresolved->len > 0 ? QC_LOT_OPEN : verdict;", "return verdict;"),
    ("a stopped unit's failed reading is forgotten", "db/lots/units.c",
     "if (qc_statement_int(rows, FOUND_FAULTY) ||", "if ("),
    ("more serials than units", "station/lots/serials.c",
     "return !*is_new || check_room(", "return TRUE || check_room("),
    ("one unit counts as two", "station/lots/serials.c", "return !like ||", "return TRUE ||"),
    ("the part number is tested as a serial", "station/lots/serials.c",
     "else if (is_part_number(", "else if (FALSE && is_part_number("),
    ("bad units are released", "db/lots/units.c",
     "CLAMP(usable, 0, lot->size)", "MAX(usable, lot->size)"),
    ("production with no good unit is accepted", "station/lots/lots.c",
     "good_units > 0 ? QC_LOT_ACCEPTED : QC_LOT_REJECTED", "QC_LOT_ACCEPTED"),
    ("a history is dodged by spelling", "station/suppliers/suppliers.c",
     "return g_hash_table_contains(suppliers->apart, spelling) ?",
     "return TRUE || g_hash_table_contains(suppliers->apart, spelling) ?"),
    ("a lot with a failed unit is cancelled", "station/lots/lot_corrections.c",
     "(!lot->started ||", "(TRUE ||"),
    ("somebody raises their own role", "station/accounts/accounts.c",
     "if (role != QC_ROLE_OPERATOR && !g_str_equal(account->role",
     "if (FALSE && !g_str_equal(account->role"),
    ("a merge carries what no supervisor signed", "db/chain/merge.c",
     "!qc_held_review(", "FALSE && !qc_held_review("),
    ("a merge changes a lot's history", "db/chain/order.c",
     "if (!members || misplaced == members->len)", "if (TRUE || misplaced == members->len)"),
    ("plant: an acceptance outlives the failures", "station/plant_rules/settle.c",
     "return !rejected || overturn(", "return TRUE || !rejected || overturn("),
    ("plant: another station's passes push a failure out", "db/lots/sample.c",
     "if (!lot->in_plant)", "if (TRUE)"),
    ("plant: a failure that a void let in is pushed out", "station/lots/lot_units.c",
     "(failure->counted &&", "(FALSE && failure->counted &&"),
    ("plant: a lot opened twice is two", "db/lots/shared.c",
     "namesakes->len < 2)", "namesakes->len < 99)"),
    ("plant: the MES is left with the acceptance", "reports/mes/enqueue.c",
     "if (!acceptance || !*acceptance)", "if (TRUE)"),
]


def run_model(actions, model):
    """The lines that tell of a failure, and the number of actions that it shrank to."""
    subprocess.run([ROOT / "scripts/build", "plain", "tests/test_lot_model"], check=True)
    done = subprocess.run([ROOT / "build/tests/test_lot_model", "-p", f"/model/{model}"],
                          capture_output=True, text=True,
                          env={**os.environ, "OLEDQC_ACTIONS": str(actions), "G_TEST_SRCDIR": ROOT})
    lines = done.stdout.splitlines()
    return ([line[2:] for line in lines if line.startswith(("# Seed", "# Broken"))],
            sum(line.startswith("#   station") for line in lines))


def is_caught(fault, path, fix, without):
    text = path.read_text()
    assert text.count(fix) == 1, f"{path} no longer has: {fix}"
    try:
        path.write_text(text.replace(fix, without))
        broken, actions = run_model(ACTIONS, "plant" if fault.startswith("plant") else "lots")
    finally:
        path.write_text(text)
    print(f"{fault}: " + (f"caught in {actions} actions. " + ". ".join(broken) if broken
                          else "NOT CAUGHT"), flush=True)
    return bool(broken)


if __name__ == "__main__":
    for model in ("lots", "plant"):
        assert run_model(ACTIONS, model) == ([], 0), "the test fails with every fix in place"
    caught = [is_caught(fault, ROOT / name, *texts) for fault, name, *texts in FAULTS
              if not sys.argv[1:] or any(word in fault for word in sys.argv[1:])]
    sys.exit(not all(caught))
