/* Lets time pass, with the watchdog fed. */
#include "tests_seq/engine/step.h"

#include <glib/gi18n.h>

#define MOST_WAIT_S 3600.0

static gboolean read_keys(QcStep *step, QcIni *ini, GError **error)
{
    step->time_s = 1;
    return qc_ini_get_quantity(ini, step->name, "time", "s", 0.001, MOST_WAIT_S, &step->time_s,
                               error);
}

static gboolean run(QcTestContext *test, const QcStep *step, GError **error)
{
    qc_context_note(test, QC_OUTCOME_RECORDED, NULL);
    return qc_context_wait(test, step->time_s, error);
}

const QcStepClass qc_wait_step = {
    .name = "wait",
    .title = N_("Wait"),
    .needs = QC_STEP_ANY,
    .read = read_keys,
    .run = run,
};
