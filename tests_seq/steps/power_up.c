/* From any state to a clear display that is on, at the nominal supplies or an end of their range.
 */
#include "tests_seq/engine/light.h"
#include "tests_seq/engine/power.h"
#include "tests_seq/engine/step.h"

#include <glib/gi18n.h>
#include <math.h>

static gboolean read_keys(QcStep *step, QcIni *ini, GError **error)
{
    static const char *const corners[] = { "nominal", "low", "high", NULL };
    return qc_ini_get_choice(ini, step->name, "supplies", corners, &step->corner, error);
}

static gboolean run(QcTestContext *test, const QcStep *step, GError **error)
{
    qc_power_note_order(test);
    /* A check of the last power cycle must be judged by that cycle's current. */
    if (!qc_light_finish(test, error))
        return FALSE;
    test->seen.panel_a = NAN;
    return qc_power_up(test, step->corner, error);
}

const QcStepClass qc_power_up_step = {
    .name = "power_up",
    .title = N_("Power up"),
    .needs = QC_STEP_OFF | QC_STEP_CONTACTED,
    .leaves = QC_STEP_ON,
    .read = read_keys,
    .run = run,
};
