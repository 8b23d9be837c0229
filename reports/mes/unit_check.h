/* Asks the MES whether a unit may be tested. */
#pragma once

#include <gio/gio.h>

#include "reports/mes/mes_settings.h"

typedef struct {
    const char *serial, *module, *station;
    const char *lot; /* NULL without one */
    gboolean simulated;
} QcUnitQuestion;

/* Whatever is neither a clear yes nor a clear no counts as no answer. */
typedef enum { QC_UNIT_NO_ANSWER, QC_UNIT_REFUSED, QC_UNIT_ALLOWED } QcUnitVerdict;

typedef struct {
    QcUnitVerdict verdict;
    char *reason; /* the MES's words or the fault, on one line, with secrets blanked; or NULL */
    const char *remedy; /* where there was no answer, what to do about it; or NULL */
} QcUnitAnswer;

static inline void qc_unit_answer_clear(QcUnitAnswer *answer)
{
    g_free(answer->reason);
    *answer = (QcUnitAnswer){ 0 };
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcUnitAnswer, qc_unit_answer_clear)

/* @check is the settings' member of that name. Blocks for its timeout at most, and returns promptly
 * once @stop (may be NULL) is cancelled. Any number of threads may ask at once. */
void qc_mes_ask_unit(const QcMesSettings *check, const QcUnitQuestion *question, GCancellable *stop,
                     QcUnitAnswer *answer);
