#include "tests/support/made_up_bench.h"

#include "station/records.h"

#include <math.h>

QcRecord *qc_made_up_tester(gpointer data, const QcRequest *request, GError **error)
{
    static const struct {
        QcVerdict verdict;
        const char *cause;
        double ibat_a;
    } outcomes[] = {
        [QC_MADE_UP_PASS] = { QC_VERDICT_PASS, NULL, 0.025 },
        [QC_MADE_UP_FAIL] = { QC_VERDICT_FAIL, NULL, 0.060 },
        [QC_MADE_UP_LOOKS_DEAD] = { QC_VERDICT_ERROR, "no_module", 0 },
        [QC_MADE_UP_STOPPED_FAILING] = { QC_VERDICT_ABORTED, "stopped", 0.060 },
        [QC_MADE_UP_STATION_FAULT] = { QC_VERDICT_ERROR, "bridge", 0.025 },
    };
    QcMadeUp outcome = *(QcMadeUp *)data;
    QcRecord *record = qc_request_new_record(request);
    record->simulated = TRUE;
    record->socket = 1;
    record->verdict = outcomes[outcome].verdict;
    record->cause = g_strdup(outcomes[outcome].cause);
    qc_record_measure(record, "currents", "ibat", "A", outcomes[outcome].ibat_a,
                      &(QcLimit){ NAN, NAN, 0.032 });
    return record;
}

gboolean qc_made_up_test(QcStation *station, QcUnitEntry entry, const QcRecipeChoice *choice,
                         QcMadeUp outcome, QcRecord **stored, GError **error)
{
    g_autoptr(QcLot) lot = entry.lot ? qc_lot_load(station, entry.lot, error) : NULL;
    g_autoptr(QcRecipe) pinned = lot ? qc_lot_recipe(station, lot, error) : NULL;
    if (entry.lot && !pinned)
        return FALSE;
    g_autoptr(QcRecipe) recipe = !lot     ? qc_recipe_choose(station, choice, error)
                                 : choice ? qc_recipe_vary(pinned, choice, error)
                                          : qc_recipe_ref(pinned);
    if (!recipe)
        return FALSE;
    QcRequest request = qc_recipe_request(recipe);
    g_autoptr(QcRecord) record =
        qc_inspect_unit(station, &entry, &request, qc_made_up_tester, &outcome, error);
    if (!record)
        return FALSE;
    if (stored)
        *stored = g_steal_pointer(&record);
    return TRUE;
}
