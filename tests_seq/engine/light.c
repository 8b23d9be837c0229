#include "tests_seq/engine/light.h"

#include "tests_seq/engine/identity.h"
#include "tests_seq/engine/metering.h"
#include "tests_seq/engine/test_state.h"

#include <glib/gi18n.h>
#include <math.h>

/* Of the usual panel current. No lit panel draws so little: its shunt is bridged. */
#define UNMETERED_SHARE 0.05

gboolean qc_light_has_camera(const QcTestContext *test)
{
    return test->state->rig->camera != NULL;
}

static gboolean host_show(gpointer test, const guint8 *lit, GError **error)
{
    return qc_context_show(test, lit, error);
}

static gboolean host_invert(gpointer data, GError **error)
{
    QcTestContext *test = data;
    if (!qc_context_leave_picture(test, error))
        return FALSE;
    test->state->inverted = TRUE;
    qc_panel_invert(&test->panel, TRUE);
    return qc_context_send(test, error);
}

static gboolean host_wait_until(gpointer data, gint64 time_ns, GError **error)
{
    /* A finished reading is collected in time that would be spent waiting anyway. */
    QcTestContext *test = data;
    if (test->state->collect_reading && test->state->reading_ready_ns <= qc_context_now(test) &&
        !qc_context_settle(test, error))
        return FALSE;
    return qc_context_wait_until(test, time_ns, error);
}

void qc_light_describe(QcTestContext *test, const char *name, QcLiveHost *host,
                       QcLiveRequest *request)
{
    *host = (QcLiveHost){
        .show = host_show, .wait_until = host_wait_until, .clock = test->state->clock, .data = test
    };
    if (test->request->bus == QC_BUS_I2C)
        host->invert = host_invert;
    *request = (QcLiveRequest){ .camera = test->state->rig->camera,
                                .profile = test->profile,
                                .supply = test->request->supply,
                                .scan_period_ns = test->mode->scan_ns,
                                .calibration = test->state->rig->calibration,
                                .judge_light = qc_context_limits_hold(test),
                                .step = name,
                                .all_on_since_ns = test->state->all_on_ns };
}

static gboolean explain_darkness(QcTestContext *test, GError **error)
{
    if (!qc_metering_panel_is_idle(test))
        return qc_context_needs_confirmation(
            test, QC_END_NO_LIGHT,
            isnan(test->seen.panel_a)
                ? N_("the camera sees no light")
                : N_("the module draws its full current, but the camera sees no light"),
            error);
    qc_defects_add(test->record->defects, "no_display", -1, -1,
                   N_("nothing lights, and the panel draws next to no current"));
    return TRUE;
}

gboolean qc_light_accept(QcTestContext *test, GError **error)
{
    if (test->seen.panel_a < UNMETERED_SHARE * qc_metering_usual_panel_a(test))
        return qc_fail(error, QC_ERROR_METER,
                       _("the module is lit, but the %s meter reads next to no current"),
                       qc_rail_names[qc_metering_load_rail(test)]);
    return qc_identity_require_acknowledge(test, error);
}

static gboolean record_analysis(QcTestContext *test, GError **error)
{
    g_autoptr(QcLive) live = g_steal_pointer(&test->state->live);
    gboolean nothing_lit = FALSE;
    g_autoptr(GError) cause = NULL;
    if (qc_live_finish(live, test->record, &nothing_lit, &cause))
        return nothing_lit ? explain_darkness(test, error) : qc_light_accept(test, error);
    if (g_error_matches(cause, QC_ERROR, QC_ERROR_FAINT))
        return qc_context_needs_confirmation(
            test, QC_END_NO_LIGHT, N_("the camera sees too little light to judge"), error);
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}

gboolean qc_light_finish(QcTestContext *test, GError **error)
{
    return !test->state->live ||
           qc_context_collect(test, test->state->live_step, record_analysis, error);
}

/* An operator who confirms something else has said nothing about the glass. */
static QcCleaning cleaning_of(const QcTestContext *test, gboolean second_look)
{
    if (test->state->rig->cleaned)
        return test->request->confirmed ? QC_CLEAN_NEVER : QC_CLEAN_IF_SEEN;
    return second_look ? QC_CLEAN_IF_POSSIBLE : QC_CLEAN_IF_SEEN;
}

gboolean qc_light_capture(QcTestContext *test, gboolean second_look, GError **error)
{
    QcTestState *state = test->state;
    QcLiveHost host;
    QcLiveRequest request;
    if (!qc_light_finish(test, error) || !qc_context_light_all(test, error))
        return FALSE;
    qc_light_describe(test, qc_context_step_name(test), &host, &request);
    request.glass = state->glass;
    request.cleaning = cleaning_of(test, second_look);
    state->live = qc_live_capture(&host, &request, error);
    if (!state->live)
        return FALSE;
    state->live_step = state->step;
    qc_context_note(test, QC_OUTCOME_NOT_RUN, "the pictures were not judged");
    return qc_context_poll(test, error);
}

void qc_light_drop_not_run(QcTestContext *test, QcFigure figure)
{
    QcRecord *record = test->record;
    const char *name = qc_figure_name(figure);
    for (guint i = record->measurements->len; i-- > 0;) {
        const QcMeasurement *measurement = &g_array_index(record->measurements, QcMeasurement, i);
        if (measurement->result == QC_OUTCOME_NOT_RUN && g_str_equal(measurement->name, name))
            g_array_remove_index(record->measurements, i);
    }
}

QcColorimeter *qc_light_colorimeter(const QcTestContext *test)
{
    return test->state->rig->colorimeter;
}
