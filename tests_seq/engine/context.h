/* What a step sees of its test, and what every step does through it: wait, send, show and record.
 * Power, readings, the camera and questions have headers of their own beside this one. */
#pragma once

#include "fixtures/wiring.h"
#include "tests_seq/controllers/controller.h"
#include "tests_seq/controllers/panel.h"
#include "tests_seq/engine/request.h"

/* Why a test ends early, where QC_ERROR has no code for it: what qc_error_cause() gives. */
typedef const char *QcTestEnd;
#define QC_END_UNIT_FAILED "unit_failed" /* the module is bad, and the defect is in the record */
#define QC_END_NO_MODULE "no_module"
#define QC_END_NO_LIGHT "no_light"
#define QC_END_ADAPTER "adapter"
#define QC_END_WATCHDOG "watchdog"

/* What the steps so far have learnt, for later ones and for the verdict. */
typedef struct {
    gboolean present; /* something is in the socket */
    gboolean patterns_judged;
    gboolean glass_checked; /* a step has looked for light */
    double panel_a;         /* with all pixels lit; NAN until read */
} QcSeen;

typedef struct {
    const QcRequest *request;
    const QcProfile *profile;
    const QcSupplyMode *mode;
    const QcWiring *wiring; /* says what the bench can do */
    QcRecord *record;
    QcPanel panel;
    QcRail panel_rail; /* the module's own: VBAT or VCC */
    QcSeen seen;
    struct QcTestState *state; /* the engine's */
} QcTestContext;

gint64 qc_context_now(const QcTestContext *test);
gint64 qc_seconds_to_ns(double seconds);

/* Feeds the watchdog. Fails on Stop, an open lid, a short or a fault of the bridge. */
gboolean qc_context_poll(QcTestContext *test, GError **error) QC_MUST_CHECK;
/* The only ways that a step waits. They poll as they go. */
gboolean qc_context_wait_until(QcTestContext *test, gint64 time_ns, GError **error) QC_MUST_CHECK;
gboolean qc_context_wait(QcTestContext *test, double seconds, GError **error) QC_MUST_CHECK;
/* Until the light has settled, and @scans more have passed from now. */
gboolean qc_context_wait_for_light(QcTestContext *test, guint scans, GError **error) QC_MUST_CHECK;
/* Collects a reading that is under way, as anything that changes the load must do first. */
gboolean qc_context_settle(QcTestContext *test, GError **error) QC_MUST_CHECK;

/* Sends what is queued for the module. */
gboolean qc_context_send(QcTestContext *test, GError **error) QC_MUST_CHECK;
/* Before a step writes to the display's RAM by itself. */
gboolean qc_context_leave_picture(QcTestContext *test, GError **error) QC_MUST_CHECK;
gboolean qc_context_show(QcTestContext *test, const guint8 *lit, GError **error) QC_MUST_CHECK;
/* Lights every pixel, and waits until readings may be taken. */
gboolean qc_context_light_all(QcTestContext *test, GError **error) QC_MUST_CHECK;

/* These concern the step that runs, or whose work is being collected. */

const char *qc_context_step_name(const QcTestContext *test);
/* The datasheet's limit, or NULL: it holds only at the datasheet's own test voltages. */
const QcLimit *qc_context_limit(const QcTestContext *test, QcFigure figure);
/* Records a figure of the datasheet, with its limit if that holds. */
QcMeasurement *qc_context_measure(QcTestContext *test, QcFigure figure, double value);
void qc_context_cannot_measure(QcTestContext *test, QcFigure figure);
/* Sets the step's outcome and its note, unless it has failed. */
void qc_context_note(QcTestContext *test, QcOutcome result, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Marks the step as not run, and adds a reason to those that it has. */
void qc_context_skip(QcTestContext *test, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* These end the test and return FALSE. */
gboolean qc_context_end(GError **error, QcTestEnd end, const char *format, ...) G_GNUC_PRINTF(3, 4);
gboolean qc_context_fail_unit(QcTestContext *test, const char *kind_name, GError **error,
                              const char *format, ...) G_GNUC_PRINTF(4, 5);
/* A finding that a dead module and a station fault share: an error until the operator confirms. */
gboolean qc_context_needs_confirmation(QcTestContext *test, QcTestEnd end, const char *finding,
                                       GError **error);
