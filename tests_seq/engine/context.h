/* The state of one test, and what every step does through it: wait, send, show and read. */
#pragma once

#include "tests_seq/controllers/controller.h"
#include "tests_seq/controllers/panel.h"
#include "tests_seq/engine/runner.h"

/* Why a test ends early, where QC_ERROR has no code for it: what qc_error_cause() gives. */
typedef const char *QcTestEnd;
#define QC_END_UNIT_FAILED "unit_failed" /* the module is bad, and the defect is in the record */
#define QC_END_NO_MODULE "no_module"
#define QC_END_NO_LIGHT "no_light"
#define QC_END_ADAPTER "adapter"
#define QC_END_WATCHDOG "watchdog"

typedef enum { QC_POWER_OFF, QC_POWER_IN_RESET, QC_POWER_AWAKE, QC_POWER_ASLEEP } QcPower;

typedef struct QcTestContext QcTestContext;
struct QcTestContext {
    const QcRig *rig;
    const QcRequest *request;
    QcRecord *record;
    const QcProfile *profile;
    const QcSupplyMode *mode;
    QcClock *clock;
    QcInstruments *instruments; /* NULL on the starter bench */
    QcPanel panel;
    QcRail panel_rail;

    QcPower power;
    QcCorner corner;
    double set_v[QC_RAIL_COUNT];
    QcFixtureInputs inputs; /* as last read; a trip stays set until power-down */
    gint64 start_ns, poll_ns, polled_ns;
    gint64 reset_ends_ns, lit_ns, pump_off_ns, panel_off_ns; /* 0: not in this power cycle */
    gint64 all_on_ns;                                        /* 0: something else is showing */

    gboolean present; /* it has drawn a current */
    gboolean never_acknowledged;
    gboolean patterns_judged;
    gboolean glass_checked; /* a step has looked for light */
    double panel_a;         /* with all pixels lit; NAN until read */

    guint step; /* the index of the one that runs */
    guint attributed_defects;
    /* Work that goes on beside later steps. */
    gboolean (*collect_reading)(QcTestContext *test, GError **error);
    guint reading_step;
    gint64 reading_ready_ns;
    QcLive *live;
    guint live_step;
};

void qc_context_init(QcTestContext *test, const QcRig *rig, const QcRequest *request,
                     QcRecord *record);
gint64 qc_context_now(const QcTestContext *test);
gint64 qc_seconds_to_ns(double seconds);

/* Feeds the watchdog. Fails on Stop, an open lid, a short or a fault of the bridge. */
gboolean qc_context_poll(QcTestContext *test, GError **error) QC_MUST_CHECK;
/* The only way that a step waits. Polls as it goes. */
gboolean qc_context_wait_until(QcTestContext *test, gint64 time_ns, GError **error) QC_MUST_CHECK;
/* Sends what is queued for the module. */
gboolean qc_context_send(QcTestContext *test, GError **error) QC_MUST_CHECK;
/* Collects a reading that is under way, as anything that changes the load must do first. */
gboolean qc_context_settle(QcTestContext *test, GError **error) QC_MUST_CHECK;
gboolean qc_context_show(QcTestContext *test, const guint8 *lit, GError **error) QC_MUST_CHECK;
/* Lights every pixel, and waits until readings may be taken. */
gboolean qc_context_light_all(QcTestContext *test, GError **error) QC_MUST_CHECK;

/* Averages @meters over whole scans that last @least_s or more. */
gboolean qc_context_start_reading(QcTestContext *test, guint meters, double least_s, GError **error)
    QC_MUST_CHECK;
gboolean qc_context_finish_reading(QcTestContext *test, guint meters, QcReading *readings,
                                   GError **error) QC_MUST_CHECK;
gboolean qc_context_read(QcTestContext *test, guint meters, double least_s, QcReading *readings,
                         GError **error) QC_MUST_CHECK;

/* The datasheet's limits hold only at its own test voltages. */
gboolean qc_context_limits_hold(const QcTestContext *test);
/* Records a figure of the datasheet for step @step, with its limit if that holds. */
QcMeasurement *qc_context_measure(QcTestContext *test, guint step, QcFigure figure, double value);
void qc_context_cannot_measure(QcTestContext *test, QcFigure figure);
void qc_context_note(QcTestContext *test, guint step, QcOutcome result, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
/* Fails step @step if defects came since the last call, and drops those that repeat older ones. */
void qc_context_attribute_defects(QcTestContext *test, guint step);

/* These end the run and return FALSE. */
gboolean qc_context_end(GError **error, QcTestEnd end, const char *format, ...) G_GNUC_PRINTF(3, 4);
gboolean qc_context_fail_unit(QcTestContext *test, const char *kind_name, GError **error,
                              const char *format, ...) G_GNUC_PRINTF(4, 5);
/* A finding that a dead module and a station fault share: an error until the operator confirms. */
gboolean qc_context_needs_confirmation(QcTestContext *test, QcTestEnd end, const char *finding,
                                       GError **error);
/* The module draws its running current from VDD, or else the run ends in doubt. */
gboolean qc_context_require_logic_current(QcTestContext *test, double idd_a, GError **error)
    QC_MUST_CHECK;
