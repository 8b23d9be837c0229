/* The lot engine with made-up records in place of a bench: every rule applies, and no time passes.
 */
#pragma once

#include "station/inspection/inspect_unit.h"
#include "station/recipes/choice.h"

typedef enum {
    QC_MADE_UP_PASS,
    QC_MADE_UP_FAIL,
    QC_MADE_UP_LOOKS_DEAD,
    QC_MADE_UP_STOPPED_FAILING, /* aborted after a failed reading */
    QC_MADE_UP_STATION_FAULT,
} QcMadeUp;

/* A QcTester whose data points to a QcMadeUp. */
QcRecord *qc_made_up_tester(gpointer data, const QcRequest *request, GError **error);
/* As `oledqc test` would, by the lot's recipe or else the module's, changed as @choice (or NULL)
 * says.
 * @stored may be NULL. */
gboolean qc_made_up_test(QcStation *station, QcUnitEntry entry, const QcRecipeChoice *choice,
                         QcMadeUp outcome, QcRecord **stored, GError **error);
